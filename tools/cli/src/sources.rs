//! `--shaders`: the library's GLSL, compiled at run time.

use std::path::Path;

use anyhow::Result;
use spindrift::Context;
use spindrift_host::Device;

use crate::exit::BadInput;

/// SPIR-V by name. Empty when the committed shaders serve.
pub struct Sources(Vec<(String, Vec<u32>)>);

impl Sources {
    pub fn compile(folder: Option<&Path>) -> Result<Self, BadInput> {
        folder.map_or(Ok(Vec::new()), compile).map(Self).map_err(BadInput)
    }

    pub fn apply(&self, context: &Context) -> Result<()> {
        // The user who edits the shaders answers for them.
        Ok(unsafe {
            context.replace_shaders(self.0.iter().map(|(name, words)| (name.as_str(), words.as_slice())))
        }?)
    }

    /// A new context that uses them.
    pub fn context(&self, device: &Device) -> Result<Context> {
        let context = unsafe { Context::new(&device.context_desc()) }?;
        self.apply(&context)?;
        Ok(context)
    }
}

#[cfg(feature = "shaderc")]
fn compile(folder: &Path) -> Result<Vec<(String, Vec<u32>)>, String> {
    let modules = spindrift_shaders::compile_folder(folder, spindrift_shaders::Build::Debug);
    match modules.map_err(|error| format!("{error:#}").trim_end().to_owned())? {
        none if none.is_empty() => Err(format!("there are no shaders in {}", folder.display())),
        modules => Ok(modules.into_iter().map(|module| (module.name, module.words)).collect()),
    }
}

#[cfg(not(feature = "shaderc"))]
fn compile(_: &Path) -> Result<Vec<(String, Vec<u32>)>, String> {
    Err("--shaders needs a program that is built with `--features shaderc`".to_owned())
}

//! `--shaders` and `--hooks`: other SPIR-V than the library's own.

use std::path::Path;

use anyhow::Result;
use spindrift::effect::LoadOptions;
use spindrift::{Context, Hooks};
use spindrift_host::Device;

use crate::exit::BadInput;

pub struct Sources {
    /// SPIR-V by name. Empty when the committed shaders serve.
    modules: Vec<(String, Vec<u32>)>,
    pub hooks: Option<Hooks>,
}

impl Sources {
    pub fn new(folder: Option<&Path>, pack: Option<&Path>) -> Result<Self, BadInput> {
        Ok(Self {
            modules: folder.map_or(Ok(Vec::new()), compile).map_err(BadInput)?,
            hooks: pack.map(read_pack).transpose()?,
        })
    }

    pub fn apply(&self, context: &Context) -> Result<()> {
        // The user who edits the shaders answers for them.
        Ok(unsafe {
            context
                .replace_shaders(self.modules.iter().map(|(name, words)| (name.as_str(), words.as_slice())))
        }?)
    }

    /// A new context that uses them.
    pub fn context(&self, device: &Device) -> Result<Context> {
        let mut desc = device.context_desc();
        desc.hooks = self.hooks.as_ref();
        let context = unsafe { Context::new(&desc) }?;
        self.apply(&context)?;
        Ok(context)
    }
}

fn read_pack(path: &Path) -> Result<Hooks, BadInput> {
    let at = |problem: String| BadInput(format!("{}: {problem}", path.display()));
    let bytes =
        (LoadOptions::default().read)(path).map_err(|error| at(format!("cannot read the file: {error}")))?;
    Hooks::from_bytes(&bytes).map_err(|error| at(error.to_string()))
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

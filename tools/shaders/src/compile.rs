//! From shaders to modules.
//!
//! Bindings are numbered by the compiler and found again by name, so an include can declare its own
//! buffers. A shader with lines such as `#pragma variants pool stream` is compiled once for each word, with
//! `VARIANT_POOL` or `VARIANT_STREAM` defined. A word such as `quads_rich` defines both of its parts.

use std::path::Path;

use anyhow::{Result, anyhow};
use rayon::prelude::*;
use shaderc::{CompileOptions, Compiler, ResolvedInclude, ShaderKind};

use crate::{Sources, spirv};

/// Fragment bindings start here, clear of the vertex shader's in the same set.
const FIRST_FRAGMENT_BINDING: u32 = 32;

/// One compiled shader.
pub struct Module {
    /// The file's name with the variant before the extension, as in `sprites.pool.comp`.
    pub name: String,
    /// The SPIR-V.
    pub words: Vec<u32>,
}

/// What the SPIR-V is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    /// With names, but without source text.
    Release,
    /// With source text and lines for a shader debugger.
    Debug,
}

/// Compiles every `.comp`, `.vert` and `.frag` file below `folder`. An error gives file and line.
pub fn compile_folder(folder: &Path, build: Build) -> Result<Vec<Module>> {
    let sources = Sources::read(folder)?;
    let compiler = Compiler::new()?;
    let modules: Vec<_> =
        Variant::all(&sources).par_iter().map(|variant| variant.compile(&compiler, build)).collect();
    modules.into_iter().collect()
}

pub(crate) fn options<'a>() -> Result<CompileOptions<'a>> {
    let mut options = CompileOptions::new()?;
    options.set_target_env(shaderc::TargetEnv::Vulkan, shaderc::EnvVersion::Vulkan1_2 as u32);
    Ok(options)
}

/// One module that is to be.
#[derive(Clone)]
pub(crate) struct Variant<'a> {
    sources: &'a Sources,
    path: &'a str,
    kind: ShaderKind,
    name: String,
    macros: Vec<String>,
    /// Goes after its `#version`.
    prelude: Option<&'a str>,
}

impl<'a> Variant<'a> {
    pub fn all(sources: &'a Sources) -> Vec<Self> {
        let mut all = Vec::new();
        for (path, text) in &sources.0 {
            let Some((stem, extension)) = path.rsplit('/').next().and_then(|file| file.split_once('.'))
            else {
                continue;
            };
            let kind = match extension {
                "comp" => ShaderKind::Compute,
                "vert" => ShaderKind::Vertex,
                "frag" => ShaderKind::Fragment,
                _ => continue,
            };
            let plain = Self {
                sources,
                path,
                kind,
                name: format!("{stem}.{extension}"),
                macros: Vec::new(),
                prelude: None,
            };
            let lines = text.lines().filter_map(|line| line.strip_prefix("#pragma variants "));
            let variant = |word: &str| Self {
                name: format!("{stem}.{word}.{extension}"),
                macros: word.split('_').map(|part| format!("VARIANT_{}", part.to_uppercase())).collect(),
                ..plain.clone()
            };
            let variants: Vec<_> = lines.flat_map(str::split_whitespace).map(variant).collect();
            all.extend(if variants.is_empty() { vec![plain] } else { variants });
        }
        all
    }

    pub fn with_macros(&self, macros: &[String]) -> Self {
        Self { macros: [&self.macros, macros].concat(), ..self.clone() }
    }

    pub fn with_prelude(self, prelude: &'a str) -> Self {
        Self { prelude: Some(prelude), ..self }
    }

    fn options(&self) -> Result<CompileOptions<'a>> {
        let mut options = options()?;
        options.set_auto_bind_uniforms(true);
        self.macros.iter().for_each(|name| options.add_macro_definition(name, None));
        let sources = self.sources;
        options.set_include_callback(move |name, _, _, _| {
            let content = sources.0.get(name).cloned().ok_or_else(|| format!("there is no {name}"))?;
            Ok(ResolvedInclude { resolved_name: name.to_owned(), content })
        });
        Ok(options)
    }

    /// Without its prelude.
    pub fn preprocess(&self, compiler: &Compiler) -> Result<String> {
        let text = compiler.preprocess(&self.sources.0[self.path], self.path, "main", Some(&self.options()?));
        Ok(text.map_err(|error| anyhow!("{error}"))?.as_text())
    }

    pub fn compile(&self, compiler: &Compiler, build: Build) -> Result<Module> {
        let mut options = self.options()?;
        let mut text = self.sources.0[self.path].clone();
        match self.prelude {
            Some(prelude) => text = text.replacen('\n', &format!("\n{prelude}\n#line 2\n"), 1),
            None => options.set_warnings_as_errors(),
        }
        // The drivers optimize. After shaderc's own optimizer, AMD's compiler needs twice the registers for the
        // collision code.
        if build == Build::Debug {
            options.set_generate_debug_info();
        }
        let binary = compiler.compile_into_spirv(&text, self.kind, self.path, "main", Some(&options));
        let mut words = binary.map_err(|error| anyhow!("{error}"))?.as_binary().to_vec();
        if self.kind == ShaderKind::Fragment {
            spirv::shift_bindings(&mut words, FIRST_FRAGMENT_BINDING);
        }
        Ok(Module { name: self.name.clone(), words })
    }
}

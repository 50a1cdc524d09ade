//! Compiles a folder of GLSL into SPIR-V modules.
//!
//! Bindings are numbered by the compiler and found again by name, so an include can declare its own
//! buffers. A shader with lines such as `#pragma variants pool stream` is compiled once for each word, with
//! `VARIANT_POOL` or `VARIANT_STREAM` defined. A word such as `quads_rich` defines both of its parts.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use shaderc::{CompileOptions, Compiler, ResolvedInclude, ResourceKind, ShaderKind};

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

/// Every file below `folder`, in a fixed order.
pub fn files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_below(&path)?);
        } else {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

/// Compiles every `.comp`, `.vert` and `.frag` file below `folder`. An error gives file and line.
pub fn compile_folder(folder: &Path, build: Build) -> Result<Vec<Module>> {
    let compiler = Compiler::new()?;
    let mut modules = Vec::new();
    for path in files_below(folder)? {
        let (kind, extension) = match path.extension().and_then(|extension| extension.to_str()) {
            Some("comp") => (ShaderKind::Compute, "comp"),
            Some("vert") => (ShaderKind::Vertex, "vert"),
            Some("frag") => (ShaderKind::Fragment, "frag"),
            _ => continue,
        };
        let source = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let shown = path.strip_prefix(folder)?.to_string_lossy();
        let lines = source.lines().filter_map(|line| line.strip_prefix("#pragma variants "));
        let variants: Vec<_> = lines.flat_map(str::split_whitespace).map(Some).collect();
        for variant in if variants.is_empty() { vec![None] } else { variants } {
            let options = options(folder, build, variant)?;
            let binary = compiler
                .compile_into_spirv(&source, kind, &shown, "main", Some(&options))
                .map_err(|error| anyhow!("{error}"))?;
            modules.push(Module {
                name: variant.map_or(format!("{stem}.{extension}"), |v| format!("{stem}.{v}.{extension}")),
                words: binary.as_binary().to_vec(),
            });
        }
    }
    Ok(modules)
}

fn options<'a>(folder: &'a Path, build: Build, variant: Option<&str>) -> Result<CompileOptions<'a>> {
    let mut options = CompileOptions::new()?;
    options.set_target_env(shaderc::TargetEnv::Vulkan, shaderc::EnvVersion::Vulkan1_2 as u32);
    options.set_warnings_as_errors();
    // The drivers optimize. After shaderc's own optimizer, AMD's compiler needs twice the registers for the
    // collision code.
    if build == Build::Debug {
        options.set_generate_debug_info();
    }
    options.set_auto_bind_uniforms(true);
    for kind in
        [ResourceKind::Buffer, ResourceKind::StorageBuffer, ResourceKind::Texture, ResourceKind::Image]
    {
        options.set_binding_base_for_stage(ShaderKind::Fragment, kind, FIRST_FRAGMENT_BINDING);
    }
    for part in variant.iter().flat_map(|variant| variant.split('_')) {
        options.add_macro_definition(&format!("VARIANT_{}", part.to_uppercase()), None);
    }
    options.set_include_callback(move |name, _, _, _| {
        let text = fs::read_to_string(folder.join(name)).map_err(|error| format!("{name}: {error}"))?;
        Ok(ResolvedInclude { resolved_name: name.to_owned(), content: text })
    });
    Ok(options)
}

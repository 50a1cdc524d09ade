//! Builds a host's hooks into the library's shaders. `src/gpu/hooks.rs` describes the pack, and reads it.

use std::path::Path;

use anyhow::Result;
use rayon::prelude::*;
use shaderc::Compiler;

use crate::compile::Variant;
use crate::hooks::HostCode;
use crate::{Build, Module, Sources, fnv1a};

/// As effect files name them.
pub const SOURCES: [&str; 4] = ["pool", "stream", "stateless", "host"];
/// For each, a file that only its shaders include.
const STORAGE: [&str; 4] = [
    "simulate/pool/pool.glsl",
    "simulate/stream/stream.glsl",
    "simulate/stateless/read.glsl",
    "simulate/fed/read.glsl",
];

/// What to make a pack of.
pub struct PackDesc<'a> {
    /// The host's GLSL.
    pub hooks: &'a Path,
    /// Some of [`SOURCES`].
    pub sources: &'a [&'a str],
    /// The command that makes it again, for the library's messages.
    pub command: &'a str,
}

/// Compiles those of the library's shaders that the hooks change. An error gives the host's file and line.
pub fn compile_pack(desc: &PackDesc) -> Result<Vec<u8>> {
    let library = Sources::built_in();
    let compiler = Compiler::new()?;
    let code = HostCode::read(&compiler, desc.hooks, &library)?;
    let mut macros: Vec<_> = code.hooks.iter().map(|hook| format!("HOOK_{}", hook.to_uppercase())).collect();
    if code.hooks.iter().any(|hook| ["light", "pixel"].contains(hook)) {
        macros.push("HOOKS_SHADE".to_owned());
    }

    let compile = |plain: &Variant| -> Result<Option<Module>> {
        let before = plain.preprocess(&compiler)?;
        let is_of_another_source =
            |(source, storage): (&&str, &str)| !desc.sources.contains(source) && before.contains(storage);
        let hooked = plain.with_macros(&macros);
        if SOURCES.iter().zip(STORAGE).any(is_of_another_source) || hooked.preprocess(&compiler)? == before {
            return Ok(None);
        }
        hooked.with_prelude(&code.prelude).compile(&compiler, Build::Release).map(Some)
    };
    let modules: Vec<_> = Variant::all(&library).par_iter().map(compile).collect::<Result<_>>()?;

    let release = format!("{} {}", env!("CARGO_PKG_VERSION"), library.fingerprint());
    let command = desc.command.replace(char::is_control, " ");
    let lines = ["spindrift hooks", &release, &command, &code.hooks.join(" "), &desc.sources.join(" "), ""];
    let mut pack = lines.join("\n").into_bytes();
    for module in modules.iter().flatten() {
        for part in [module.name.as_bytes(), bytemuck::cast_slice(&module.words)] {
            pack.extend((part.len() as u32).to_le_bytes());
            pack.extend(part);
        }
    }
    pack.extend(fnv1a(pack.iter().copied()).to_le_bytes());
    Ok(pack)
}

//! Lists the library's GLSL, so that an installed program can build hooks into it.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn list(root: &Path, folder: &Path, index: &mut String) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.strip_prefix(root).unwrap_or(&path).to_string_lossy().replace('\\', "/");
        if name == "spirv" {
            continue;
        }
        println!("cargo::rerun-if-changed={}", path.display());
        if path.is_dir() {
            list(root, &path, index)?;
        } else {
            let _ = writeln!(index, "({name:?}, include_str!({path:?})),");
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let folder = |variable| PathBuf::from(env::var_os(variable).unwrap_or_default());
    let root = folder("CARGO_MANIFEST_DIR").join("../../shaders");
    let mut index = String::new();
    list(&root, &root, &mut index)?;
    fs::write(folder("OUT_DIR").join("sources.rs"), format!("&[{index}]"))
}

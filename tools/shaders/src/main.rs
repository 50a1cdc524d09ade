//! Rewrites the `spirv` folder inside each shader folder of the workspace.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use spindrift_shaders::{Build, PackDesc, Sources, compile_folder, compile_pack, files_below, fnv1a};

const FOLDERS: [&str; 3] = ["shaders", "examples/rust/shaders", "tools/host/shaders"];
const HASHES: &str = "spirv/hashes.txt";
const HOOKS: &str = "hooks.glsl";
const PACK: &str = "spirv/hooks.pack";
const GENERATED: &str = "// Written by tools/compile-shaders.\n";

fn main() -> Result<()> {
    for folder in folders() {
        let modules = compile_folder(&folder, Build::Release)?;
        let out = folder.join("spirv");
        if out.exists() {
            fs::remove_dir_all(&out)?;
        }
        fs::create_dir(&out)?;
        let mut index = format!("{GENERATED}&[\n");
        for module in &modules {
            fs::write(out.join(format!("{}.spv", module.name)), bytemuck::cast_slice(&module.words))?;
            writeln!(index, "    (\"{0}\", include_bytes!(\"{0}.spv\")),", module.name)?;
        }
        fs::write(out.join("index.rs"), index + "]\n")?;
        if let Ok(glsl) = fs::read_to_string(folder.join("include/constants.glsl")) {
            fs::write(out.join("constants.rs"), rust_constants(&glsl))?;
            fs::write(out.join("fingerprint.txt"), Sources::read(&folder)?.fingerprint())?;
        }
        if folder.join(HOOKS).exists() {
            let desc =
                PackDesc { hooks: &folder.join(HOOKS), sources: &["pool"], command: "tools/compile-shaders" };
            fs::write(folder.join(PACK), compile_pack(&desc)?)?;
        }
        fs::write(folder.join(HASHES), hashes(&folder)?)?;
    }
    Ok(())
}

fn folders() -> [PathBuf; FOLDERS.len()] {
    FOLDERS.map(|folder| Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder))
}

/// Turns each `const uint NAME = VALUE;` into its Rust twin.
fn rust_constants(glsl: &str) -> String {
    let declarations = glsl.lines().filter_map(|line| line.strip_prefix("const uint ")?.split_once(" = "));
    declarations
        .fold(GENERATED.to_owned(), |rust, (name, value)| format!("{rust}pub const {name}: u32 = {value}\n"))
}

/// Compilers differ in their output, so freshness is judged by what went in and what was committed.
fn hashes(folder: &Path) -> Result<String> {
    let mut list = String::new();
    for path in files_below(folder)?.iter().filter(|path| !path.ends_with(HASHES)) {
        let hash = fnv1a(fs::read(path)?);
        writeln!(list, "{hash:016x} {}", path.strip_prefix(folder)?.to_string_lossy().replace('\\', "/"))?;
    }
    Ok(list)
}

#[test]
fn committed_spirv_is_fresh() {
    for folder in folders() {
        let committed = fs::read_to_string(folder.join(HASHES)).unwrap();
        let current = hashes(&folder).unwrap();
        let stale: Vec<_> = current.lines().filter(|line| !committed.contains(line)).collect();
        assert!(current == committed, "run tools/compile-shaders; these changed: {stale:?}");
        if let Ok(pack) = fs::read(folder.join(PACK)) {
            let fingerprint = Sources::read(&folders()[0]).unwrap().fingerprint();
            let is_fresh = String::from_utf8_lossy(&pack[..100]).contains(&fingerprint);
            assert!(is_fresh, "run tools/compile-shaders; {PACK} was built from other shaders");
        }
    }
}

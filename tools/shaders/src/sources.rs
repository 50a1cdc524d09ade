//! A folder of GLSL, in memory.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));
const EXTENSIONS: [&str; 4] = [".comp", ".frag", ".glsl", ".vert"];

/// The text of each file, by its path within the folder.
pub struct Sources(pub(crate) BTreeMap<String, String>);

impl Sources {
    /// The library's own, as they were when this was built.
    pub fn built_in() -> Self {
        let files = BUILT_IN.iter().filter(|(name, _)| is_glsl(name));
        Self(files.map(|&(name, text)| (name.to_owned(), text.to_owned())).collect())
    }

    /// Those below a folder.
    pub fn read(folder: &Path) -> Result<Self> {
        let mut files = BTreeMap::new();
        for path in files_below(folder)? {
            let name = path.strip_prefix(folder)?.to_string_lossy().replace('\\', "/");
            if is_glsl(&name) {
                let text =
                    fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
                files.insert(name, text);
            }
        }
        Ok(Self(files))
    }

    /// Tells one release's GLSL from another's, whatever its line endings.
    pub fn fingerprint(&self) -> String {
        let bytes = self.0.iter().flat_map(|(name, text)| name.bytes().chain(text.bytes()));
        format!("{:016x}", fnv1a(bytes.filter(|&byte| byte != b'\r')))
    }
}

fn is_glsl(name: &str) -> bool {
    EXTENSIONS.iter().any(|extension| name.ends_with(extension))
}

/// The 64-bit hash of that name.
pub fn fnv1a(bytes: impl IntoIterator<Item = u8>) -> u64 {
    bytes
        .into_iter()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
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

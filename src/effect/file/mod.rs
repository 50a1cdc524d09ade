//! The TOML form of an effect.

mod color;
mod forms;
pub(super) mod reader;
mod tables;
mod tree;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Effect, Fog, Lights, Preview, SystemDesc};
use crate::EffectError;
use crate::assets::{Asset, text};
use reader::Entry;
use tree::Node;

/// The largest effect file. Real ones are far smaller, and the limit bounds the time spent on parsing.
const MAX_TEXT_BYTES: usize = 1 << 20;
/// The largest file that is read from disk: enough for a field of 256³ vectors as text.
const MAX_FILE_BYTES: u64 = 512 << 20;

/// All that an effect file holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct EffectFile {
    /// `[system]`
    pub system: SystemDesc,
    /// `[[emitter]]`, `[[force]]`, `[[collider]]` and `[[light]]`
    pub effect: Effect,
    /// `[lights]`
    pub lights: Lights,
    /// `[fog]`
    pub fog: Option<Fog>,
    /// `[preview]`
    pub preview: Preview,
}

/// How to read an effect file.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct LoadOptions<'a> {
    /// Changes to make first, each as `KEY=VALUE`: `emitter.0.rate=500`.
    pub overrides: &'a [String],
    /// Reads the effect file and the files that it names. Replace it to load from an archive.
    pub read: &'a dyn Fn(&Path) -> io::Result<Vec<u8>>,
}

impl Default for LoadOptions<'_> {
    fn default() -> Self {
        Self { overrides: &[], read: &read_from_disk }
    }
}

fn read_from_disk(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(io::Error::other(format!("it is over the limit of {} MiB", MAX_FILE_BYTES >> 20)));
    }
    Ok(bytes)
}

impl Effect {
    /// Reads the effect from a file, and leaves out its `[system]`, `[lights]`, `[fog]` and `[preview]`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, EffectError> {
        EffectFile::load(path, &LoadOptions::default()).map(|file| file.effect)
    }
}

impl EffectFile {
    /// Reads and checks a file. An error gives the file, the line and the key.
    pub fn load(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Self, EffectError> {
        let path = path.as_ref();
        let loaded = (options.read)(path)
            .map_err(|error| EffectError::new("", format!("cannot read the file: {error}")))
            .and_then(|bytes| Self::from_bytes(&bytes, path.parent().unwrap_or(path), options));
        loaded.map_err(|error| EffectError { file: Some(path.to_owned()), ..error })
    }

    /// Reads and checks the text of a file. Paths in it start from the working directory.
    pub fn parse(text: &str, options: &LoadOptions) -> Result<Self, EffectError> {
        Self::from_bytes(text.as_bytes(), Path::new(""), options)
    }

    fn from_bytes(bytes: &[u8], folder: &Path, options: &LoadOptions) -> Result<Self, EffectError> {
        if bytes.len() > MAX_TEXT_BYTES {
            return Err(EffectError::new("", "an effect file may be at most 1 MiB"));
        }
        let text = text::decode(bytes)
            .map_err(|(line, message)| EffectError { line: Some(line), ..EffectError::new("", message) })?;
        let mut root = Node::parse(&text)?;
        for assignment in options.overrides {
            root.set(assignment)?;
        }
        // A file that is named many times is read once, and its pixels or cells are shared.
        let loaded = RefCell::new(BTreeMap::new());
        let files = |name: &str| {
            let load = |path: &PathBuf| {
                let bytes = (options.read)(path)
                    .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
                Asset::decode_with(path, &bytes, options.read).map_err(|error| error.to_string())
            };
            loaded.borrow_mut().entry(folder.join(name)).or_insert_with_key(load).clone()
        };
        let checked = Entry::root(&root, &files).read().and_then(|file: Self| {
            file.system.check()?;
            file.effect.check(&file.system)?;
            file.lights.check()?;
            file.fog.iter().try_for_each(Fog::check)?;
            file.preview.check(&file.system)?;
            Ok(file)
        });
        checked.map_err(|error| root.locate(error))
    }
}

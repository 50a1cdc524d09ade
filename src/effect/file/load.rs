//! From a path to a checked file.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::reader::Entry;
use super::review::{Review, review};
use super::tree::Node;
use crate::EffectError;
use crate::assets::{Asset, text};
use crate::effect::check::at::At;
use crate::effect::{Effect, EffectFile};
use crate::error::invalid;

/// The largest effect file. Real ones are far smaller, and the limit bounds the time spent on parsing.
const MAX_TEXT_BYTES: usize = 1 << 20;
/// The largest file that is read from disk: enough for a field of 256³ vectors as text.
const MAX_FILE_BYTES: u64 = 512 << 20;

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
    /// Reads and checks a file. An error gives the file, the line and the key of its first mistake.
    pub fn load(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Self, EffectError> {
        let path = path.as_ref();
        Document::read(path, options).and_then(Document::load).map_err(|error| in_file(path, error))
    }

    /// Reads and checks the text of a file. Paths in it start from the working directory.
    pub fn parse(text: &str, options: &LoadOptions) -> Result<Self, EffectError> {
        Document::parse(text.as_bytes(), Path::new(""), options)?.load()
    }

    /// As [`load`](Self::load), but it finds every mistake, and warns of what will surprise. It is for tools.
    pub fn review(path: impl AsRef<Path>, options: &LoadOptions) -> Review {
        let path = path.as_ref();
        let mut found = match Document::read(path, options) {
            Ok(Document { root, errors, assets }) => review(root, &|name| assets.get(name), errors),
            Err(error) => Review { mistakes: vec![error], ..Review::default() },
        };
        for error in found.mistakes.iter_mut().chain(&mut found.warnings) {
            error.file = Some(path.to_owned());
        }
        found
    }
}

fn in_file(path: &Path, error: EffectError) -> EffectError {
    EffectError { file: Some(path.to_owned()), ..error }
}

/// A file that has been parsed as TOML, with its overrides applied.
struct Document<'a> {
    root: Node,
    /// Those of its syntax and of its overrides.
    errors: Vec<EffectError>,
    assets: Assets<'a>,
}

impl<'a> Document<'a> {
    fn read(path: &'a Path, options: &'a LoadOptions) -> Result<Self, EffectError> {
        let bytes =
            (options.read)(path).map_err(|error| invalid(format!("cannot read the file: {error}")))?;
        Self::parse(&bytes, path.parent().unwrap_or(path), options)
    }

    fn parse(bytes: &[u8], folder: &'a Path, options: &'a LoadOptions) -> Result<Self, EffectError> {
        if bytes.len() > MAX_TEXT_BYTES {
            return Err(invalid("an effect file may be at most 1 MiB"));
        }
        let text = text::decode(bytes)
            .map_err(|(line, message)| EffectError { line: Some(line), ..invalid(message) })?;
        let (mut root, mut errors) = Node::parse(&text);
        errors.extend(options.overrides.iter().filter_map(|assignment| root.set(assignment).err()));
        Ok(Self { root, errors, assets: Assets { folder, read: options.read, loaded: RefCell::default() } })
    }

    fn load(self) -> Result<EffectFile, EffectError> {
        let Self { root, errors, assets } = self;
        if let Some(first) = errors.into_iter().next() {
            return Err(first);
        }
        let read = Entry::root(&root, &|name| assets.get(name)).read::<EffectFile>();
        let file = read.map_err(|misread| root.locate(misread.error()))?;
        file.check(&At::default()).map_err(|error| root.locate(error))?;
        Ok(file)
    }
}

/// The files that an effect names. One that is named many times is read once, and its pixels or cells are shared.
struct Assets<'a> {
    folder: &'a Path,
    read: &'a dyn Fn(&Path) -> io::Result<Vec<u8>>,
    loaded: RefCell<BTreeMap<PathBuf, Result<Asset, String>>>,
}

impl Assets<'_> {
    fn get(&self, name: &str) -> Result<Asset, String> {
        let load = |path: &PathBuf| {
            let bytes =
                (self.read)(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
            Asset::decode_with(path, &bytes, self.read).map_err(|error| error.to_string())
        };
        self.loaded.borrow_mut().entry(self.folder.join(name)).or_insert_with_key(load).clone()
    }
}

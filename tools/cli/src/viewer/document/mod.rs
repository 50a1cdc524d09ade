//! An effect file that is being edited. Its text is the one truth: each edit changes the text, and all else is read
//! from that.

mod history;
mod patch;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value as Json;

use crate::effects::Location;
use crate::text::{self, Encoding};
use crate::{new, output};
use history::History;

pub struct Document {
    pub location: Location,
    text: String,
    /// `None` while the text is not TOML.
    tree: Option<Json>,
    history: History,
    /// The file as it was last read or written.
    stored: Stored,
    /// A later version of the file, which changes lines that have also been edited here.
    rival: Option<Stored>,
}

struct Stored {
    text: String,
    encoding: Encoding,
}

impl Stored {
    fn read(location: &Location) -> Result<Self> {
        let (text, encoding) = text::decode(&location.read_effect()?)
            .with_context(|| format!("{}: the text is not UTF-8 or UTF-16", location.path.display()))?;
        Ok(Self { text, encoding })
    }
}

impl Document {
    pub fn open(location: Location) -> Result<Self> {
        let stored = Stored::read(&location)?;
        let text = stored.text.clone();
        Ok(Self {
            location,
            tree: patch::tree_of(&text),
            text,
            history: History::default(),
            stored,
            rival: None,
        })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn tree(&self) -> Option<&Json> {
        self.tree.as_ref()
    }

    pub fn is_unsaved(&self) -> bool {
        self.text != self.stored.text
    }

    pub fn has_conflict(&self) -> bool {
        self.rival.is_some()
    }

    fn set_text(&mut self, text: String) {
        self.tree = patch::tree_of(&text);
        self.text = text;
    }

    /// Changes the text as little as it takes to hold this tree.
    pub fn edit(&mut self, tree: &Json) -> Result<()> {
        let edited = patch::apply(&self.text, tree)?;
        self.history.record(&self.text);
        self.set_text(edited);
        Ok(())
    }

    /// The edits since the last call are undone together, as those of one drag should be.
    pub fn end_gesture(&mut self) {
        self.history.end_gesture();
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) {
        if let Some(text) = self.history.undo(&self.text) {
            self.go_to(text);
        }
    }

    pub fn redo(&mut self) {
        if let Some(text) = self.history.redo(&self.text) {
            self.go_to(text);
        }
    }

    /// Another step of the history may have no conflict.
    fn go_to(&mut self, text: String) {
        self.set_text(text);
        if let Some(theirs) = self.rival.take() {
            self.take_in(theirs);
        }
    }

    /// Takes in what another program has saved. If that touches a line that has been edited here, neither is given
    /// up, and the document [has a conflict](Self::has_conflict).
    pub fn follow_disk(&mut self) -> Result<()> {
        self.take_in(Stored::read(&self.location)?);
        Ok(())
    }

    fn take_in(&mut self, theirs: Stored) {
        match merge(&self.stored.text, &self.text, &theirs.text) {
            Some(merged) => self.adopt(theirs, merged),
            None => self.rival = Some(theirs),
        }
    }

    /// Their edit also goes into every step of the history, so that no undo takes it back.
    fn adopt(&mut self, theirs: Stored, text: String) {
        self.history
            .rewrite(|step| merge(&self.stored.text, step, &theirs.text).filter(|step| *step != text));
        self.stored = theirs;
        self.rival = None;
        self.set_text(text);
    }

    /// Ends a conflict in favour of the file on disk.
    pub fn discard_edits(&mut self) {
        if let Some(theirs) = self.rival.take() {
            let text = theirs.text.clone();
            self.adopt(theirs, text);
        }
    }

    /// Ends a conflict by writing the edited text to a new file beside the first. Returns that file.
    pub fn save_aside(&mut self) -> Result<PathBuf> {
        let path = free_name_like(&self.location.path);
        self.write(&path)?;
        self.discard_edits();
        Ok(path)
    }

    /// A built-in effect is saved to a new file in the working directory, which the document then stands for.
    pub fn save(&mut self) -> Result<()> {
        if self.location.is_built_in {
            let path = free_name_like(&self.location.path);
            new::copy(&self.location, self.text.as_bytes(), &path)?;
            self.location = Location { path, is_built_in: false };
        } else {
            // A file that has been deleted holds no edit to lose.
            if self.location.path.exists() {
                self.follow_disk()?;
            }
            let path = self.location.path.clone();
            ensure!(
                !self.has_conflict(),
                "{} was not saved: another program has changed the same lines",
                path.display()
            );
            if path.metadata().is_ok_and(|file| file.permissions().readonly()) {
                bail!("{} was not saved: it is read-only", path.display());
            }
            self.write(&path)?;
        }
        self.stored.text = self.text.clone();
        Ok(())
    }

    fn write(&self, path: &Path) -> Result<()> {
        output::write(path, |file| Ok(file.write_all(&self.stored.encoding.encode(&self.text))?))
    }
}

/// Both sets of changes to `base`, if they are to different lines and still make TOML together.
fn merge(base: &str, ours: &str, theirs: &str) -> Option<String> {
    if ours == base {
        return Some(theirs.to_owned());
    }
    diffy::merge(base, ours, theirs).ok().filter(|merged| patch::tree_of(merged).is_some())
}

/// The path itself if nothing is there, and else `name-2.toml`, `name-3.toml` and so on.
fn free_name_like(path: &Path) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut candidate = path.to_owned();
    for number in 2.. {
        if candidate.symlink_metadata().is_err() {
            break;
        }
        candidate = path.with_file_name(format!("{stem}-{number}.toml"));
    }
    candidate
}

//! Keeps what plays in step with the document.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use serde_json::Value as Json;
use spindrift::effect::EffectFile;
use spindrift::{EffectError, SystemDesc};
use spindrift_host::Device;

use super::document::Document;
use super::mutes::Mutes;
use super::player::Player;
use super::watch::Watch;
use crate::args::RunArgs;
use crate::effects::Location;
use crate::findings;

pub struct Session {
    pub document: Document,
    pub player: Player,
    pub mutes: Mutes,
    /// The effect on the command line, to which alone `--set` applies.
    pub given: Location,
    overrides: Vec<String>,
    watch: Watch,
    /// While there are any, the last good effect plays on.
    pub mistakes: Vec<EffectError>,
    pub warnings: Vec<EffectError>,
    /// The last good effect, with nothing muted.
    pub file: EffectFile,
    shown: Option<Shown>,
    /// Those of the document's lists, when the mutes were last known to fit them.
    lengths: Vec<usize>,
}

/// What was last given to the player. If it refused, a change in any of these is a reason to try again.
struct Shown {
    text: String,
    mutes: Mutes,
    system: SystemDesc,
}

impl Session {
    /// `watch` is older than the document, so that no save is missed.
    pub fn new(
        device: &Arc<Device>,
        args: &RunArgs,
        document: Document,
        file: EffectFile,
        watch: Watch,
    ) -> Result<Self> {
        Ok(Self {
            player: Player::new(device, &document.location, args, &file)?,
            given: document.location.clone(),
            overrides: args.set.clone(),
            mutes: Mutes::default(),
            mistakes: Vec::new(),
            warnings: Vec::new(),
            shown: None,
            lengths: lengths_of_lists(&document),
            document,
            watch,
            file,
        })
    }

    pub fn overrides(&self) -> &[String] {
        if self.document.location == self.given { &self.overrides } else { &[] }
    }

    /// Opens another effect.
    pub fn choose(&mut self, location: Location) {
        let watch = Watch::new(&location.path);
        let overrides = if location == self.given { self.overrides.as_slice() } else { &[] };
        self.player.attempt(|player| {
            let document = Document::open(location)?;
            let file =
                document.location.review(document.text().as_bytes(), overrides).file.unwrap_or_default();
            player.open(&document.location, &file)?;
            self.document = document;
            self.file = file;
            self.watch = watch;
            self.mutes = Mutes::default();
            Ok(())
        });
    }

    pub fn edit(&mut self, tree: &Json) {
        self.player.attempt(|_| self.document.edit(tree));
        self.lengths = lengths_of_lists(&self.document);
    }

    /// Returns whether it was saved.
    pub fn save(&mut self) -> bool {
        let was_given = self.document.location == self.given;
        let was_built_in = self.document.location.is_built_in;
        self.player.attempt(|_| self.document.save());
        if self.player.error.is_some() {
            return false;
        }
        let location = &self.document.location;
        eprintln!("Saved {}", location.path.display());
        if was_built_in {
            self.watch = Watch::new(&location.path);
        }
        if was_given {
            self.given = location.clone();
        }
        true
    }

    pub fn save_aside(&mut self) {
        self.player.attempt(|_| {
            eprintln!("Saved the edits as {}", self.document.save_aside()?.display());
            Ok(())
        });
    }

    /// Writes a RenderDoc capture of what plays.
    pub fn capture(&mut self) {
        let overrides = self.overrides().to_vec();
        let document = &self.document;
        self.player.attempt(|player| {
            anyhow::ensure!(!document.is_unsaved(), "a capture is made from the file, so save it first");
            let Location { path, is_built_in } = &document.location;
            player.capture(
                if *is_built_in { Path::new(path.file_stem().unwrap_or_default()) } else { path },
                overrides,
            )
        });
    }

    /// Call it once a frame. `is_dragging` says whether more edits are about to come.
    pub fn update(&mut self, is_dragging: bool) {
        if !self.document.location.is_built_in && self.watch.was_saved() {
            let before = self.document.text().to_owned();
            self.player.attempt(|_| self.document.follow_disk());
            if self.document.text() != before {
                eprintln!("Reloaded {}", self.document.location.path.display());
            }
            // The images that it names may have changed too.
            self.shown = None;
        }
        if !is_dragging {
            self.document.end_gesture();
        }
        // Mutes go by index, and there is no telling which entry an undo or an outside edit has added or removed.
        let lengths = lengths_of_lists(&self.document);
        if std::mem::replace(&mut self.lengths, lengths) != self.lengths {
            self.mutes = Mutes::default();
        }
        let text = self.document.text();
        let system = &self.player.rig.file.system;
        if self
            .shown
            .as_ref()
            .is_some_and(|shown| shown.text == text && shown.mutes == self.mutes && shown.system == *system)
        {
            return;
        }
        let review = self.document.location.review(text.as_bytes(), self.overrides());
        // New settings take a new system, which is too slow to make for each pixel of a drag.
        if is_dragging && review.file.as_ref().is_some_and(|file| file.system != self.file.system) {
            return;
        }
        if review.mistakes != self.mistakes && !is_dragging {
            for mistake in findings::mistakes(&review, text) {
                eprintln!("error: {mistake}");
            }
        }
        self.mistakes = review.mistakes;
        self.warnings = review.warnings;
        if let Some(file) = review.file {
            self.player.follow(self.mutes.applied_to(&file));
            self.file = file;
        }
        let system = self.player.rig.file.system.clone();
        self.shown = Some(Shown { text: text.to_owned(), mutes: self.mutes.clone(), system });
    }
}

fn lengths_of_lists(document: &Document) -> Vec<usize> {
    let length = |list: &str| document.tree().and_then(|tree| tree[list].as_array()).map_or(0, Vec::len);
    ["emitter", "force", "collider", "light"].map(length).to_vec()
}

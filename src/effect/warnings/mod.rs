//! What a file may do, and its author probably did not mean. A warning that is often wrong gets ignored, so each of
//! these keeps quiet where it cannot be sure.

mod capacity;
mod distances;
mod sheets;
mod slips;
mod view;

use super::EffectFile;
use crate::EffectError;

/// What a review knows besides the file's values.
pub(super) struct Reading<'a> {
    /// The keys that it has gone on without.
    pub excused: &'a [String],
    pub has_mistakes: bool,
    /// Whether the file writes a key, such as `emitter.0.life`.
    pub is_written: &'a dyn Fn(&str) -> bool,
}

pub(super) fn of(file: &EffectFile, reading: &Reading) -> Vec<EffectError> {
    let excused = reading.excused;
    let is_intact = |prefix: &str| !excused.iter().any(|key| key.starts_with(prefix));
    let mut warnings = Vec::new();
    for (index, emitter) in file.effect.emitters.iter().enumerate() {
        if is_intact(&format!("emitter.{index}.")) {
            warnings.extend(slips::warn(&file.effect, index));
        }
        let sprite = format!("emitter.{index}.sprite");
        if is_intact(&sprite) {
            let names_frame = (reading.is_written)(&format!("{sprite}.frame"));
            warnings
                .extend(sheets::warn(emitter, names_frame).map(|message| EffectError::new(sprite, message)));
        }
    }
    if !excused.iter().flat_map(|key| key.split('.')).any(|key| capacity::KEYS.contains(&key)) {
        warnings.extend(capacity::warn(file));
    }
    if !reading.has_mistakes {
        warnings.extend(distances::warn(&file.effect));
        warnings.extend(view::warn(file));
    }
    warnings
}

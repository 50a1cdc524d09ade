//! What a file may do, and its author probably did not mean. A warning that is often wrong gets ignored, so each of
//! these keeps quiet where it cannot be sure.

mod capacity;
mod distances;
mod sheets;
mod view;

use super::{EffectFile, Emitter, Rate};
use crate::EffectError;

/// `excused` are the keys that a review has gone on without. `is_sound` says whether it found no mistakes at all.
pub(super) fn of(file: &EffectFile, excused: &[String], is_sound: bool) -> Vec<EffectError> {
    let is_intact = |prefix: &str| !excused.iter().any(|key| key.starts_with(prefix));
    let mut warnings = Vec::new();
    for (index, emitter) in file.effect.emitters.iter().enumerate() {
        let key = format!("emitter.{index}");
        if is_intact(&format!("{key}.")) && !has_births(emitter) {
            let message = "it has no `rate`, `rate_per_metre`, `bursts` or `from`, so it gives birth only when the host asks";
            warnings.push(EffectError::new(&key, message));
        }
        if is_intact(&format!("{key}.sprite")) {
            warnings.extend(
                sheets::warn(emitter).map(|message| EffectError::new(format!("{key}.sprite"), message)),
            );
        }
    }
    if !excused.iter().flat_map(|key| key.split('.')).any(|key| capacity::KEYS.contains(&key)) {
        warnings.extend(capacity::warn(file));
    }
    if is_sound {
        warnings.extend(distances::warn(&file.effect));
        warnings.extend(view::warn(file));
    }
    warnings
}

fn has_births(emitter: &Emitter) -> bool {
    emitter.rate != Rate::PerSecond(0.0)
        || emitter.rate_per_metre > 0.0
        || !emitter.bursts.is_empty()
        || emitter.from.is_some()
}

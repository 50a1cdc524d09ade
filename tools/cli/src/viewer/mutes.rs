//! Mute and solo. They change what plays, and never the file.

use std::collections::BTreeSet;

use spindrift::effect::EffectFile;

use super::part::Part;

#[derive(Clone, Default, PartialEq)]
pub struct Mutes {
    pub muted: BTreeSet<Part>,
    /// While a list has any of these, its other entries are muted.
    pub solo: BTreeSet<Part>,
}

impl Mutes {
    pub fn plays(&self, part: Part) -> bool {
        let has_solo = self.solo.iter().any(|other| other.key == part.key);
        if has_solo { self.solo.contains(&part) } else { !self.muted.contains(&part) }
    }

    pub fn follow_removal(&mut self, gone: Part) {
        for parts in [&mut self.muted, &mut self.solo] {
            *parts = parts.iter().filter_map(|part| part.after_removal_of(gone)).collect();
        }
    }

    pub fn applied_to(&self, file: &EffectFile) -> EffectFile {
        let mut file = file.clone();
        // A muted emitter is only hidden, so that its children are still born.
        for (index, emitter) in file.effect.emitters.iter_mut().enumerate() {
            if !self.plays(Part::entry("emitter", index)) {
                emitter.size = 0.0.into();
                emitter.stretch = 0.0;
                emitter.trail = None;
            }
        }
        self.keep_playing("force", &mut file.effect.forces);
        self.keep_playing("collider", &mut file.effect.colliders);
        self.keep_playing("light", &mut file.effect.lights);
        file
    }

    fn keep_playing<T>(&self, key: &'static str, entries: &mut Vec<T>) {
        let mut plays = (0..).map(|index| self.plays(Part::entry(key, index)));
        entries.retain(|_| plays.next() == Some(true));
    }
}

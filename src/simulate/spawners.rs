//! Gives out the slots of the spawner table: one for each emitter of each instance.

use super::emission::Emission;
use super::playing::Presence;
use crate::Result;
use crate::effect::{Rate, Source};
use crate::error::require;
use crate::gpu::constants::MAX_SPAWNERS;
use crate::numbers::Numbers;

/// A spawner whose instance has gone, and which may still have particles.
#[derive(Clone, Copy)]
pub(super) struct Orphan {
    pub spawner: u32,
    pub presence: Presence,
}

pub(super) struct Spawners {
    numbers: Numbers,
    /// A stream's particles have no room to name a spawner, so all its emitters take turns in the first.
    pub is_single: bool,
    pub orphans: Vec<Orphan>,
}

impl Spawners {
    pub fn new(source: Source) -> Self {
        Self { numbers: Numbers::default(), is_single: source == Source::Stream, orphans: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.numbers.count().max(1) as usize
    }

    pub fn check_room(&self, wanted: usize) -> Result<()> {
        require!(
            self.numbers.count_after_taking(wanted) <= MAX_SPAWNERS as usize,
            "a system plays at most {MAX_SPAWNERS} emitters at once"
        );
        Ok(())
    }

    pub fn take(&mut self, rate: Rate) -> Emission {
        Emission::new(if self.is_single { 0 } else { self.numbers.take() }, rate)
    }

    pub fn give_back(&mut self, emissions: &[Emission]) {
        for &Emission { spawner, presence, .. } in emissions {
            self.orphans.extend(presence.map(|presence| Orphan { spawner, presence }));
            if !self.is_single {
                self.numbers.give_back(spawner);
            }
        }
    }

    /// The orphans, whose particles the caller must end in this step. Their slots are then free.
    pub fn take_orphans(&mut self) -> Vec<Orphan> {
        self.numbers.recycle();
        std::mem::take(&mut self.orphans)
    }
}

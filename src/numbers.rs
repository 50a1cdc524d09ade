//! Small numbers that name the records of a table.

use std::collections::BTreeSet;

/// Hands out the lowest free number. One that is given back stays out of use until the next step, since particles
/// on the GPU may name it until then.
#[derive(Default)]
pub(crate) struct Numbers {
    count: u32,
    free: BTreeSet<u32>,
    given_back: Vec<u32>,
}

impl Numbers {
    /// No number at or past this was ever taken.
    pub fn count(&self) -> u32 {
        self.count
    }

    pub fn count_after_taking(&self, wanted: usize) -> usize {
        self.count as usize + wanted.saturating_sub(self.free.len())
    }

    pub fn take(&mut self) -> u32 {
        self.free.pop_first().unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        })
    }

    pub fn give_back(&mut self, number: u32) {
        self.given_back.push(number);
    }

    /// Frees the numbers that were given back.
    pub fn recycle(&mut self) {
        self.free.extend(self.given_back.drain(..));
    }
}

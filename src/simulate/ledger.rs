//! The count of births, kept from what the CPU asked for and what the GPU later reports.

use super::records::Counters;
use super::tables::Births;
use crate::{PassTime, Statistics};

/// What the CPU has counted so far. Each report carries a copy. They wrap, and only differences matter.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    requested: u64,
    dropped: u64,
    unseen: u64,
    /// Times that the GPU's counters went back to 0.
    pub clears: u64,
    pub fused_draws: u64,
}

#[derive(Default)]
pub(super) struct Ledger {
    pub totals: Totals,
    /// The newest report.
    reported: (Counters, Totals),
    pub statistics: Statistics,
    /// The sprites of the newest fused draw.
    pub drawn: u32,
}

impl Ledger {
    pub fn request(&mut self, births: &Births) {
        let totals = &mut self.totals;
        totals.requested = totals.requested.wrapping_add(births.total().into());
        totals.dropped = totals.dropped.wrapping_add(births.dropped);
        totals.unseen = totals.unseen.wrapping_add(births.unseen);
    }

    /// The live particles if all births since the last report found room, and none died.
    pub fn most_alive(&self) -> u64 {
        u64::from(self.reported.0.alive) + self.totals.requested.wrapping_sub(self.reported.1.requested)
    }

    /// A pool gives out its lowest slots first, so it reaches no further than it has ever been full.
    pub fn slot_bound(&self, capacity: u32) -> u32 {
        (self.most_alive().min(capacity.into()) as u32).max(self.reported.0.slots)
    }

    pub fn settle(&mut self, frame: u64, counters: Counters, totals: Totals, passes: Vec<PassTime>) {
        let (before, then) = std::mem::replace(&mut self.reported, (counters, totals));
        let before = if totals.clears == then.clears { before } else { Counters::default() };
        let add = |sum: &mut u64, gpu: [u32; 2], cpu: [u64; 2]| {
            *sum = sum
                .saturating_add(gpu[1].wrapping_sub(gpu[0]).into())
                .saturating_add(cpu[1].wrapping_sub(cpu[0]));
        };
        let statistics = &mut self.statistics;
        add(&mut statistics.born, [before.born, counters.born], [then.unseen, totals.unseen]);
        add(&mut statistics.dropped, [before.dropped, counters.dropped], [then.dropped, totals.dropped]);
        add(&mut statistics.evicted, [before.evicted, counters.evicted], [0; 2]);
        if totals.fused_draws != then.fused_draws {
            self.drawn = counters.drawn.wrapping_sub(before.drawn);
        }
        if statistics.frame.replace(frame) != Some(frame) {
            statistics.passes.clear();
        }
        statistics.passes.extend(passes);
        statistics.alive = counters.alive;
    }
}

#[test]
fn totals_survive_the_wrapping_of_the_gpus_counters() {
    let mut ledger = Ledger::default();
    for (frame, born) in (0..).zip([u32::MAX - 5, 4, 1 << 31, 7]) {
        ledger.settle(frame, Counters { born, ..Counters::default() }, Totals::default(), Vec::new());
    }
    assert_eq!(ledger.statistics.born, (2 << 32) + 7);
}

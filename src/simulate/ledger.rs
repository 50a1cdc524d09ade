//! The count of births, kept from what the CPU asked for and what the GPU later reports.

use super::births::Births;
use super::records::Counters;
use crate::Statistics;
use crate::gpu::Arrival;

/// What the CPU has counted so far. Each report carries a copy. They wrap, and only differences matter.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    requested: u64,
    dropped: u64,
    unseen: u64,
    pub fused_draws: u64,
}

/// At least the GPU's own counts, known without waiting for it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bounds {
    pub entries: u32,
    pub slots: u32,
}

impl Bounds {
    pub(super) fn exactly(count: u32) -> Self {
        Self { entries: count, slots: count }
    }
}

#[derive(Default)]
pub(super) struct Ledger {
    pub totals: Totals,
    /// The newest report: the GPU's counters, and the CPU's totals at the time.
    reported: Counters,
    totals_then: Totals,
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
        u64::from(self.reported.alive) + self.totals.requested.wrapping_sub(self.totals_then.requested)
    }

    /// A pool gives out its lowest slots first, so it reaches further only by filling up.
    pub fn pool_bounds(&self, capacity: u32) -> Bounds {
        let entries = (self.most_alive().min(capacity.into()) as u32).max(self.reported.entries);
        Bounds { entries, slots: entries.max(self.reported.slots) }
    }

    pub fn receive(&mut self, arrival: Arrival<Counters, Totals>) {
        let Arrival { frame, counters, note: totals, passes } = arrival;
        // A step without counters had nothing alive.
        let counters = counters.unwrap_or(Counters { alive: 0, ..self.reported });
        let before = std::mem::replace(&mut self.reported, counters);
        let then = std::mem::replace(&mut self.totals_then, totals);
        let statistics = &mut self.statistics;
        let grow =
            |sum: u64, on_gpu: u32, on_cpu: u64| sum.saturating_add(on_gpu.into()).saturating_add(on_cpu);
        statistics.born = grow(
            statistics.born,
            counters.born.wrapping_sub(before.born),
            totals.unseen.wrapping_sub(then.unseen),
        );
        statistics.dropped = grow(
            statistics.dropped,
            counters.dropped.wrapping_sub(before.dropped),
            totals.dropped.wrapping_sub(then.dropped),
        );
        statistics.evicted = grow(statistics.evicted, counters.evicted.wrapping_sub(before.evicted), 0);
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
        let counters = Some(Counters { born, ..Counters::default() });
        ledger.receive(Arrival { frame, counters, note: Totals::default(), passes: Vec::new() });
    }
    assert_eq!(ledger.statistics.born, (2 << 32) + 7);
}

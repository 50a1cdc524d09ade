//! The count of births, kept from what the CPU asked for and what the GPU later reports.

use super::records::{Counters, KinCounters};
use super::tables::Tables;
use crate::Statistics;
use crate::gpu::{Arrival, join_u64};

#[derive(Clone, Copy, Default)]
pub(super) struct PerStrip<T> {
    pub trails: T,
    pub ribbons: T,
}

/// What the CPU has counted so far. Each report carries a copy. They wrap, and only differences matter.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    requested: u64,
    dropped: u64,
    unseen: u64,
    /// Steps that may have had children, of which the CPU knows no number.
    breeding_steps: u64,
    pub fused_draws: u64,
    /// Frames that have sent events.
    pub reporting_frames: u64,
    /// Frames that ended with such strips.
    pub strip_frames: PerStrip<u64>,
}

/// Upper bounds on the GPU's counts, known without waiting for it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bounds {
    pub entries: u32,
    pub slots: u32,
    /// With children, `entries` is the capacity. This is a guess, for choices that are right at any count.
    pub likely_entries: u32,
}

impl Bounds {
    pub(super) fn exactly(count: u32) -> Self {
        Self { entries: count, slots: count, likely_entries: count }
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
    /// The points that the trails and the ribbons last asked for.
    pub strip_points_wanted: PerStrip<u32>,
    /// Impacts that found no room in the buffer of knots, and so gave no event.
    pub impacts_dropped: u64,
    /// About the most children that can be alive.
    expected_children: u32,
}

impl Ledger {
    /// Counts the births of the step that the tables hold.
    pub fn request(&mut self, tables: &Tables) {
        let births = &tables.births;
        let breeds = !tables.rounds.cohorts.is_empty();
        self.expected_children = if breeds { tables.demand.children } else { 0 };
        let totals = &mut self.totals;
        totals.breeding_steps += u64::from(breeds);
        totals.requested = totals.requested.wrapping_add(births.total().into());
        totals.dropped = totals.dropped.wrapping_add(births.dropped);
        totals.unseen = totals.unseen.wrapping_add(births.unseen);
    }

    /// The live particles if all births since the last report found room, and none died.
    fn most_scheduled(&self) -> u64 {
        u64::from(self.reported.alive) + self.totals.requested.wrapping_sub(self.totals_then.requested)
    }

    /// Whether there may be children that no report has counted.
    fn may_have_bred(&self) -> bool {
        self.totals.breeding_steps != self.totals_then.breeding_steps || self.expected_children > 0
    }

    /// Whether a birth might find no room. It must never be wrong, or a replay would hang on when the reports come.
    pub fn may_be_full(&self, capacity: u32) -> bool {
        self.may_have_bred() || self.most_scheduled() > capacity.into()
    }

    /// A pool gives out its lowest slots first, so it reaches further only by filling up.
    pub fn pool_bounds(&self, capacity: u32) -> Bounds {
        let likely = self.most_scheduled() + u64::from(self.expected_children);
        let likely_entries = (likely.min(capacity.into()) as u32).max(self.reported.entries);
        let entries = if self.may_have_bred() { capacity } else { likely_entries };
        Bounds { entries, slots: entries.max(self.reported.slots), likely_entries }
    }

    /// Returns the number of the frame's events, if it has sent any.
    pub fn receive(&mut self, arrival: Arrival<Counters, Totals>) -> Option<u32> {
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
        if totals.strip_frames.trails != then.strip_frames.trails {
            let count = counters.kin.trails;
            self.strip_points_wanted.trails = count.wanted;
            statistics.strip_points_dropped += u64::from(count.wanted - count.kept);
        }
        if totals.strip_frames.ribbons != then.strip_frames.ribbons {
            let count = counters.kin.ribbons;
            self.strip_points_wanted.ribbons = count.wanted;
            statistics.strip_points_dropped += u64::from(count.wanted - count.kept);
        }
        self.receive_kin(&counters.kin, &before.kin);
        (totals.reporting_frames != then.reporting_frames).then_some(counters.kin.reports)
    }

    fn receive_kin(&mut self, now: &KinCounters, before: &KinCounters) {
        let statistics = &mut self.statistics;
        let since = |now: [u32; 2], before: [u32; 2]| join_u64(now).wrapping_sub(join_u64(before));
        statistics.born = statistics.born.saturating_add(since(now.children_unseen, before.children_unseen));
        statistics.dropped =
            statistics.dropped.saturating_add(since(now.children_dropped, before.children_dropped));
        self.impacts_dropped += u64::from(now.impacts_dropped.wrapping_sub(before.impacts_dropped));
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

//! The births that a step asks for, as the batches that the shaders take.

use super::instance::{Instance, Turn};
use super::records::Batch;
use super::run::Run;
use crate::effect::SystemDesc;
use crate::gpu::split_u64;

/// The most births of each priority in a step, so that the sum of all four cannot overflow.
const MAX_REQUESTED: u64 = 1 << 29;
/// In seconds. A particle that would die within its own step is still born if it has events, unless the step outlasts
/// it and its descendants by this much.
const LONGEST_HITCH: f64 = 10.0;

#[derive(Default)]
pub(super) struct Births {
    /// For each priority, lowest first. On a source without state, its slots.
    pub requested: [u32; 4],
    /// Births too many to ask for.
    pub dropped: u64,
    /// Births that the GPU will not count: those of a stateless source, and those so early in a long
    /// step that they are dead by its end.
    pub unseen: u64,
    /// Whether any come from a burst.
    pub has_burst: bool,
    /// Whether any come from an emitter with a style.
    pub has_styles: bool,
    /// Whether any need a lineage.
    pub have_lineages: bool,
    by_priority: [Vec<Batch>; 4],
    /// All of them, highest priority first, once they have been gathered.
    pub batches: Vec<Batch>,
}

/// The emitter that a step's births belong to, and the limits on them. Times are on the effect's clock.
struct Intake {
    spawner: u32,
    priority: usize,
    step_start: f64,
    dead_before: f64,
    capacity: u32,
}

impl Births {
    pub fn clear(&mut self) {
        self.requested = [0; 4];
        self.dropped = 0;
        self.unseen = 0;
        self.has_burst = false;
        self.has_styles = false;
        self.have_lineages = false;
        self.batches.clear();
    }

    pub fn total(&self) -> u32 {
        self.requested.iter().sum()
    }

    /// Adds what one emitter's rate and bursts come to in a turn. Returns whether that was anything.
    pub fn add_timed(
        &mut self,
        instance: &mut Instance,
        index: usize,
        turn: &Turn,
        desc: &SystemDesc,
    ) -> bool {
        match instance.loaded.prepared[index].has_lineage {
            true => self.add_with_lineages(instance, index, turn, desc),
            false => self.add_runs(instance, index, turn, desc),
        }
    }

    /// For an emitter with events, a strip, or an inherited colour.
    #[inline(never)]
    fn add_with_lineages(
        &mut self,
        instance: &mut Instance,
        index: usize,
        turn: &Turn,
        desc: &SystemDesc,
    ) -> bool {
        let priority = instance.priority as usize;
        let before = self.requested[priority];
        let first_batch = self.by_priority[priority].len();
        let unseen_before = self.unseen;
        let has_births = self.add_runs(instance, index, turn, desc);
        self.have_lineages |= has_births;
        if instance.loaded.prepared[index].ties.has_events {
            // They have lost their events.
            self.dropped = self.dropped.saturating_add(self.unseen - unseen_before);
            self.unseen = unseen_before;
        }
        if has_births && instance.loaded.effect.emitters[index].ribbon {
            let serial = instance.emissions[index].extend_ribbon(self.requested[priority] - before);
            self.by_priority[priority][first_batch..].iter_mut().for_each(|batch| batch.ring[0] = serial);
        }
        has_births
    }

    fn add_runs(&mut self, instance: &mut Instance, index: usize, turn: &Turn, desc: &SystemDesc) -> bool {
        // A burst of the host's waits while the instance's clock stands.
        let is_held = turn.clock.is_empty() && instance.controls().pace() == 0.0;
        if !turn.takes_part || is_held || turn.clock.start > instance.stop_at {
            return false;
        }
        let emitter = &instance.loaded.effect.emitters[index];
        let prepared = &instance.loaded.prepared[index];
        let span = turn.clock.start..turn.clock.end.min(instance.stop_at);
        let is_brief = emitter.at_least_one_frame && turn.clock.start >= instance.prewarm.end;
        let intake = Intake {
            spawner: instance.emissions[index].spawner,
            priority: instance.priority as usize,
            step_start: turn.clock.start,
            dead_before: if is_brief {
                f64::NEG_INFINITY
            } else if prepared.ties.has_events {
                turn.clock.end - instance.loaded.longest_stay - LONGEST_HITCH
            } else {
                turn.clock.end - f64::from(emitter.life.max + desc.settle)
            },
            capacity: desc.capacity,
        };
        let before = self.requested[intake.priority];
        if prepared.timetable.is_steady && !instance.emissions[index].has_requests() {
            let Some(run) = instance.emissions[index].flow_steadily(span, instance.detail.into()) else {
                return false;
            };
            self.take_in(run, &intake);
        } else {
            let drive = instance.drive(index, turn);
            let emission = &mut instance.emissions[index];
            let omitted = emission.advance(&prepared.timetable, span, intake.dead_before, drive, |run| {
                self.take_in(run, &intake)
            });
            self.unseen = self.unseen.saturating_add(omitted.early);
            self.dropped = self.dropped.saturating_add(omitted.crowded);
        }
        let has_births = self.requested[intake.priority] > before;
        self.has_styles |= has_births && prepared.has_style;
        has_births
    }

    /// Adds what lives to the end of the step and can find room, and counts the rest.
    fn take_in(&mut self, mut run: Run, intake: &Intake) {
        self.unseen = self.unseen.saturating_add(run.skip_before(intake.dead_before));
        run.start -= intake.step_start;
        let room = MAX_REQUESTED - u64::from(self.requested[intake.priority]);
        let left_out = self.add_run(run, intake.spawner, intake.priority, room.min(intake.capacity.into()));
        self.dropped = self.dropped.saturating_add(left_out);
    }

    /// Adds at most `most` of a run's births, spread over its whole length. Returns how many it left out.
    pub fn add_run(&mut self, run: Run, spawner: u32, priority: usize, most: u64) -> u64 {
        let kept = run.thinned_to(most);
        let count = kept.count() as u32;
        if count > 0 {
            self.by_priority[priority].push(Batch {
                first: 0,
                spawner,
                serial: split_u64(kept.serial),
                start: kept.start as f32,
                interval: if kept.bursts > 1 { kept.interval as f32 } else { 0.0 },
                ring: [0, count],
                burst_size: kept.burst_size as u32,
                ramp: if kept.bursts > 1 { kept.ramp as f32 } else { 0.0 },
            });
            self.requested[priority] += count;
            self.has_burst |= run.is_burst();
        }
        run.count() - kept.count()
    }

    /// Gathers the batches that were added into `batches`.
    pub fn gather(&mut self) {
        for batches in self.by_priority.iter_mut().rev() {
            self.batches.append(batches);
        }
        self.number();
    }

    /// Numbers the births in the order of `batches`.
    pub fn number(&mut self) {
        let mut first = 0;
        for batch in &mut self.batches {
            batch.first = first;
            first += batch.count();
        }
    }
}

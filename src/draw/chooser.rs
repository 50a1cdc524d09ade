//! What `auto` remembers from frame to frame, and its choice for each.

use ash::vk;

use super::auto::{Counts, Evidence};
use super::job::Inputs;
use super::looks::Sight;
use super::plan::{Cast, Choice};
use super::recipe::Recipe;
use super::records::Load;
use super::trials::{Candidates, Pick, Strategy, Trials};
use crate::gpu::constants::BUCKETS;
use crate::kinds::BucketSet;
use crate::{Camera, PassTime, Stage};

/// Frames for which a strategy is left alone after its memory could not be had twice.
const FRAMES_WITHOUT_MEMORY: u32 = 256;

#[derive(Default)]
pub(super) struct Chooser {
    /// The newest choice, and the newest counts, that were no challenger's. Each path counts a little differently.
    held: Choice,
    counts: Option<Counts>,
    /// What the view saw in the last frame, if that took `held`.
    seen: Option<Seen>,
    /// With the frames that each has yet to wait.
    unaffordable: Vec<(Strategy, u32)>,
    short_once: Option<Strategy>,
    trials: Trials,
}

struct Seen {
    camera: Camera,
    sights: Vec<Sight>,
    covers: bool,
    strips: Option<Sight>,
}

/// What a view offers its compute paths.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub extent: vk::Extent2D,
    /// The entries that the tile lists may take.
    pub tile_budget: u32,
    /// Whether timestamps tell how long the draws take.
    pub can_time_draws: bool,
}

/// How one frame is drawn. It comes back with that frame's counts and times.
#[derive(Clone, Copy, Default)]
pub(super) struct Decision {
    pub choice: Choice,
    pub pick: Pick,
    buckets: BucketSet,
}

impl Decision {
    /// One that is part of no trial.
    pub fn of(choice: Choice, cast: Cast) -> Self {
        Self {
            choice,
            pick: Pick::default(),
            buckets: cast.sights.iter().map(|sight| sight.bucket).collect(),
        }
    }
}

impl Chooser {
    pub fn decide(&mut self, recipe: &Recipe, inputs: &Inputs, cast: Cast, room: Room) -> Decision {
        if recipe.target.scene_depth && inputs.depth.is_none() || cast.sights.is_empty() {
            return Decision::of(Choice::default(), cast);
        }
        // The paths round differently, and a still picture must stay as it is.
        if let Some(seen) = &self.seen
            && inputs.simulation.stands_still
            && (seen.camera == *inputs.camera && seen.sights == cast.sights && seen.covers == cast.covers)
            && seen.strips == cast.strips.map(|strips| strips.sight)
        {
            return Decision::of(self.held, cast);
        }
        let counts = self.counts.unwrap_or_else(|| guess(cast));
        let Room { extent, tile_budget, can_time_draws } = room;
        let evidence = Evidence { recipe, cast, counts: &counts, held: self.held, extent, tile_budget };
        let candidates = self.affordable(evidence.candidates());
        let pick = if can_time_draws && !inputs.must_repeat && self.counts.is_some() {
            self.trials.next(&candidates)
        } else {
            Pick { strategy: candidates.favourite, ..Pick::default() }
        };
        Decision { pick, ..Decision::of(evidence.choice(pick.strategy), cast) }
    }

    fn affordable(&mut self, mut candidates: Candidates) -> Candidates {
        for (strategy, frames) in &mut self.unaffordable {
            candidates.all.retain(|other| other != strategy);
            *frames -= 1;
        }
        self.unaffordable.retain(|&(_, frames)| frames > 0);
        if !candidates.all.contains(&candidates.favourite) {
            candidates.favourite = candidates.all.first().copied().unwrap_or_default();
        }
        candidates
    }

    /// Notes that there was no memory for a decision, and returns the one to take instead.
    pub fn retreat(&mut self, from: Decision, cast: Cast) -> Decision {
        let strategy = from.pick.strategy;
        if self.short_once.replace(strategy) == Some(strategy) {
            self.unaffordable.push((strategy, FRAMES_WITHOUT_MEMORY));
        }
        let pick = Pick { is_challenger: from.pick.is_challenger, ..Pick::default() };
        Decision { pick, ..Decision::of(Choice::default(), cast) }
    }

    /// Notes what a frame has taken.
    pub fn remember(&mut self, decision: Decision, camera: &Camera, cast: Cast) {
        self.seen = None;
        if !decision.pick.is_challenger {
            self.held = decision.choice;
            self.seen = Some(Seen {
                camera: *camera,
                sights: cast.sights.to_vec(),
                covers: cast.covers,
                strips: cast.strips.map(|strips| strips.sight),
            });
        }
    }

    /// After a frame with nothing to draw.
    pub fn forget(&mut self) {
        self.held = Choice::default();
        self.seen = None;
        self.trials.end_round();
    }

    /// For another target.
    pub fn start_over(&mut self) {
        self.forget();
        self.counts = None;
        self.unaffordable.clear();
        self.trials.start_over();
    }

    /// Takes what has come back from a frame: its counts, unless it drew nothing, and its times, if it was timed.
    pub fn learn(
        &mut self,
        decision: Decision,
        loads: Option<[Load; BUCKETS as usize]>,
        passes: &[PassTime],
    ) {
        let Decision { choice, pick, buckets } = decision;
        if !pick.is_challenger {
            self.counts = loads.map(|loads| Counts { loads, buckets, choice });
        }
        // Its draws come last. A host may prepare a view and not draw it.
        if passes.last().is_some_and(|pass| pass.stage == Stage::Draw) {
            self.trials.report(pick, passes.iter().map(|pass| pass.milliseconds).sum());
        }
    }
}

/// Until there are counts: many particles are usually small ones.
fn guess(cast: Cast) -> Counts {
    let load = Load { small: cast.entries / cast.sights.len() as u32, ..Load::default() };
    Counts { loads: [load; BUCKETS as usize], buckets: BucketSet::default(), choice: Choice::default() }
}

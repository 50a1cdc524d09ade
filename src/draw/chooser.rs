//! What `auto` remembers from frame to frame, and its choice for each.

use ash::vk;

use super::auto::Evidence;
use super::job::Inputs;
use super::looks::Sight;
use super::plan::{Cast, Choice};
use super::recipe::Recipe;
use super::records::Load;
use super::trials::{Trials, Turn};
use crate::gpu::constants::BUCKETS;
use crate::{Camera, PassTime, Stage};

#[derive(Default)]
pub(super) struct Chooser {
    last: Option<LastChoice>,
    /// The newest choice, and the newest counts, that were no trial's. Each path counts a little differently.
    held: Choice,
    loads: Option<[Load; BUCKETS as usize]>,
    trials: Trials,
}

/// What was taken last, and what the view saw then.
struct LastChoice {
    choice: Choice,
    camera: Camera,
    sights: Vec<Sight>,
    covers: bool,
}

/// What a view offers its compute paths.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub extent: vk::Extent2D,
    /// The entries that the tile lists may take.
    pub tile_budget: u32,
    pub has_timestamps: bool,
}

impl Chooser {
    pub fn choose(&mut self, recipe: &Recipe, inputs: &Inputs, cast: Cast, room: Room) -> (Choice, Turn) {
        if recipe.target.scene_depth && inputs.depth.is_none() {
            return Default::default();
        }
        // The paths round differently, and a still picture must stay as it is.
        if let Some(last) = &self.last
            && inputs.simulation.stands_still
            && (last.camera == *inputs.camera && last.sights == cast.sights && last.covers == cast.covers)
        {
            return (last.choice, Turn { is_challenger: last.choice != self.held, ..Turn::default() });
        }
        // Until there are counts: many particles are usually small ones.
        let guess = Load { small: cast.entries / cast.sights.len() as u32, ..Load::default() };
        let evidence = Evidence {
            recipe,
            cast,
            loads: &self.loads.unwrap_or([guess; BUCKETS as usize]),
            held: self.held,
            extent: room.extent,
            tile_budget: room.tile_budget,
        };
        let field = evidence.field();
        let turn = if inputs.must_repeat || !room.has_timestamps || self.loads.is_none() {
            Turn { strategy: field.favourite, ..Turn::default() }
        } else {
            self.trials.next(&field)
        };
        (evidence.choice(turn.strategy), turn)
    }

    /// Notes what a frame has taken.
    pub fn remember(&mut self, choice: Choice, turn: Turn, camera: &Camera, cast: Cast) {
        if !turn.is_challenger {
            self.held = choice;
        }
        self.last =
            Some(LastChoice { choice, camera: *camera, sights: cast.sights.to_vec(), covers: cast.covers });
    }

    /// After a frame with nothing to draw.
    pub fn forget(&mut self) {
        self.last = None;
        self.held = Choice::default();
    }

    /// Takes what has come back from a frame: its counts, unless it drew nothing, and its times, if it was timed.
    pub fn learn(&mut self, turn: Turn, loads: Option<[Load; BUCKETS as usize]>, passes: &[PassTime]) {
        if !turn.is_challenger {
            self.loads = loads;
        }
        // Its draws come last. A host may prepare a view and not draw it.
        if passes.last().is_some_and(|pass| pass.stage == Stage::Draw) {
            self.trials.report(turn, passes.iter().map(|pass| pass.milliseconds).sum());
        }
    }
}

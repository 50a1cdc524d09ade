//! What `auto` may take, and what it expects to be fastest, from the counts of a recent frame.

use ash::vk;

use super::looks::Sight;
use super::plan::{Cast, Choice, RICHEST_SPLATTED};
use super::recipe::Recipe;
use super::records::Load;
use super::trials::{Candidates, Strategy};
use crate::effect::Sort;
use crate::gpu::constants::{BUCKETS, TILE};
use crate::kinds::{BucketSet, LookKind};

/// Splatting clears sums and reads the scene's depth for the whole view, which costs as much as a quad for
/// so many pixels.
const PIXELS_FOR_A_QUAD: f64 = 16.0;
/// Once that is paid, a bucket repays its own passes with this share of the sprites that it took.
const SHARE_TO_JOIN_SPLATS: f64 = 1.0 / 16.0;
/// Tiles pay once sprites lie this deep on average, and fill this share of the tiles that they touch:
/// squares of about 40 pixels do.
const LAYERS_TO_TILE: f64 = 8.0;
const FILL_TO_TILE: f64 = 0.3;
/// A path that is in use is held to only this share of its thresholds, so that a load near one does not flip
/// between two paths.
const HYSTERESIS: f64 = 0.7;
/// On another device the thresholds may be out by this much, either way. Beyond it, a trial would only cost a
/// slow frame.
const DOUBT: f64 = 8.0;
/// Under so many layers the tiles are not tried, since even that takes their memory for good.
const FEWEST_LAYERS_TO_TRY: f64 = 0.25;
/// Tiles keep light that an 8 or 10-bit target would have cut off before alpha sprites dim it. That stays unseen while
/// the bright sprites are specks, on no more than this share of the view.
const MOST_CLIPPED_SHARE: f64 = 0.02;

/// What a recent frame has counted.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    pub loads: [Load; BUCKETS as usize],
    /// The buckets that it had, and how it drew them. Splatted sprites are counted, but not measured.
    pub buckets: BucketSet,
    pub choice: Choice,
}

/// What a choice goes by.
pub(super) struct Evidence<'a> {
    pub recipe: &'a Recipe,
    pub cast: Cast<'a>,
    pub counts: &'a Counts,
    /// What the view has been taking.
    pub held: Choice,
    pub extent: vk::Extent2D,
    /// The entries that the tile lists may take.
    pub tile_budget: u32,
}

/// The buckets that a compute path would take.
#[derive(Clone, Copy, Default)]
struct Offer {
    buckets: BucketSet,
    may_pay: bool,
    should_pay: bool,
    is_sure_to_pay: bool,
}

impl Offer {
    /// Whether the path is used, in the strategies that may be the fastest.
    fn uses(self) -> impl Iterator<Item = bool> {
        [(!self.is_sure_to_pay).then_some(false), self.may_pay.then_some(true)].into_iter().flatten()
    }
}

fn ease(is_in_use: bool) -> f64 {
    if is_in_use { HYSTERESIS } else { 1.0 }
}

impl Evidence<'_> {
    /// The strategies that give the right picture and may be the fastest.
    pub fn candidates(&self) -> Candidates {
        let with_tiles =
            |splats: bool| self.tiles(splats).uses().map(move |tiles| Strategy { splats, tiles });
        let splats = self.splats().should_pay;
        Candidates {
            favourite: Strategy { splats, tiles: self.tiles(splats).should_pay },
            all: self.splats().uses().flat_map(with_tiles).collect(),
            load: self
                .up_to(LookKind::Lent)
                .map(|(_, load)| f64::from(load.tiles_touched.max(load.small)))
                .sum(),
        }
    }

    pub fn choice(&self, strategy: Strategy) -> Choice {
        Choice {
            splatted: if strategy.splats { self.splats().buckets } else { BucketSet::default() },
            tiled: if strategy.tiles { self.tiles(strategy.splats).buckets } else { BucketSet::default() },
        }
    }

    fn pixels(&self) -> f64 {
        f64::from(self.extent.width) * f64::from(self.extent.height)
    }

    /// The buckets up to a kind of look, with their loads.
    fn up_to(&self, richest: LookKind) -> impl Iterator<Item = (&Sight, &Load)> + Clone {
        let sights = self.cast.sights.iter().filter(move |sight| sight.fits(richest));
        sights.map(|sight| (sight, &self.counts.loads[sight.bucket.index() as usize]))
    }

    fn splats(&self) -> Offer {
        // Among alpha sprites it goes by the keys of a full sort.
        if !self.recipe.may_splat || self.cast.covers && self.recipe.sort != Sort::Auto {
            return Offer::default();
        }
        // It cannot tell where it lies among alpha strips.
        if self.cast.strips.is_some_and(|strips| strips.sight.covers) {
            return Offer::default();
        }
        let enough = self.pixels() / PIXELS_FOR_A_QUAD * ease(!self.held.splatted.is_empty());
        let joins = |(sight, load): &(&Sight, &Load)| {
            let least = enough * SHARE_TO_JOIN_SPLATS * ease(self.held.splatted.contains(sight.bucket));
            sight.adds && f64::from(load.small) >= least
        };
        let buckets = self.up_to(RICHEST_SPLATTED).filter(joins);
        let share = buckets.clone().map(|(_, load)| f64::from(load.small)).sum::<f64>() / enough;
        Offer {
            buckets: buckets.map(|(sight, _)| sight.bucket).collect(),
            may_pay: share >= 1.0 / DOUBT,
            should_pay: share >= 1.0,
            is_sure_to_pay: share >= DOUBT,
        }
    }

    /// Among alpha sprites the tiles take every bucket. Otherwise they leave those that are splatted.
    fn tiles(&self, beside_splats: bool) -> Offer {
        if !self.cast.can_tile(self.recipe) || self.would_show_clipping(beside_splats) {
            return Offer::default();
        }
        let left_out =
            if beside_splats && !self.cast.covers { self.splats().buckets } else { BucketSet::default() };
        let buckets = self.up_to(LookKind::Lent).filter(|(sight, _)| !left_out.contains(sight.bucket));
        let filled: f64 = buckets.clone().map(|(_, load)| f64::from(load.tiles_filled)).sum();
        let touched_by = |(sight, load): (&Sight, &Load)| {
            let was_splatted = self.counts.choice.splatted.contains(sight.bucket);
            f64::from(load.tiles_touched)
                + if was_splatted && !beside_splats { f64::from(load.small) } else { 0.0 }
        };
        let touched: f64 = buckets.clone().map(touched_by).sum();
        let ease = ease(!self.held.tiled.is_empty());
        if touched == 0.0 || touched * ease > f64::from(self.tile_budget) * HYSTERESIS {
            return Offer::default();
        }
        let layers = filled * f64::from(TILE * TILE) / self.pixels() / ease;
        let fills_its_tiles = filled >= FILL_TO_TILE * touched * ease;
        Offer {
            buckets: buckets.map(|(sight, _)| sight.bucket).collect(),
            may_pay: layers >= FEWEST_LAYERS_TO_TRY,
            should_pay: fills_its_tiles && layers >= LAYERS_TO_TILE,
            is_sure_to_pay: fills_its_tiles && layers >= LAYERS_TO_TILE * DOUBT,
        }
    }

    /// Splats are cut off as quads are, so beside them only the sprites that they leave count.
    fn would_show_clipping(&self, beside_splats: bool) -> bool {
        if !self.cast.covers || !self.recipe.clips_sprites() {
            return false;
        }
        let pixels_of = |(sight, load): (&Sight, &Load)| {
            // A kept order measures all buckets as one.
            let is_measured = self.recipe.sort == Sort::Auto
                && self.counts.buckets.contains(sight.bucket)
                && (beside_splats || !self.counts.choice.splatted.contains(sight.bucket));
            if is_measured { f64::from(load.tiles_filled) * f64::from(TILE * TILE) } else { f64::INFINITY }
        };
        let bright = self.up_to(LookKind::Lent).filter(|(sight, _)| sight.brightest > 1.0);
        bright.map(pixels_of).sum::<f64>() > MOST_CLIPPED_SHARE * self.pixels()
    }
}

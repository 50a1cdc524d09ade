//! What `auto` chooses, from the counts of a recent frame.

use ash::vk;

use super::looks::Sight;
use super::plan::{Choice, RICHEST_SPLATTED};
use super::recipe::Recipe;
use super::records::Load;
use crate::effect::Draw;
use crate::gpu::constants::{BUCKETS, TILE};
use crate::kinds::{Bucket, BucketSet, LookKind};

/// Splatting clears sums and reads the scene's depth for the whole view, which costs as much as a quad for
/// so many pixels.
const PIXELS_FOR_A_QUAD: f64 = 16.0;
/// Once that is paid, a bucket repays its own three passes with this share of the sprites that it took.
const SHARE_TO_JOIN_SPLATS: f64 = 1.0 / 16.0;
/// Tiles pay once sprites lie this deep on average, and fill this share of the tiles that they touch:
/// squares of about 40 pixels do.
const LAYERS_TO_TILE: f64 = 8.0;
const FILL_TO_TILE: f64 = 0.3;
/// With tilts, images or light at each pixel, tiles win only by the layers that they skip behind alpha.
const DETAILED_LAYERS_TO_TILE: f64 = 64.0;
/// A path that is in use is held to only this share of its thresholds, so that a load near one does not flip
/// between two paths.
const HYSTERESIS: f64 = 0.7;

/// What a choice goes by.
pub(super) struct Evidence<'a> {
    pub sights: &'a [Sight],
    /// Whether anything blends with alpha.
    pub covers: bool,
    pub loads: &'a [Load; BUCKETS as usize],
    pub last: Option<Choice>,
    pub extent: vk::Extent2D,
    /// The entries that the tile lists may take.
    pub tile_budget: u64,
}

pub(super) fn choose(recipe: &Recipe, evidence: &Evidence) -> Choice {
    let splats = (recipe.may_splat && !evidence.covers).then(|| evidence.splats()).flatten();
    let tiles = || (recipe.may_tile && !evidence.would_clip(recipe)).then(|| evidence.tiles()).flatten();
    splats.or_else(tiles).unwrap_or(Choice::all_on(Draw::Quads, evidence.sights))
}

impl Evidence<'_> {
    fn pixels(&self) -> f64 {
        f64::from(self.extent.width) * f64::from(self.extent.height)
    }

    /// Whether the target would cut off light that alpha sprites then dim. Tiles keep all of it, which would show.
    fn would_clip(&self, recipe: &Recipe) -> bool {
        let may_be_bright = self.up_to(LookKind::Lent).any(|(sight, _)| sight.brightest > 1.0);
        self.covers && may_be_bright && recipe.target.is_clamped() && !recipe.rasters_to_layer
    }

    fn ease(&self, path: Draw) -> f64 {
        if self.last.is_some_and(|last| last.path == path) { HYSTERESIS } else { 1.0 }
    }

    /// The buckets up to a kind of look, with their loads.
    fn up_to(&self, richest: LookKind) -> impl Iterator<Item = (&Sight, &Load)> + Clone {
        let sights =
            self.sights.iter().filter(move |sight| sight.bucket != Bucket::MULTIPLY && sight.look <= richest);
        sights.map(|sight| (sight, &self.loads[sight.bucket.index() as usize]))
    }

    fn splats(&self) -> Option<Choice> {
        let enough = self.pixels() / PIXELS_FOR_A_QUAD * self.ease(Draw::Splat);
        let joins = |(sight, load): &(&Sight, &Load)| {
            let has_joined =
                self.last.is_some_and(|last| last.path == Draw::Splat && last.taken.contains(sight.bucket));
            f64::from(load.small) >= enough * SHARE_TO_JOIN_SPLATS * if has_joined { HYSTERESIS } else { 1.0 }
        };
        let buckets = self.up_to(RICHEST_SPLATTED).filter(joins);
        let small: f64 = buckets.clone().map(|(_, load)| f64::from(load.small)).sum();
        (small >= enough)
            .then(|| Choice { path: Draw::Splat, taken: buckets.map(|(sight, _)| sight.bucket).collect() })
    }

    /// Among alpha sprites the tiles take every bucket. Otherwise they leave those with details to the quads.
    fn tiles(&self) -> Option<Choice> {
        let buckets = self.up_to(if self.covers { LookKind::Lent } else { LookKind::Turned });
        let filled: f64 = buckets.clone().map(|(_, load)| f64::from(load.tiles_filled)).sum();
        let touched: f64 = buckets.clone().map(|(_, load)| f64::from(load.tiles_touched)).sum();
        let has_details = buckets.clone().any(|(sight, _)| sight.look > LookKind::Turned);
        let layers = if has_details { DETAILED_LAYERS_TO_TILE } else { LAYERS_TO_TILE };
        let ease = self.ease(Draw::Tiled);
        let pay = filled * f64::from(TILE * TILE) >= layers * self.pixels() * ease
            && filled >= FILL_TO_TILE * touched * ease
            && touched * ease <= self.tile_budget as f64 * HYSTERESIS;
        let taken: BucketSet = buckets.map(|(sight, _)| sight.bucket).collect();
        pay.then_some(Choice { path: Draw::Tiled, taken })
    }
}

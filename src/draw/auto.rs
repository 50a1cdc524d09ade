//! What `auto` chooses. It takes only what shows the picture of sorted quads.

use ash::vk;

use super::looks::Features;
use super::records::ViewCounters;
use super::{Recipe, TargetDesc};
use crate::effect::{Draw, Sort, SystemDesc};
use crate::gpu::constants::{BITONIC_BLOCK, TILE};

/// Up to here a bitonic sort takes fewer dispatches than the twelve of a radix sort.
const MOST_FOR_BITONIC: u32 = 8 * BITONIC_BLOCK;
/// Smaller systems seldom repay the pipelines of a compute path.
const FEWEST_TO_TILE: u32 = 256;
const FEWEST_TO_SPLAT: u32 = 8192;
/// A lower `alpha_cutoff` shows.
const LOWEST_UNSEEN_CUTOFF: f32 = 0.99;

/// Splatting clears sums and reads the scene's depth for the whole view, which costs as much as a quad for
/// so many pixels.
const PIXELS_FOR_A_QUAD: f64 = 16.0;
/// Tiles pay once sprites lie this deep on average, and fill this share of the tiles that they touch:
/// squares of about 40 pixels do.
const LAYERS_TO_TILE: f64 = 8.0;
const FILL_TO_TILE: f64 = 0.3;
/// With images or light at each pixel, tiles win only by the layers that they skip.
const DETAILED_LAYERS_TO_TILE: f64 = 64.0;
/// The path in use stays until the load is this share of what it took to choose it, so that a load near
/// the line does not flip between two.
const HYSTERESIS: f64 = 0.7;

pub(super) fn full_sort(most_pairs: u32) -> Sort {
    if most_pairs <= MOST_FOR_BITONIC { Sort::Bitonic } else { Sort::Radix }
}

/// The compute paths test the scene's depth themselves, and once a pixel.
pub(super) fn may_leave_the_rasterizer(target: &TargetDesc) -> bool {
    (target.scene_depth || target.attachments.depth_format == vk::Format::UNDEFINED)
        && target.attachments.samples == vk::SampleCountFlags::TYPE_1
}

pub(super) fn may_tile(desc: &SystemDesc, features: &Features, slots: u32) -> bool {
    desc.sort == Sort::Auto
        && !desc.sorts_storage()
        && (features.covers || !features.details)
        && desc.alpha_cutoff >= LOWEST_UNSEEN_CUTOFF
        && slots >= FEWEST_TO_TILE
}

pub(super) fn may_splat(desc: &SystemDesc, features: &Features, slots: u32) -> bool {
    !desc.names_a_view_sort() && !features.covers && !desc.half_resolution && slots >= FEWEST_TO_SPLAT
}

/// The path for a frame, from the path `now` and the counters of a recent frame. `tile_entries` fit the budget.
pub(super) fn path(
    recipe: &Recipe,
    now: Draw,
    load: &ViewCounters,
    extent: vk::Extent2D,
    tile_entries: u64,
) -> Draw {
    let pixels = f64::from(extent.width) * f64::from(extent.height);
    let ease = |path: Draw| if path == now { HYSTERESIS } else { 1.0 };
    let (filled, touched) = (f64::from(load.tiles_filled), f64::from(load.tiles_touched));
    let layers = if recipe.features.details { DETAILED_LAYERS_TO_TILE } else { LAYERS_TO_TILE };
    let tiles_pay = filled * f64::from(TILE * TILE) >= layers * pixels * ease(Draw::Tiled)
        && filled >= FILL_TO_TILE * touched * ease(Draw::Tiled)
        && touched * ease(Draw::Tiled) <= tile_entries as f64 * HYSTERESIS;
    if recipe.splats && f64::from(load.small) * PIXELS_FOR_A_QUAD >= pixels * ease(Draw::Splat) {
        Draw::Splat
    } else if recipe.tiles && tiles_pay {
        Draw::Tiled
    } else {
        Draw::Quads
    }
}

//! Everything that a view's pipelines and buffers depend on, with `auto` settled as far as it can be
//! before a frame.

use ash::vk;

use super::looks::Features;
use super::records::{Detail, Footprint};
use super::{Looks, TargetDesc, auto};
use crate::effect::{Draw, Sort, SortBy, Source, SystemDesc};
use crate::gpu::constants::*;
use crate::gpu::{Constants, Gpu};
use crate::simulate::Fused;
use crate::{Error, Result};

/// What a view shows in place of the picture. Counts run from blue at 1, through green at 8, yellow at 64
/// and red at 512, to white at 4,096.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DebugView {
    /// The picture itself.
    #[default]
    Off,
    /// The sprites in each tile of the tiled path, which then draws whatever the system's setting.
    Tiles,
    /// The sprites that are shaded at each pixel, with no early exit.
    Overdraw,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Recipe {
    pub(super) desc: SystemDesc,
    /// Without its area, which can change at no cost.
    pub(super) target: TargetDesc,
    pub(super) debug: DebugView,
    pub(super) features: Features,
    pub(super) slots: u32,
    /// `Auto` if each frame chooses between the full sorts. On the tiled path, it serves the frames that overflow.
    pub(super) sort: Sort,
    /// `Auto` if each frame chooses between quads and the compute paths below.
    pub(super) draw: Draw,
    pub(super) tiles: bool,
    pub(super) splats: bool,
    pub(super) fuses: bool,
    /// Whether quads and points go to the library's own layer, not to the host's target.
    pub(super) rasters_to_layer: bool,
    pub(super) reads_scene: bool,
    pub(super) constants: Constants,
}

/// What a system brings to a recipe.
pub(crate) struct Ingredients<'a> {
    pub desc: &'a SystemDesc,
    pub constants: &'a Constants,
    pub looks: &'a Looks,
    pub slots: u32,
}

impl Recipe {
    pub fn new(gpu: &Gpu, system: &Ingredients, target: &TargetDesc, debug: DebugView) -> Result<Self> {
        let &Ingredients { desc, looks, slots, .. } = system;
        let mut features = looks.features();
        // A debug view counts the sprites that multiply with the others.
        features.multiplies &= debug == DebugView::Off;
        features.one_hue &= desc.source != Source::Host;
        let rasters_to_layer = desc.half_resolution || debug != DebugView::Off;
        let draw = match desc.draw {
            _ if debug == DebugView::Tiles => Draw::Tiled,
            Draw::Splat if rasters_to_layer => Draw::Quads,
            chosen => chosen,
        };
        let chooses = draw == Draw::Auto && debug == DebugView::Off && auto::may_leave_the_rasterizer(target);
        let tiles = draw == Draw::Tiled || (chooses && auto::may_tile(desc, &features, slots));
        let splats = draw == Draw::Splat || (chooses && auto::may_splat(desc, &features, slots));
        let draw = if draw == Draw::Auto && !tiles && !splats { Draw::Quads } else { draw };
        // Cells are no order to blend in, so there `auto` sorts by depth as well.
        let follows_storage =
            desc.sorts_storage() && (desc.sort != Sort::Auto || desc.sort_by != SortBy::Cell);
        let sort = match desc.sort {
            _ if draw == Draw::Tiled && features.covers => Sort::Radix,
            _ if draw == Draw::Tiled || follows_storage => Sort::None,
            Sort::Auto if !features.covers => Sort::None,
            Sort::Auto if !tiles && auto::full_sort(slots) == Sort::Bitonic => Sort::Bitonic,
            chosen => chosen,
        };
        let order = match sort {
            Sort::OddEven => ORDER_KEPT,
            Sort::Bitonic => ORDER_PACKED,
            Sort::None if !tiles => ORDER_NONE,
            _ => ORDER_IN_PLACE,
        };
        let reads_scene = target.scene_depth && (tiles || splats || rasters_to_layer || features.soft);

        let has_depth = target.attachments.depth_format != vk::Format::UNDEFINED;
        let needs_scene = [
            (desc.draw == Draw::Tiled, "draw = \"tiled\""),
            (desc.draw == Draw::Splat, "draw = \"splat\""),
            (desc.half_resolution, "half_resolution"),
        ];
        if let Some((_, setting)) =
            needs_scene.iter().find(|(used, _)| *used && has_depth && !target.scene_depth)
        {
            return Err(Error::Unsupported(format!(
                "{setting} on a target with depth needs the target's scene_depth"
            )));
        }
        if draw == Draw::Points && gpu.features.large_points == vk::FALSE {
            return Err(Error::Unsupported(
                "draw = \"points\" needs the device feature largePoints".to_owned(),
            ));
        }

        let widest = if features.details { size_of::<Detail>() } else { size_of::<Footprint>() };
        let most = gpu.limits.max_storage_buffer_range / widest as u32;
        if slots > most {
            let fits = u64::from(most) * u64::from(desc.capacity) / u64::from(slots);
            return Err(Error::Unsupported(format!(
                "this device cannot draw a capacity of {}; {} would fit",
                desc.capacity,
                // Rounded down, past the slots that a stateless source adds.
                fits / 10_000 * 10_000
            )));
        }

        let mut constants = system.constants.clone().and(&features.constants);
        if features.details {
            // Images and lights leave no device the registers for a large patch.
            constants = constants.with("BLEND_LANES", WIDE_GROUP);
        }
        if desc.source == Source::Host {
            constants = constants.with("HAS_TURNS", true);
        }
        Ok(Self {
            desc: desc.clone(),
            target: TargetDesc { area: vk::Rect2D::default(), ..*target },
            constants: constants
                .with("HAS_MULTIPLY", features.multiplies)
                .with("ORDER", order)
                .with("SORTED", sort != Sort::None)
                .with("POINTS", draw == Draw::Points)
                .with("MEASURES", draw == Draw::Auto)
                .with("ONE_HUE", features.one_hue)
                .with("HAS_SCENE", reads_scene)
                .with("HALVE", desc.half_resolution)
                .with("COUNT_LAYERS", debug == DebugView::Overdraw)
                .with("SHOW_TILES", debug == DebugView::Tiles),
            features,
            debug,
            slots,
            sort,
            draw,
            tiles,
            splats,
            fuses: Fused::is_possible(gpu, desc) && !rasters_to_layer,
            rasters_to_layer,
            reads_scene,
        })
    }

    /// The view's pixels for each of the target's.
    pub(super) fn resolution(&self) -> f32 {
        if self.desc.half_resolution { 0.5 } else { 1.0 }
    }

    /// The size that sprites are drawn at, for a target's area.
    pub(super) fn extent(&self, area: vk::Rect2D) -> vk::Extent2D {
        let divisor = if self.desc.half_resolution { 2 } else { 1 };
        vk::Extent2D {
            width: area.extent.width.div_ceil(divisor),
            height: area.extent.height.div_ceil(divisor),
        }
    }
}

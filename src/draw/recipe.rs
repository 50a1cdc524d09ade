//! All that a view's pipelines and buffers depend on: the system's settings and the target, but no effect.

use ash::vk;

use super::TargetDesc;
use super::records::Footprint;
use crate::effect::{Draw, Sort, SortBy, SystemDesc};
use crate::gpu::constants::BITONIC_BLOCK;
use crate::gpu::{Blending, Constants, Gpu, PipelineState, SharedPass};
use crate::kinds::LookKind;
use crate::simulate::FusedStep;
use crate::{Error, Result};

/// Up to here, sorting chunks and merging them takes three dispatches, against the thirteen of a radix sort.
pub(super) const MOST_FOR_CHUNKS: u32 = 64 * BITONIC_BLOCK;
/// Smaller systems seldom repay the pipelines of a compute path.
const FEWEST_TO_TILE: u32 = 256;
const FEWEST_TO_SPLAT: u32 = 8192;
/// A lower `alpha_cutoff` shows, and `auto` takes only what gives the picture of sorted quads.
pub(super) const LOWEST_UNSEEN_CUTOFF: f32 = 0.99;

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

/// What the host says of a view that its pipelines depend on.
#[derive(Clone, Copy)]
pub(crate) struct Setup {
    pub target: TargetDesc,
    pub debug: DebugView,
    pub has_fog: bool,
}

#[derive(Clone, PartialEq)]
pub(super) struct Recipe {
    pub desc: SystemDesc,
    /// Its [essence](TargetDesc::essence).
    pub target: TargetDesc,
    pass: SharedPass,
    opaque_pass: SharedPass,
    pub debug: DebugView,
    has_fog: bool,
    /// `Auto` if each frame chooses between the full sorts.
    pub sort: Sort,
    /// Whether it sorts even when nothing blends with alpha, because the settings name a sort.
    pub always_sorts: bool,
    /// `Auto` if each frame chooses between quads and those of the compute paths that the next two allow.
    pub draw: Draw,
    pub may_tile: bool,
    pub may_splat: bool,
    pub may_fuse: bool,
    /// Whether quads and points go to the library's own layer, not to the host's target.
    pub rasters_to_layer: bool,
}

impl Recipe {
    pub fn new(gpu: &Gpu, desc: &SystemDesc, setup: &Setup) -> Result<Self> {
        let &Setup { ref target, debug, has_fog } = setup;
        target.check(gpu)?;
        let slots = desc.most_slots();
        let rasters_to_layer = desc.half_resolution || debug != DebugView::Off;
        let draw = match desc.draw {
            _ if debug == DebugView::Tiles => Draw::Tiled,
            Draw::Splat if rasters_to_layer => Draw::Quads,
            chosen => chosen,
        };
        // The compute paths test the scene's depth themselves, and once a pixel.
        let may_leave_the_rasterizer = (target.scene_depth || !target.has_depth())
            && target.attachments.samples == vk::SampleCountFlags::TYPE_1;
        let chooses = draw == Draw::Auto
            && debug == DebugView::Off
            && may_leave_the_rasterizer
            && !target.has_outputs();
        let tiles_will_do = matches!(desc.sort, Sort::Auto | Sort::OddEven)
            && !desc.sorts_storage()
            && desc.alpha_cutoff >= LOWEST_UNSEEN_CUTOFF;
        let splats_will_do = !desc.names_a_view_sort() && !desc.half_resolution;
        let may_tile = draw == Draw::Tiled || (chooses && tiles_will_do && slots >= FEWEST_TO_TILE);
        let may_splat = draw == Draw::Splat || (chooses && splats_will_do && slots >= FEWEST_TO_SPLAT);
        let draw = if draw == Draw::Auto && !may_tile && !may_splat { Draw::Quads } else { draw };
        // Cells are no order to blend in, so there `auto` sorts by depth as well.
        let follows_storage =
            desc.sorts_storage() && (desc.sort != Sort::Auto || desc.sort_by != SortBy::Cell);
        let sort = match desc.sort {
            // The tiles sort their own lists.
            _ if draw == Draw::Tiled => Sort::None,
            _ if follows_storage || desc.draw == Draw::Splat || desc.fused => Sort::None,
            chosen => chosen,
        };
        let recipe = Self {
            desc: desc.clone(),
            target: target.essence(),
            pass: SharedPass::new(target.attachments.render_pass),
            opaque_pass: SharedPass::new(target.opaque_attachments().render_pass),
            debug,
            has_fog,
            sort,
            always_sorts: desc.names_a_view_sort() && draw != Draw::Tiled,
            draw,
            may_tile,
            may_splat,
            may_fuse: FusedStep::is_possible(gpu, desc) && !rasters_to_layer && !target.has_outputs(),
            rasters_to_layer,
        };
        recipe.check(gpu)?;
        Ok(recipe)
    }

    fn check(&self, gpu: &Gpu) -> Result<()> {
        let off_the_target = match self.desc.draw {
            Draw::Tiled => Some("draw = \"tiled\""),
            Draw::Splat => Some("draw = \"splat\""),
            _ => self.desc.half_resolution.then_some("half_resolution"),
        };
        if let Some(setting) = off_the_target
            && self.target.has_depth()
            && !self.target.scene_depth
        {
            return Err(Error::Unsupported(format!(
                "{setting} on a target with depth needs the target's scene_depth"
            )));
        }
        if let Some(setting) = off_the_target
            && self.target.has_outputs()
        {
            return Err(Error::Unsupported(format!(
                "{setting} writes no motion vectors or coverage, which an attachment of the target takes"
            )));
        }
        if self.draws_points() && gpu.features.large_points == vk::FALSE {
            return Err(Error::Unsupported(
                "draw = \"points\" needs the device feature largePoints".to_owned(),
            ));
        }
        self.desc.check_drawable(gpu.limits.max_storage_buffer_range / size_of::<Footprint>() as u32)
    }

    /// Has later pipelines compiled for the render passes of a target with the same essence.
    pub fn follow_passes(&self, target: &TargetDesc) {
        self.pass.replace(target.attachments.render_pass);
        self.opaque_pass.replace(target.opaque_attachments().render_pass);
    }

    /// The state for triangles in the host's pass. Opaque ones go into its opaque pass.
    pub fn pipeline_state(&self, blending: Blending) -> PipelineState {
        match blending {
            Blending::Opaque => {
                PipelineState::new(self.target.opaque_attachments(), &self.opaque_pass, blending)
            }
            _ => PipelineState::new(self.target.attachments, &self.pass, blending),
        }
    }

    pub fn draws_points(&self) -> bool {
        self.draw == Draw::Points
    }

    pub fn may_take_radix(&self) -> bool {
        self.sort == Sort::Radix || self.sort == Sort::Auto && self.desc.most_slots() > MOST_FOR_CHUNKS
    }

    /// For every shader of the view.
    pub fn constants(&self) -> Constants {
        let shows_colors = self.debug == DebugView::Off;
        Constants::default()
            .with("HAS_FOG", self.has_fog && shows_colors)
            .with("IS_GAMMA_ENCODED", self.target.attachments.gamma_encoded && shows_colors)
            .with("HAS_SETTLE", self.desc.settle > 0.0 || self.desc.interpolate)
            .with("BY_DISTANCE", self.desc.sort_by == SortBy::Distance)
            .with("POINTS", self.draws_points())
            .with("HAS_SCENE", self.target.scene_depth)
            .with("HALVE", self.desc.half_resolution)
            .with("SPLITS_BY_BLEND", self.sort == Sort::OddEven && self.debug == DebugView::Off)
            .with("COUNT_LAYERS", self.debug == DebugView::Overdraw)
            .with("SHOW_TILES", self.debug == DebugView::Tiles)
    }

    /// For the shaders that see only a sprite's outline, whatever its look.
    pub fn outline_constants(&self) -> Constants {
        self.constants().with("LOOK", LookKind::Stretched as u32)
    }

    /// Whether quads go to a target that cuts their light off at 1.
    pub fn clips_sprites(&self) -> bool {
        self.target.is_clamped() && !self.rasters_to_layer
    }

    /// The view's pixels for each of the target's.
    pub fn resolution(&self) -> f32 {
        if self.desc.half_resolution { 0.5 } else { 1.0 }
    }

    /// The size that sprites are drawn at, for a target's area.
    pub fn extent(&self, area: vk::Rect2D) -> vk::Extent2D {
        let divisor = if self.desc.half_resolution { 2 } else { 1 };
        vk::Extent2D {
            width: area.extent.width.div_ceil(divisor),
            height: area.extent.height.div_ceil(divisor),
        }
    }
}

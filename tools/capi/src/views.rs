//! Views, and what they draw into.

use ash::vk::{self, Handle};
use spindrift::{ExtraAttachment, Result, TargetDesc, ViewId};

use crate::arguments::{Growable, array, growable, pointer, refuse};
use crate::*;

/// One camera's picture of a system. Never 0.
pub type SpindriftView = u64;

/// What a view draws into. By default: dynamic rendering, one sample and no depth.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftTargetDesc {
    /// The size of this struct.
    pub size: u32,
    /// The format of colour attachment 0, which takes the picture. It must support blending.
    pub color_format: VkFormat,
    /// The view's viewport and scissor. An empty one draws nothing.
    pub area: VkRect2D,
    /// The depth attachment's format, or `VK_FORMAT_UNDEFINED`. Only opaque meshes write it.
    pub depth_format: VkFormat,
    /// With dynamic rendering, the stencil attachment's format, or `VK_FORMAT_UNDEFINED`.
    pub stencil_format: VkFormat,
    /// The subpass of `render_pass`.
    pub subpass: u32,
    /// The sample count of all attachments.
    pub samples: VkSampleCountFlagBits,
    /// Whether the host's viewport has a negative height, so that +Y in clip space is up.
    pub flip_y: VkBool32,
    /// A `SpindriftDepthOrder`.
    pub depth_order: u32,
    /// Whether the host gives `spindrift_cmd_prepare` the scene's finished depth. Without it, a target with
    /// depth is drawn with quads or points at full resolution, and no particle is soft.
    pub scene_depth: VkBool32,
    /// A render pass compatible with the host's, alive as long as the view. Null for dynamic rendering.
    pub render_pass: VkRenderPass,
    /// The colour format of a separate pass for `spindrift_cmd_draw_meshes`. With `VK_FORMAT_UNDEFINED`, that uses the
    /// main pass, and the other `opaque_` fields are not read.
    pub opaque_color_format: VkFormat,
    /// The subpass of `opaque_render_pass`.
    pub opaque_subpass: u32,
    /// Null for dynamic rendering.
    pub opaque_render_pass: VkRenderPass,
    /// Whether `color_format` is a UNORM format that holds gamma-encoded colour. Colours are then encoded as sRGB
    /// before they are blended.
    pub gamma_encoded: VkBool32,
    /// As `gamma_encoded`, for `opaque_color_format`.
    pub opaque_gamma_encoded: VkBool32,
    /// Optional: 0, or the host's own id for a set of compatible render passes. If `render_pass` changes and this does
    /// not, the view keeps its pipelines, and the old pass can be destroyed.
    pub render_pass_key: u64,
    /// As `render_pass_key`, for `opaque_render_pass`.
    pub opaque_render_pass_key: u64,
    /// The number of `extras`, up to 7. Using any needs the feature `independentBlend`.
    pub extra_count: u32,
    /// The number of `opaque_extras`, up to 7.
    pub opaque_extra_count: u32,
    /// Colour attachments 1 and on. May be null if there are none.
    pub extras: *const SpindriftExtraAttachment,
    /// As `extras`, for the pass of `opaque_color_format`.
    pub opaque_extras: *const SpindriftExtraAttachment,
}
growable!(SpindriftTargetDesc, opaque_extras: usize);

/// A colour attachment besides the first.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftExtraAttachment {
    /// Its format. One that takes an output must support blending.
    pub format: VkFormat,
    /// A `SpindriftOutput`.
    pub output: u32,
    /// For later releases. Must be 0.
    pub reserved: [u32; 2],
}

/// # Safety
/// `first` must be null, or point at `count` attachments.
unsafe fn extras_at(
    first: *const SpindriftExtraAttachment,
    count: u32,
) -> Result<[Option<ExtraAttachment>; 7]> {
    let mut extras = [None; 7];
    if count as usize > extras.len() {
        return refuse(format!("a target has at most 7 extra attachments, not {count}"));
    }
    for (place, given) in extras.iter_mut().zip(array(first, count as usize, "extras")?) {
        if given.reserved != [0; 2] {
            return refuse("an extra attachment's reserved words must be 0".to_owned());
        }
        let format = known_format(given.format, "an extra attachment's format")?;
        *place = Some(ExtraAttachment::new(format, Choice::from_number(given.output, "output")?));
    }
    Ok(extras)
}

impl Default for SpindriftTargetDesc {
    fn default() -> Self {
        // It holds only numbers and pointers.
        Self { size: size_of::<Self>() as u32, samples: 1, ..unsafe { std::mem::zeroed() } }
    }
}

impl SpindriftTargetDesc {
    /// # Safety
    /// `extras` and `opaque_extras` must each be null, or as long as its count says.
    unsafe fn convert(&self) -> Result<TargetDesc> {
        let mut target =
            TargetDesc::dynamic(known_format(self.color_format, "color_format")?, vk::Extent2D::default())
                .with_depth(
                    known_format(self.depth_format, "depth_format")?,
                    Choice::from_number(self.depth_order, "depth_order")?,
                )
                .in_render_pass(Handle::from_raw(self.render_pass), self.subpass);
        target.attachments.stencil_format = known_format(self.stencil_format, "stencil_format")?;
        target.attachments.samples = sample_count(self.samples, "samples")?;
        target.area = rectangle(self.area);
        target.flip_y = self.flip_y != 0;
        target.scene_depth = self.scene_depth != 0;
        target.attachments.gamma_encoded = self.gamma_encoded != 0;
        target.attachments.render_pass_key = self.render_pass_key;
        target.attachments.extra = extras_at(self.extras, self.extra_count)?;
        if self.opaque_color_format != 0 {
            let opaque = target.opaque_pass.insert(target.attachments);
            opaque.color_format = known_format(self.opaque_color_format, "opaque_color_format")?;
            opaque.subpass = self.opaque_subpass;
            opaque.render_pass = Handle::from_raw(self.opaque_render_pass);
            opaque.gamma_encoded = self.opaque_gamma_encoded != 0;
            opaque.render_pass_key = self.opaque_render_pass_key;
            opaque.extra = extras_at(self.opaque_extras, self.opaque_extra_count)?;
        }
        Ok(target)
    }
}

/// Fills in the defaults. `size` is `sizeof *target`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_target_desc_init(
    target: *mut SpindriftTargetDesc,
    size: usize,
) -> SpindriftStatus {
    Growable::init(target, size)
}

/// Adds a view, with its pipelines and its own order of the particles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_add_view(
    system: *mut SpindriftSystem,
    target: *const SpindriftTargetDesc,
    view: *mut SpindriftView,
) -> SpindriftStatus {
    with(system, |system| {
        let out = pointer(view, "view")?;
        out.write(system.add_view(&SpindriftTargetDesc::read(target)?.convert()?)?.to_bits());
        Ok(())
    })
}

/// Changes what a view draws into, from its next `spindrift_cmd_prepare`. A new area compiles nothing, and nor
/// does a render pass with the same key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_target(
    system: *mut SpindriftSystem,
    view: SpindriftView,
    target: *const SpindriftTargetDesc,
) -> SpindriftStatus {
    with(system, |system| {
        system.set_target(ViewId::from_bits(view), &SpindriftTargetDesc::read(target)?.convert()?)
    })
}

/// Sets a view's layer mask, which starts as 1. The view shows the instances whose masks share a bit with it. See
/// `spindrift_set_layers`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_view_layers(
    system: *mut SpindriftSystem,
    view: SpindriftView,
    layers: u32,
) -> SpindriftStatus {
    with(system, |system| system.set_view_layers(ViewId::from_bits(view), layers))
}

/// Promises that no channel of the host's picture, behind a view's particles, is above `brightest`. The tiled path can
/// then stop sooner in deep smoke. It starts with no limit, which is always right.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_scene_brightness(
    system: *mut SpindriftSystem,
    view: SpindriftView,
    brightest: f32,
) -> SpindriftStatus {
    with(system, |system| system.set_scene_brightness(ViewId::from_bits(view), brightest))
}

/// Tells a view the jitter in its camera, as for TAA: pixels rightward and downward. It holds until it is set again,
/// and is taken out of the motion vectors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_jitter(
    system: *mut SpindriftSystem,
    view: SpindriftView,
    x: f32,
    y: f32,
) -> SpindriftStatus {
    with(system, |system| system.set_jitter(ViewId::from_bits(view), [x, y]))
}

/// Scales a view's motion vectors to the host's convention. The default, (1, 1), gives last position minus
/// this one, in UV. (width, height) gives that in pixels, and (-2, -2) gives this position minus the last, in
/// normalized device coordinates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_motion_scale(
    system: *mut SpindriftSystem,
    view: SpindriftView,
    x: f32,
    y: f32,
) -> SpindriftStatus {
    with(system, |system| system.set_motion_scale(ViewId::from_bits(view), [x, y]))
}

/// Removes a view. Frames in flight may still use it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_remove_view(
    system: *mut SpindriftSystem,
    view: SpindriftView,
) -> SpindriftStatus {
    with(system, |system| system.remove_view(ViewId::from_bits(view)))
}

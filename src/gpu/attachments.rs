//! The host's attachments and render passes, as far as pipelines depend on them.

use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard};

use ash::vk;

/// What a view's draw is recorded into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attachments {
    /// The format of colour attachment 0, which takes the picture. It must support blending.
    pub color_format: vk::Format,
    /// Set this if that is a UNORM format that holds gamma-encoded colour. Colours are then encoded as sRGB before they
    /// are blended.
    pub gamma_encoded: bool,
    /// Colour attachments 1 to 7. A `None` before a `Some` is an unused attachment. Using any needs the feature
    /// `independentBlend`.
    pub extra: [Option<ExtraAttachment>; 7],
    /// The depth attachment's format, or `UNDEFINED` for none. Only opaque meshes write it.
    pub depth_format: vk::Format,
    /// With dynamic rendering, the stencil attachment's format, or `UNDEFINED` if none is bound.
    pub stencil_format: vk::Format,
    /// The sample count of all attachments.
    pub samples: vk::SampleCountFlags,
    /// A render pass compatible with the host's, alive as long as the view. Null for dynamic rendering.
    pub render_pass: vk::RenderPass,
    /// The subpass of `render_pass`.
    pub subpass: u32,
    /// Optional: 0, or the host's own id for a set of compatible render passes. If `render_pass` changes and this does
    /// not, the view keeps its pipelines, and the old pass can be destroyed.
    pub render_pass_key: u64,
}

/// A colour attachment besides the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExtraAttachment {
    /// Its format. One that takes an output must support blending.
    pub format: vk::Format,
    /// What particles write there.
    pub output: Output,
}

impl ExtraAttachment {
    /// One of this format.
    pub fn new(format: vk::Format, output: Output) -> Self {
        Self { format, output }
    }
}

/// What particles write into an [`ExtraAttachment`]. Each is blended over what is there by the particle's share of the
/// pixel: its alpha, or if it adds, its brightest channel up to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// It is left alone.
    #[default]
    Nothing,
    /// Red and green get the screen position of this point of the particle in the view's last frame, minus its position
    /// now, in UV. See [`System::set_motion_scale`](crate::System::set_motion_scale).
    MotionVectors,
    /// Blends 1 into red, so that red holds how much of the pixel the particles cover.
    Coverage,
}

impl Attachments {
    /// The colour attachments after the first, with `UNDEFINED` for a gap.
    pub(crate) fn extras(&self) -> impl Iterator<Item = ExtraAttachment> + Clone {
        let count = self.extra.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let gap = ExtraAttachment::new(vk::Format::UNDEFINED, Output::Nothing);
        self.extra[..count].iter().map(move |extra| extra.unwrap_or(gap))
    }

    /// The colour attachment that takes an output.
    pub(crate) fn location_of(&self, output: Output) -> Option<u32> {
        self.extras().position(|extra| extra.output == output).map(|index| index as u32 + 1)
    }

    pub(crate) fn takes(&self, output: Output) -> bool {
        self.location_of(output).is_some()
    }

    /// One colour attachment with one sample, for dynamic rendering.
    pub(crate) const fn color(color_format: vk::Format) -> Self {
        Self {
            color_format,
            gamma_encoded: false,
            extra: [None; 7],
            depth_format: vk::Format::UNDEFINED,
            stencil_format: vk::Format::UNDEFINED,
            samples: vk::SampleCountFlags::TYPE_1,
            render_pass: vk::RenderPass::null(),
            subpass: 0,
            render_pass_key: 0,
        }
    }

    /// A form of it that is equal for all render passes with its key.
    pub(crate) fn of_any_compatible_pass(self) -> Self {
        if self.render_pass_key == 0 { self } else { Self { render_pass: vk::RenderPass::null(), ..self } }
    }
}

/// The render pass that a view's pipelines are compiled for, on any thread. All compare equal, so that a change to a
/// compatible pass does not change the `Recipe`.
#[derive(Clone, Default)]
pub(crate) struct SharedPass(Arc<RwLock<vk::RenderPass>>);

impl SharedPass {
    pub fn new(pass: vk::RenderPass) -> Self {
        Self(Arc::new(RwLock::new(pass)))
    }

    /// Locks it, so that `replace` waits while a pipeline is compiled for it.
    pub(super) fn hold(&self) -> RwLockReadGuard<'_, vk::RenderPass> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for whoever is compiling with the old one.
    pub fn replace(&self, pass: vk::RenderPass) {
        if *self.hold() != pass {
            *self.0.write().unwrap_or_else(PoisonError::into_inner) = pass;
        }
    }
}

impl PartialEq for SharedPass {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

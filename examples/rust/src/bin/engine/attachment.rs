//! An image that is drawn into, and the barriers between its uses.

use anyhow::Result;
use ash::vk::{self, AccessFlags2 as Access, ImageLayout as Layout, PipelineStageFlags2 as Stages};

#[derive(Clone, Copy, Default)]
pub struct Attachment {
    pub image: vk::Image,
    pub view: vk::ImageView,
    pub range: vk::ImageSubresourceRange,
}

impl Attachment {
    pub unsafe fn new(
        device: &ash::Device,
        image: vk::Image,
        format: vk::Format,
        aspect: vk::ImageAspectFlags,
    ) -> Result<Self> {
        let range = vk::ImageSubresourceRange::default().aspect_mask(aspect).level_count(1).layer_count(1);
        let info = vk::ImageViewCreateInfo::default()
            .image(image)
            .view_type(vk::ImageViewType::TYPE_2D)
            .format(format)
            .subresource_range(range);
        Ok(Self { image, view: device.create_image_view(&info, None)?, range })
    }
}

/// A use of an image.
#[derive(Clone, Copy)]
pub struct Use(pub Stages, pub Access, pub Layout);

pub const TESTS: Stages =
    Stages::from_raw(Stages::EARLY_FRAGMENT_TESTS.as_raw() | Stages::LATE_FRAGMENT_TESTS.as_raw());

impl Use {
    pub fn depth_written() -> Self {
        let access = Access::DEPTH_STENCIL_ATTACHMENT_READ | Access::DEPTH_STENCIL_ATTACHMENT_WRITE;
        Self(TESTS, access, Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL)
    }

    /// The same, where what it left is not needed.
    pub fn discarded(self) -> Self {
        Self(self.0, Access::NONE, Layout::UNDEFINED)
    }
}

pub unsafe fn barrier(device: &ash::Device, cmd: vk::CommandBuffer, changes: &[(Attachment, Use, Use)]) {
    let barrier = |&(attachment, from, to): &(Attachment, Use, Use)| {
        vk::ImageMemoryBarrier2::default()
            .image(attachment.image)
            .subresource_range(attachment.range)
            .src_stage_mask(from.0)
            .src_access_mask(from.1)
            .old_layout(from.2)
            .dst_stage_mask(to.0)
            .dst_access_mask(to.1)
            .new_layout(to.2)
    };
    let barriers: Vec<_> = changes.iter().map(barrier).collect();
    device.cmd_pipeline_barrier2(cmd, &vk::DependencyInfo::default().image_memory_barriers(&barriers));
}

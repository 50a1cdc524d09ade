use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ash::vk;

use super::owned::Owned;
use super::{Gpu, MemoryBlock, MemoryRequest, MemoryUse};
use crate::{Error, Result};

pub(crate) struct Image {
    view: Owned<vk::ImageView>,
    pub(super) image: Owned<vk::Image>,
    _memory: Owned<MemoryBlock>,
    pub extent: vk::Extent3D,
    pub bytes: u64,
    is_new: AtomicBool,
}

/// An image as a shader samples it, whoever owns it.
#[derive(Clone, Copy)]
pub(crate) struct Texture {
    pub view: vk::ImageView,
    pub layout: vk::ImageLayout,
}

/// Every level and layer of a colour image.
pub(super) const WHOLE: vk::ImageSubresourceRange = vk::ImageSubresourceRange {
    aspect_mask: vk::ImageAspectFlags::COLOR,
    base_mip_level: 0,
    level_count: vk::REMAINING_MIP_LEVELS,
    base_array_layer: 0,
    layer_count: vk::REMAINING_ARRAY_LAYERS,
};

impl Image {
    /// `info` gives the format, extent, levels, layers and usage.
    pub fn new(
        gpu: &Arc<Gpu>,
        name: &str,
        kind: vk::ImageViewType,
        info: vk::ImageCreateInfo,
    ) -> Result<Self> {
        let info = info
            .image_type(if kind == vk::ImageViewType::TYPE_3D {
                vk::ImageType::TYPE_3D
            } else {
                vk::ImageType::TYPE_2D
            })
            .mip_levels(info.mip_levels.max(1))
            .array_layers(info.array_layers.max(1))
            .samples(vk::SampleCountFlags::TYPE_1);
        // What is drawn into stays on the graphics queue, and keeps the compression that sharing would cost.
        let info = match info.usage.contains(vk::ImageUsageFlags::COLOR_ATTACHMENT) {
            true => info,
            false => info.sharing_mode(gpu.sharing_mode()).queue_family_indices(&gpu.families),
        };
        let image = Owned::new(gpu, name, unsafe { gpu.device.create_image(&info, None) })?;
        let requirements = unsafe { gpu.device.get_image_memory_requirements(image.handle) };
        let memory = Owned::allocate(
            gpu,
            &MemoryRequest { name, requirements, usage: MemoryUse::Device, linear: false },
        )?;
        unsafe { gpu.device.bind_image_memory(image.handle, memory.handle.memory, memory.handle.offset) }
            .map_err(Error::creating(name))?;
        let view = vk::ImageViewCreateInfo::default()
            .image(image.handle)
            .view_type(kind)
            .format(info.format)
            .subresource_range(WHOLE);
        let view = Owned::new(gpu, name, unsafe { gpu.device.create_image_view(&view, None) })?;
        Ok(Self {
            view,
            image,
            _memory: memory,
            extent: info.extent,
            bytes: requirements.size,
            is_new: true.into(),
        })
    }

    /// One texel, for a binding that its shader never samples.
    pub fn blank(gpu: &Arc<Gpu>, kind: vk::ImageViewType) -> Result<Self> {
        let info = vk::ImageCreateInfo::default()
            .format(vk::Format::R8G8B8A8_UNORM)
            .extent(vk::Extent3D { width: 1, height: 1, depth: 1 })
            .usage(vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST);
        Self::new(gpu, "blank", kind, info)
    }

    /// As a binding. The library keeps all its images in the `GENERAL` layout.
    pub fn texture(&self) -> Texture {
        Texture { view: self.view(), layout: vk::ImageLayout::GENERAL }
    }

    /// True the first time, when the image has yet to be given its layout.
    pub(super) fn take_newness(&self) -> bool {
        self.is_new.swap(false, Ordering::Relaxed)
    }

    pub fn is_new(&self) -> bool {
        self.is_new.load(Ordering::Relaxed)
    }

    pub(super) fn view(&self) -> vk::ImageView {
        self.view.handle
    }
}

pub(crate) struct Sampler(pub(super) Owned<vk::Sampler>);

impl Sampler {
    fn new(gpu: &Arc<Gpu>, info: vk::SamplerCreateInfo, wrap: vk::SamplerAddressMode) -> Result<Self> {
        let info =
            info.address_mode_u(wrap).address_mode_v(wrap).address_mode_w(wrap).max_lod(vk::LOD_CLAMP_NONE);
        Owned::new(gpu, "sampler", unsafe { gpu.device.create_sampler(&info, None) }).map(Self)
    }

    /// Filters within a mip level, and between levels as `levels` says.
    pub fn smooth(
        gpu: &Arc<Gpu>,
        levels: vk::SamplerMipmapMode,
        wrap: vk::SamplerAddressMode,
    ) -> Result<Self> {
        let info =
            vk::SamplerCreateInfo::default().mag_filter(vk::Filter::LINEAR).min_filter(vk::Filter::LINEAR);
        Self::new(gpu, info.mipmap_mode(levels), wrap)
    }

    /// For `texelFetch` and `textureGather`, which filter nothing.
    pub fn exact(gpu: &Arc<Gpu>) -> Result<Self> {
        Self::new(gpu, vk::SamplerCreateInfo::default(), vk::SamplerAddressMode::CLAMP_TO_EDGE)
    }
}

//! Images that the library uploads, and images that the host lends it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use ash::vk;

use super::{Buffer, Gpu, Image, MemoryUse, Next, Recorder, lock};
use crate::{Error, Result};

/// A sampled image whose texels wait in a staging buffer until a frame records their upload.
pub(crate) struct Texture {
    pub image: Image,
    staged: Mutex<Option<(Buffer, Vec<vk::BufferImageCopy>)>>,
}

impl Texture {
    pub const LAYOUT: vk::ImageLayout = vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL;

    /// `levels` holds the tightly packed texels of each mip level, with all its layers.
    pub fn new(
        gpu: &Arc<Gpu>,
        name: &'static str,
        kind: vk::ImageViewType,
        info: vk::ImageCreateInfo,
        levels: &[&[u8]],
    ) -> Result<Self> {
        let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST;
        let image = Image::new(gpu, name, kind, info.usage(usage).mip_levels(levels.len() as u32))?;
        let mut staging =
            Buffer::new(gpu, name, levels.iter().map(|level| level.len() as u64).sum(), MemoryUse::Upload)?;
        let mut regions = Vec::new();
        let mut offset = 0;
        for (level, texels) in (0..).zip(levels) {
            staging.mapped_mut()[offset..offset + texels.len()].copy_from_slice(texels);
            let [width, height, depth] =
                [info.extent.width, info.extent.height, info.extent.depth].map(|side| (side >> level).max(1));
            let layers = vk::ImageSubresourceLayers::default()
                .aspect_mask(vk::ImageAspectFlags::COLOR)
                .mip_level(level);
            let region = vk::BufferImageCopy::default()
                .buffer_offset(offset as u64)
                .image_extent(vk::Extent3D { width, height, depth });
            regions.push(region.image_subresource(layers.layer_count(info.array_layers.max(1))));
            offset += texels.len();
        }
        Ok(Self { image, staged: Mutex::new(Some((staging, regions))) })
    }

    /// One transparent texel, for a binding that its shader never samples.
    pub fn blank(gpu: &Arc<Gpu>, kind: vk::ImageViewType) -> Result<Self> {
        let info = vk::ImageCreateInfo::default().format(vk::Format::R8G8B8A8_UNORM).extent(vk::Extent3D {
            width: 1,
            height: 1,
            depth: 1,
        });
        Self::new(gpu, "blank", kind, info, &[&[0; 4]])
    }

    /// Records the uploads that have not been recorded yet.
    pub fn upload_once<'a>(
        recorder: &mut Recorder,
        textures: impl IntoIterator<Item = &'a Self>,
        next: Next,
    ) {
        for texture in textures {
            if let Some((staging, regions)) = lock(&texture.staged).take() {
                recorder.pass("upload image").fill_image(
                    &staging,
                    &regions,
                    &texture.image,
                    Self::LAYOUT,
                    next,
                );
            }
        }
    }
}

/// The host's images, by the names that effects give them.
#[derive(Default)]
pub(crate) struct HostImages(pub BTreeMap<String, (vk::ImageView, vk::ImageLayout)>);

impl HostImages {
    pub fn get(&self, name: &str) -> Result<(vk::ImageView, vk::ImageLayout)> {
        let found = self.0.get(name).copied();
        found.ok_or_else(|| {
            Error::Argument(format!(
                "an effect uses the host's image {name:?}, which set_image has not been given"
            ))
        })
    }
}

use ash::vk;

use super::Texture;

/// The host's finished depth buffer.
///
/// When it is read, it must be in `layout`, and its writes visible to compute shaders. The library reads
/// it only within the call that it is given to, and leaves the layout alone.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SceneDepth {
    /// A 2D view of the depth aspect alone, of an image with `SAMPLED` usage.
    pub view: vk::ImageView,
    /// A layout that shaders can sample.
    pub layout: vk::ImageLayout,
    /// Of several samples, the first is read.
    pub samples: vk::SampleCountFlags,
}

impl SceneDepth {
    /// A depth buffer with one sample.
    pub fn new(view: vk::ImageView, layout: vk::ImageLayout) -> Self {
        Self { view, layout, samples: vk::SampleCountFlags::TYPE_1 }
    }

    pub(crate) fn texture(&self) -> Texture {
        Texture { view: self.view, layout: self.layout }
    }
}

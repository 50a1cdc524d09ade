//! A descriptor set for hooks to read.

use std::sync::Arc;

use ash::vk;

use crate::pipeline::Layout;
use crate::{Buffer, Device, Result};

/// A set whose one binding is a dynamic uniform buffer of one `vec4`.
pub struct UniformSet {
    layout: Layout,
    _buffer: Buffer,
}

impl UniformSet {
    /// The dynamic offset from each value to the next. No device asks for more.
    pub const STRIDE: u32 = 256;

    /// One that holds these values.
    pub fn new(device: &Arc<Device>, number: u32, values: &[[f32; 4]]) -> Result<Self> {
        let spaced: Vec<_> = values.iter().map(|&value| [value; Self::STRIDE as usize / 16]).collect();
        let buffer = Buffer::holding(device, &spaced)?;
        let binding = (number, vk::DescriptorType::UNIFORM_BUFFER_DYNAMIC);
        let layout = Layout::new(device, &[binding], vk::ShaderStageFlags::ALL)?;
        let range = [vk::DescriptorBufferInfo { buffer: buffer.handle(), offset: 0, range: 16 }];
        unsafe { device.raw.update_descriptor_sets(&[layout.write(binding).buffer_info(&range)], &[]) };
        Ok(Self { layout, _buffer: buffer })
    }

    /// The set.
    pub fn handle(&self) -> vk::DescriptorSet {
        self.layout.set
    }

    /// Its layout.
    pub fn layout(&self) -> vk::DescriptorSetLayout {
        self.layout.set_layout.handle
    }
}

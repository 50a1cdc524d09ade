//! A descriptor set for hooks to read.

use std::sync::Arc;

use ash::vk;

use crate::{Buffer, Device, Own, Result};

/// A set whose one binding is a dynamic uniform buffer of one `vec4`.
pub struct UniformSet {
    /// Its layout.
    pub layout: Own<vk::DescriptorSetLayout>,
    /// The set.
    pub handle: vk::DescriptorSet,
    _pool: Own<vk::DescriptorPool>,
    _buffer: Buffer,
}

impl UniformSet {
    /// The dynamic offset from each value to the next. No device asks for more.
    pub const STRIDE: u32 = 256;

    /// One that holds these values.
    pub fn new(device: &Arc<Device>, binding: u32, values: &[[f32; 4]]) -> Result<Self> {
        let spaced: Vec<_> = values.iter().map(|&value| [value; Self::STRIDE as usize / 16]).collect();
        let buffer = Buffer::holding(device, &spaced)?;
        let ty = vk::DescriptorType::UNIFORM_BUFFER_DYNAMIC;
        let bindings = [vk::DescriptorSetLayoutBinding::default()
            .binding(binding)
            .descriptor_type(ty)
            .descriptor_count(1)
            .stage_flags(vk::ShaderStageFlags::ALL)];
        let sizes = [vk::DescriptorPoolSize { ty, descriptor_count: 1 }];
        let raw = &device.raw;
        unsafe {
            let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
            let layout = raw.create_descriptor_set_layout(&info, None);
            let layout = Own::new(device, layout, ash::Device::destroy_descriptor_set_layout)?;
            let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
            let pool = Own::new(
                device,
                raw.create_descriptor_pool(&info, None),
                ash::Device::destroy_descriptor_pool,
            )?;

            let layouts = [layout.handle];
            let info =
                vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool.handle).set_layouts(&layouts);
            let handle = raw.allocate_descriptor_sets(&info)?[0];
            let range = [vk::DescriptorBufferInfo { buffer: buffer.handle(), offset: 0, range: 16 }];
            let write =
                vk::WriteDescriptorSet::default().dst_set(handle).dst_binding(binding).descriptor_type(ty);
            raw.update_descriptor_sets(&[write.buffer_info(&range)], &[]);
            Ok(Self { layout, handle, _pool: pool, _buffer: buffer })
        }
    }
}

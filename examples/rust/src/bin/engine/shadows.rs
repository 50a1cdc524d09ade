//! The sun's shadow map. The engine's own shaders read it from descriptor set 1, and so does its hook for particles.

use std::rc::Rc;

use anyhow::Result;
use ash::vk::{self, AccessFlags2 as Access, PipelineStageFlags2 as Stages};

use crate::attachment::{Use, barrier};
use crate::depth::{DEPTH_READ_LAYOUT, Depth};
use crate::gpu::Gpu;

pub const EXTENT: vk::Extent2D = vk::Extent2D { width: 1024, height: 1024 };

pub struct Shadows {
    map: Depth,
    sampler: vk::Sampler,
    pub set_layout: vk::DescriptorSetLayout,
    pool: vk::DescriptorPool,
    pub set: vk::DescriptorSet,
    gpu: Rc<Gpu>,
}

impl Shadows {
    pub unsafe fn new(gpu: &Rc<Gpu>) -> Result<Self> {
        let device = &gpu.device;
        let map = Depth::new(gpu, EXTENT)?;
        let edge = vk::SamplerAddressMode::CLAMP_TO_EDGE;
        let info = vk::SamplerCreateInfo::default()
            .mag_filter(vk::Filter::LINEAR)
            .min_filter(vk::Filter::LINEAR)
            .address_mode_u(edge)
            .address_mode_v(edge)
            .compare_enable(true)
            .compare_op(vk::CompareOp::GREATER_OR_EQUAL);
        let sampler = device.create_sampler(&info, None)?;

        let kind = vk::DescriptorType::COMBINED_IMAGE_SAMPLER;
        // Spindrift runs hooks in any of these.
        let stages =
            vk::ShaderStageFlags::COMPUTE | vk::ShaderStageFlags::VERTEX | vk::ShaderStageFlags::FRAGMENT;
        let bindings = [vk::DescriptorSetLayoutBinding::default()
            .descriptor_type(kind)
            .descriptor_count(1)
            .stage_flags(stages)];
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        let set_layout = device.create_descriptor_set_layout(&info, None)?;
        let sizes = [vk::DescriptorPoolSize { ty: kind, descriptor_count: 1 }];
        let pool = device.create_descriptor_pool(
            &vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes),
            None,
        )?;
        let layouts = [set_layout];
        let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
        let set = device.allocate_descriptor_sets(&info)?[0];
        let image = [vk::DescriptorImageInfo {
            sampler,
            image_view: map.attachment.view,
            image_layout: DEPTH_READ_LAYOUT,
        }];
        device.update_descriptor_sets(
            &[vk::WriteDescriptorSet::default().dst_set(set).descriptor_type(kind).image_info(&image)],
            &[],
        );
        Ok(Self { map, sampler, set_layout, pool, set, gpu: gpu.clone() })
    }

    /// Outside any pass. `cast` draws into the map.
    pub unsafe fn draw(&self, cmd: vk::CommandBuffer, cast: impl FnOnce()) {
        let device = &self.gpu.device;
        let map = self.map.attachment;
        let written = Use::depth_written();
        let shaders = Stages::COMPUTE_SHADER | Stages::VERTEX_SHADER | Stages::FRAGMENT_SHADER;
        let read = Use(shaders, Access::SHADER_SAMPLED_READ, DEPTH_READ_LAYOUT);

        barrier(device, cmd, &[(map, read.discarded(), written)]);
        let depth = vk::RenderingAttachmentInfo::default()
            .image_view(map.view)
            .image_layout(written.2)
            .load_op(vk::AttachmentLoadOp::CLEAR);
        device.cmd_begin_rendering(
            cmd,
            &vk::RenderingInfo::default().render_area(EXTENT.into()).layer_count(1).depth_attachment(&depth),
        );
        cast();
        device.cmd_end_rendering(cmd);
        barrier(device, cmd, &[(map, written, read)]);
    }
}

impl Drop for Shadows {
    fn drop(&mut self) {
        let device = &self.gpu.device;
        unsafe {
            device.destroy_descriptor_pool(self.pool, None);
            device.destroy_descriptor_set_layout(self.set_layout, None);
            device.destroy_sampler(self.sampler, None);
        }
    }
}

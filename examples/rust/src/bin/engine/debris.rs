//! Mesh particles in the engine's own material, and with its own shadows. Spindrift gives it their transforms and their count.

use std::rc::Rc;

use anyhow::Result;
use ash::vk;
use glam::Mat4;
use spindrift::MeshBatch;

use crate::gpu::Gpu;
use crate::material::Material;
use crate::scene::Eye;
use crate::shadows::Shadows;

/// Of the box that `debris.vert` makes.
pub const VERTICES: u32 = 36;

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Constants {
    to_clip: [f32; 16],
    command: u32,
    is_shadow: u32,
}

pub struct Debris {
    material: Material,
    set_layout: vk::DescriptorSetLayout,
    pool: vk::DescriptorPool,
    /// Spindrift's buffers can change from frame to frame, so each view of each frame in flight has a set.
    sets: Vec<vk::DescriptorSet>,
    draws: usize,
    gpu: Rc<Gpu>,
}

impl Debris {
    /// At most so many calls of `draw` are in flight.
    pub unsafe fn new(
        gpu: &Rc<Gpu>,
        color_format: vk::Format,
        shadows: &Shadows,
        in_flight: u32,
    ) -> Result<Self> {
        let device = &gpu.device;
        let kind = vk::DescriptorType::STORAGE_BUFFER;
        let bindings = [0, 1].map(|binding| {
            let entry = vk::DescriptorSetLayoutBinding::default().binding(binding).descriptor_count(1);
            entry.descriptor_type(kind).stage_flags(vk::ShaderStageFlags::VERTEX)
        });
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        let set_layout = device.create_descriptor_set_layout(&info, None)?;
        let sizes = [vk::DescriptorPoolSize { ty: kind, descriptor_count: 2 * in_flight }];
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(in_flight).pool_sizes(&sizes);
        let pool = device.create_descriptor_pool(&info, None)?;
        let layouts = vec![set_layout; in_flight as usize];
        let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
        let sets = device.allocate_descriptor_sets(&info)?;
        let vertex = include_bytes!("../../../shaders/spirv/debris.vert.spv");
        let material = Material::new(gpu, Some(color_format), vertex, Some(set_layout), shadows)?;
        Ok(Self { material, set_layout, pool, sets, draws: 0, gpu: gpu.clone() })
    }

    /// Inside an opaque pass.
    pub unsafe fn draw(&mut self, cmd: vk::CommandBuffer, eye: &Eye, batches: &[MeshBatch]) {
        // All of a view's batches share their two buffers.
        let Some(first) = batches.first() else { return };
        let device = &self.gpu.device;
        let set = self.sets[self.draws % self.sets.len()];
        self.draws += 1;
        let buffers = [first.transforms, first.commands].map(|buffer| vk::DescriptorBufferInfo {
            buffer,
            offset: 0,
            range: vk::WHOLE_SIZE,
        });
        let write = vk::WriteDescriptorSet::default()
            .dst_set(set)
            .descriptor_type(vk::DescriptorType::STORAGE_BUFFER);
        device.update_descriptor_sets(&[write.buffer_info(&buffers)], &[]);

        self.material.bind(cmd, eye.area);
        device.cmd_bind_descriptor_sets(
            cmd,
            vk::PipelineBindPoint::GRAPHICS,
            self.material.layout,
            0,
            &[set],
            &[],
        );
        let to_clip =
            (Mat4::from_cols_array_2d(&eye.projection) * Mat4::from_cols_array_2d(&eye.view)).to_cols_array();
        for batch in batches {
            for is_shadow in [0, 1] {
                self.material
                    .push(cmd, &Constants { to_clip, command: batch.command_offset as u32 / 4, is_shadow });
                device.cmd_draw_indirect(cmd, batch.commands, batch.command_offset, 1, 0);
            }
        }
    }
}

impl Drop for Debris {
    fn drop(&mut self) {
        unsafe {
            self.gpu.device.destroy_descriptor_pool(self.pool, None);
            self.gpu.device.destroy_descriptor_set_layout(self.set_layout, None);
        }
    }
}

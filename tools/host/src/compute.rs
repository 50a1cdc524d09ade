use std::sync::Arc;

use ash::vk;

use crate::pipeline::{Layout, shader};
use crate::{Buffer, Device, Own, Result};

/// A kernel that reads a buffer of its own and writes it back, and does nothing else.
pub struct CopyKernel {
    device: Arc<Device>,
    pipeline: Own<vk::Pipeline>,
    layout: Layout,
    _buffer: Buffer,
    count: u32,
    rows: u32,
}

impl CopyKernel {
    /// For `count` elements of `bytes` each, a multiple of 16, in `rows` for each invocation, which are `row`
    /// invocations wide.
    pub fn new(device: &Arc<Device>, count: u32, bytes: u32, [rows, row]: [u32; 2]) -> Result<Self> {
        let stage = vk::ShaderStageFlags::COMPUTE;
        let buffer = Buffer::on_device(device, count as usize * bytes as usize)?;
        let layout = Layout::for_buffer(device, &buffer, stage)?;
        let shader = shader(device, "copy.comp")?;
        let values = [rows, bytes / 16, row];
        let entries =
            [0, 1, 2].map(|id| vk::SpecializationMapEntry { constant_id: id, offset: 4 * id, size: 4 });
        let constants =
            vk::SpecializationInfo::default().map_entries(&entries).data(bytemuck::cast_slice(&values));
        let stage =
            vk::PipelineShaderStageCreateInfo::default().stage(stage).module(shader.handle).name(c"main");
        let info = vk::ComputePipelineCreateInfo::default().stage(stage.specialization_info(&constants));
        let created = unsafe {
            device.raw.create_compute_pipelines(
                Default::default(),
                &[info.layout(layout.pipeline.handle)],
                None,
            )
        };
        let pipeline = Own::new(
            device,
            created.map(|all| all[0]).map_err(|error| error.1),
            ash::Device::destroy_pipeline,
        )?;
        Ok(Self { device: device.clone(), pipeline, layout, _buffer: buffer, count, rows })
    }

    /// Records the dispatch, and no barrier.
    ///
    /// # Safety
    /// `cmd` must be recording, outside a render pass.
    pub unsafe fn record(&self, cmd: vk::CommandBuffer) {
        let raw = &self.device.raw;
        let layout = self.layout.pipeline.handle;
        let compute = vk::PipelineBindPoint::COMPUTE;
        raw.cmd_bind_pipeline(cmd, compute, self.pipeline.handle);
        raw.cmd_bind_descriptor_sets(cmd, compute, layout, 0, &[self.layout.set], &[]);
        raw.cmd_push_constants(
            cmd,
            layout,
            vk::ShaderStageFlags::COMPUTE,
            0,
            bytemuck::cast_slice(&[self.count, 0]),
        );
        raw.cmd_dispatch(cmd, self.count.div_ceil(64 * self.rows), 1, 1);
    }
}

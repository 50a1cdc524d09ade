use std::sync::Arc;

use ash::vk;

use crate::{Device, Own, Result};

const MARKS: u32 = 4;

struct Slot {
    cmd: vk::CommandBuffer,
    fence: Own<vk::Fence>,
    timestamps: Own<vk::QueryPool>,
    marks: u32,
    /// The frame that the GPU has been given, until it is known to have finished.
    submitted: Option<u64>,
}

/// Command buffers for several frames in flight. Dropping it waits for them all.
pub struct Frames {
    device: Arc<Device>,
    slots: Vec<Slot>,
    _pool: Own<vk::CommandPool>,
    number: u64,
    completed: Option<u64>,
    spans: Vec<f64>,
}

impl Frames {
    /// Room for so many frames in flight.
    pub fn new(device: &Arc<Device>, in_flight: u32) -> Result<Self> {
        let raw = &device.raw;
        let info = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::RESET_COMMAND_BUFFER)
            .queue_family_index(device.chosen.queue_family);
        let pool = Own::new(
            device,
            unsafe { raw.create_command_pool(&info, None) },
            ash::Device::destroy_command_pool,
        )?;
        let info = vk::CommandBufferAllocateInfo::default()
            .command_pool(pool.handle)
            .command_buffer_count(in_flight);
        let queries =
            vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::TIMESTAMP).query_count(MARKS);
        let slot = |cmd| unsafe {
            let fence =
                Own::new(device, raw.create_fence(&Default::default(), None), ash::Device::destroy_fence)?;
            let timestamps =
                Own::new(device, raw.create_query_pool(&queries, None), ash::Device::destroy_query_pool)?;
            Ok(Slot { cmd, fence, timestamps, marks: 0, submitted: None })
        };
        let slots =
            unsafe { raw.allocate_command_buffers(&info) }?.into_iter().map(slot).collect::<Result<_>>()?;
        Ok(Self { device: device.clone(), slots, _pool: pool, number: 0, completed: None, spans: Vec::new() })
    }

    /// Which of the frames in flight is being recorded, or will be next.
    pub fn slot(&self) -> usize {
        (self.number % self.slots.len() as u64) as usize
    }

    /// Waits until the next frame's slot is free.
    pub fn wait_for_slot(&mut self) -> Result<()> {
        self.wait_for(self.slot())
    }

    fn wait_for(&mut self, index: usize) -> Result<()> {
        let raw = &self.device.raw;
        let slot = &mut self.slots[index];
        let Some(frame) = slot.submitted.take() else { return Ok(()) };
        let mut ticks = vec![0_u64; slot.marks as usize];
        unsafe {
            raw.wait_for_fences(&[slot.fence.handle], true, u64::MAX)?;
            raw.reset_fences(&[slot.fence.handle])?;
            if !ticks.is_empty() {
                raw.get_query_pool_results(
                    slot.timestamps.handle,
                    0,
                    &mut ticks,
                    vk::QueryResultFlags::TYPE_64,
                )?;
            }
        }
        let period = f64::from(self.device.chosen.properties.limits.timestamp_period);
        self.spans =
            ticks.windows(2).map(|pair| pair[1].saturating_sub(pair[0]) as f64 * period / 1e6).collect();
        self.completed = Some(frame);
        Ok(())
    }

    /// Begins a frame, and tells the library.
    pub fn begin(&mut self, context: &spindrift::Context) -> Result<vk::CommandBuffer> {
        self.wait_for_slot()?;
        let index = self.slot();
        let slot = &mut self.slots[index];
        slot.marks = 0;
        let info = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        unsafe {
            context.begin_frame(self.number, self.completed);
            self.device.raw.begin_command_buffer(slot.cmd, &info)?;
            self.device.raw.cmd_reset_query_pool(slot.cmd, slot.timestamps.handle, 0, MARKS);
        }
        Ok(slot.cmd)
    }

    /// Writes a timestamp into the frame being recorded. A frame takes up to four.
    pub fn mark(&mut self) {
        let index = self.slot();
        let slot = &mut self.slots[index];
        if slot.marks < MARKS
            && self.device.chosen.properties.limits.timestamp_compute_and_graphics == vk::TRUE
        {
            let stage = vk::PipelineStageFlags::BOTTOM_OF_PIPE;
            unsafe {
                self.device.raw.cmd_write_timestamp(slot.cmd, stage, slot.timestamps.handle, slot.marks)
            };
            slot.marks += 1;
        }
    }

    /// Milliseconds between the marks of the frame that completed last.
    pub fn spans(&self) -> &[f64] {
        &self.spans
    }

    /// Submits the frame. `info` may name semaphores.
    pub fn submit(&mut self, info: vk::SubmitInfo) -> Result<()> {
        let index = self.slot();
        let slot = &mut self.slots[index];
        let commands = [slot.cmd];
        unsafe {
            self.device.raw.end_command_buffer(slot.cmd)?;
            self.device.raw.queue_submit(
                self.device.queue,
                &[info.command_buffers(&commands)],
                slot.fence.handle,
            )?;
        }
        slot.submitted = Some(self.number);
        self.number += 1;
        Ok(())
    }

    /// Waits for every frame, and tells the library.
    pub fn finish(&mut self, context: &spindrift::Context) -> Result<()> {
        for ahead in 0..self.slots.len() {
            self.wait_for((self.slot() + ahead) % self.slots.len())?;
        }
        unsafe { context.begin_frame(self.number, self.completed) };
        Ok(())
    }
}

impl Drop for Frames {
    fn drop(&mut self) {
        // A lost device has nothing left in flight.
        let _ = unsafe { self.device.raw.device_wait_idle() };
    }
}

//! The Xbox 360's memory export (Sylvan, section 3.1.2), as the rules of every pass:
//!
//! 1. A pass may write anywhere, also into the buffer that it reads.
//! 2. Within a pass, no invocation reads an element that another writes. Atomic counters and
//!    workgroup-shared memory are the exceptions.
//! 3. Writes become visible at the pass's flush: one barrier, from exactly what the pass did to exactly
//!    what comes next.

use std::ffi::CString;
use std::fmt::Display;
use std::ops::BitOr;

use ash::vk::{self, AccessFlags2 as Access, PipelineStageFlags2 as Stages};
use bytemuck::Pod;

use super::spirv::HOST_SET;
use super::timer::Timer;
use super::{Bound, Buffer, DrawCall, Gpu, HostSet, Image, Indices, Stage, Vertices, image};

/// The most that `vkCmdUpdateBuffer` takes.
const UPDATE_BYTES: usize = 65536;
const GENERAL: vk::ImageLayout = vk::ImageLayout::GENERAL;

/// One side of a barrier.
#[derive(Clone, Copy, Default)]
pub(crate) struct Next(Stages, Access);

const fn both(a: Access, b: Access) -> Access {
    Access::from_raw(a.as_raw() | b.as_raw())
}

impl Next {
    const STORAGE: Access = both(Access::SHADER_STORAGE_READ, Access::SHADER_STORAGE_WRITE);
    const READ: Access =
        both(Access::SHADER_STORAGE_READ, both(Access::UNIFORM_READ, Access::SHADER_SAMPLED_READ));

    /// A buffer may also be read as a uniform block, or through its texel view.
    pub const COMPUTE: Self = Self(Stages::COMPUTE_SHADER, both(Self::STORAGE, Self::READ));
    pub const COMPUTE_READ: Self = Self(Stages::COMPUTE_SHADER, Self::READ);
    pub const FRAGMENT: Self = Self(Stages::FRAGMENT_SHADER, Self::READ);
    pub const BLEND: Self = Self(
        Stages::COLOR_ATTACHMENT_OUTPUT,
        both(Access::COLOR_ATTACHMENT_READ, Access::COLOR_ATTACHMENT_WRITE),
    );
    pub const INDIRECT: Self = Self(Stages::DRAW_INDIRECT, Access::INDIRECT_COMMAND_READ);
    pub const INDEX: Self = Self(Stages::INDEX_INPUT, Access::INDEX_READ);
    pub const VERTEX: Self = Self(Stages::VERTEX_SHADER, Self::READ);
    pub const VERTEX_STORE: Self = Self(Stages::VERTEX_SHADER, both(Self::READ, Self::STORAGE));
    pub const COPY: Self = Self(Stages::COPY, Access::TRANSFER_READ);
    const COPY_INTO: Self = Self(Stages::COPY, Access::TRANSFER_WRITE);
    pub const UPLOAD: Self = Self(Stages::ALL_TRANSFER, Access::TRANSFER_WRITE);
    pub const HOST: Self = Self(Stages::HOST, Access::HOST_READ);

    pub const fn and(self, other: Self) -> Self {
        Self(Stages::from_raw(self.0.as_raw() | other.0.as_raw()), both(self.1, other.1))
    }

    /// Only writes need making available; a read needs only to have finished.
    fn writes(self) -> Access {
        self.1 & (Access::SHADER_STORAGE_WRITE | Access::TRANSFER_WRITE | Access::COLOR_ATTACHMENT_WRITE)
    }
}

impl BitOr for Next {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.and(other)
    }
}

/// How many workgroups to dispatch.
#[derive(Clone, Copy)]
pub(crate) enum Groups {
    Count(u32),
    Grid([u32; 3]),
    /// The arguments are in a buffer, at an offset.
    Indirect(vk::Buffer, u64),
}

impl Groups {
    pub fn covering(count: u32, each: u32) -> Self {
        Self::Count(count.div_ceil(each))
    }

    pub fn at(buffer: &Buffer, offset: usize) -> Self {
        Self::Indirect(buffer.handle(), offset as u64)
    }
}

/// Records passes into the host's command buffer.
pub(crate) struct Recorder<'a> {
    gpu: &'a Gpu,
    cmd: vk::CommandBuffer,
    timer: Option<&'a mut Timer>,
    stage: Option<Stage>,
    /// Both sides of a flush that has been put off.
    owed: Option<[Next; 2]>,
}

impl<'a> Recorder<'a> {
    /// # Safety
    /// `cmd` must be recording, on this thread alone, for as long as the recorder lives.
    pub unsafe fn new(gpu: &'a Gpu, cmd: vk::CommandBuffer, mut timer: Option<&'a mut Timer>) -> Self {
        if let Some(timer) = &mut timer {
            timer.start(cmd);
        }
        Self { gpu, cmd, timer, stage: None, owed: None }
    }

    /// Puts all further passes under the label of a stage, until the recorder is dropped or enters another.
    pub fn within(mut self, stage: Stage) -> Self {
        self.enter(stage);
        self
    }

    /// As `within`, for a recorder that goes through several stages.
    pub fn enter(&mut self, stage: Stage) {
        if self.stage != Some(stage) {
            self.leave();
            self.stage = Some(stage);
            self.begin_label(&stage);
        }
    }

    pub fn leave(&mut self) {
        if self.stage.take().is_some() {
            self.end_label();
        }
    }

    fn stage(&self) -> Stage {
        self.stage.unwrap_or(Stage::Simulate)
    }

    pub fn pass(&mut self, label: impl Display) -> Pass<'_, 'a> {
        self.flush_what_is_owed();
        self.pass_alongside(label)
    }

    /// A pass that does not depend on one whose flush has been [put off](Pass::flush_later). The two share a barrier.
    pub fn pass_alongside(&mut self, label: impl Display) -> Pass<'_, 'a> {
        self.begin_label(&label);
        let label = self.timer.is_some().then(|| label.to_string());
        Pass { recorder: self, label, did: Next::default() }
    }

    fn flush_what_is_owed(&mut self) {
        if self.owed.is_some() {
            self.wait(Next::default(), Next::default());
        }
    }

    /// Keeps `next` from overwriting what `earlier`, in a frame or call before, may still be using.
    pub fn wait(&mut self, earlier: Next, next: Next) {
        let [also_earlier, also_next] = self.owed.take().unwrap_or_default();
        let earlier = earlier | also_earlier;
        let next = next | also_next;
        let barrier = [vk::MemoryBarrier2::default()
            .src_stage_mask(earlier.0)
            .src_access_mask(earlier.writes())
            .dst_stage_mask(next.0)
            .dst_access_mask(next.1)];
        let dependency = vk::DependencyInfo::default().memory_barriers(&barrier);
        unsafe { (self.gpu.synchronization.cmd_pipeline_barrier2_khr)(self.cmd, &dependency) };
    }

    /// Gives a new image the `GENERAL` layout, which it then keeps. Does nothing for an old one.
    pub fn initialize(&mut self, image: &Image, next: Next) {
        if !image.take_newness() {
            return;
        }
        let barrier = [vk::ImageMemoryBarrier2::default()
            .dst_stage_mask(next.0)
            .dst_access_mask(next.1)
            .new_layout(vk::ImageLayout::GENERAL)
            .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
            .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
            .image(image.image.handle)
            .subresource_range(image::WHOLE)];
        let dependency = vk::DependencyInfo::default().image_memory_barriers(&barrier);
        unsafe { (self.gpu.synchronization.cmd_pipeline_barrier2_khr)(self.cmd, &dependency) };
    }

    fn begin_label(&self, label: &dyn Display) {
        if let Some(debug) = &self.gpu.debug {
            let text = CString::new(label.to_string()).unwrap_or_default();
            let label = vk::DebugUtilsLabelEXT::default().label_name(&text).color(self.stage().color());
            unsafe { debug.cmd_begin_debug_utils_label(self.cmd, &label) };
        }
    }

    fn end_label(&self) {
        if let Some(debug) = &self.gpu.debug {
            unsafe { debug.cmd_end_debug_utils_label(self.cmd) };
        }
    }
}

impl Drop for Recorder<'_> {
    fn drop(&mut self) {
        self.flush_what_is_owed();
        self.leave();
    }
}

/// Commands that do not depend on one another, under one label and one timer, and then their flush.
#[must_use = "a pass ends with `flush`"]
pub(crate) struct Pass<'r, 'a> {
    recorder: &'r mut Recorder<'a>,
    /// Kept only for a timer.
    label: Option<String>,
    did: Next,
}

impl Pass<'_, '_> {
    fn record(mut self, does: Next, commands: impl FnOnce(&ash::Device, vk::CommandBuffer)) -> Self {
        commands(&self.recorder.gpu.device, self.recorder.cmd);
        self.did = self.did | does;
        self
    }

    fn bind(self, bound: &Bound, point: vk::PipelineBindPoint, push: &[u8]) -> Self {
        let kernel = &bound.pipeline;
        self.record(Next::default(), |device, cmd| unsafe {
            device.cmd_bind_pipeline(cmd, point, kernel.object.handle);
            device.cmd_bind_descriptor_sets(cmd, point, kernel.layout.handle, 0, &[bound.set], &[]);
            if let Some(HostSet { set, dynamic_offsets }) = &bound.host_set {
                device.cmd_bind_descriptor_sets(
                    cmd,
                    point,
                    kernel.layout.handle,
                    HOST_SET,
                    &[*set],
                    dynamic_offsets,
                );
            }
            if !push.is_empty() {
                device.cmd_push_constants(cmd, kernel.layout.handle, kernel.stages, 0, push);
            }
        })
    }

    pub fn dispatch<P: Pod>(self, bound: &Bound, push: &P, groups: Groups) -> Self {
        let pass = self.bind(bound, vk::PipelineBindPoint::COMPUTE, bytemuck::bytes_of(push));
        match groups {
            Groups::Count(count) => {
                pass.record(Next::COMPUTE, |device, cmd| unsafe { device.cmd_dispatch(cmd, count, 1, 1) })
            }
            Groups::Grid([x, y, z]) => {
                pass.record(Next::COMPUTE, |device, cmd| unsafe { device.cmd_dispatch(cmd, x, y, z) })
            }
            Groups::Indirect(buffer, offset) => {
                pass.record(Next::COMPUTE | Next::INDIRECT, |device, cmd| unsafe {
                    device.cmd_dispatch_indirect(cmd, buffer, offset);
                })
            }
        }
    }

    /// Writes data that travels in the command buffer, so that no frame in flight needs a copy of its own.
    pub fn update<T: Pod>(self, buffer: &Buffer, offset: usize, data: &[T]) -> Self {
        let bytes: &[u8] = bytemuck::cast_slice(data);
        assert!((offset + bytes.len()) as u64 <= buffer.size);
        self.record(Next::UPLOAD, |device, cmd| {
            for (index, chunk) in bytes.chunks(UPDATE_BYTES).enumerate() {
                let offset = (offset + index * UPDATE_BYTES) as u64;
                unsafe { device.cmd_update_buffer(cmd, buffer.handle(), offset, chunk) };
            }
        })
    }

    pub fn zero(self, buffer: &Buffer) -> Self {
        self.zero_bytes(buffer, vk::WHOLE_SIZE)
    }

    /// Zeroes the first `count` values of `T`.
    pub fn zero_first<T>(self, buffer: &Buffer, count: u32) -> Self {
        if count == 0 { self } else { self.zero_bytes(buffer, u64::from(count) * size_of::<T>() as u64) }
    }

    fn zero_bytes(self, buffer: &Buffer, bytes: u64) -> Self {
        self.record(Next::UPLOAD, |device, cmd| unsafe {
            device.cmd_fill_buffer(cmd, buffer.handle(), 0, bytes, 0)
        })
    }

    pub fn clear_image(self, image: &Image, color: [f32; 4]) -> Self {
        self.record(Next::UPLOAD, |device, cmd| unsafe {
            let color = vk::ClearColorValue { float32: color };
            device.cmd_clear_color_image(cmd, image.image.handle, GENERAL, &color, &[image::WHOLE]);
        })
    }

    /// Copies as much as the smaller buffer holds.
    pub fn copy(self, from: &Buffer, to: &Buffer) -> Self {
        self.copy_regions(from, to, &[vk::BufferCopy::default().size(from.size.min(to.size))])
    }

    pub fn copy_regions(self, from: &Buffer, to: &Buffer, regions: &[vk::BufferCopy]) -> Self {
        self.record(Next::COPY_INTO, |device, cmd| unsafe {
            device.cmd_copy_buffer(cmd, from.handle(), to.handle(), regions);
        })
    }

    pub fn copy_to_image(self, from: &Buffer, to: &Image, regions: &[vk::BufferImageCopy]) -> Self {
        self.record(Next::COPY_INTO, |device, cmd| unsafe {
            device.cmd_copy_buffer_to_image(cmd, from.handle(), to.image.handle, GENERAL, regions);
        })
    }

    pub fn copy_image(self, from: &Image, to: &Image, regions: &[vk::ImageCopy]) -> Self {
        self.record(Next::COPY_INTO, |device, cmd| unsafe {
            device.cmd_copy_image(cmd, from.image.handle, GENERAL, to.image.handle, GENERAL, regions);
        })
    }

    pub fn draw(self, call: &DrawCall) -> Self {
        let area = call.area;
        let x = area.offset.x as f32;
        let y = area.offset.y as f32;
        let width = area.extent.width as f32;
        let height = area.extent.height as f32;
        let viewport = vk::Viewport { x, y, width, height, min_depth: 0.0, max_depth: 1.0 };
        self.bind(&call.kernel, vk::PipelineBindPoint::GRAPHICS, &call.push).record(
            Next::BLEND,
            |device, cmd| unsafe {
                device.cmd_set_viewport(cmd, 0, &[viewport]);
                device.cmd_set_scissor(cmd, 0, &[area]);
                match call.vertices {
                    Vertices::Count(count) => device.cmd_draw(cmd, count, 1, 0, 0),
                    Vertices::Indirect { arguments, offset, indices: None } => {
                        device.cmd_draw_indirect(cmd, arguments, offset, 1, 0)
                    }
                    Vertices::Indirect { arguments, offset, indices: Some(Indices(indices, width)) } => {
                        device.cmd_bind_index_buffer(cmd, indices, 0, width);
                        device.cmd_draw_indexed_indirect(cmd, arguments, offset, 1, 0);
                    }
                }
            },
        )
    }

    /// Draws into one of the library's own images.
    pub fn render(
        self,
        target: &Image,
        area: vk::Rect2D,
        clear: Option<[f32; 4]>,
        calls: &[DrawCall],
    ) -> Self {
        let functions = &self.recorder.gpu.rendering;
        let cmd = self.recorder.cmd;
        let color = [vk::RenderingAttachmentInfo::default()
            .image_view(target.view())
            .image_layout(GENERAL)
            .clear_value(vk::ClearValue { color: vk::ClearColorValue { float32: clear.unwrap_or_default() } })
            .load_op(if clear.is_some() { vk::AttachmentLoadOp::CLEAR } else { vk::AttachmentLoadOp::LOAD })];
        let info = vk::RenderingInfo::default().render_area(area).layer_count(1).color_attachments(&color);
        unsafe { (functions.cmd_begin_rendering_khr)(cmd, &info) };
        calls
            .iter()
            .fold(self, Self::draw)
            .record(Next::BLEND, |_, cmd| unsafe { (functions.cmd_end_rendering_khr)(cmd) })
    }

    /// Ends the pass, and makes its writes visible to `next`. A pass that did nothing needs no barrier.
    pub fn flush(self, next: Next) {
        self.close(Some(next));
    }

    /// As `flush`, but the barrier waits for the next pass, which may [share it](Recorder::pass_alongside).
    pub fn flush_later(self, next: Next) {
        self.recorder.owed = Some([self.did, next]);
        self.close(None);
    }

    /// Ends a pass that shares the flush of the next, which must do the same kind of work; or one inside the
    /// host's render pass, where no barrier can stand and the host flushes its target.
    pub fn end(self) {
        self.close(None);
    }

    fn close(self, next: Option<Next>) {
        let recorder = self.recorder;
        let stage = recorder.stage();
        if let Some((timer, label)) = recorder.timer.as_mut().zip(self.label) {
            unsafe { timer.lap(recorder.cmd, stage, label) };
        }
        if let Some(next) = next
            && !self.did.0.is_empty()
        {
            recorder.wait(self.did, next);
        }
        recorder.end_label();
    }
}

//! The places that trails remember. `shaders/simulate/strips/trails.comp` explains how they are kept.

use std::sync::Arc;

use ash::vk;
use glam::Vec3;

use super::slots::Slots;
use crate::Result;
use crate::gpu::constants::WIDE_GROUP;
use crate::gpu::{Bindings, Buffer, Context, Gpu, Groups, Next, Pass, Recorder, shared_struct};
use crate::kinds::{BoundKit, Catalog, ListSet, MotionKind};

shared_struct! {
    struct TrailPoint {
        position: [f32; 3],
        word: u32,
    }

    struct TrailsPush {
        shift: [f32; 3],
        buckets: u32,
        from: u32,
        to: u32,
        room: u32,
    }
}

const NAME: &str = "trail points";

pub(super) struct Trails {
    gpu: Arc<Gpu>,
    capacity: u32,
    kernels: BoundKit<3>,
    points: Buffer,
    group_points: Buffer,
    /// Points in each half.
    pub room: u32,
    /// Where the half that holds them starts, if they are anywhere.
    pub first: Option<u32>,
    /// The buffer that they are still in, after it has been outgrown.
    outgrown: Option<Buffer>,
    /// What they have yet to be moved by.
    pub shift: Vec3,
}

impl Trails {
    pub fn new(context: &Context, catalog: &Catalog, capacity: u32) -> Result<Self> {
        let shaders = ["trails.count.comp", "trails.sum.comp", "trails.write.comp"];
        Ok(Self {
            gpu: context.gpu.clone(),
            capacity,
            kernels: BoundKit::new(context, catalog, |kinds| kinds.trails, shaders)?,
            points: Buffer::of::<TrailPoint>(&context.gpu, NAME, 0)?,
            group_points: Buffer::of::<u32>(&context.gpu, "trail points of each group", 0)?,
            room: 0,
            first: None,
            outgrown: None,
            shift: Vec3::ZERO,
        })
    }

    pub fn buffers(&self) -> [(&'static str, &Buffer); 2] {
        [("TrailPoints", &self.points), ("GroupPoints", &self.group_points)]
    }

    /// `room` is a power of two, so all of the old buffer fits into the first half of a new one.
    pub fn reserve(&mut self, room: u32) -> Result<()> {
        self.group_points.reserve::<u32>(self.capacity.div_ceil(WIDE_GROUP))?;
        if room > self.room {
            let old =
                std::mem::replace(&mut self.points, Buffer::of::<TrailPoint>(&self.gpu, NAME, 2 * room)?);
            self.outgrown.get_or_insert(old);
            self.room = room;
        }
        Ok(())
    }

    pub fn bind(&mut self, bindings: &Bindings, is_used: bool) -> Result<()> {
        self.kernels.bind_if(is_used, bindings)
    }

    /// Adds to a step's upload the move into a new buffer, if there is one.
    pub fn move_in<'r, 'a>(&mut self, pass: Pass<'r, 'a>) -> Pass<'r, 'a> {
        match self.outgrown.take().filter(|_| self.first.is_some()) {
            Some(old) => pass.copy_regions(&old, &self.points, &[vk::BufferCopy::default().size(old.size)]),
            None => pass,
        }
    }

    /// Samples the step that has just been taken. Every particle with a trail must be in these lists.
    pub fn record(&mut self, recorder: &mut Recorder, slots: &Slots, lists: ListSet, next: Next) {
        let Some([count, sum, write]) = self.kernels.get() else { return };
        let to = if self.first.is_some_and(|first| first < self.room) { self.room } else { 0 };
        let push = TrailsPush {
            shift: std::mem::take(&mut self.shift).into(),
            buckets: lists.buckets_with(MotionKind::WATCHED).bits(),
            from: self.first.replace(to).unwrap_or(u32::MAX),
            to,
            room: self.room,
        };
        let watched = slots.moving_as(MotionKind::WATCHED);
        recorder.pass("count trail points").dispatch(count, &push, watched).flush(Next::COMPUTE);
        recorder.pass("sum trail points").dispatch(sum, &push, Groups::Count(1)).flush(Next::COMPUTE);
        recorder.pass("trails").dispatch(write, &push, watched).flush(next);
    }
}

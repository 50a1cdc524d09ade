//! The events that emitters report, on their way from the GPU to the host.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::{Vec2, Vec3};

use crate::Result;
use crate::effect::{Axes, EventKind};
use crate::gpu::constants::EVENT_DEATH;
use crate::gpu::{Buffer, Gpu, MemoryUse, join_u64, shared_struct};
use crate::handle::{EffectId, InstanceId};
use crate::load::Library;

shared_struct! {
    struct Report {
        position: [f32; 3],
        kind_and_emitter: u32,
        velocity: [f32; 3],
        normal: u32,
        instance: [u32; 2],
        ago: f32,
        identity: u32,
    }
}

/// Events wait for the host up to so many frames' worth.
const FRAMES_KEPT: usize = 8;

/// Something that has happened to a particle, whose emitter has it in its `report`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// What happened.
    pub kind: EventKind,
    /// Where the particle's centre was, in world space. It allows for any `shift_origin` since.
    pub position: [f32; 3],
    /// The unit normal of the surface that it hit, toward the particle. Zero for a death of old age.
    pub normal: [f32; 3],
    /// The particle's velocity, before any bounce.
    pub velocity: [f32; 3],
    /// The instance that it came from, which may have gone since.
    pub instance: InstanceId,
    /// That instance's effect.
    pub effect: EffectId,
    /// The name of its emitter.
    pub emitter: Arc<str>,
    /// The index of that in its effect.
    pub emitter_index: u32,
    /// The frame that simulated it.
    pub frame: u64,
    /// The seconds from the event to the end of that frame's last step.
    pub seconds_early: f32,
}

/// For each emitter's number: its effect, its index there, and its name.
type Reporters = Arc<[Option<(EffectId, u32, Arc<str>)>]>;

/// The memory that one frame reports into, and what it takes to read that later.
struct Delivery {
    buffer: Buffer,
    reporters: Reporters,
    /// Where its positions count from.
    reference: Vec3,
}

pub(super) struct Events {
    gpu: Arc<Gpu>,
    capacity: u32,
    /// With the library's revision that they are of.
    reporters: Option<(u64, Reporters)>,
    /// The next frame's, and then those that were sent, oldest first.
    blank: Option<Buffer>,
    in_flight: VecDeque<Delivery>,
    spare: Vec<Buffer>,
    arrived: VecDeque<Event>,
    pub dropped: u64,
}

impl Events {
    pub fn new(gpu: &Arc<Gpu>, capacity: u32) -> Self {
        Self {
            gpu: gpu.clone(),
            capacity,
            reporters: None,
            blank: None,
            in_flight: VecDeque::new(),
            spare: Vec::new(),
            arrived: VecDeque::new(),
            dropped: 0,
        }
    }

    /// Finds the memory for a frame that may report.
    pub fn reserve(&mut self) -> Result<()> {
        if self.blank.is_none() {
            let bytes = Buffer::bytes_for::<Report>(&self.gpu, "events", self.capacity)?;
            let new = || Buffer::new(&self.gpu, "events", bytes, MemoryUse::Readback);
            self.blank = Some(self.spare.pop().map_or_else(new, Ok)?);
        }
        Ok(())
    }

    pub fn buffer(&self) -> Option<&Buffer> {
        self.blank.as_ref()
    }

    /// Notes that the frame has been recorded with that memory.
    pub fn send(&mut self, library: &Library, reference: Vec3) {
        let known = self.reporters.take().filter(|(revision, _)| *revision == library.revision);
        let (_, reporters) =
            self.reporters.insert(known.unwrap_or_else(|| (library.revision, reporters_of(library))));
        self.in_flight.extend(self.blank.take().map(|buffer| Delivery {
            buffer,
            reporters: reporters.clone(),
            reference,
        }));
    }

    /// Reads the oldest that was sent, once its frame has finished and is known to have had `count` events.
    pub fn receive(&mut self, frame: u64, count: u32) {
        let Some(delivery) = self.in_flight.pop_front() else { return };
        let room = FRAMES_KEPT * self.capacity as usize - self.arrived.len();
        let mut reports: Vec<Report> = delivery.buffer.read_first(count.min(self.capacity) as usize);
        // The GPU writes them in any order.
        reports.sort_unstable_by_key(|report| {
            (!report.ago.to_bits(), report.instance, report.kind_and_emitter, report.identity)
        });
        let before = self.arrived.len();
        self.arrived.extend(reports.iter().filter_map(|report| delivery.event_of(report, frame)).take(room));
        self.dropped += u64::from(count) - (self.arrived.len() - before) as u64;
        self.spare.push(delivery.buffer);
    }

    pub fn take_oldest(&mut self, axes: Axes) -> Option<Event> {
        self.arrived.pop_front().map(|event| Event {
            position: axes.to_host(event.position),
            normal: axes.direction_to_host(event.normal),
            velocity: axes.to_host(event.velocity),
            ..event
        })
    }

    pub fn shift_origin(&mut self, new_origin: Vec3) {
        self.in_flight.iter_mut().for_each(|delivery| delivery.reference -= new_origin);
        for event in &mut self.arrived {
            event.position = (Vec3::from(event.position) - new_origin).into();
        }
    }
}

impl Delivery {
    fn event_of(&self, report: &Report, frame: u64) -> Option<Event> {
        let word = report.kind_and_emitter;
        let (effect, emitter_index, emitter) = self.reporters.get(word as usize & 0xffff)?.clone()?;
        Some(Event {
            kind: if word >> 16 & 0xff == EVENT_DEATH { EventKind::Death } else { EventKind::Collision },
            position: (self.reference + Vec3::from(report.position)).into(),
            normal: if word >> 31 != 0 { unpacked_unit(report.normal).into() } else { [0.0; 3] },
            velocity: report.velocity,
            instance: InstanceId::from_bits(join_u64(report.instance)),
            effect,
            emitter,
            emitter_index,
            frame,
            seconds_early: report.ago,
        })
    }
}

fn reporters_of(library: &Library) -> Reporters {
    let mut reporters = vec![None; library.emitter_count()];
    for (id, loaded) in library.stepped_with_ids() {
        for (index, emitter) in
            loaded.effect.emitters.iter().enumerate().filter(|(_, emitter)| !emitter.report.is_empty())
        {
            reporters[loaded.numbers[index] as usize] =
                Some((id, index as u32, emitter.name_at(index).into()));
        }
    }
    reporters.into()
}

/// The twin of that in `shaders/include/lineage.glsl`.
fn unpacked_unit(word: u32) -> Vec3 {
    let point = Vec2::from([word, word >> 16].map(|half| f32::from(half as i16) / 32767.0));
    let z = 1.0 - point.abs().element_sum();
    let folded = (1.0 - Vec2::new(point.y, point.x).abs()).copysign(point);
    if z < 0.0 { folded } else { point }.extend(z).normalize()
}

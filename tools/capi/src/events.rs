//! The events that emitters report.

use spindrift::Event;
use spindrift::effect::EventKind;

use crate::arguments::{Growable, growable, pointer};
use crate::*;

/// What has happened to a particle.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftEventKind {
    /// A death, of age or on a collider that kills.
    Death = 0,
    /// An impact on a collider.
    Collision = 1,
}

/// Something that has happened to a particle, whose emitter has it in its `report`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct SpindriftEvent {
    /// The size of this struct.
    pub size: u32,
    /// A `SpindriftEventKind`.
    pub kind: u32,
    /// Where the particle's centre was, in world space. It allows for any `shift_origin` since.
    pub position: [f32; 3],
    /// The unit normal of the surface that it hit, toward the particle. Zero for a death of old age.
    pub normal: [f32; 3],
    /// The particle's velocity, before any bounce.
    pub velocity: [f32; 3],
    /// The index of its emitter in its effect.
    pub emitter: u32,
    /// The instance that it came from, which may have gone since.
    pub instance: SpindriftInstance,
    /// That instance's effect.
    pub effect: SpindriftEffect,
    /// The frame that simulated it.
    pub frame: u64,
    /// The seconds from the event to the end of that frame's last step.
    pub seconds_early: f64,
}
growable!(SpindriftEvent, seconds_early: f64);

impl SpindriftEvent {
    fn new(event: &Event) -> Self {
        let is_death = event.kind == EventKind::Death;
        Self {
            size: 0,
            kind: if is_death { SpindriftEventKind::Death } else { SpindriftEventKind::Collision } as u32,
            position: event.position,
            normal: event.normal,
            velocity: event.velocity,
            emitter: event.emitter_index,
            instance: event.instance.to_bits(),
            effect: event.effect.to_bits(),
            frame: event.frame,
            seconds_early: event.seconds_early.into(),
        }
    }
}

/// Takes up to `capacity` of the events that emitters have reported, oldest first, and gives their number in `count`.
/// Any more wait for the next call. They come once their frame has completed, so it never waits. `event_size` is
/// `sizeof *events`. `events` may be null if `capacity` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_take_events(
    system: *mut SpindriftSystem,
    events: *mut SpindriftEvent,
    event_size: usize,
    capacity: u32,
    count: *mut u32,
) -> SpindriftStatus {
    with(system, |system| {
        let count = pointer(count, "count")?;
        let size = SpindriftEvent::check_size(event_size)?;
        count.write(0);
        if capacity == 0 {
            return Ok(());
        }
        let first = pointer(events, "events")?;
        for (index, event) in system.events().take(capacity as usize).enumerate() {
            SpindriftEvent::new(&event).write_first(size, first.byte_add(index * size).as_ptr())?;
            count.write(index as u32 + 1);
        }
        Ok(())
    })
}

//! What a system and its views did.

use spindrift::{PassTime, Stage, ViewId};

use crate::arguments::{Growable, growable};
use crate::*;

/// What a system did. The GPU's figures arrive a few frames late, so that nothing waits for them.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct SpindriftStatistics {
    /// The size of this struct.
    pub size: u32,
    /// Live particles.
    pub alive: u32,
    /// The frame that the GPU's figures describe, or `SPINDRIFT_NO_FRAME`.
    pub frame: u64,
    /// Births so far.
    pub born: u64,
    /// Births so far that found no room.
    pub dropped: u64,
    /// Particles so far that gave way to births of a higher priority.
    pub evicted: u64,
    /// Seconds so far that were not simulated, because a frame came to too many fixed steps.
    pub skipped_seconds: f64,
    /// Instances now, those included that have stopped but still have particles.
    pub instances: u32,
    /// Whether an instance is now hidden in its prewarm. Steps of 0 s finish that.
    pub warming: VkBool32,
    /// Device memory now, without the views'.
    pub memory_bytes: u64,
    /// The GPU's time for the simulation, if profiling is on.
    pub simulate_ms: f64,
    /// Events so far that were lost: reports beyond `event_capacity` or left untaken for too long, and impacts that
    /// found no room. A lost impact gives no children.
    pub events_dropped: u64,
    /// Points of trails and ribbons that found no room, summed over the frames so far.
    pub strip_points_dropped: u64,
}
growable!(SpindriftStatistics, strip_points_dropped: u64);

/// What a view did. The GPU's figures arrive a few frames late, so that nothing waits for them.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct SpindriftViewStatistics {
    /// The size of this struct.
    pub size: u32,
    /// Sprites in view.
    pub visible: u32,
    /// The frame that these figures describe, or `SPINDRIFT_NO_FRAME`.
    pub frame: u64,
    /// The `SpindriftSort` that ran.
    pub sort: u32,
    /// The `SpindriftDraw` that drew.
    pub draw: u32,
    /// The `tile_memory` that the frame needed, in bytes; 0 on other paths.
    pub tile_bytes_needed: u64,
    /// Frames so far whose tile lists did not fit, and were drawn with quads.
    pub tile_overflows: u64,
    /// Device memory now.
    pub memory_bytes: u64,
    /// The GPU's time for culling, if profiling is on.
    pub cull_ms: f64,
    /// The GPU's time for sorting, if profiling is on.
    pub sort_ms: f64,
    /// The GPU's time for drawing, if profiling is on.
    pub draw_ms: f64,
    /// Segments of trails and ribbons in view.
    pub segments: u32,
    /// Mesh particles in the view's layers. Unlike `visible`, it counts those out of view too.
    pub meshes: u32,
    /// Meshes that found no room, summed over the frames so far.
    pub meshes_dropped: u64,
    /// Instances' lights that were left out at the last `cmd_prepare`, since a view takes at most 64.
    pub lights_dropped: u64,
}
growable!(SpindriftViewStatistics, lights_dropped: u64);

fn milliseconds(passes: &[PassTime], stage: Stage) -> f64 {
    passes.iter().filter(|pass| pass.stage == stage).fold(0.0, |sum, pass| sum + pass.milliseconds)
}

/// Turns the timestamps around each pass on or off. They start off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_profiling(
    system: *mut SpindriftSystem,
    on: VkBool32,
) -> SpindriftStatus {
    with(system, |system| {
        system.set_profiling(on != 0);
        Ok(())
    })
}

/// Makes equal calls give equal pictures, bit for bit, as tests and recordings need. It starts off: `auto` then
/// times other paths now and then and keeps to the fastest, which changes how a picture is rounded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_repeatable(
    system: *mut SpindriftSystem,
    on: VkBool32,
) -> SpindriftStatus {
    with(system, |system| {
        system.set_repeatable(on != 0);
        Ok(())
    })
}

/// Gives the newest statistics, and never waits. `statistics->size` must be set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_statistics(
    system: *mut SpindriftSystem,
    statistics: *mut SpindriftStatistics,
) -> SpindriftStatus {
    with(system, |system| {
        let warming = system.is_warming().into();
        let newest = system.statistics();
        SpindriftStatistics {
            size: 0,
            alive: newest.alive,
            frame: newest.frame.unwrap_or(SPINDRIFT_NO_FRAME),
            born: newest.born,
            dropped: newest.dropped,
            evicted: newest.evicted,
            skipped_seconds: newest.skipped_seconds,
            instances: newest.instances,
            warming,
            memory_bytes: newest.memory_bytes,
            simulate_ms: milliseconds(&newest.passes, Stage::Simulate),
            events_dropped: newest.events_dropped,
            strip_points_dropped: newest.strip_points_dropped,
        }
        .write(statistics)
    })
}

/// Gives a view's newest statistics, and never waits. `statistics->size` must be set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_view_statistics(
    system: *mut SpindriftSystem,
    view: SpindriftView,
    statistics: *mut SpindriftViewStatistics,
) -> SpindriftStatus {
    with(system, |system| {
        let newest = system.view_statistics(ViewId::from_bits(view))?;
        SpindriftViewStatistics {
            size: 0,
            visible: newest.visible,
            frame: newest.frame.unwrap_or(SPINDRIFT_NO_FRAME),
            sort: newest.sort.number(),
            draw: newest.draw.number(),
            tile_bytes_needed: newest.tile_bytes_needed,
            tile_overflows: newest.tile_overflows,
            memory_bytes: newest.memory_bytes,
            cull_ms: milliseconds(&newest.passes, Stage::Cull),
            sort_ms: milliseconds(&newest.passes, Stage::Sort),
            draw_ms: milliseconds(&newest.passes, Stage::Draw),
            segments: newest.segments,
            meshes: newest.meshes,
            meshes_dropped: newest.meshes_dropped,
            lights_dropped: newest.lights_dropped.into(),
        }
        .write(statistics)
    })
}

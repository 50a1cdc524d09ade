use crate::{Draw, PassTime, Sort};

/// What a system did. The GPU's figures arrive a few frames late, so that nothing waits for them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The frame that the GPU's figures describe, or `None` before the first has completed.
    pub frame: Option<u64>,
    /// Live particles.
    pub alive: u32,
    /// Births so far.
    pub born: u64,
    /// Births so far that found no room.
    pub dropped: u64,
    /// Particles so far that gave way to births of a higher priority.
    pub evicted: u64,
    /// Events so far that were lost: reports beyond `event_capacity` or left untaken for too long, and impacts that
    /// found no room. A lost impact gives no children.
    pub events_dropped: u64,
    /// Points of trails and ribbons that found no room, summed over the frames so far.
    pub strip_points_dropped: u64,
    /// Seconds so far that were not simulated, because a frame came to more than 256 fixed steps.
    pub skipped_seconds: f64,
    /// Instances now, those included that have stopped but still have particles.
    pub instances: u32,
    /// Device memory now, without the views'.
    pub memory_bytes: u64,
    /// The time of each pass, if profiling is on.
    pub passes: Vec<PassTime>,
}

/// What a view did. The GPU's figures arrive a few frames late, so that nothing waits for them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ViewStatistics {
    /// The frame that these figures describe, or `None` before the first has completed.
    pub frame: Option<u64>,
    /// Sprites in view.
    pub visible: u32,
    /// Segments of trails and ribbons in view.
    pub segments: u32,
    /// Mesh particles in the view's layers. Unlike `visible`, it counts those out of view too.
    pub meshes: u32,
    /// Meshes that found no room, summed over the frames so far.
    pub meshes_dropped: u64,
    /// Instances' lights that were left out at the last `cmd_prepare`, since a view takes at most 64.
    pub lights_dropped: u32,
    /// The sort that ran; never `Auto` once a frame has completed.
    pub sort: Sort,
    /// The path that drew; never `Auto` once a frame has completed.
    pub draw: Draw,
    /// Whether the draw's vertex shader was to do the step. See [`fused`](crate::SystemDesc::fused).
    pub fused: bool,
    /// The `tile_memory` that the frame needed, in bytes; 0 on other paths. When that was far beyond the
    /// budget, an upper bound.
    pub tile_bytes_needed: u64,
    /// Frames so far whose tile lists did not fit the budget, and were drawn with quads.
    pub tile_overflows: u64,
    /// Device memory now.
    pub memory_bytes: u64,
    /// The time of each pass, if profiling is on.
    pub passes: Vec<PassTime>,
}

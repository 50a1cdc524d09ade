use super::keys::limits::{ABOVE_ZERO, POSITIVE};
use super::keys::{Blank, keyword_enum, table};
use super::{Axes, Handedness, Up};
use crate::{Error, Result};

/// Below two limits of about 16.7 million: one dispatch of 65,535 workgroups of 256, and 2²⁴, up to which
/// an f32 holds the number of a birth exactly.
pub(super) const MAX_CAPACITY: u32 = 16_000_000;

table! {
    /// How a system stores, sorts and draws its particles: an effect file's `[system]`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct SystemDesc {
        ["Simulation"]
        /// How the particles are stored.
        source: Source = Source::Pool;
        /// The most particles alive at once. Births beyond it are thinned evenly, and counted.
        capacity: u32 = 100_000, 1..=MAX_CAPACITY;
        /// On one device, equal seeds and equal calls give equal particles, bit for bit.
        seed: u32 = 1;
        /// Seconds that each instance has already run when it is first seen.
        prewarm: f32 = 0.0, POSITIVE;
        /// How forces that depend on position are integrated. Gravity, drag and wind are exact under all three.
        integrator: Integrator = Integrator::Euler;
        /// If set, time passes in steps of so many seconds, whatever the frame rate, up to 256 steps a frame.
        fixed_step: Option<f32> = None, 1e-4..=1.0;
        /// On a pool with a `fixed_step`, draws the particles between their last two steps.
        interpolate: bool = false;
        /// The most events that one frame can report to the host. Any more are dropped and counted.
        event_capacity: u32 = 16_384, 1..=1_000_000;

        ["Sorting"]
        /// How each view orders the particles.
        sort: Sort = Sort::Auto;
        /// For `sort = "odd-even"`, the passes that run in each frame.
        sort_passes: SortPasses = SortPasses::PerFrame(5);
        /// What the particles are ordered by.
        sort_by: SortBy = SortBy::Depth;
        /// On a stream, the odd-even network swaps the particles themselves, and not pairs of key and index.
        ///
        /// All views then share the order of the one prepared first.
        sort_direct: bool = false;
        /// On a stream, rewrites the particles into a second buffer in the order of their sorted pairs.
        ///
        /// All views then share the order of the one prepared first.
        sort_rewrite: bool = false;
        /// For `sort_by = "cell"`, the sides of a cell. On a pool the grid repeats after 256 cells along each axis.
        cell_size: [f32; 3] = [1.0; 3], ABOVE_ZERO;
        /// On a stream, the seconds for which a new particle is neither moved nor drawn, while the sort finds its
        /// place.
        settle: f32 = 0.0, POSITIVE;

        ["Drawing"]
        /// The draw path: how sprites become pixels.
        draw: Draw = Draw::Auto;
        /// On the tiled path, a pixel stops blending once it is this covered, and what is behind could change it by
        /// no more than the rest. Under 0.99 it stops at this coverage, however bright the sprites behind are.
        alpha_cutoff: f32 = 0.99, 0.01..=1.0;
        /// On the tiled path, the most MiB for each view's tile lists, at 16 B for each sprite in each tile and at
        /// least 16 B for each slot. A frame that needs more is drawn with quads.
        tile_memory: f32 = 64.0, 0.0..=256.0;
        /// Draws at half the width and height, and upsamples with the scene's depth.
        half_resolution: bool = false;
        /// Simulates in the draw's vertex shader. It needs a stream, `rate = "fill"`, `draw = "points"` and no
        /// sort, and takes no `half_resolution`, `blend = "multiply"` or `depth` collider.
        ///
        /// Compute does the step if there is not exactly one view, if nothing is drawn, if the context has a
        /// `compute_queue_family`, for motion vectors or coverage, or without the feature
        /// `vertexPipelineStoresAndAtomics`.
        fused: bool = false;

        ["The host's world"]
        /// The axis that points up in the host's world.
        up: Up = Up::Y;
        /// The handedness of the host's world.
        handedness: Handedness = Handedness::Right;
        /// The host's units in a metre: 100 for centimetres.
        ///
        /// With `up` and `handedness`, it holds for all that a system's functions take and give. Effects stay as
        /// they are.
        unit: f32 = 1.0, 1e-6..=1e6;
    }
}

impl Default for SystemDesc {
    fn default() -> Self {
        Self::blank()
    }
}

impl SystemDesc {
    pub(crate) fn axes(&self) -> Axes {
        Axes::new(self.up, self.handedness, self.unit)
    }

    /// The matrix from an effect file's space to the host's, as an array of columns.
    pub fn to_host(&self) -> [[f32; 4]; 4] {
        self.axes().matrix(glam::Vec3::ZERO).as_mat4().to_cols_array_2d()
    }

    /// A pool with the default settings.
    pub fn pool(capacity: u32) -> Self {
        Self { capacity, ..Self::default() }
    }

    /// A system for sprites that the host simulates, with the default settings.
    pub fn host_fed(capacity: u32) -> Self {
        Self { source: Source::Host, capacity, ..Self::default() }
    }

    /// The most slots that there can ever be. On a stateless source a slot is a birth within the longest life.
    /// Lives are even in a range, so at least half of those are alive.
    pub(crate) fn most_slots(&self) -> u32 {
        if self.source == Source::Stateless { 2 * self.capacity + 4096 } else { self.capacity }
    }

    /// Fails if a device that can hold so many sprites cannot draw every slot.
    pub(crate) fn check_drawable(&self, most_sprites: u32) -> Result<()> {
        let slots = self.most_slots();
        if slots <= most_sprites {
            return Ok(());
        }
        let capacity = self.capacity;
        // Rounded down, past the slots that a stateless source adds.
        let fits = u64::from(most_sprites) * u64::from(capacity) / u64::from(slots) / 10_000 * 10_000;
        Err(Error::Unsupported(format!("this device cannot draw a capacity of {capacity}; {fits} would fit")))
    }

    /// The same for one that can trace the steps of so many particles.
    pub(crate) fn check_watchable(&self, most: u32) -> Result<()> {
        let capacity = self.capacity;
        let fits = most / 10_000 * 10_000;
        let problem = || {
            format!(
                "this device takes no `from`, `report` or `trail` at a capacity of {capacity}; {fits} would fit"
            )
        };
        if capacity <= most { Ok(()) } else { Err(Error::Unsupported(problem())) }
    }

    pub(crate) fn sorts_storage(&self) -> bool {
        self.sort_direct || self.sort_rewrite || self.sort_by == SortBy::Cell
    }

    /// Whether the settings name a sort for each view to run.
    pub(crate) fn names_a_view_sort(&self) -> bool {
        !matches!(self.sort, Sort::Auto | Sort::None) && !self.sorts_storage()
    }

    /// A stream with the default settings.
    pub fn stream(capacity: u32) -> Self {
        Self { source: Source::Stream, capacity, ..Self::default() }
    }
}

keyword_enum! {
    /// Where particles live.
    Source {
        /// Full precision, at 42 bytes a slot. It takes every key, and many effects and instances. Its cost follows
        /// the number of live particles.
        #[default]
        Pool = "pool",
        /// Half precision, at 16 bytes a slot, or 20 with colliders. It takes one instance of one emitter.
        /// Positions are as fine as 1/1024 of their distance from the emitter, and end at 65 km.
        Stream = "stream",
        /// No storage: each particle is computed from its birth and its age. It takes gravity, drag and wind, and
        /// can seek to any time. Its instances cannot move.
        Stateless = "stateless",
    }
    in_code {
        /// The host's own, through [`System::feed`](crate::System::feed). An effect file cannot ask for it.
        Host = "host",
    }
}

keyword_enum! {
    /// How forces that depend on position are integrated. Gravity, drag and wind are exact under all.
    Integrator {
        /// Semi-implicit Euler: first order, with one evaluation of the forces in a step.
        #[default]
        Euler = "euler",
        /// Velocity Verlet: second order, with two evaluations.
        Verlet = "verlet",
        /// Runge-Kutta: fourth order, with four evaluations.
        Rk4 = "rk4",
    }
}

keyword_enum! {
    /// How particles are ordered.
    Sort {
        /// A full sort while any particle blends with alpha, and none otherwise. Up to 65,536 particles it sorts
        /// and merges chunks, which the statistics call `bitonic`; beyond that it is `radix`.
        #[default]
        Auto = "auto",
        /// No sort. This is right only for blending in which order does not matter.
        None = "none",
        /// Batcher's odd-even merge network, of which a few passes run in each frame.
        OddEven = "odd-even",
        /// A full bitonic sort of the visible particles each frame.
        Bitonic = "bitonic",
        /// A full radix sort of the visible particles each frame: the fast one at large counts.
        Radix = "radix",
    }
}

/// How much of the odd-even network runs each frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SortPasses {
    /// So many passes; the next frame resumes.
    PerFrame(u32),
    /// A whole sort.
    All,
}

impl SortPasses {
    pub(crate) fn count(self) -> u32 {
        if let Self::PerFrame(passes) = self { passes } else { u32::MAX }
    }
}

keyword_enum! {
    /// What particles are ordered by.
    SortBy {
        /// Depth along the view axis.
        #[default]
        Depth = "depth",
        /// Distance from the eye. It does not change when the camera turns, which suits `odd-even`.
        Distance = "distance",
        /// The cell of a grid. This reorders the storage, so that neighbours in memory sample the same part of a
        /// field.
        Cell = "cell",
    }
}

keyword_enum! {
    /// How sprites become pixels.
    Draw {
        /// The fastest path that gives the right picture, chosen for each view and frame.
        #[default]
        Auto = "auto",
        /// Two triangles for each sprite. It draws anything.
        Quads = "quads",
        /// One vertex for each sprite. For small sprites.
        Points = "points",
        /// A compute rasterizer that sorts within tiles and stops at covered pixels. For large sprites that overlap
        /// deeply.
        Tiled = "tiled",
        /// A compute pass that sums small sprites with atomics, and leaves the rest to quads. For many tiny
        /// additive sprites.
        Splat = "splat",
    }
}

impl Source {
    /// Whether each step starts from the particles that the last one stored.
    pub(crate) fn has_state(self) -> bool {
        matches!(self, Self::Pool | Self::Stream)
    }

    /// Whether a particle is computed from its birth and its age wherever it is read.
    pub(crate) fn is_closed_form(self) -> bool {
        self == Self::Stateless
    }

    /// Whether a step can leave out the particles of a paused instance.
    pub(crate) fn can_freeze(self) -> bool {
        self == Self::Pool
    }
}

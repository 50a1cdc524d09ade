use super::keys::limits::{ABOVE_ZERO, POSITIVE};
use super::keys::{Blank, table};
use super::{Axes, Handedness, Up, keyword_enum};
use crate::{Error, Result};

/// Below two limits of about 16.7 million: one dispatch of 65,535 workgroups of 256, and 2²⁴, up to which
/// an f32 holds the number of a birth exactly.
pub(super) const MAX_CAPACITY: u32 = 16_000_000;

table! {
    /// How a system stores, sorts and draws its particles: an effect file's `[system]`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct SystemDesc {
        /// Where the particles live.
        source: Source = Source::Pool;
        /// The most particles at once. Births beyond it are dropped and counted.
        capacity: u32 = 100_000, 1..=MAX_CAPACITY;
        /// The host's axis that points up.
        up: Up = Up::Y;
        /// The handedness of the host's world.
        handedness: Handedness = Handedness::Right;
        /// The host's units in a metre.
        ///
        /// With `up` and `handedness`, it holds for all that a system's functions take and give. Effects stay as they are.
        unit: f32 = 1.0, 1e-6..=1e6;
        /// Equal seeds and equal calls give equal particles.
        seed: u32 = 1;
        /// Seconds that each instance has already run when it is first seen.
        prewarm: f32 = 0.0, POSITIVE;
        /// How forces that depend on position are integrated.
        integrator: Integrator = Integrator::Euler;
        /// If set, time passes in steps of so many seconds, whatever the frame rate.
        fixed_step: Option<f32> = None, 1e-4..=1.0;
        /// On a pool, whether views draw the particles between their last two fixed steps, and so one step late.
        interpolate: bool = false;
        /// The most events that one frame can report. Any more are dropped and counted.
        event_capacity: u32 = 16_384, 1..=1_000_000;
        /// How each view orders the particles.
        sort: Sort = Sort::Auto;
        /// How much of the odd-even network runs each frame.
        sort_passes: SortPasses = SortPasses::PerFrame(5);
        /// What they are ordered by.
        sort_by: SortBy = SortBy::Depth;
        /// On a stream, moves the particles themselves rather than key-index pairs.
        ///
        /// All views then share the order of the one prepared first.
        sort_direct: bool = false;
        /// On a stream, rewrites the particles into a second buffer in the order of their sorted pairs.
        ///
        /// All views then share the order of the one prepared first.
        sort_rewrite: bool = false;
        /// The sides of a cell, for sorting by cell.
        cell_size: [f32; 3] = [1.0; 3], ABOVE_ZERO;
        /// On a stream, seconds that a newborn is skipped while the sort finds its place.
        settle: f32 = 0.0, POSITIVE;
        /// How sprites become pixels.
        draw: Draw = Draw::Auto;
        /// On the tiled path, the coverage at which a pixel stops.
        alpha_cutoff: f32 = 0.99, 0.01..=1.0;
        /// On the tiled path, the most MiB that each view's lists take. A frame that needs more is drawn with quads.
        tile_memory: f32 = 64.0, 0.0..=256.0;
        /// Draws at half the width and height, and upsamples with the scene's depth.
        half_resolution: bool = false;
        /// On a stream with `rate = "fill"` and unsorted points, the draw's vertex shader does the step.
        ///
        /// Compute does it if there is not exactly one view, if nothing is drawn, if the context has a
        /// `compute_queue_family`, for motion vectors or coverage, or without the feature `vertexPipelineStoresAndAtomics`.
        fused: bool = false;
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
        /// Full precision, 42 bytes a slot. Takes many effects and instances; cost follows the live count.
        #[default]
        Pool = "pool",
        /// Half precision, 16 bytes a slot. Takes one instance of one emitter.
        Stream = "stream",
        /// None: each is a closed form of its birth and its age. Takes gravity, drag and wind, and can seek.
        Stateless = "stateless",
        /// The host's own, through [`System::feed`](crate::System::feed). An effect file cannot ask for it.
        Host = "host",
    }
}

keyword_enum! {
    /// How forces that depend on position are integrated. Gravity, drag and wind are exact under all.
    Integrator {
        /// Semi-implicit Euler: first order, one look at the forces.
        #[default]
        Euler = "euler",
        /// Velocity Verlet: second order, two looks.
        Verlet = "verlet",
        /// Runge-Kutta: fourth order, four looks.
        Rk4 = "rk4",
    }
}

keyword_enum! {
    /// How particles are ordered.
    Sort {
        /// The fastest that gives the right picture.
        #[default]
        Auto = "auto",
        /// Not at all, for blending that commutes.
        None = "none",
        /// Batcher's network, a few passes a frame.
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
        /// Distance from the eye, which does not change when the camera turns.
        Distance = "distance",
        /// The cell of a grid, so that neighbours in memory sample the same part of a field. It orders the storage.
        Cell = "cell",
    }
}

keyword_enum! {
    /// How sprites become pixels.
    Draw {
        /// The fastest that gives the right picture.
        #[default]
        Auto = "auto",
        /// Two triangles for each.
        Quads = "quads",
        /// Point sprites, which the device limits in size.
        Points = "points",
        /// A compute rasterizer that sorts within tiles and stops at covered pixels. For heavy overdraw.
        Tiled = "tiled",
        /// A compute pass sums the small sprites, and quads draw the rest. For many tiny additive ones.
        Splat = "splat",
    }
}

//! A system and its settings.

use spindrift::effect::SortPasses;
use spindrift::{Result, System, SystemDesc};

use crate::arguments::{Growable, borrow, create, destroy, growable, pointer};
use crate::*;

/// In place of a number of sort passes: a whole sort each frame.
pub const SPINDRIFT_ALL_PASSES: u32 = u32::MAX;

/// Particles that are simulated, sorted and drawn together, with the effects that they come from.
pub struct SpindriftSystem(pub(crate) System);

/// How a system stores, sorts and draws its particles: an effect file's `[system]`, with the same defaults.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpindriftSystemDesc {
    /// The size of this struct.
    pub size: u32,
    /// A `SpindriftSource`.
    pub source: u32,
    /// The most particles at once. Births beyond it are dropped and counted.
    pub capacity: u32,
    /// Equal seeds and equal calls give equal particles.
    pub seed: u32,
    /// Seconds that each instance has already run when it is first seen.
    pub prewarm: f32,
    /// A `SpindriftIntegrator`.
    pub integrator: u32,
    /// Unless 0, time passes in steps of so many seconds, whatever the frame rate.
    pub fixed_step: f32,
    /// A `SpindriftSort`.
    pub sort: u32,
    /// Passes of the odd-even network a frame, or `SPINDRIFT_ALL_PASSES`.
    pub sort_passes: u32,
    /// A `SpindriftSortBy`.
    pub sort_by: u32,
    /// On a stream, moves the particles themselves rather than key-index pairs.
    pub sort_direct: VkBool32,
    /// On a stream, rewrites the particles into a second buffer in their sorted order.
    pub sort_rewrite: VkBool32,
    /// The sides of a cell, for sorting by cell.
    pub cell_size: [f32; 3],
    /// On a stream, seconds that a newborn is skipped while the sort finds its place.
    pub settle: f32,
    /// A `SpindriftDraw`.
    pub draw: u32,
    /// On the tiled path, the coverage at which a pixel stops.
    pub alpha_cutoff: f32,
    /// On the tiled path, the most MiB that each view's lists take.
    pub tile_memory: f32,
    /// Draws at half the width and height, and upsamples with the scene's depth.
    pub half_resolution: VkBool32,
    /// On a filled stream of unsorted points, the draw does the step. It takes the feature
    /// `vertexPipelineStoresAndAtomics`; without that, compute does it.
    pub fused: VkBool32,
    /// The most events that one frame can report. Any more are dropped and counted.
    pub event_capacity: u32,
    /// On a pool with a `fixed_step`, whether views draw the particles between their last two steps.
    pub interpolate: VkBool32,
    /// A `SpindriftUp`.
    pub up: u32,
    /// A `SpindriftHandedness`.
    pub handedness: u32,
    /// The host's units in a metre. With the two above, it holds for all that the system's functions take and give.
    pub unit: f32,
}
growable!(SpindriftSystemDesc, unit: f32);

impl Default for SpindriftSystemDesc {
    fn default() -> Self {
        Self::new(&SystemDesc::default())
    }
}

impl SpindriftSystemDesc {
    pub(crate) fn new(desc: &SystemDesc) -> Self {
        Self {
            size: size_of::<Self>() as u32,
            source: desc.source.number(),
            capacity: desc.capacity,
            seed: desc.seed,
            prewarm: desc.prewarm,
            integrator: desc.integrator.number(),
            fixed_step: desc.fixed_step.unwrap_or(0.0),
            sort: desc.sort.number(),
            sort_passes: match desc.sort_passes {
                SortPasses::PerFrame(passes) => passes,
                _ => SPINDRIFT_ALL_PASSES,
            },
            sort_by: desc.sort_by.number(),
            sort_direct: desc.sort_direct.into(),
            sort_rewrite: desc.sort_rewrite.into(),
            cell_size: desc.cell_size,
            settle: desc.settle,
            draw: desc.draw.number(),
            alpha_cutoff: desc.alpha_cutoff,
            tile_memory: desc.tile_memory,
            half_resolution: desc.half_resolution.into(),
            fused: desc.fused.into(),
            event_capacity: desc.event_capacity,
            interpolate: desc.interpolate.into(),
            up: desc.up.number(),
            handedness: desc.handedness.number(),
            unit: desc.unit,
        }
    }

    fn convert(&self) -> Result<SystemDesc> {
        let mut desc = SystemDesc::pool(self.capacity);
        desc.source = Choice::from_number(self.source, "source")?;
        desc.seed = self.seed;
        desc.prewarm = self.prewarm;
        desc.integrator = Choice::from_number(self.integrator, "integrator")?;
        desc.fixed_step = Some(self.fixed_step).filter(|&step| step != 0.0);
        desc.sort = Choice::from_number(self.sort, "sort")?;
        desc.sort_passes = match self.sort_passes {
            SPINDRIFT_ALL_PASSES => SortPasses::All,
            passes => SortPasses::PerFrame(passes),
        };
        desc.sort_by = Choice::from_number(self.sort_by, "sort_by")?;
        desc.sort_direct = self.sort_direct != 0;
        desc.sort_rewrite = self.sort_rewrite != 0;
        desc.cell_size = self.cell_size;
        desc.settle = self.settle;
        desc.draw = Choice::from_number(self.draw, "draw")?;
        desc.alpha_cutoff = self.alpha_cutoff;
        desc.tile_memory = self.tile_memory;
        desc.half_resolution = self.half_resolution != 0;
        desc.fused = self.fused != 0;
        desc.event_capacity = self.event_capacity;
        desc.interpolate = self.interpolate != 0;
        desc.up = Choice::from_number(self.up, "up")?;
        desc.handedness = Choice::from_number(self.handedness, "handedness")?;
        desc.unit = self.unit;
        Ok(desc)
    }
}

/// Runs the body of an exported function on a system.
///
/// # Safety
/// `system` must be null, or a live system that no other thread is using.
pub(crate) unsafe fn with(
    system: *mut SpindriftSystem,
    body: impl FnOnce(&mut System) -> Result<()>,
) -> SpindriftStatus {
    guard(|| body(&mut pointer(system, "system")?.as_mut().0))
}

/// Fills in the defaults. `size` is `sizeof *desc`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_system_desc_init(
    desc: *mut SpindriftSystemDesc,
    size: usize,
) -> SpindriftStatus {
    Growable::init(desc, size)
}

/// Allocates a system with no effects.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_system_create(
    context: *const SpindriftContext,
    desc: *const SpindriftSystemDesc,
    system: *mut *mut SpindriftSystem,
) -> SpindriftStatus {
    create(system, "system", || {
        System::new(&borrow(context, "context")?.0, &SpindriftSystemDesc::read(desc)?.convert()?)
            .map(SpindriftSystem)
    })
}

/// Destroys a system, which may be null. While its context lives, frames in flight may still use it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_system_destroy(system: *mut SpindriftSystem) {
    destroy(system);
}

/// Moves the world's origin to a point, given as three floats. That is subtracted from the position of every particle,
/// instance, event and light, and from the fog's height.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_shift_origin(
    system: *mut SpindriftSystem,
    new_origin: *const f32,
) -> SpindriftStatus {
    with(system, |system| system.shift_origin(*borrow(new_origin.cast(), "new_origin")?))
}

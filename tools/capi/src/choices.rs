//! The enums. Structs hold them as `u32`, because C may put any number there.

use spindrift::effect::{Handedness, Integrator, SortBy, Up};
use spindrift::{DepthOrder, Draw, MemoryUse, Output, Priority, Result, Sort, Source};

use crate::arguments::refuse;

/// Where particles live.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftSource {
    /// Full precision, for many effects and instances.
    Pool = 0,
    /// Half precision, for one instance of one emitter.
    Stream = 1,
    /// Nowhere: each is a closed form of its birth and its age. It can seek.
    Stateless = 2,
    /// With the host, which calls `spindrift_feed`.
    Host = 3,
}

/// How forces that depend on position are integrated.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftIntegrator {
    /// Semi-implicit Euler: first order.
    Euler = 0,
    /// Velocity Verlet: second order.
    Verlet = 1,
    /// Runge-Kutta: fourth order.
    Rk4 = 2,
}

/// How particles are ordered.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftSort {
    /// The fastest that gives the right picture.
    Auto = 0,
    /// Not at all, for blending that commutes.
    None = 1,
    /// Batcher's network, a few passes a frame.
    OddEven = 2,
    /// A full bitonic sort each frame.
    Bitonic = 3,
    /// A full radix sort each frame.
    Radix = 4,
}

/// What particles are ordered by.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftSortBy {
    /// Depth along the view axis.
    Depth = 0,
    /// Distance from the eye.
    Distance = 1,
    /// The cell of a grid. It orders the storage.
    Cell = 2,
}

/// How sprites become pixels.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftDraw {
    /// The fastest that gives the right picture.
    Auto = 0,
    /// Two triangles for each.
    Quads = 1,
    /// Point sprites. They need the feature `largePoints`.
    Points = 2,
    /// A compute rasterizer, for heavy overdraw.
    Tiled = 3,
    /// A compute pass sums the small sprites, and quads draw the rest. For many tiny additive ones.
    Splat = 4,
}

/// When a pool is full, births take the place of particles of a lower priority.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftPriority {
    /// Gives way to all others.
    Low = 0,
    /// The default.
    Normal = 1,
    /// Gives way only to critical births.
    High = 2,
    /// Always emits, if need be in the place of other critical particles.
    Critical = 3,
}

/// Which end of the depth range is near.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftDepthOrder {
    /// 0 is near.
    Forward = 0,
    /// 1 is near.
    Reversed = 1,
}

/// Who reads and writes a block of memory.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftMemoryUse {
    /// The GPU alone.
    Device = 0,
    /// The CPU writes it. It must be mapped and `HOST_COHERENT`.
    Upload = 1,
    /// The CPU reads it. It must be mapped and `HOST_COHERENT`, and should be `HOST_CACHED`.
    Readback = 2,
}

/// The host's axis that points up.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftUp {
    /// As in effect files.
    Y = 0,
    /// An effect's x, y and z are the host's x, -z and y.
    Z = 1,
}

/// The handedness of the host's world.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftHandedness {
    /// As in effect files.
    Right = 0,
    /// An effect's z is negated, before `up` is applied.
    Left = 1,
}

/// What particles write into a colour attachment besides the first. Each is blended over what is there by the
/// particle's share of the pixel: its alpha, or if it adds, its brightest channel up to 1.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftOutput {
    /// It is left alone.
    Nothing = 0,
    /// Red and green get the screen position of this point of the particle in the view's last frame, minus
    /// its position now, in UV.
    MotionVectors = 1,
    /// Blends 1 into red, so that red holds how much of the pixel the particles cover.
    Coverage = 2,
}

/// An enum of the library that has numbers in C.
pub(crate) trait Choice: Copy + PartialEq + 'static {
    const NUMBERS: &[(u32, Self)];

    fn from_number(number: u32, name: &str) -> Result<Self> {
        match Self::NUMBERS.iter().find(|pair| pair.0 == number) {
            Some(pair) => Ok(pair.1),
            None => refuse(format!("{name} must be from 0 to {}, not {number}", Self::NUMBERS.len() - 1)),
        }
    }

    fn number(self) -> u32 {
        Self::NUMBERS.iter().find(|pair| pair.1 == self).expect("every choice has a number").0
    }
}

macro_rules! choice {
    ($rust:ident = $c:ident: $($variant:ident)*) => {
        impl Choice for $rust {
            const NUMBERS: &[(u32, Self)] = &[$(($c::$variant as u32, Self::$variant)),*];
        }
    };
}

choice!(Source = SpindriftSource: Pool Stream Stateless Host);
choice!(Integrator = SpindriftIntegrator: Euler Verlet Rk4);
choice!(Sort = SpindriftSort: Auto None OddEven Bitonic Radix);
choice!(SortBy = SpindriftSortBy: Depth Distance Cell);
choice!(Draw = SpindriftDraw: Auto Quads Points Tiled Splat);
choice!(Priority = SpindriftPriority: Low Normal High Critical);
choice!(DepthOrder = SpindriftDepthOrder: Forward Reversed);
choice!(Up = SpindriftUp: Y Z);
choice!(Handedness = SpindriftHandedness: Right Left);
choice!(Output = SpindriftOutput: Nothing MotionVectors Coverage);
choice!(MemoryUse = SpindriftMemoryUse: Device Upload Readback);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_choice_of_the_library_has_a_number() {
        assert_eq!(Source::NUMBERS.len(), Source::ALL.len());
        assert_eq!(Integrator::NUMBERS.len(), Integrator::ALL.len());
        assert_eq!(Sort::NUMBERS.len(), Sort::ALL.len());
        assert_eq!(SortBy::NUMBERS.len(), SortBy::ALL.len());
        assert_eq!(Draw::NUMBERS.len(), Draw::ALL.len());
        assert_eq!(Up::NUMBERS.len(), Up::ALL.len());
        assert_eq!(Handedness::NUMBERS.len(), Handedness::ALL.len());
    }
}

use std::ops::BitOr;

use crate::effect::{Collider, Emitter, Force, Integrator, Solid, Vectors};
use crate::gpu::Constants;
use crate::gpu::constants::*;

/// The code that an effect's motion needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Needs {
    /// Drag, wind, mass, and an emitter's own motion.
    drag: bool,
    /// A bit for each `FORCE_` kind.
    forces: u32,
    /// A bit for each `COLLIDER_` kind.
    colliders: u32,
}

const FORCES: u32 = 1 << FORCE_ATTRACTOR | 1 << FORCE_VORTEX | 1 << FORCE_FIELD;
const CURL: u32 = 1 << FORCE_CURL;
const LENT: u32 = 1 << FORCE_LENT;
const SHAPES: u32 = 1 << COLLIDER_SOLID;
const HEIGHTS: u32 = 1 << COLLIDER_HEIGHTS;
const DISTANCES: u32 = 1 << COLLIDER_DISTANCES;
const DEPTH: u32 = 1 << COLLIDER_DEPTH;

const fn with_drag(forces: u32, colliders: u32) -> Needs {
    Needs { drag: true, forces, colliders }
}

/// Each kind of motion, and what its pipeline can do. An emitter takes the first that will do, so cheap ones come
/// first, and the last does everything.
const KINDS: [(&str, Needs); MOTIONS as usize] = [
    ("falling", Needs { drag: false, forces: 0, colliders: 0 }),
    ("drifting", with_drag(0, 0)),
    ("pushed", with_drag(FORCES, 0)),
    ("swirled", with_drag(FORCES | CURL, 0)),
    ("bouncing", with_drag(0, SHAPES)),
    ("landing", with_drag(0, SHAPES | HEIGHTS)),
    ("scene", with_drag(FORCES | CURL, SHAPES | DEPTH)),
    ("everything", with_drag(FORCES | CURL | LENT, SHAPES | HEIGHTS | DISTANCES | DEPTH)),
];

impl Needs {
    /// The shaders' number for a force, unless it is one of those that are solved exactly.
    pub fn force_kind(force: &Force) -> Option<u32> {
        match force {
            Force::Gravity(_) | Force::Drag(_) | Force::Wind { .. } => None,
            Force::Attractor(_) => Some(FORCE_ATTRACTOR),
            Force::Vortex(_) => Some(FORCE_VORTEX),
            Force::Field(field) => Some(match field.vectors {
                Vectors::Turbulence | Vectors::Grid(_) => FORCE_FIELD,
                Vectors::Curl => FORCE_CURL,
                Vectors::Image(_) => FORCE_LENT,
            }),
            Force::Qualified(qualified) => Self::force_kind(&qualified.force),
        }
    }

    /// The shaders' number for a collider.
    pub fn collider_kind(solid: &Solid) -> u32 {
        match solid {
            Solid::Plane { .. } | Solid::Sphere { .. } | Solid::Box { .. } => COLLIDER_SOLID,
            Solid::Heightfield { .. } => COLLIDER_HEIGHTS,
            Solid::Sdf { .. } => COLLIDER_DISTANCES,
            Solid::Depth { .. } => COLLIDER_DEPTH,
        }
    }

    /// Those of some forces and colliders.
    pub fn of_surroundings<'a>(
        forces: impl Iterator<Item = &'a Force> + Clone,
        colliders: impl Iterator<Item = &'a Collider>,
    ) -> Self {
        let bits = |all: u32, kind: u32| all | 1 << kind;
        Self {
            drag: forces.clone().any(Force::drags),
            forces: forces.filter_map(Self::force_kind).fold(0, bits),
            colliders: colliders.map(|collider| Self::collider_kind(&collider.solid)).fold(0, bits),
        }
    }

    /// Those of an emitter's births.
    pub fn of_births(emitter: &Emitter) -> Self {
        Self { drag: emitter.moves() || emitter.inherit_velocity != 0.0, ..Self::default() }
    }

    /// The cheapest kind that meets them.
    pub fn kind(self) -> MotionKind {
        let index = KINDS.iter().position(|&(_, offered)| offered | self == offered);
        MotionKind(index.unwrap_or(KINDS.len() - 1) as u8)
    }
}

impl BitOr for Needs {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self {
            drag: self.drag || other.drag,
            forces: self.forces | other.forces,
            colliders: self.colliders | other.colliders,
        }
    }
}

/// What it takes to move an emitter's particles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MotionKind(u8);

impl MotionKind {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..MOTIONS as u8).map(Self)
    }

    pub fn index(self) -> u32 {
        self.0.into()
    }

    pub fn name(self) -> &'static str {
        KINDS[usize::from(self.0)].0
    }

    fn offered(self) -> Needs {
        KINDS[usize::from(self.0)].1
    }

    /// The kind for particles of this one that also feel an effect of the other.
    pub fn join(self, other: Self) -> Self {
        (self.offered() | other.offered()).kind()
    }

    /// The kind of the pass that takes over when a collider blocks its step. That is rare, so two kinds serve all.
    pub fn of_contact(self) -> Option<Self> {
        let Needs { forces, colliders, .. } = self.offered();
        let least = if forces == 0 { with_drag(0, SHAPES | HEIGHTS) } else { KINDS[KINDS.len() - 1].1 };
        (colliders != 0).then(|| least.kind())
    }

    pub fn constants(self, integrator: Integrator) -> Constants {
        let Needs { drag, forces, colliders } = self.offered();
        let integrator = match integrator {
            Integrator::Verlet if forces != 0 => INTEGRATOR_VERLET,
            Integrator::Rk4 if forces != 0 => INTEGRATOR_RK4,
            _ => INTEGRATOR_EULER,
        };
        Constants::default()
            .with("INTEGRATOR", integrator)
            .with("HAS_DRAG", drag)
            .with("HAS_OWN_MOTION", drag)
            .with("FORCE_KINDS", forces)
            .with("COLLIDER_KINDS", colliders)
            .tagged(self.name())
    }
}

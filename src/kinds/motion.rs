use std::ops::BitOr;

use crate::effect::{Collider, Emitter, Force, Integrator, Solid, Source, Vectors};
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
    /// Following, curves over life, variation, brakes, limits and orbits. On a stream, also births with a style.
    guides: bool,
}

const FORCES: u32 = 1 << FORCE_ATTRACTOR | 1 << FORCE_VORTEX | 1 << FORCE_FIELD;
const CURL: u32 = 1 << FORCE_CURL;
const LENT: u32 = 1 << FORCE_LENT;
const SHAPES: u32 = 1 << COLLIDER_SOLID;
const HEIGHTS: u32 = 1 << COLLIDER_HEIGHTS;
const DISTANCES: u32 = 1 << COLLIDER_DISTANCES;
const DEPTH: u32 = 1 << COLLIDER_DEPTH;

const fn with_drag(forces: u32, colliders: u32) -> Needs {
    Needs { drag: true, forces, colliders, guides: false }
}

const fn guided(needs: Needs) -> Needs {
    Needs { guides: true, ..needs }
}

const SWIRLED: Needs = with_drag(FORCES | CURL, 0);
const LANDING: Needs = with_drag(0, SHAPES | HEIGHTS);
const EVERYTHING: Needs = with_drag(FORCES | CURL | LENT, SHAPES | HEIGHTS | DISTANCES | DEPTH);

/// Each kind of motion, and what its pipeline can do. An emitter takes the first that will do, so cheap ones come
/// first, and the last does everything.
const KINDS: [(&str, Needs); MOTION_FROZEN as usize] = [
    ("falling", Needs { drag: false, forces: 0, colliders: 0, guides: false }),
    ("drifting", with_drag(0, 0)),
    ("pushed", with_drag(FORCES, 0)),
    ("swirled", SWIRLED),
    ("bouncing", with_drag(0, SHAPES)),
    ("landing", LANDING),
    ("scene", with_drag(FORCES | CURL, SHAPES | DEPTH)),
    ("everything", EVERYTHING),
    ("guided", guided(with_drag(0, 0))),
    ("guided-swirled", guided(SWIRLED)),
    ("guided-landing", guided(LANDING)),
    ("guided-everything", guided(EVERYTHING)),
];

impl Needs {
    /// The shaders' number for a force.
    pub fn force_kind(force: &Force) -> u32 {
        match force {
            Force::Gravity(_) | Force::Drag(_) | Force::Wind { .. } => FORCE_UNIFORM,
            Force::Brake(_) => FORCE_BRAKE,
            Force::Limit(_) => FORCE_LIMIT,
            Force::Orbit(_) => FORCE_ORBIT,
            Force::Attractor(_) => FORCE_ATTRACTOR,
            Force::Vortex(_) => FORCE_VORTEX,
            Force::Field(field) => match field.vectors {
                Vectors::Turbulence | Vectors::Grid(_) => FORCE_FIELD,
                Vectors::Curl => FORCE_CURL,
                Vectors::Image(_) => FORCE_LENT,
            },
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

    /// What some forces and colliders need.
    pub fn of_surroundings<'a>(
        forces: impl Iterator<Item = &'a Force> + Clone,
        colliders: impl Iterator<Item = &'a Collider>,
    ) -> Self {
        let bits = |all: u32, kind: u32| all | 1 << kind;
        Self {
            drag: forces.clone().any(Force::drags),
            guides: forces.clone().any(Force::is_guided),
            forces: forces.map(Self::force_kind).filter(|&kind| kind < FORCE_UNIFORM).fold(0, bits),
            colliders: colliders.map(|collider| Self::collider_kind(&collider.solid)).fold(0, bits),
        }
    }

    /// What an emitter's own keys need. A stream gives birth in the kernel that moves its particles.
    pub fn of_emitter(emitter: &Emitter, source: Source) -> Self {
        Self {
            drag: emitter.moves() || emitter.rotation != [0.0; 3] || emitter.inherit_velocity != 0.0,
            guides: match source {
                Source::Pool => emitter.is_guided(),
                Source::Stream => emitter.is_guided() || emitter.has_style(),
                // These have no instances that move.
                Source::Stateless | Source::Host => false,
            },
            ..Self::default()
        }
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
            guides: self.guides || other.guides,
        }
    }
}

/// What it takes to move an emitter's particles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MotionKind(u8);

impl MotionKind {
    /// The kind of a pool's particles while their instance's clock stands. It has no pipeline, and is not among `all`.
    pub const FROZEN: Self = Self(MOTION_FROZEN as u8);
    /// The kind of the lists of a pool's watched particles, whatever moves them. Nor is this among `all`.
    pub const WATCHED: Self = Self(MOTION_WATCHED as u8);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..KINDS.len() as u8).map(Self)
    }

    pub fn is_guided(self) -> bool {
        self.offered().guides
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

    /// The kind of the pass that takes over when a collider blocks its step. That is rare, so a few kinds serve all.
    pub fn of_contact(self) -> Option<Self> {
        let Needs { forces, colliders, guides, .. } = self.offered();
        let least = if forces == 0 { LANDING } else { EVERYTHING };
        (colliders != 0).then(|| Needs { guides, ..least }.kind())
    }

    /// The name of the shader variant for this kind: `plain`, with `_guided` appended if it is guided.
    pub fn variant(self, plain: &str) -> String {
        if self.is_guided() { format!("{plain}_guided") } else { plain.to_owned() }
    }

    pub fn constants(self, integrator: Integrator) -> Constants {
        let Needs { drag, forces, colliders, .. } = self.offered();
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

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct MotionSet(u16);

impl MotionSet {
    pub fn insert(&mut self, motion: MotionKind) {
        self.0 |= 1 << motion.0;
    }

    pub fn contains(self, motion: MotionKind) -> bool {
        self.0 >> motion.0 & 1 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// In rising order.
    pub fn iter(self) -> impl Iterator<Item = MotionKind> + Clone {
        (0..KINDS.len() as u8).map(MotionKind).filter(move |&motion| self.contains(motion))
    }
}

impl FromIterator<MotionKind> for MotionSet {
    fn from_iter<I: IntoIterator<Item = MotionKind>>(motions: I) -> Self {
        Self(motions.into_iter().fold(0, |bits, motion| bits | 1 << motion.0))
    }
}

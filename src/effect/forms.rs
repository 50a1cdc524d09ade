//! What a particle can be drawn as, besides a sprite: a trail, a point of a ribbon, or a mesh.

use super::keys::limits::{HUGE, Limits, POSITIVE, TINY};
use super::keys::{Blank, table};
use super::values::constant;
use super::{Aspect, Blend, Emitter, Facing, Keyframe, Lighting, Sprite, SystemDesc};
use crate::assets::Mesh;

table! {
    /// A strip behind each particle, along the way that it has come.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Trail {
        /// How far back it reaches.
        seconds: f32, 1e-3..=HUGE;
        /// The places that it remembers, evenly in time.
        points: u32 = 16, 2..=64;
        /// Its full width in metres, from head to tail. By default the particle's size.
        width: Option<Vec<Keyframe<f32>>> = None, POSITIVE;
        /// From head to tail, in place of the particle's `color` and `emissive`.
        color: Option<Vec<Keyframe<[f32; 4]>>> = None, Limits::Color;
        /// Its picture, with the top at the head. By default a square for a square particle, and otherwise a disc.
        sprite: Option<Sprite> = None;
    }

    /// Triangles that each particle is drawn as: an emitter's `mesh`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Model {
        /// In metres at a `size` of 1, with +Y up and +Z forward.
        mesh as "file": Mesh;
        /// Whether it hides what is behind it, and writes depth. If not, it takes the emitter's `blend`.
        opaque: bool = true;
    }
}

impl Trail {
    /// One that reaches back so many seconds.
    pub fn new(seconds: f32) -> Self {
        Self { seconds, ..Self::blank() }
    }

    /// The seconds between two of its points.
    pub(crate) fn interval(&self) -> f32 {
        self.seconds / (self.points - 1) as f32
    }

    /// With one more for the joint at its head. A view that interpolates draws it as it was up to a step ago.
    pub(crate) fn stored_points(&self, system: &SystemDesc) -> u32 {
        let step = system.fixed_step.filter(|_| system.interpolate).unwrap_or(0.0);
        self.points + 1 + ((step / self.interval()) as u32).min(60)
    }
}

impl Model {
    /// An opaque one.
    pub fn new(mesh: Mesh) -> Self {
        Self { mesh, ..Self::blank() }
    }
}

impl Blank for Mesh {
    fn blank() -> Self {
        Self::new(&[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], &[], &[[0, 1, 2]]).expect("it is a triangle")
    }
}

impl Emitter {
    /// How its mesh is blended, unless that is opaque.
    pub(crate) fn mesh_blend(&self) -> Option<Blend> {
        self.mesh.as_ref().filter(|model| !model.opaque).map(|_| self.blend)
    }

    /// An emitter that never gives birth, and has the looks of this one's trails.
    pub(crate) fn looks_of_trail(&self) -> Option<Self> {
        let trail = self.trail.as_ref()?;
        let own = if self.sprite == Sprite::Square { Sprite::Square } else { Sprite::Disc };
        let sprite = trail.sprite.clone().unwrap_or(own);
        let has_normals = sprite.sheet().is_some_and(|sheet| sheet.normal_map.is_some());
        let mut looks = Self {
            trail: Some(trail.clone()),
            lighting: match self.lighting {
                Lighting::NormalMap if !has_normals => Lighting::Sphere,
                lighting => lighting,
            },
            sprite,
            facing: Facing::Camera,
            aspect: Aspect::Ratio(1.0.into()),
            opacity: self.opacity.clone(),
            tint: self.tint.clone(),
            soft: self.soft,
            near_fade: self.near_fade,
            blend: self.blend,
            sort_offset: self.sort_offset,
            mask: self.mask.clone(),
            erosion: self.erosion.clone(),
            ramp: self.ramp.clone(),
            life: 0.0.into(),
            color: constant([1.0; 4]),
            ..Self::blank()
        };
        if let Some(width) = looks.trail.as_mut().and_then(|trail| trail.width.as_mut()) {
            // How it is lit goes by its size.
            let widest = width.iter().map(|key| key.value).fold(TINY, f32::max);
            width.iter_mut().for_each(|key| key.value /= widest);
            looks.size = widest.into();
        } else {
            looks.size = self.size;
            looks.size_over_life.clone_from(&self.size_over_life);
            looks.size_by_speed.clone_from(&self.size_by_speed);
        }
        if trail.color.is_none() {
            looks.color.clone_from(&self.color);
            looks.emissive.clone_from(&self.emissive);
        }
        Some(looks)
    }
}

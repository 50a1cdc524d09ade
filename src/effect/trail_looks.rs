//! The looks of a trail, from its own keys and its emitter's.

use super::keys::Blank;
use super::keys::limits::TINY;
use super::values::constant;
use super::{Aspect, Emitter, Facing, Lighting, Sheet, Sprite};

impl Emitter {
    /// An emitter that never gives birth, and has the looks of this one's trails.
    pub(crate) fn looks_of_trail(&self) -> Option<Self> {
        let trail = self.trail.as_ref()?;
        let own = if self.sprite == Sprite::Square { Sprite::Square } else { Sprite::Disc };
        let sprite = trail.sprite.clone().unwrap_or(own);
        let has_normals = sprite.sheet().is_some_and(Sheet::has_normals);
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

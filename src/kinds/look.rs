use crate::effect::{Emitter, Facing, Keyframe, Lighting, Source, Sprite, departs_from_one};
use crate::gpu::constants::*;
use crate::gpu::{Constants, Hooked};

/// In metres. A lamp's light changes over about one, so a smaller sprite than this is lit once, at its centre.
const WIDEST_LIT_AS_A_WHOLE: f32 = 0.5;

/// What it takes to draw an emitter. Each kind can also draw all before it, so a draw of several takes the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub(crate) enum LookKind {
    /// Upright squares of one colour.
    Flat = LOOK_FLAT as u8,
    /// Curves over life.
    Fading = LOOK_FADING as u8,
    /// Discs.
    Round = LOOK_ROUND as u8,
    /// Angles; light for a whole sprite, emissive colour, and the fade near the camera.
    Turned = LOOK_TURNED as u8,
    /// Streaks, and so sprites that are not all at one depth.
    Stretched = LOOK_STRETCHED as u8,
    /// Any shape and facing, and the other keys that cost only the making of a sprite.
    Posed = LOOK_POSED as u8,
    /// Images and softness.
    Textured = LOOK_TEXTURED as u8,
    /// Light at each pixel.
    Lit = LOOK_LIT as u8,
    /// Masks, erosion, ramps, volumes, scrolling and the nearest filter.
    Layered = LOOK_LAYERED as u8,
    /// The host's images, read in place.
    Lent = LOOK_LENT as u8,
}

/// What an emitter's particles are drawn as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Sprite,
    Ribbon,
    Mesh,
    /// It has no particles, and stands for the trails of another's.
    Trail,
}

impl Form {
    pub fn of(emitter: &Emitter) -> Self {
        match emitter.mesh {
            Some(_) => Self::Mesh,
            None if emitter.ribbon => Self::Ribbon,
            None => Self::Sprite,
        }
    }
}

fn is_posed(emitter: &Emitter) -> bool {
    emitter.facing != Facing::Camera
        || emitter.inherits_color()
        || emitter.aspects() != 1.0.into()
        || emitter.pivot != [0.0; 2]
        || emitter.flip != [0.0; 2]
        || emitter.sort_offset != 0.0
        || !emitter.tint.is_empty()
        || [&emitter.aspect_over_life, &emitter.spin_over_life, &emitter.size_by_speed]
            .into_iter()
            .any(|curve| departs_from_one(curve))
}

/// About the longest that its sprites get, in an instance of full size.
fn longest_sprite(emitter: &Emitter) -> f32 {
    let most = |curve: &[Keyframe<f32>]| curve.iter().map(|key| key.value).fold(0.0, f32::max);
    let width = emitter.size.max * most(&emitter.size_over_life) * most(&emitter.size_by_speed);
    let aspect = emitter.aspects().max * most(&emitter.aspect_over_life);
    width * aspect.max(1.0) + emitter.speed.max.abs().max(emitter.speed.min.abs()) * emitter.stretch
}

impl LookKind {
    /// The cheapest kind that draws an emitter. It is never `Lent`; `Library::look_of` decides that. Without room for
    /// details, `tint` and `velocity` lighting are worked out once for a sprite, however large.
    pub fn of(emitter: &Emitter, source: Source, has_room_for_details: bool) -> Self {
        // The host may give a sprite that it feeds any size and angle.
        let is_fed = source == Source::Host;
        let is_lit_at_pixels = match emitter.lighting {
            Lighting::None => false,
            Lighting::Sphere | Lighting::NormalMap => true,
            Lighting::Tint | Lighting::Velocity => {
                has_room_for_details && (is_fed || longest_sprite(emitter) > WIDEST_LIT_AS_A_WHOLE)
            }
        };
        let turns = is_fed || emitter.angle != 0.0.into() || emitter.spin != 0.0.into();
        let is_tinted = emitter.lighting != Lighting::None
            || emitter.near_fade.is_some()
            || emitter.emissive.iter().any(|key| key.value != [0.0; 3]);
        let keyframes = [emitter.color.len(), emitter.opacity.len(), emitter.size_over_life.len()];
        match emitter.sprite {
            _ if emitter.layer_key().is_some() => Self::Layered,
            _ if is_lit_at_pixels => Self::Lit,
            Sprite::Sheet(_) => Self::Textured,
            _ if emitter.soft > 0.0 => Self::Textured,
            _ if is_posed(emitter) => Self::Posed,
            _ if emitter.stretch != 0.0 => Self::Stretched,
            _ if turns || is_tinted => Self::Turned,
            Sprite::Disc => Self::Round,
            _ if keyframes != [1; 3] => Self::Fading,
            _ => Self::Flat,
        }
    }

    /// Whether the sprites of an emitter of this kind have the record that images, layers and light at each pixel need.
    pub fn has_detail(self, emitter: &Emitter) -> bool {
        self > Self::Textured || emitter.sprite.sheet().is_some()
    }

    /// The size of that record.
    pub fn detail_bytes(hooked: &Hooked) -> u32 {
        if hooked.shade() { HOOKED_DETAIL_BYTES } else { DETAIL_BYTES }
    }

    /// The first of `rungs` that can draw this kind. A stage that cannot tell two kinds apart has one rung for both.
    pub fn among(self, rungs: &[Self]) -> Self {
        rungs.iter().copied().find(|&rung| rung >= self).unwrap_or(self)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Flat => "flat",
            Self::Fading => "fading",
            Self::Round => "round",
            Self::Turned => "turned",
            Self::Stretched => "stretched",
            Self::Posed => "posed",
            Self::Textured => "textured",
            Self::Lit => "lit",
            Self::Layered => "layered",
            Self::Lent => "lent",
        }
    }

    pub fn constants(self) -> Constants {
        Constants::default().with("LOOK", self as u32).tagged(self.name())
    }
}

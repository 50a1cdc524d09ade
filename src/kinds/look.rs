use crate::effect::{Emitter, Lighting, Sprite};
use crate::gpu::Constants;
use crate::gpu::constants::{
    LOOK_FADING, LOOK_FLAT, LOOK_LENT, LOOK_LIT, LOOK_ROUND, LOOK_TEXTURED, LOOK_TURNED,
};

/// What it takes to draw an emitter. Each kind can also draw all before it, so a draw of several takes the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u32)]
pub(crate) enum LookKind {
    /// Upright squares of one colour.
    Flat = LOOK_FLAT,
    /// Curves over life.
    Fading = LOOK_FADING,
    /// Discs.
    Round = LOOK_ROUND,
    /// Angles and stretch; light for a whole sprite, emissive colour, and the fade near the camera.
    Turned = LOOK_TURNED,
    /// Images and softness.
    Textured = LOOK_TEXTURED,
    /// Light at each pixel.
    Lit = LOOK_LIT,
    /// The host's images, read in place.
    Lent = LOOK_LENT,
}

impl LookKind {
    /// An image of the host's counts as one that has been copied.
    pub fn of(emitter: &Emitter) -> Self {
        let turns = emitter.angle != 0.0.into() || emitter.spin != 0.0.into() || emitter.stretch != 0.0;
        let is_tinted = emitter.lighting != Lighting::None
            || emitter.near_fade.is_some()
            || emitter.emissive.iter().any(|key| key.value != [0.0; 3]);
        let keyframes = [emitter.color.len(), emitter.opacity.len(), emitter.size_over_life.len()];
        match emitter.sprite {
            _ if matches!(emitter.lighting, Lighting::Sphere | Lighting::NormalMap) => Self::Lit,
            Sprite::Sheet(_) => Self::Textured,
            _ if emitter.soft > 0.0 => Self::Textured,
            _ if turns || is_tinted => Self::Turned,
            Sprite::Disc => Self::Round,
            _ if keyframes != [1; 3] => Self::Fading,
            Sprite::Square => Self::Flat,
        }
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
            Self::Textured => "textured",
            Self::Lit => "lit",
            Self::Lent => "lent",
        }
    }

    pub fn constants(self) -> Constants {
        Constants::default().with("LOOK", self as u32).tagged(self.name())
    }
}

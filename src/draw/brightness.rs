//! How bright an emitter's sprites can make a pixel. That tells the tiled path when nothing behind could show, and
//! `auto` whether a target would clip them.

use crate::effect::{Blend, Emitter, Lighting};

/// Stands for any brightness: the largest number of half precision, in which sprites carry their colour.
pub(super) const BRIGHTEST: f32 = 65504.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Brightness {
    /// The part that the lights multiply, and the rest.
    lit: f32,
    own: f32,
}

fn most<'a, const N: usize>(colors: impl Iterator<Item = &'a [f32; N]>) -> Option<f32> {
    colors.flat_map(|color| &color[..3]).copied().reduce(f32::max)
}

impl Brightness {
    pub fn of(emitter: &Emitter) -> Self {
        // There is no end to what can add up, and a parent may have any colour.
        if emitter.blend == Blend::Add || emitter.inherits_color() {
            return Self { lit: 0.0, own: BRIGHTEST };
        }
        let images = emitter.sheets().map(|sheet| sheet.bitmap().map_or(BRIGHTEST, |bitmap| bitmap.peak()));
        let texel = most(emitter.ramp.iter().flatten().map(|key| &key.value)).unwrap_or(images.product());
        let factor = texel * most(emitter.tint.iter()).unwrap_or(1.0);
        let color = factor * most(emitter.color.iter().map(|key| &key.value)).unwrap_or(0.0);
        let emissive = factor * most(emitter.emissive.iter().map(|key| &key.value)).unwrap_or(0.0);
        match emitter.lighting {
            Lighting::None => Self { lit: 0.0, own: color + emissive },
            _ => Self { lit: color, own: emissive },
        }
    }

    pub fn under(self, light: f32) -> f32 {
        (self.lit * light + self.own).min(BRIGHTEST)
    }
}

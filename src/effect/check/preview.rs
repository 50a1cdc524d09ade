//! What makes a preview wrong.

use super::at::{At, Checked};
use super::limits::{ABOVE_ZERO, ANY, BRIGHTEST, HUGE};
use super::surroundings::check_solid;
use crate::effect::{Preview, Solid};

impl Preview {
    pub(crate) fn check(&self) -> Checked {
        let at = At("preview".to_owned());
        at.numbers("eye", &self.eye, ANY)?;
        at.numbers("look_at", &self.look_at, ANY)?;
        let apart = self.eye.iter().zip(self.look_at).any(|(eye, target)| (eye - target).abs() > 1e-6);
        at.ensure("look_at", apart, "must not be where the eye is")?;
        at.number("fov", self.fov, 0.01..=179.0)?;
        at.numbers("ortho_height", self.ortho_height.as_slice(), 1e-6..=HUGE)?;
        at.each("solid", &self.solids, |at, solid| {
            at.ensure(
                "type",
                !matches!(solid.solid, Solid::Depth { .. }),
                "depth is no shape that can be drawn",
            )?;
            at.numbers("rotation", &solid.rotation, ANY)?;
            at.numbers("color", &solid.color, 0.0..=BRIGHTEST)?;
            check_solid(at, &solid.solid)
        })?;
        at.number("exposure", self.exposure, ABOVE_ZERO)?;
        at.numbers("background", &self.background, 0.0..=BRIGHTEST)
    }
}

//! What makes a preview wrong.

use super::at::{At, Checked};
use super::surroundings::check_solid;
use crate::effect::keys::check_keys;
use crate::effect::{Preview, PreviewMotion, Solid, Source, SystemDesc};

impl Preview {
    pub(crate) fn check(&self, system: &SystemDesc) -> Checked {
        let at = At("preview".to_owned());
        check_keys(&at, self)?;
        let apart = self.eye.iter().zip(self.look_at).any(|(eye, target)| (eye - target).abs() > 1e-6);
        at.ensure("look_at", apart, "must not be where the eye is")?;
        at.ensure(
            "motion",
            self.motion == PreviewMotion::default() || system.source != Source::Stateless,
            "an instance of source = \"stateless\" cannot move",
        )?;
        at.each("solid", &self.solids, |at, solid| {
            let is_depth = matches!(solid.solid, Solid::Depth { .. });
            at.ensure("type", !is_depth, "depth is no shape that can be drawn")?;
            check_solid(at, &solid.solid)
        })
    }
}

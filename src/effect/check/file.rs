//! What makes a whole file wrong, and its preview.

use super::at::{At, Checked};
use super::surroundings::check_solid;
use crate::effect::keys::check_keys;
use crate::effect::{EffectFile, Preview, PreviewMotion, Solid, Source, SystemDesc};

impl EffectFile {
    pub(in crate::effect) fn check(&self, at: &At) -> Checked {
        self.system.check_in(at)?;
        self.effect.check_in(at, &self.system)?;
        self.lights.check_in(at)?;
        self.fog.iter().try_for_each(|fog| check_keys(&at.key("fog"), fog))?;
        check_preview(&at.key("preview"), &self.preview, &self.system)
    }

    /// The part of that which looks at one key at a time.
    pub(in crate::effect) fn check_limits(&self, at: &At) -> Checked {
        check_keys(&at.key("system"), &self.system)?;
        check_keys(at, &self.effect)?;
        check_keys(&at.key("lights"), &self.lights)?;
        self.fog.iter().try_for_each(|fog| check_keys(&at.key("fog"), fog))?;
        check_keys(&at.key("preview"), &self.preview)
    }
}

fn check_preview(at: &At, preview: &Preview, system: &SystemDesc) -> Checked {
    check_keys(at, preview)?;
    let apart = preview.eye.iter().zip(preview.look_at).any(|(eye, target)| (eye - target).abs() > 1e-6);
    at.ensure("look_at", apart, "must not be where the eye is")?;
    at.ensure(
        "motion",
        preview.motion == PreviewMotion::default() || system.source != Source::Stateless,
        "an instance of source = \"stateless\" cannot move",
    )?;
    at.each("solid", &preview.solids, |at, solid| {
        let is_depth = matches!(solid.solid, Solid::Depth { .. });
        at.ensure("type", !is_depth, "depth is no shape that can be drawn")?;
        check_solid(at, &solid.solid)
    })
}

//! What makes an effect or its settings wrong, whether it came from a file or from code.

mod at;
mod emitter;
pub(super) mod limits;
#[cfg(feature = "toml")]
mod preview;
mod settings;
mod surroundings;

use super::{Effect, Solid, Source, SystemDesc};
use crate::EffectError;
use at::{At, Checked};
use emitter::{check_emitter, check_path};
use surroundings::{check_collider, check_emitters, check_force};

impl Effect {
    /// Finds values out of range, and what a system with these settings cannot play.
    pub fn check(&self, system: &SystemDesc) -> Result<(), EffectError> {
        let at = At(String::new());
        at.each("emitter", &self.emitters, |at, emitter| {
            check_emitter(at, emitter, system.source)?;
            check_path(at, emitter, system)
        })?;
        at.each("force", &self.forces, check_force)?;
        at.each("collider", &self.colliders, |at, collider| {
            let reads_depth = matches!(collider.solid, Solid::Depth { .. });
            at.ensure("type", !(reads_depth && system.fused), "fused takes no collider of type \"depth\"")?;
            check_collider(at, collider)
        })?;
        if system.source == Source::Host {
            let message = "host-fed sprites are moved by the host alone";
            at.ensure("force", self.forces.is_empty(), message)?;
            at.ensure("collider", self.colliders.is_empty(), message)?;
        }
        if system.source == Source::Stateless {
            check_closed_form(&at, self)?;
        }
        if let Some(message) = self.prewarm_problem(system, system.prewarm) {
            return Err(EffectError::new("system.prewarm", message));
        }

        let names: Vec<_> =
            self.emitters.iter().enumerate().map(|(index, emitter)| emitter.name_at(index)).collect();
        for (index, name) in names.iter().enumerate() {
            let message = format_args!("an earlier emitter is also called {name:?}");
            at.key("emitter").key(index).ensure("name", !names[..index].contains(name), message)?;
        }
        at.each("force", &self.forces, |at, force| check_emitters(at, force.emitters(), &names))?;
        at.each("collider", &self.colliders, |at, collider| {
            check_emitters(at, collider.emitters.as_deref(), &names)
        })?;
        at.ensure(
            "emitter.1",
            system.source != Source::Stream || self.emitters.len() <= 1,
            "source = \"stream\" takes one emitter; use source = \"pool\" for more",
        )
    }
}

/// A stateless source computes each particle from its age, which rules out colliders and most forces.
fn check_closed_form(at: &At, effect: &Effect) -> Checked {
    let message = |list: &str, name: &str| {
        format!("a {list} of type \"{name}\" has no closed form, which source = \"stateless\" needs")
    };
    at.each("force", &effect.forces, |at, force| {
        at.ensure("type", force.is_steady(), message("force", force.name()))
    })?;
    at.each("collider", &effect.colliders, |at, collider| {
        at.ensure("type", false, message("collider", collider.solid.name()))
    })
}

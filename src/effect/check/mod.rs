//! What makes an effect or its settings wrong, whether it came from a file or from code.

pub(super) mod at;
mod emitter;
mod family;
#[cfg(feature = "toml")]
mod file;
mod forms;
mod looks;
mod settings;
mod sources;
mod surroundings;
mod values;

use super::keys::check_keys;
use super::{Effect, Solid, SystemDesc};
use crate::EffectError;
use at::{At, Checked};
use emitter::check_emitter;
use family::{check_child, check_lines};
use forms::check_forms;
use looks::{check_looks, check_path};
use sources::check_source;
use surroundings::{check_emitters, check_force, check_solid};

impl Effect {
    /// Finds values out of range, and what a system with these settings cannot play.
    pub fn check(&self, system: &SystemDesc) -> Result<(), EffectError> {
        self.check_in(&At::default(), system)
    }

    /// `at` is the top of its file.
    fn check_in(&self, at: &At, system: &SystemDesc) -> Checked {
        check_keys(at, self)?;
        at.each("emitter", &self.emitters, |at, emitter| {
            check_child(at, emitter)?;
            check_emitter(at, emitter)?;
            check_forms(at, emitter, system)?;
            check_looks(at, emitter)?;
            check_path(at, emitter, system)
        })?;
        at.each("force", &self.forces, check_force)?;
        at.each("collider", &self.colliders, |at, collider| {
            let reads_depth = matches!(collider.solid, Solid::Depth { .. });
            at.ensure("type", !(reads_depth && system.fused), "fused takes no collider of type \"depth\"")?;
            check_solid(at, &collider.solid)
        })?;
        check_source(at, self, system)?;

        let names: Vec<_> =
            self.emitters.iter().enumerate().map(|(index, emitter)| emitter.name_at(index)).collect();
        for (index, name) in names.iter().enumerate() {
            let message = format_args!("an earlier emitter is also called {name:?}");
            at.key("emitter").key(index).ensure("name", !names[..index].contains(name), message)?;
        }
        check_lines(at, self, &names)?;
        if let Some(message) = self.prewarm_problem(system, system.prewarm) {
            at.ensure("system.prewarm", false, message)?;
        }
        at.each("force", &self.forces, |at, force| check_emitters(at, force.emitters(), &names))?;
        at.each("collider", &self.colliders, |at, collider| {
            check_emitters(at, collider.emitters.as_deref(), &names)
        })
    }
}

//! Which of an effect's forces and colliders act on which of its emitters.

use crate::effect::Effect;
use crate::kinds::Needs;

/// Whether a force or a collider that names these emitters, or none, acts on the one with this name.
fn acts_on(named: Option<&[String]>, name: &String) -> bool {
    named.is_none_or(|named| named.contains(name))
}

/// Forces and colliders, by their indices in the effect.
#[derive(Default, PartialEq)]
pub(crate) struct Influences {
    /// Gravity, drag and wind that are the same for all particles, which add up in the spawner.
    pub steady: Vec<usize>,
    /// These take a row of a table each.
    pub forces: Vec<usize>,
    pub colliders: Vec<usize>,
}

impl Influences {
    fn of(effect: &Effect, wanted: impl Fn(Option<&[String]>) -> bool) -> Self {
        let Effect { forces, colliders, .. } = effect;
        let chosen = (0..forces.len()).filter(|&index| wanted(forces[index].emitters()));
        let (steady, forces) = chosen.partition(|&index| forces[index].is_steady());
        let colliders =
            (0..colliders.len()).filter(|&index| wanted(colliders[index].emitters.as_deref())).collect();
        Self { steady, forces, colliders }
    }

    /// `effect` is the one that they were chosen from.
    pub(super) fn needs(&self, effect: &Effect) -> Needs {
        let forces = self.steady.iter().chain(&self.forces).map(|&index| &effect.forces[index]);
        Needs::of_surroundings(forces, self.colliders.iter().map(|&index| &effect.colliders[index]))
    }
}

/// An effect's influences, for one way of playing it.
#[derive(Default)]
pub(crate) struct Arrangement {
    /// What acts on all of the system's particles.
    pub on_all: Influences,
    /// What acts on its own emitters besides. Those that feel the same share a group, so most effects have one.
    pub groups: Vec<Influences>,
    pub group_of_emitter: Vec<usize>,
}

impl Arrangement {
    /// What names its emitters never acts on another effect's.
    pub(super) fn new(effect: &Effect, acts_on_all: bool) -> Self {
        let reaches_all = |named: Option<&[String]>| acts_on_all && named.is_none();
        let mut arrangement = Self { on_all: Influences::of(effect, reaches_all), ..Self::default() };
        for (index, emitter) in effect.emitters.iter().enumerate() {
            let name = emitter.name_at(index);
            let group = Influences::of(effect, |named| !reaches_all(named) && acts_on(named, &name));
            let known = arrangement.groups.iter().position(|known| *known == group);
            arrangement.group_of_emitter.push(known.unwrap_or(arrangement.groups.len()));
            if known.is_none() {
                arrangement.groups.push(group);
            }
        }
        arrangement
    }
}

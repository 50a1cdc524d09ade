//! A distance field that will stop nothing.

use glam::{UVec3, Vec3};

use crate::EffectError;
use crate::effect::{Collider, Effect, Solid};

pub(super) fn warn(effect: &Effect) -> impl Iterator<Item = EffectError> {
    effect.colliders.iter().enumerate().filter_map(|(index, collider)| {
        Some(EffectError::new(format!("collider.{index}.file"), of_field(effect, collider)?))
    })
}

/// Between two cells, an unsigned field need not come nearer to zero than half a cell.
fn of_field(effect: &Effect, collider: &Collider) -> Option<String> {
    let Solid::Sdf { distances, min, max } = &collider.solid else { return None };
    if distances.cells().iter().any(|&distance| distance < 0.0) {
        return None;
    }
    let cell =
        ((Vec3::from(*max) - Vec3::from(*min)) / UVec3::from(distances.size()).as_vec3()).max_element();
    let passing: Vec<String> = (effect.emitters.iter().enumerate())
        .filter(|(_, emitter)| emitter.collision_radius < cell)
        .map(|(index, emitter)| emitter.name_at(index))
        .filter(|name| collider.emitters.as_ref().is_none_or(|named| named.contains(name)))
        .collect();
    let whose = match (effect.emitters.is_empty(), passing.is_empty()) {
        (true, _) => "the emitters that it acts on".to_owned(),
        (false, false) => format!("the emitters {passing:?}"),
        (false, true) => return None,
    };
    Some(format!(
        "no distance is negative, so the field has no inside and particles pass through it; \
         give {whose} a collision_radius of at least one cell, {cell} m"
    ))
}

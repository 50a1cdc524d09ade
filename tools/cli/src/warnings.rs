//! What is allowed in an effect, and will surprise its author.

use glam::{UVec3, Vec3};
use spindrift::Effect;
use spindrift::assets::Grid;
use spindrift::effect::{Collider, Solid};

/// Each starts with the key that it is about.
pub fn of(effect: &Effect) -> Vec<String> {
    let colliders = effect.colliders.iter().enumerate();
    colliders
        .filter_map(|(index, collider)| {
            Some(format!("collider.{index}.file: {}", of_field(effect, collider)?))
        })
        .collect()
}

/// Whether a distance field has no inside.
pub fn is_unsigned(distances: &Grid<f32>) -> bool {
    distances.cells().iter().all(|&distance| distance >= 0.0)
}

/// Between two cells, an unsigned field need not come nearer to zero than half a cell.
fn of_field(effect: &Effect, collider: &Collider) -> Option<String> {
    let Solid::Sdf { distances, min, max } = &collider.solid else { return None };
    let cell =
        ((Vec3::from(*max) - Vec3::from(*min)) / UVec3::from(distances.size()).as_vec3()).max_element();
    let names = effect.emitters.iter().enumerate().filter(|(_, emitter)| emitter.collision_radius < cell);
    let passing: Vec<String> = names
        .map(
            |(index, emitter)| if emitter.name.is_empty() { index.to_string() } else { emitter.name.clone() },
        )
        .filter(|name| collider.emitters.as_ref().is_none_or(|named| named.contains(name)))
        .collect();
    let whose = match (effect.emitters.is_empty(), passing.is_empty()) {
        (true, _) => "the emitters that it acts on".to_owned(),
        (false, false) => format!("the emitters {passing:?}"),
        (false, true) => return None,
    };
    is_unsigned(distances).then(|| {
        format!(
            "no distance is negative, so the field has no inside and particles pass through it; \
             give {whose} a collision_radius of at least one cell, {cell} m"
        )
    })
}

//! What must hold of the particles, on any device.

use std::hash::{DefaultHasher, Hash, Hasher};

use glam::{Mat4, Vec3};
use spindrift::effect::{Blend, SortBy, SortPasses};
use spindrift::{Draw, Particle, Sort};
use spindrift_host::Rig;

fn numbers(particle: &Particle) -> [f32; 8] {
    let ([x, y, z], [vx, vy, vz]) = (particle.position, particle.velocity);
    [x, y, z, vx, vy, vz, particle.age, particle.life]
}

/// The same for equal sets of particles, in any order.
pub fn fingerprint(particles: &[Particle]) -> u64 {
    let hash = |particle: &Particle| {
        let mut hasher = DefaultHasher::new();
        numbers(particle).map(f32::to_bits).hash(&mut hasher);
        hasher.finish()
    };
    particles.iter().map(hash).fold(0, u64::wrapping_add)
}

/// The first thing that is wrong. `particles` are in drawing order.
pub fn mismatch(rig: &mut Rig, particles: &[Particle]) -> Option<String> {
    let (statistics, found) = (rig.system.statistics(), particles.len());
    if found != statistics.alive as usize {
        return Some(format!("{found} particles are alive, but {} were counted", statistics.alive));
    }
    // A stateless source counts no births before its prewarm, and holds its capacity only on average.
    if rig.file.system.source != spindrift::Source::Stateless
        && found as u64 > statistics.born.min(rig.file.system.capacity.into())
    {
        return Some(format!("{found} particles are alive, more than were born or fit"));
    }
    let is_sound = |particle: &Particle| {
        numbers(particle).iter().all(|number| number.is_finite()) && particle.age <= particle.life
    };
    if let Some(particle) = particles.iter().find(|particle| !is_sound(particle)) {
        return Some(format!("a particle is not finite, or is past its life: {particle:?}"));
    }

    let view = rig.system.view_statistics(rig.view).ok()?;
    let visible = particles.iter().take_while(|particle| particle.visible).count();
    if visible != view.visible as usize {
        return Some(format!("{visible} particles are in view, but {} were counted", view.visible));
    }
    let (system, preview) = (&rig.file.system, &rig.file.preview);
    // A snapshot has the order of quads, which sort nothing that tiles need not have sorted.
    let needs_order = view.draw != Draw::Tiled
        || rig.file.effect.emitters.iter().any(|emitter| emitter.blend == Blend::Alpha);
    let is_full = needs_order
        && view.sort != Sort::None
        && (view.sort != Sort::OddEven || system.sort_passes == SortPasses::All);
    let (eye, forward) =
        (Vec3::from(preview.eye), (Vec3::from(preview.look_at) - Vec3::from(preview.eye)).normalize());
    let to_metres = Mat4::from_cols_array_2d(&system.to_host()).inverse();
    let offset = |particle: &Particle| to_metres.transform_point3(particle.position.into()) - eye;
    let key = |particle: &Particle| {
        if system.sort_by == SortBy::Distance {
            offset(particle).length()
        } else {
            offset(particle).dot(forward)
        }
    };
    // The GPU rounds its keys in its own way.
    let is_wrong =
        |pair: &[Particle]| key(&pair[1]) - key(&pair[0]) > 1e-5 * (offset(&pair[0]).length() + eye.length());
    // Sprites that multiply come first, in no order.
    let multiplies = |particle: &Particle| {
        let mut emitters = rig.file.effect.emitters.iter().enumerate();
        let is_named = |index: usize, name: &str| {
            if name.is_empty() { *particle.emitter == index.to_string() } else { *particle.emitter == *name }
        };
        emitters.any(|(index, emitter)| emitter.blend == Blend::Multiply && is_named(index, &emitter.name))
    };
    let unordered = particles[..visible].iter().take_while(|particle| multiplies(particle)).count();
    let wrong = particles[unordered..visible]
        .windows(2)
        .position(is_wrong)
        .filter(|_| is_full && system.sort_by != SortBy::Cell);
    wrong.map(|index| format!("the {} sort is out of order at particle {}", view.sort, unordered + index))
}

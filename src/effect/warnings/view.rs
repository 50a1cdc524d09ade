//! A preview whose camera cannot see any particle.
//!
//! An emitter's particles of one age lie within a ball. If no such ball meets the camera's view, nothing will show.

use glam::Vec3;

use crate::EffectError;
use crate::effect::{
    Effect, EffectFile, Emitter, FieldMode, Force, Keyframe, Launch, Preview, PreviewMotion, Shape, Vectors,
    departs_from_one,
};

/// The widest picture that is allowed for, as its width over its height.
const ASPECT: f32 = 2.4;
const AGES: usize = 64;
/// No vector of noise is longer.
const LONGEST_NOISE: f32 = 4.0;

pub(super) fn warn(file: &EffectFile) -> Option<EffectError> {
    let EffectFile { effect, preview, .. } = file;
    let may_show = |index: usize| {
        let Some(flight) = Flight::of(effect, index) else { return true };
        (0..=AGES).any(|age| flight.may_be_seen(preview, age))
    };
    let is_hopeless = preview.motion == PreviewMotion::default() && !(0..effect.emitters.len()).any(may_show);
    let first = effect.emitters.first().filter(|_| is_hopeless)?;
    let message = format!(
        "no particle comes into view: the camera looks from {:?} at {:?}, and the first emitter is at {:?}; \
         set `eye` and `look_at`",
        preview.eye, preview.look_at, first.position
    );
    Some(EffectError::new("preview", message))
}

/// A ball that starts about an emitter, and moves and grows with age.
struct Flight {
    start: Vec3,
    velocity: Vec3,
    acceleration: Vec3,
    /// Its radius at birth, and how fast that grows: per second, and per second squared.
    radius: [f32; 3],
    life: f32,
}

impl Flight {
    /// `None` for an emitter whose particles have no simple bound.
    fn of(effect: &Effect, index: usize) -> Option<Self> {
        let emitter = &effect.emitters[index];
        let is_unbounded = emitter.from.is_some()
            || emitter.moves()
            || emitter.trail.is_some()
            || emitter.mesh.is_some()
            || departs_from_one(&emitter.speed_over_life)
            || effect.has_moving_colliders();
        if is_unbounded {
            return None;
        }
        let name = emitter.name_at(index);
        let mut gravity = Vec3::ZERO;
        let mut push = 0.0;
        let mut flies_straight = effect.colliders.is_empty();
        for force in
            effect.forces.iter().filter(|force| force.emitters().is_none_or(|names| names.contains(&name)))
        {
            match force {
                Force::Gravity(acceleration) => gravity += Vec3::from(*acceleration),
                _ => {
                    push += strongest(force, emitter.mass.min)?;
                    flies_straight = false;
                }
            }
        }

        let fastest = emitter.speed.min.abs().max(emitter.speed.max.abs());
        let random = emitter.random_velocity.map_or(0.0, |range| length(range.min) + length(range.max));
        let mut flight = Self {
            start: emitter.position.into(),
            velocity: Vec3::ZERO,
            acceleration: Vec3::ZERO,
            radius: [
                reach_of_shape(emitter)? + reach_of_sprite(emitter),
                fastest + random,
                push + gravity.length(),
            ],
            life: emitter.life.max,
        };
        if flies_straight {
            flight.acceleration = gravity;
            flight.radius[2] = 0.0;
            let is_aimed = emitter.launch == Launch::Direction && emitter.rotation == [0.0; 3];
            if is_aimed && emitter.spread < 60.0 {
                let [slowest, span] = emitter.speed.min_and_span();
                flight.velocity =
                    Vec3::from(emitter.direction).normalize_or(Vec3::Y) * (slowest + span / 2.0);
                flight.radius[1] = span / 2.0 + fastest * emitter.spread.to_radians() / 2.0 + random;
            }
        }
        // A streak is as long as its speed makes it.
        flight.radius[0] += emitter.stretch * (fastest + random + (push + gravity.length()) * flight.life);
        Some(flight)
    }

    /// Whether the ball meets the view at any time from this one of the [`AGES`] to the next.
    fn may_be_seen(&self, preview: &Preview, age: usize) -> bool {
        let [now, next] = [age, age + 1].map(|age| self.life * age as f32 / AGES as f32);
        let center = self.start + self.velocity * now + self.acceleration * now * now / 2.0;
        let travel = (self.velocity.length() + self.acceleration.length() * next) * (next - now);
        let radius = self.radius[0] + self.radius[1] * next + self.radius[2] * next * next / 2.0 + travel;
        meets_view(preview, center, radius)
    }
}

fn length(vector: [f32; 3]) -> f32 {
    Vec3::from(vector).length()
}

fn peak(curve: &[Keyframe<f32>]) -> f32 {
    curve.iter().map(|key| key.value.abs()).fold(0.0, f32::max)
}

/// The most that a force adds to a particle's speed in a second, if that is known.
fn strongest(force: &Force, mass: f32) -> Option<f32> {
    let plain = match force.plain() {
        Force::Gravity(acceleration) => length(*acceleration),
        Force::Drag(0.0..) | Force::Brake(_) | Force::Limit(_) if force.curve().is_none() => 0.0,
        Force::Wind { velocity, coefficient: coefficient @ 0.0.. } if force.curve().is_none() => {
            length(*velocity) * coefficient / mass
        }
        Force::Vortex(vortex) => (vortex.strength.abs() + vortex.pull.abs()) / mass,
        Force::Field(field) if matches!(field.vectors, Vectors::Turbulence | Vectors::Curl) => {
            let is_bounded = field.mode == FieldMode::Force || force.curve().is_none();
            is_bounded.then(|| LONGEST_NOISE * (field.strength * field.scale).abs() / mass)?
        }
        _ => return None,
    };
    Some(plain * force.curve().map_or(1.0, peak) * (1.0 + force.variation()))
}

fn reach_of_shape(emitter: &Emitter) -> Option<f32> {
    let reach = match emitter.shape {
        Shape::Point => 0.0,
        Shape::Sphere(radius) | Shape::SphereSurface(radius) | Shape::Disc(radius) => radius,
        Shape::Ring { radius, .. } | Shape::Hemisphere { radius, .. } => radius,
        Shape::Cylinder { radius, height: more, .. } | Shape::Torus { radius, thickness: more } => {
            radius + more
        }
        Shape::Box(size) => length(size) / 2.0,
        Shape::Line(to) => Vec3::from(to).distance(emitter.position.into()),
        Shape::Points => emitter.shaping.points.iter().copied().map(length).fold(0.0, f32::max),
        Shape::Mesh => return None,
    };
    Some(reach * Vec3::from(emitter.shaping.scale).max_element())
}

/// A sprite's diagonal, since its pivot may be in a corner.
fn reach_of_sprite(emitter: &Emitter) -> f32 {
    let width = emitter.size.max * peak(&emitter.size_over_life) * peak(&emitter.size_by_speed);
    width * (emitter.aspects().max * peak(&emitter.aspect_over_life)).hypot(1.0)
}

fn meets_view(preview: &Preview, center: Vec3, radius: f32) -> bool {
    let forward = (Vec3::from(preview.look_at) - Vec3::from(preview.eye)).normalize();
    let right = forward.cross(Vec3::Y).normalize_or(Vec3::X);
    let offset = center - Vec3::from(preview.eye);
    let depth = offset.dot(forward);
    let is_within = |axis: Vec3, stretch: f32| {
        let aside = offset.dot(axis).abs();
        let slope = stretch * (preview.fov.to_radians() / 2.0).tan();
        match preview.ortho_height {
            Some(height) => aside <= stretch * height / 2.0 + radius,
            None => aside <= depth * slope + radius * slope.hypot(1.0),
        }
    };
    depth > -radius && is_within(right, ASPECT) && is_within(right.cross(forward), 1.0)
}

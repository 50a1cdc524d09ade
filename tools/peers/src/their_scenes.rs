//! The scenes of `examples/effects`, with the same values, as bevy_hanabi takes them.

use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use bevy_hanabi::{self as hanabi, Attribute, EffectAsset, SetAttributeModifier as Set};

use crate::{Scene, level_positions};

/// The camera stands as it does for the cone. This takes the level from its own camera to that one.
const LEVEL_SHIFT: Vec3 = Vec3::new(0.0, -5.0, 12.0);

/// A little over the longest life.
pub fn warm_frames(scene: Scene) -> u32 {
    if scene == Scene::Level { 65 } else { 190 }
}

/// Returns the scene's effects, which start hidden. Hanabi cannot sort two effects among each other, so for `mixed`
/// it gets the gradient alone.
pub fn spawn(world: &mut World, scene: Scene) -> Vec<Entity> {
    let hot = Vec4::new(1.0, 0.5, 0.15, 0.1);
    let cold = Vec4::new(0.2, 0.3, 1.0, 0.1);
    let effect = match scene {
        Scene::Level => return spawn_level(world),
        Scene::Cone => CONE.effect(hanabi::SetColorModifier::new(hot)),
        Scene::Gradient | Scene::Mixed => {
            CONE.effect(hanabi::ColorOverLifetimeModifier::new(hanabi::Gradient::linear(hot, cold)))
        }
    };
    let effect = world.resource_mut::<Assets<EffectAsset>>().add(effect);
    vec![world.spawn((hanabi::ParticleEffect::new(effect), Visibility::Hidden)).id()]
}

fn spawn_level(world: &mut World) -> Vec<Entity> {
    let image = world.resource_mut::<Assets<Image>>().add(blob());
    let mut effects = world.resource_mut::<Assets<EffectAsset>>();
    let puffs = effects.add(PUFFS.effect(hanabi::SetColorModifier::new(Vec4::new(1.0, 1.0, 1.0, 0.3))));
    let sparks = effects.add(SPARKS.effect(hanabi::SetColorModifier::new(Vec4::ONE)));
    let mut entities = Vec::new();
    for position in level_positions() {
        let place = (Transform::from_translation(Vec3::from(position) + LEVEL_SHIFT), Visibility::Hidden);
        let material = hanabi::EffectMaterial { images: vec![image.clone()] };
        entities.push(world.spawn((hanabi::ParticleEffect::new(puffs.clone()), material, place)).id());
        entities.push(world.spawn((hanabi::ParticleEffect::new(sparks.clone()), place)).id());
    }
    entities
}

/// Like `sprites/blob.png`.
fn blob() -> Image {
    const SIDE: u32 = 128;
    let texel = |index: u32| {
        let [x, y] = [index % SIDE, index / SIDE].map(|pixel| 2.0 * pixel as f32 / SIDE as f32 - 1.0);
        [255, 200, 180, (255.0 * (1.0 - x * x - y * y)) as u8]
    };
    let size = Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 };
    let texels = (0..SIDE * SIDE).flat_map(texel).collect();
    Image::new(size, TextureDimension::D2, texels, TextureFormat::Rgba8UnormSrgb, default())
}

/// An emitter that sprays upward from a point.
struct Spray {
    capacity: u32,
    rate: f32,
    spread: f32,
    speed: [f32; 2],
    life: [f32; 2],
    size: f32,
    falls: bool,
    /// If so it blends with alpha, and otherwise it adds.
    is_textured: bool,
}

const CONE: Spray = Spray {
    capacity: 1_153_434,
    rate: 699_051.0,
    spread: 45.0,
    speed: [2.5; 2],
    life: [0.0, 3.0],
    size: 0.04,
    falls: true,
    is_textured: false,
};
const SPARKS: Spray = Spray {
    capacity: 64,
    rate: 30.0,
    spread: 90.0,
    speed: [2.0, 4.0],
    life: [1.0; 2],
    size: 0.02,
    falls: false,
    is_textured: false,
};
const PUFFS: Spray =
    Spray { rate: 15.0, spread: 40.0, speed: [1.0; 2], size: 0.4, is_textured: true, ..SPARKS };

impl Spray {
    fn effect(&self, color: impl hanabi::RenderModifier + Send + Sync) -> EffectAsset {
        let w = hanabi::ExprWriter::new();
        let between =
            |[min, max]: [f32; 2]| if min == max { w.lit(min) } else { w.lit(min).uniform(w.lit(max)) };
        let up = between([(0.5 * self.spread).to_radians().cos(), 1.0]);
        let out = (w.lit(1.0_f32) - up.clone() * up.clone()).max(w.lit(0.0_f32)).sqrt();
        let around = between([0.0, std::f32::consts::TAU]);
        let direction = (out.clone() * around.clone().cos()).vec3(up, out * around.sin());
        let velocity = Set::new(Attribute::VELOCITY, (direction * between(self.speed)).expr());
        let position = Set::new(Attribute::POSITION, w.lit(Vec3::ZERO).expr());
        let age = Set::new(Attribute::AGE, w.lit(0.0_f32).expr());
        let life = Set::new(Attribute::LIFETIME, between(self.life).expr());
        let gravity = hanabi::AccelModifier::new(w.lit(Vec3::new(0.0, -9.83, 0.0)).expr());
        let picture = hanabi::ParticleTextureModifier::new(w.lit(0_u32).expr());
        let mut module = w.finish();
        if self.is_textured {
            module.add_texture_slot("color");
        }

        let mut effect =
            EffectAsset::new(self.capacity, hanabi::SpawnerSettings::rate(self.rate.into()), module)
                .with_simulation_condition(hanabi::SimulationCondition::Always)
                .with_alpha_mode(if self.is_textured {
                    hanabi::AlphaMode::Blend
                } else {
                    hanabi::AlphaMode::Add
                })
                .init(position)
                .init(velocity)
                .init(age)
                .init(life)
                .render(color)
                .render(hanabi::SetSizeModifier { size: Vec3::splat(self.size).into() })
                .render(hanabi::OrientModifier::new(hanabi::OrientMode::ParallelCameraDepthPlane));
        if self.falls {
            effect = effect.update(gravity);
        }
        if self.is_textured { effect.render(picture) } else { effect }
    }
}

//! The lights that instances carry.

use glam::Vec3;

use super::Instances;
use super::instance::Instance;
use crate::effect::PointLight;

/// A point light in the world.
#[derive(Clone, Copy)]
pub(crate) struct PlacedLight {
    pub position: Vec3,
    pub color: Vec3,
    pub range: f32,
    /// The instance's scale. Distances are divided by it before the falloff.
    pub scale: f32,
}

impl From<&PointLight> for PlacedLight {
    fn from(light: &PointLight) -> Self {
        let range = light.range.unwrap_or(f32::INFINITY);
        Self { position: light.position.into(), color: light.color.into(), range, scale: 1.0 }
    }
}

impl Instances {
    /// The lights of the instances in any of these layers.
    pub fn lights(&self, layers: u32) -> impl Iterator<Item = PlacedLight> {
        let shining = self.roster.shining.iter().map(|&id| &self.all[id]);
        shining
            .filter(move |instance| instance.controls().layers & layers != 0 && !instance.is_warming())
            .flat_map(|instance| instance.loaded.effect.lights.iter().map(|light| place(light, instance)))
    }
}

/// It takes the instance's tint, and once that has stopped, fades out with its last particles.
fn place(light: &PointLight, instance: &Instance) -> PlacedLight {
    let since_the_stop = (instance.clock - instance.stop_at).max(0.0);
    let strength = (1.0 - since_the_stop / instance.loaded.longest_stay.max(1e-9)).max(0.0) as f32;
    let [red, green, blue, opacity] = instance.controls().tint;
    let own = PlacedLight::from(light);
    PlacedLight {
        position: instance.to.point(own.position),
        color: own.color * Vec3::new(red, green, blue) * (opacity * strength),
        range: own.range * instance.to.scale,
        scale: instance.to.scale,
    }
}

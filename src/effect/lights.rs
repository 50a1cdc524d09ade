//! The light that particles take, and the fog that they are seen through.

use super::keys::limits::{ABOVE_ZERO, Limits, POSITIVE};
use super::keys::{Blank, table};
use super::{Axes, SystemDesc};

table! {
    /// The light that lit particles take: an effect file's `[lights]`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Lights {
        /// The light that comes from all sides.
        ambient: [f32; 3] = [0.3; 3], Limits::Color;
        /// Points toward the sun.
        sun_direction: [f32; 3] = [0.5, 0.8, 0.35], Limits::Direction;
        /// The sun's light on a surface that faces it.
        sun_color: [f32; 3] = [0.7; 3], Limits::Color;
        /// Up to 64 point lights.
        points as "point": Vec<PointLight> = Vec::new();
    }

    /// A light that falls off as 1 / (1 + d²), with d in metres.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct PointLight {
        /// Where it is: in the world, or for an effect's own light, in its instance.
        position: [f32; 3] = [0.0; 3];
        /// Its light at no distance. At d metres, 1 / (1 + d²) of that is left.
        color: [f32; 3] = [1.0; 3], Limits::Color;
        /// If set, the light is also multiplied by (1 − (d / range)⁴)², so that it ends at this distance. Sprites
        /// beyond do not pay for it.
        range: Option<f32> = None, ABOVE_ZERO;
    }

    /// What lies between the camera and the particles: an effect file's `[fog]`.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Fog {
        /// What sprites that blend with alpha fade to. Other sprites fade to nothing.
        color: [f32; 3] = [0.5; 3], Limits::Color;
        /// Of a sprite's own colour, e^(−density × distance) is left.
        density: f32 = 0.02, POSITIVE;
        /// Thins the fog upward: its density is multiplied by e^(−height_falloff × the metres above `height`).
        height_falloff: f32 = 0.0, POSITIVE;
        /// The height at which the fog has its `density`.
        height: f32 = 0.0;
    }
}

impl Default for Lights {
    fn default() -> Self {
        Self::blank()
    }
}

impl Lights {
    pub(crate) const MOST_POINTS: usize = 64;

    /// Converts an effect file's lights to the axes and the unit that
    /// [`System::set_lights`](crate::System::set_lights) takes.
    pub fn for_host(&self, system: &SystemDesc) -> Self {
        let axes = system.axes();
        let convert = |light: &PointLight| PointLight {
            position: axes.to_host(light.position),
            range: light.range.map(|range| range * axes.unit),
            ..*light
        };
        Self {
            sun_direction: axes.direction_to_host(self.sun_direction),
            points: self.points.iter().map(convert).collect(),
            ..*self
        }
    }

    /// From the host's axes and unit to the library's own.
    pub(crate) fn inside(&self, axes: Axes) -> Self {
        let convert = |light: &PointLight| PointLight {
            position: axes.to_metres(light.position).into(),
            range: light.range.map(|range| range / axes.unit),
            ..*light
        };
        Self {
            sun_direction: axes.direction_inside(self.sun_direction).into(),
            points: self.points.iter().map(convert).collect(),
            ..*self
        }
    }
}

impl PointLight {
    /// A light at a point.
    pub fn new(position: [f32; 3], color: [f32; 3]) -> Self {
        Self { position, color, range: None }
    }
}

impl Fog {
    /// Fog that is the same at every height.
    pub fn new(color: [f32; 3], density: f32) -> Self {
        Self { color, density, ..Self::blank() }
    }

    /// Converts an effect file's fog to the unit that [`System::set_fog`](crate::System::set_fog) takes.
    pub fn for_host(&self, system: &SystemDesc) -> Self {
        self.scaled(system.unit)
    }

    /// The same fog, in a unit in which every length is `factor` times its number here.
    pub(crate) fn scaled(&self, factor: f32) -> Self {
        Self {
            density: self.density / factor,
            height_falloff: self.height_falloff / factor,
            height: self.height * factor,
            ..*self
        }
    }
}

use super::keys::limits::Limits;
use super::keys::{Blank, table};
use super::{Axes, Between, SystemDesc, keyword_enum};

keyword_enum! {
    /// How a sprite joins what is behind it.
    Blend {
        /// Covers it, which needs a sort.
        #[default]
        Alpha = "alpha",
        /// Adds light to it.
        Add = "add",
        /// Tints it. These are drawn before all others.
        Multiply = "multiply",
    }
}

/// A sprite's height over its width.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Aspect {
    /// This.
    Ratio(Between),
    /// That of its sheet's cells.
    Image,
}

keyword_enum! {
    /// Which way a sprite looks.
    Facing {
        /// It is parallel to the screen.
        #[default]
        Camera = "camera",
        /// At the camera's position.
        Eye = "eye",
        /// Its top is along `axis`, and it turns about that toward the camera.
        Axis = "axis",
        /// Its normal is `axis`, and its top is toward +Y, or −Z if it lies flat. Both its sides show.
        Fixed = "fixed",
        /// The same, with its motion as its normal.
        Velocity = "velocity",
    }
}

keyword_enum! {
    /// How a sprite takes the system's [`Lights`].
    Lighting {
        /// Not at all.
        #[default]
        None = "none",
        /// Every light counts in full, from any side.
        Tint = "tint",
        /// Its direction of motion is its normal.
        Velocity = "velocity",
        /// Each pixel has the normal of a ball.
        Sphere = "sphere",
        /// Each pixel has the normal of the sheet's normal map.
        NormalMap = "normal-map",
    }
}

table! {
    /// The light that lit particles take: an effect file's `[lights]`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Lights {
        /// From all sides.
        ambient: [f32; 3] = [0.3; 3], Limits::Color;
        /// Toward the sun.
        sun_direction: [f32; 3] = [0.5, 0.8, 0.35], Limits::Direction;
        /// The sun's light on a surface that faces it.
        sun_color: [f32; 3] = [0.7; 3], Limits::Color;
        /// Up to four.
        points as "point": Vec<PointLight> = Vec::new();
    }

    /// A light that falls off as 1 / (1 + d²), with d in metres.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct PointLight {
        /// In world space.
        position: [f32; 3] = [0.0; 3];
        /// Its light at no distance.
        color: [f32; 3] = [1.0; 3], Limits::Color;
    }
}

impl Default for Lights {
    fn default() -> Self {
        Self::blank()
    }
}

impl Lights {
    /// Those of an effect file, in the axes and the unit that [`System::set_lights`](crate::System::set_lights) takes.
    pub fn for_host(&self, system: &SystemDesc) -> Self {
        let axes = system.axes();
        let convert = |light: &PointLight| PointLight { position: axes.to_host(light.position), ..*light };
        Self {
            sun_direction: axes.direction_to_host(self.sun_direction),
            points: self.points.iter().map(convert).collect(),
            ..*self
        }
    }

    /// The other way.
    pub(crate) fn inside(&self, axes: Axes) -> Self {
        let convert =
            |light: &PointLight| PointLight { position: axes.to_metres(light.position).into(), ..*light };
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
        Self { position, color }
    }
}

use super::{Blend, Lighting, Sprite};

/// Where particles come from, and how they look.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Emitter {
    /// Its name. If empty, its index serves.
    pub name: String,
    /// Its place in the instance.
    pub position: [f32; 3],
    /// Moves it as the effect's clock runs.
    pub velocity: [f32; 3],
    /// Turns it about its position as the effect's clock runs: an axis times degrees a second.
    pub angular_velocity: [f32; 3],
    /// The share of its velocity, and its instance's, that particles are born with.
    pub inherit_velocity: f32,
    /// The region that births fill evenly.
    pub shape: Shape,
    /// The steady flow.
    pub rate: Rate,
    /// Births at set times.
    pub bursts: Vec<Burst>,
    /// The axis of the cone that particles leave in.
    pub direction: [f32; 3],
    /// The cone's full opening angle; 360 is every direction.
    pub spread: f32,
    /// Speed at birth.
    pub speed: Between,
    /// Seconds from birth to death.
    pub life: Between,
    /// Divides every force but gravity.
    pub mass: Between,
    /// How far a particle's centre keeps from colliders.
    pub collision_radius: f32,
    /// The sprite's full width.
    pub size: Between,
    /// Colour and opacity over life. One keyframe is a constant.
    pub color: Vec<Keyframe<[f32; 4]>>,
    /// Multiplies the colour's alpha over life.
    pub opacity: Vec<Keyframe<f32>>,
    /// Multiplies the size over life.
    pub size_over_life: Vec<Keyframe<f32>>,
    /// Light of its own over life, added to the colour after lighting.
    pub emissive: Vec<Keyframe<[f32; 3]>>,
    /// The sprite's angle at birth, counterclockwise.
    pub angle: Between,
    /// Degrees a second at birth.
    pub spin: Between,
    /// Spin decays as e^(−spin_damping × t).
    pub spin_damping: f32,
    /// If above 0, the sprite's top points along its motion, and it is longer by speed × `stretch` seconds.
    pub stretch: f32,
    /// The sprite fades over this distance in front of the scene, if the target has `scene_depth`.
    pub soft: f32,
    /// The distances from the camera at which the sprite starts to show, and shows in full.
    pub near_fade: Option<[f32; 2]>,
    /// How it takes the system's lights.
    pub lighting: Lighting,
    /// How the sprite joins what is behind it.
    pub blend: Blend,
    /// The sprite's picture.
    pub sprite: Sprite,
}

impl Default for Emitter {
    fn default() -> Self {
        Self {
            name: String::new(),
            position: [0.0; 3],
            velocity: [0.0; 3],
            angular_velocity: [0.0; 3],
            inherit_velocity: 0.0,
            mass: 1.0.into(),
            collision_radius: 0.0,
            shape: Shape::Point,
            rate: Rate::PerSecond(0.0),
            bursts: Vec::new(),
            direction: [0.0, 1.0, 0.0],
            spread: 0.0,
            speed: 0.0.into(),
            life: 1.0.into(),
            size: 0.1.into(),
            color: vec![Keyframe { at: 0.0, value: [1.0; 4] }],
            opacity: vec![Keyframe { at: 0.0, value: 1.0 }],
            size_over_life: vec![Keyframe { at: 0.0, value: 1.0 }],
            emissive: vec![Keyframe { at: 0.0, value: [0.0; 3] }],
            angle: 0.0.into(),
            spin: 0.0.into(),
            spin_damping: 0.0,
            stretch: 0.0,
            soft: 0.0,
            near_fade: None,
            lighting: Lighting::None,
            blend: Blend::Alpha,
            sprite: Sprite::Disc,
        }
    }
}

impl Emitter {
    /// Whether it moves within its instance.
    pub(crate) fn moves(&self) -> bool {
        self.velocity != [0.0; 3] || self.angular_velocity != [0.0; 3]
    }

    /// Its name, or if it has none, its `index` in the effect as text.
    pub(crate) fn name_at(&self, index: usize) -> String {
        if self.name.is_empty() { index.to_string() } else { self.name.clone() }
    }
}

/// A number that each particle draws evenly from a range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Between {
    /// The lowest.
    pub min: f32,
    /// The highest.
    pub max: f32,
}

impl Between {
    pub(crate) fn min_and_span(self) -> [f32; 2] {
        [self.min, self.max - self.min]
    }
}

impl From<f32> for Between {
    fn from(value: f32) -> Self {
        Self { min: value, max: value }
    }
}

impl From<[f32; 2]> for Between {
    fn from([min, max]: [f32; 2]) -> Self {
        Self { min, max }
    }
}

/// A point of a curve. Curves are straight between keyframes, and flat outside them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Keyframe<T> {
    /// The share of life, from 0 to 1.
    pub at: f32,
    /// The value then.
    pub value: T,
}

/// The region that births fill evenly.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// The emitter's position.
    Point,
    /// The inside of a sphere of this radius.
    Sphere(f32),
    /// The surface of a sphere of this radius.
    SphereSurface(f32),
    /// A box of this size, centred on the emitter.
    Box([f32; 3]),
    /// A disc of this radius that faces the emitter's direction.
    Disc(f32),
    /// The line from the emitter's position to this point of the instance.
    Line([f32; 3]),
}

/// An emitter's steady flow.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rate {
    /// Births a second, evenly spaced.
    PerSecond(f32),
    /// On a stream: each dead particle is reborn at once.
    Fill,
}

/// Many births at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Burst {
    /// When, on the effect's clock.
    pub time: f32,
    /// How many.
    pub count: u32,
    /// If set, it repeats after so many seconds.
    pub every: Option<f32>,
    /// How often a repeating burst happens in all. By default it never ends.
    pub times: Option<u32>,
}

impl Burst {
    /// A single burst.
    pub fn at(time: f32, count: u32) -> Self {
        Self { time, count, every: None, times: None }
    }
}

use super::keys::limits::{ABOVE_ZERO, HUGE, Limits, POSITIVE, SHARE};
use super::keys::{Blank, table};
use super::values::{constant, departs_from_one};
use super::{
    Aspect, Between, Blend, EventKind, Facing, Filter, Keyframe, Lighting, Model, Parent, Shape, Shaping,
    Sheet, Sprite, Trail, keyword_enum,
};

table! {
    /// Where particles come from, and how they look. "Up" is its `direction`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Emitter {
        /// Its name. If empty, its index serves.
        name: String = String::new();
        /// Its place in the instance.
        position: [f32; 3] = [0.0; 3];
        /// Turns its shape and its launch about its position: degrees about X, then Y, then Z.
        rotation: [f32; 3] = [0.0; 3];
        /// Moves it as the effect's clock runs.
        velocity: [f32; 3] = [0.0; 3];
        /// Turns it about its position as the effect's clock runs: an axis times degrees a second.
        angular_velocity: [f32; 3] = [0.0; 3];

        /// The steady flow.
        rate: Rate = Rate::PerSecond(0.0), POSITIVE;
        /// Births for each metre that it moves, evenly along its way.
        rate_per_metre: f32 = 0.0, POSITIVE;
        /// Multiplies both rates, over the share of `duration`.
        rate_over_time: Vec<Keyframe<f32>> = constant(1.0), POSITIVE;
        /// Births at set times.
        bursts: Vec<Burst> = Vec::new();
        /// Seconds by which its rates and its bursts start late.
        delay: f32 = 0.0, POSITIVE;
        /// Seconds after which its rates end.
        duration: Option<f32> = None, POSITIVE;
        /// The period at which its `duration` and its bursts repeat.
        loop_period as "loop": Option<f32> = None, 1e-3..=HUGE;
        /// Whether a particle that would be born and die between two frames is still shown once.
        at_least_one_frame: bool = false;
        /// Gives birth at the particles of another emitter, in place of its rates and its bursts.
        from: Option<Parent> = None;
        /// The events of its particles that the host can read.
        report: Vec<EventKind> = Vec::new();

        /// The region that births fill evenly.
        shape: Shape = Shape::Point;
        /// The keys that any shape can take.
        shaping as "shape": Shaping = Shaping::default();
        /// Its up, and by default the axis of the cone that particles leave in.
        direction: [f32; 3] = [0.0, 1.0, 0.0];
        /// Where the axis of that cone points.
        launch: Launch = Launch::Direction;
        /// Degrees by which an outward or tangent launch leans toward up.
        tilt: f32 = 0.0, -180.0..=180.0;
        /// The cone's full opening angle; 360 is every direction.
        spread: f32 = 0.0, 0.0..=360.0;
        /// Squeezes the cone along its Z. At 1 it is an even fan.
        flatten: f32 = 0.0, SHARE;
        /// Speed at birth.
        speed: Between = 0.0.into();
        /// A vector that is drawn for each axis, and added to the velocity at birth.
        random_velocity: Option<RandomVelocity> = None;
        /// The share of its velocity, and its instance's, that particles are born with.
        inherit_velocity: f32 = 0.0, -1e3..=1e3;

        /// Seconds from birth to death.
        life: Between = 1.0.into(), POSITIVE;
        /// Divides every force but gravity, brakes, limits and orbits.
        mass: Between = 1.0.into(), ABOVE_ZERO;
        /// The share of its instance's moving, turning and scaling that carries live particles along.
        follow: f32 = 0.0, SHARE;
        /// Multiplies the distance that a particle moves, over life.
        speed_over_life: Vec<Keyframe<f32>> = constant(1.0), -1e3..=1e3;
        /// How far a particle's centre keeps from colliders.
        collision_radius: f32 = 0.0, POSITIVE;

        /// The sprite's full width.
        size: Between = 0.1.into(), POSITIVE;
        /// Multiplies the size over life.
        size_over_life: Vec<Keyframe<f32>> = constant(1.0), POSITIVE;
        /// Multiplies the size, by the particle's speed in m/s.
        size_by_speed: Vec<Keyframe<f32>> = constant(1.0), Limits::BySpeed;
        /// The sprite's height over its width.
        aspect: Aspect = Aspect::Ratio(1.0.into()), POSITIVE;
        /// Multiplies the aspect over life.
        aspect_over_life: Vec<Keyframe<f32>> = constant(1.0), POSITIVE;
        /// The point of the sprite, from −1 to 1, that lies on the particle and that it turns about.
        pivot: [f32; 2] = [0.0; 2], -1.0..=1.0;
        /// The chance of being mirrored along X, and along Y.
        flip: [f32; 2] = [0.0; 2], SHARE;
        /// Which way the sprite looks.
        facing: Facing = Facing::Camera;
        /// The direction that `facing` goes by, in the instance.
        axis: [f32; 3] = [0.0, 1.0, 0.0], Limits::Direction;
        /// Degrees a second about a random axis, for a fixed sprite or a mesh.
        tumble: Between = 0.0.into();
        /// Colour and opacity over life. One keyframe is a constant.
        color: Vec<Keyframe<[f32; 4]>> = constant([1.0; 4]), Limits::Color;
        /// Multiplies the colour's alpha over life.
        opacity: Vec<Keyframe<f32>> = constant(1.0), SHARE;
        /// No colours, or two or more: each particle is multiplied by one random point of the gradient through them.
        tint: Vec<[f32; 4]> = Vec::new(), Limits::Color;
        /// Light of its own over life, added to the colour after lighting.
        emissive: Vec<Keyframe<[f32; 3]>> = constant([0.0; 3]), Limits::Color;
        /// The sprite's angle at birth, counterclockwise.
        angle: Between = 0.0.into();
        /// Degrees a second at birth.
        spin: Between = 0.0.into();
        /// Spin decays as e^(−spin_damping × t).
        spin_damping: f32 = 0.0, POSITIVE;
        /// Multiplies the spin over life.
        spin_over_life: Vec<Keyframe<f32>> = constant(1.0), -1e3..=1e3;
        /// If above 0, the sprite's top points along its motion, and it is longer by speed × `stretch` seconds.
        stretch: f32 = 0.0, POSITIVE;
        /// The sprite fades over this distance in front of the scene, if the target has `scene_depth`.
        soft: f32 = 0.0, POSITIVE;
        /// The distances from the camera at which the sprite starts to show, and shows in full.
        near_fade: Option<[f32; 2]> = None, POSITIVE;
        /// How it takes the system's lights.
        lighting: Lighting = Lighting::None;
        /// How the sprite joins what is behind it.
        blend: Blend = Blend::Alpha;
        /// Metres by which it is sorted as if it were nearer.
        sort_offset: f32 = 0.0;
        /// The sprite's picture.
        sprite: Sprite = Sprite::Disc;
        /// A second sheet, which multiplies the picture.
        mask: Option<Sheet> = None;
        /// Over life, the alpha below which texels are gone.
        erosion: Vec<Keyframe<f32>> = constant(0.0), SHARE;
        /// The colour that a texel takes for its own, over its brightness.
        ramp: Option<Vec<Keyframe<[f32; 4]>>> = None, Limits::Color;

        /// A strip behind each particle.
        trail: Option<Trail> = None;
        /// Joins its particles, in the order of their births, into one strip in place of their sprites.
        ribbon: bool = false;
        /// Triangles in place of each sprite.
        mesh: Option<Model> = None;

        /// A number for the host's [hooks](crate::Hooks).
        material: u32 = 0;
        /// Four more, which an instance can change.
        parameters: [f32; 4] = [0.0; 4];
    }

    /// Many births at one moment.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Burst {
        /// When, on the emitter's clock.
        time: f32 = 0.0, POSITIVE;
        /// How many, or with `max_count` the fewest.
        count: u32 = 100;
        /// If set, each burst draws its count evenly, up to and including this.
        max_count as "count": Option<u32> = None;
        /// If set, it repeats after so many seconds.
        every: Option<f32> = None, ABOVE_ZERO;
        /// How often a repeating burst happens in all, or in each loop. By default it never ends.
        times: Option<u32> = None;
    }

    /// A box of velocities, along the emitter's axes.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct RandomVelocity {
        /// The lowest on each axis.
        min: [f32; 3];
        /// The highest on each axis.
        max: [f32; 3];
    }
}

impl Default for Emitter {
    fn default() -> Self {
        Self::blank()
    }
}

impl Emitter {
    /// Whether it moves within its instance.
    pub(crate) fn moves(&self) -> bool {
        self.velocity != [0.0; 3] || self.angular_velocity != [0.0; 3]
    }

    /// A particle that must be shown needs some life to be shown in.
    pub(crate) fn shown_life(&self) -> Between {
        let least = if self.at_least_one_frame { 1e-4 } else { 0.0 };
        Between { min: self.life.min.max(least), max: self.life.max.max(least) }
    }

    /// Whether its births need the shaders' code for styles, which those of most emitters do not.
    pub(crate) fn has_style(&self) -> bool {
        !self.shape.is_basic()
            || self.shaping != Shaping::default()
            || self.launch != Launch::Direction
            || self.flatten != 0.0
            || self.random_velocity.is_some()
            || self.rate_over_time.len() > 1
            || self.at_least_one_frame
    }

    /// Whether its own keys need the shaders' code for guided motion.
    pub(crate) fn is_guided(&self) -> bool {
        self.follow != 0.0 || departs_from_one(&self.speed_over_life) || self.at_least_one_frame
    }

    pub(crate) fn inherits_color(&self) -> bool {
        self.from.as_ref().is_some_and(|parent| parent.inherit_color)
    }

    /// How its mesh is blended, unless that is opaque.
    pub(crate) fn mesh_blend(&self) -> Option<Blend> {
        self.mesh.as_ref().filter(|model| !model.opaque).map(|_| self.blend)
    }

    /// The first of its keys that only a pool takes, if it has any.
    pub(crate) fn pool_key(&self) -> Option<&'static str> {
        let uses = [
            ("from", self.from.is_some()),
            ("report", !self.report.is_empty()),
            ("trail", self.trail.is_some()),
            ("ribbon", self.ribbon),
            ("mesh", self.mesh.is_some()),
        ];
        uses.into_iter().find_map(|(key, is_used)| is_used.then_some(key))
    }

    /// The range of its sprites' height over their width, before `aspect_over_life`.
    pub(crate) fn aspects(&self) -> Between {
        match self.aspect {
            Aspect::Ratio(ratio) => ratio,
            Aspect::Image => self.sprite.aspect().unwrap_or(1.0).into(),
        }
    }

    /// That of its sprite, and its mask.
    pub(crate) fn sheets(&self) -> impl Iterator<Item = &Sheet> {
        self.sprite.sheet().into_iter().chain(&self.mask)
    }

    pub(crate) fn erodes(&self) -> bool {
        self.erosion.iter().any(|key| key.value > 0.0)
    }

    /// The first of its keys that needs the shaders' code for layers, if any does.
    pub(crate) fn layer_key(&self) -> Option<&'static str> {
        let sheet = self.sprite.sheet();
        let uses = [
            ("mask", self.mask.is_some()),
            ("erosion", self.erodes()),
            ("ramp", self.ramp.is_some()),
            ("sprite.volume", matches!(self.sprite, Sprite::Volume(_))),
            ("sprite.scroll", sheet.is_some_and(|sheet| sheet.scroll != [0.0; 2])),
            ("sprite.filter", sheet.is_some_and(|sheet| sheet.filter != Filter::Linear)),
        ];
        uses.into_iter().find_map(|(key, is_used)| is_used.then_some(key))
    }

    /// Its name, or if it has none, its `index` in the effect as text.
    pub(crate) fn name_at(&self, index: usize) -> String {
        if self.name.is_empty() { index.to_string() } else { self.name.clone() }
    }
}

impl Burst {
    /// A single burst.
    pub fn at(time: f32, count: u32) -> Self {
        Self { time, count, ..Self::blank() }
    }
}

impl RandomVelocity {
    /// The box between two corners.
    pub fn new(min: [f32; 3], max: [f32; 3]) -> Self {
        Self { min, max }
    }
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

keyword_enum! {
    /// Where the axis of a particle's cone points.
    Launch {
        /// Along the emitter's direction.
        #[default]
        Direction = "direction",
        /// Away from the shape's centre, or from the axis of a disc, ring, cylinder or torus, or along a mesh's normal.
        Outward = "outward",
        /// Counterclockwise about the emitter's direction.
        Tangent = "tangent",
    }
}

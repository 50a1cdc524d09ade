use super::keys::limits::{ABOVE_ZERO, HUGE, Limits, POSITIVE, SHARE};
use super::keys::{Blank, keyword_enum, table};
use super::values::{constant, departs_from_one};
use super::{
    Aspect, Between, Blend, EventKind, Facing, Filter, Keyframe, Lighting, Model, Parent, Shape, Shaping,
    Sheet, Sprite, Trail,
};

table! {
    /// Where particles come from, and how they look. "Up" is its `direction`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Emitter {
        ["Name and place"]
        /// The name by which forces, colliders, children and the host refer to it. By default, its index.
        name: String = String::new();
        /// Where it stands in the instance.
        position: [f32; 3] = [0.0; 3];
        /// Turns its shape, its `direction` and its `random_velocity` about its position: degrees about X, then Y,
        /// then Z.
        rotation: [f32; 3] = [0.0; 3];
        /// Moves the emitter itself as the effect plays, in m/s.
        velocity: [f32; 3] = [0.0; 3];
        /// Turns the emitter about its position as the effect plays: an axis times degrees a second.
        angular_velocity: [f32; 3] = [0.0; 3];

        ["Time"]
        /// Births a second. On a stream, `"fill"` replaces each particle as soon as it dies.
        rate: Rate = Rate::PerSecond(0.0), POSITIVE;
        /// Births for each metre that the emitter moves in the world, spaced evenly along its path. A teleport
        /// gives none.
        rate_per_metre: f32 = 0.0, POSITIVE;
        /// Multiplies `rate` and `rate_per_metre`. The curve runs over `duration`, from 0 to 1.
        rate_over_time: Vec<Keyframe<f32>> = constant(1.0), POSITIVE;
        /// Groups of births at set times.
        bursts: Vec<Burst> = Vec::new();
        /// Seconds to wait before its rates and its bursts start.
        delay: f32 = 0.0, POSITIVE;
        /// Seconds after which both rates end. Bursts are not affected.
        duration: Option<f32> = None, POSITIVE;
        /// Seconds after which `duration` and the bursts start again. Both must fit into this period.
        loop_period as "loop": Option<f32> = None, 1e-3..=HUGE;
        /// Shows a particle that would be born and die between two frames: it is born later, so that the next frame
        /// sees it at half its life. Lives are then at least 0.1 ms.
        at_least_one_frame: bool = false;

        ["Birth"]
        /// The region in which particles are born.
        shape: Shape = Shape::Point;
        /// Further keys of the shape: its scale, arc, spacing, mesh and points.
        shaping as "shape": Shaping = Shaping::default();
        /// The emitter's up: the axis of its shape, and by default of the cone that particles leave in. Zero counts
        /// as +Y.
        direction: [f32; 3] = [0.0, 1.0, 0.0];
        /// Where the axis of that cone points.
        launch: Launch = Launch::Direction;
        /// Degrees by which an `outward` or `tangent` launch leans toward `direction`. A negative tilt leans away.
        tilt: f32 = 0.0, -180.0..=180.0;
        /// The cone's full opening angle in degrees; 360 is every direction.
        spread: f32 = 0.0, 0.0..=360.0;
        /// Squeezes the cone along the emitter's Z, or along Y if it points along Z. At 1 it is a flat, even fan.
        /// Speeds stay the same.
        flatten: f32 = 0.0, SHARE;
        /// Speed at birth, in m/s.
        speed: Between = 0.0.into();
        /// A random vector that is added to the velocity at birth, drawn for each of the emitter's axes.
        random_velocity: Option<RandomVelocity> = None;
        /// The share of the emitter's velocity, and of its instance's, that particles are born with.
        inherit_velocity: f32 = 0.0, -1e3..=1e3;

        ["Motion"]
        /// Seconds from birth to death.
        life: Between = 1.0.into(), POSITIVE;
        /// Divides every force but `gravity`, `brake`, `limit` and `orbit`.
        mass: Between = 1.0.into(), ABOVE_ZERO;
        /// How much live particles move, turn and scale with their instance: 0 is world space, and 1 is local
        /// space.
        follow: f32 = 0.0, SHARE;
        /// Multiplies the distance that a particle moves.
        speed_over_life: Vec<Keyframe<f32>> = constant(1.0), -1e3..=1e3;
        /// The distance that a particle's centre keeps from colliders. It scales with the instance.
        collision_radius: f32 = 0.0, POSITIVE;

        ["Size and pose"]
        /// The sprite's full width, in metres.
        size: Between = 0.1.into(), POSITIVE;
        /// Multiplies the size.
        size_over_life: Vec<Keyframe<f32>> = constant(1.0), POSITIVE;
        /// Multiplies the size. The curve runs over the particle's speed in m/s.
        size_by_speed: Vec<Keyframe<f32>> = constant(1.0), Limits::BySpeed;
        /// The sprite's height over its width. `"image"` takes that of the sheet's cells.
        aspect: Aspect = Aspect::Ratio(1.0.into()), POSITIVE;
        /// Multiplies the aspect.
        aspect_over_life: Vec<Keyframe<f32>> = constant(1.0), POSITIVE;
        /// The point of the sprite that lies on the particle, and that it turns about. `[0, -1]` is the middle of
        /// its lower edge.
        pivot: [f32; 2] = [0.0; 2], -1.0..=1.0;
        /// The chance that a sprite is mirrored about its pivot, along X and along Y.
        flip: [f32; 2] = [0.0; 2], SHARE;
        /// Which way the sprite faces.
        facing: Facing = Facing::Camera;
        /// The direction that `facing = "axis"` and `"fixed"` use. It turns with the instance.
        axis: [f32; 3] = [0.0, 1.0, 0.0], Limits::Direction;
        /// Degrees a second about a random axis. It needs `facing = "fixed"` or a `mesh`.
        tumble: Between = 0.0.into();
        /// The sprite's angle at birth, in degrees counterclockwise in its own plane.
        angle: Between = 0.0.into();
        /// How fast that angle changes at birth, in degrees a second.
        spin: Between = 0.0.into();
        /// Spin decays as e^(−spin_damping × t).
        spin_damping: f32 = 0.0, POSITIVE;
        /// Multiplies the spin.
        spin_over_life: Vec<Keyframe<f32>> = constant(1.0), -1e3..=1e3;
        /// If above 0, the sprite lies along its motion, top first, and is longer by so many seconds of travel. A
        /// sprite that stops keeps its heading.
        stretch: f32 = 0.0, POSITIVE;

        ["Colour and light"]
        /// Colour and alpha.
        color: Vec<Keyframe<[f32; 4]>> = constant([1.0; 4]), Limits::Color;
        /// Multiplies the colour's alpha.
        opacity: Vec<Keyframe<f32>> = constant(1.0), SHARE;
        /// Two or more colours. Each particle is multiplied by one random point of the gradient through them.
        tint: Vec<[f32; 4]> = Vec::new(), Limits::Color;
        /// Light that the particle gives off, added to its colour after lighting.
        emissive: Vec<Keyframe<[f32; 3]>> = constant([0.0; 3]), Limits::Color;
        /// The sprite fades over this distance in front of the scene, so that it meets the ground without a hard
        /// edge. The view needs the scene's depth.
        soft: f32 = 0.0, POSITIVE;
        /// Two distances from the camera: a particle is hidden when nearer than the first, and shows in full beyond
        /// the second.
        near_fade: Option<[f32; 2]> = None, POSITIVE;
        /// How the system's lights shade it.
        lighting: Lighting = Lighting::None;
        /// How the sprite is combined with what is behind it.
        blend: Blend = Blend::Alpha;
        /// Sorts it as if it were so many metres nearer to the camera.
        sort_offset: f32 = 0.0;

        ["Picture"]
        /// The sprite's picture: a built-in one, an image file, a sheet of cells, or a volume.
        sprite: Sprite = Sprite::Disc;
        /// A second image or sheet, whose colour and alpha multiply the sprite's.
        mask: Option<Sheet> = None;
        /// Texels with less alpha than this, after the mask, are hidden. They show in full from 0.1 above it.
        erosion: Vec<Keyframe<f32>> = constant(0.0), SHARE;
        /// Recolours the picture. The curve runs over a texel's linear brightness, and replaces its colour.
        ramp: Option<Vec<Keyframe<[f32; 4]>>> = None, Limits::Color;

        ["Children and events"]
        /// Gives birth at the particles of another emitter, in place of any rate or bursts.
        from: Option<Parent> = None;
        /// The events of its particles that are sent to the host.
        report: Vec<EventKind> = Vec::new();

        ["Trails, ribbons and meshes"]
        /// Draws a strip behind each particle.
        trail: Option<Trail> = None;
        /// Joins its particles, in the order of their births, into one strip, which is drawn in place of their
        /// sprites.
        ribbon: bool = false;
        /// Draws each particle as a mesh, in place of a sprite.
        mesh: Option<Model> = None;

        ["Hooks"]
        /// A number that the host's GLSL hooks are given.
        ///
        /// See [`Hooks`](crate::Hooks).
        material: u32 = 0;
        /// Four more numbers for the hooks. The host can change them for each instance.
        parameters: [f32; 4] = [0.0; 4];
    }

    /// Many births at one moment.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Burst {
        /// Seconds after the emitter's `delay`.
        time: f32 = 0.0, POSITIVE;
        /// The number of births. If it is a range, each burst draws its own.
        ///
        /// In Rust this is the fewest, and `max_count` the most.
        count: u32 = 100;
        /// If set, each burst draws its count evenly, up to and including this.
        max_count as "count": Option<u32> = None;
        /// Repeats the burst after so many seconds.
        every: Option<f32> = None, ABOVE_ZERO;
        /// How often a repeating burst happens in all, or in each `loop`. By default it never ends.
        times: Option<u32> = None;
    }

    /// A box of velocities, along the emitter's axes.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct RandomVelocity {
        /// The lowest velocity on each axis.
        min: [f32; 3];
        /// The highest velocity on each axis.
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

    /// Whether it has a rate, by time or by distance.
    pub(crate) fn flows(&self) -> bool {
        self.rate != Rate::PerSecond(0.0) || self.rate_per_metre > 0.0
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
        /// Along the emitter's `direction`.
        #[default]
        Direction = "direction",
        /// Away from the shape's centre. On a disc, ring, cylinder or torus it is away from the axis, and on a mesh
        /// along the normal.
        Outward = "outward",
        /// Counterclockwise about the emitter's `direction`.
        Tangent = "tangent",
    }
}

impl Rate {
    /// Births a second. `Fill` has no rate, and gives 0.
    pub(crate) fn per_second(self) -> f64 {
        match self {
            Self::PerSecond(rate) => rate.into(),
            Self::Fill => 0.0,
        }
    }
}

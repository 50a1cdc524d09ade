use super::Keyframe;
use super::keys::limits::{ABOVE_ZERO, Limits, POSITIVE, SHARE};
use super::keys::{Blank, Typed, keyword_enum, table, types};
use super::values::{constant, departs_from_one};
use crate::assets::Grid;

types! {
    /// What pushes particles.
    #[derive(Clone, Debug, PartialEq)]
    pub enum Force {
        /// The same acceleration for every mass.
        Gravity = "gravity" (
            /// In m/s², in world space.
            acceleration: [f32; 3] = [0.0, -9.83, 0.0];
        ),
        /// Slows particles in proportion to their speed.
        Drag = "drag" (
            /// Speed decays as e^(−coefficient × t). A negative coefficient makes it grow.
            coefficient: f32;
        ),
        /// Drags particles toward the velocity of the air.
        Wind = "wind" {
            /// The air's velocity, in world space.
            velocity: [f32; 3];
            /// How fast particles take on that velocity, per second.
            coefficient: f32 = 1.0;
        },
        /// Slows particles steadily, whatever their mass, down to rest.
        Brake = "brake" (
            /// The speed that is lost each second, in m/s².
            deceleration: f32, POSITIVE;
        ),
        /// Keeps particles from going faster.
        Limit = "limit" (
            /// The greatest speed, in m/s.
            speed: f32, POSITIVE;
        ),
    }
    wrapping {
        /// A pull toward a point.
        Attractor(Attractor) = "attractor",
        /// A swirl about a line.
        Vortex(Vortex) = "vortex",
        /// Carries particles about a line, at a steady distance from it. Their velocities stay as they are.
        Orbit(Orbit) = "orbit",
        /// A vector for each point of a box, from a file or from one of the host's images.
        Field(Field) = "field" | "turbulence" | "curl",
        /// Another force, with the keys that any force can take. [`Force::only_on`] and its neighbours make one.
        Qualified(Box<Qualified>),
    }
}

impl Force {
    /// The same force, for the particles of the effect's emitters with these names alone.
    ///
    /// ```
    /// # use spindrift::effect::Force;
    /// let gravity = Force::Gravity([0.0, -9.83, 0.0]).only_on(["sparks"]).with_variation(0.2);
    /// ```
    pub fn only_on(self, emitters: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.qualify(|keys| keys.emitters = Some(emitters.into_iter().map(Into::into).collect()))
    }

    /// The same force, multiplied by a curve over each particle's life.
    pub fn over_life(self, curve: impl Into<Vec<Keyframe<f32>>>) -> Self {
        self.qualify(|keys| keys.over_life = curve.into())
    }

    /// The same force, stronger or weaker for each particle by up to this share.
    pub fn with_variation(self, share: f32) -> Self {
        self.qualify(|keys| keys.variation = share)
    }

    fn qualify(self, change: impl FnOnce(&mut Qualified)) -> Self {
        let mut qualified = match self {
            Self::Qualified(qualified) => qualified,
            force => Box::new(Qualified { force, ..Qualified::blank() }),
        };
        change(&mut qualified);
        Self::Qualified(qualified)
    }

    /// Without the keys that any force can take.
    pub(crate) fn plain(&self) -> &Self {
        if let Self::Qualified(qualified) = self { &qualified.force } else { self }
    }

    pub(crate) fn emitters(&self) -> Option<&[String]> {
        if let Self::Qualified(qualified) = self { qualified.emitters.as_deref() } else { None }
    }

    /// Its `over_life`, if that changes anything.
    pub(crate) fn curve(&self) -> Option<&[Keyframe<f32>]> {
        let Self::Qualified(qualified) = self else { return None };
        departs_from_one(&qualified.over_life).then_some(&qualified.over_life)
    }

    pub(crate) fn variation(&self) -> f32 {
        if let Self::Qualified(qualified) = self { qualified.variation } else { 0.0 }
    }

    /// Its `type` in an effect file.
    pub(crate) fn name(&self) -> &'static str {
        match self.plain() {
            Self::Field(Field { vectors: Vectors::Turbulence, .. }) => "turbulence",
            Self::Field(Field { vectors: Vectors::Curl, .. }) => "curl",
            plain => plain.type_name(),
        }
    }

    pub(crate) fn drags(&self) -> bool {
        matches!(
            self.plain(),
            Self::Drag(_) | Self::Wind { .. } | Self::Field(Field { mode: FieldMode::Flow, .. })
        )
    }

    /// Whether it is gravity, drag or wind.
    pub(crate) fn is_uniform(&self) -> bool {
        matches!(self.plain(), Self::Gravity(_) | Self::Drag(_) | Self::Wind { .. })
    }

    /// Whether it needs the shaders' code for guided motion.
    pub(crate) fn is_guided(&self) -> bool {
        matches!(self.plain(), Self::Brake(_) | Self::Limit(_) | Self::Orbit(_))
            || self.curve().is_some()
            || self.variation() != 0.0
    }

    /// Whether it is the same everywhere, at every age and for every particle.
    pub(crate) fn is_steady(&self) -> bool {
        self.is_uniform() && !self.is_guided()
    }
}

table! {
    /// A force, with the keys that any force can take.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Qualified {
        /// Any but another [`Force::Qualified`].
        force as "type": Force;
        /// The names of the emitters that it acts on. By default it acts on all.
        emitters: Option<Vec<String>> = None;
        /// Multiplies the force. The curve runs over each particle's life.
        over_life: Vec<Keyframe<f32>> = constant(1.0), -1e3..=1e3;
        /// The share by which its strength differs, up or down, between particles. Each keeps its share for life.
        variation: f32 = 0.0, SHARE;
    }

    /// A pull toward a point.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Attractor {
        /// The point that pulls.
        position: [f32; 3] = [0.0; 3];
        /// The pull at 1 m, which falls with the square of the distance. A negative one repels.
        strength: f32 = 1.0;
        /// If set, the pull is `strength` everywhere within this distance, and nothing beyond.
        radius: Option<f32> = None, ABOVE_ZERO;
        /// Added in quadrature to the distance, so that a near miss does not fling a particle away.
        softening: f32 = 0.01, POSITIVE;
    }

    /// A swirl about a line.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Vortex {
        /// A point of the line.
        position: [f32; 3] = [0.0; 3];
        /// The line's direction. The swirl is counterclockwise about it.
        axis: [f32; 3] = [0.0, 1.0, 0.0], Limits::Direction;
        /// The push around the line.
        strength: f32 = 1.0;
        /// The pull toward the line.
        pull: f32 = 0.0;
        /// If set, `strength` and `pull` rise evenly to their full value at this distance, and fall as 1/r beyond.
        radius: Option<f32> = None, ABOVE_ZERO;
    }

    /// Carries positions about a line, at a steady distance from it. Velocities stay as they are.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Orbit {
        /// A point of the line.
        position: [f32; 3] = [0.0; 3];
        /// The line's direction.
        axis: [f32; 3] = [0.0, 1.0, 0.0], Limits::Direction;
        /// Degrees a second, counterclockwise about the axis.
        rate: f32;
    }

    /// A vector for each point of a box, filtered between the centres of its cells.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Field {
        /// A `.fga` or `.vf` file of vectors, whose axes and units are taken as they stand.
        ///
        /// In Rust it can also be noise, or an image of the host.
        vectors as "file": Vectors = Vectors::Turbulence;
        /// What the vectors mean.
        mode: FieldMode = FieldMode::Force;
        /// Multiplies the force. In a flow, it is how fast particles take on the velocity of the air, per second.
        strength: f32 = 1.0;
        /// Multiplies the vectors.
        scale: f32 = 1.0;
        /// The box's lowest corner. A `.fga` file brings its own.
        min: [f32; 3] = [-2.0; 3];
        /// The box's highest corner. A `.fga` file brings its own.
        max: [f32; 3] = [2.0; 3];
        /// Turns the box about its centre: degrees about X, then Y, then Z.
        rotation: [f32; 3] = [0.0; 3];
        /// Whether the field repeats beyond its box.
        tile: bool = false;
        /// The velocity at which the field moves, along its own axes.
        scroll: [f32; 3] = [0.0; 3];
        /// How far the field swings along each of its axes, in metres.
        sway: [f32; 3] = [0.0; 3];
        /// Swings a second, along each axis.
        sway_rate: [f32; 3] = [0.43, 0.29, 0.37];
        /// The noise's cells along each side of the box.
        resolution: u32 = 16, 2..=128;
        /// Chooses the noise's pattern.
        seed: u32 = 1;
    }
}

impl Default for Attractor {
    fn default() -> Self {
        Self::blank()
    }
}

impl Default for Vortex {
    fn default() -> Self {
        Self::blank()
    }
}

impl Orbit {
    /// About the instance's Y axis, at so many degrees a second.
    pub fn new(rate: f32) -> Self {
        Self { rate, ..Self::blank() }
    }
}

impl Field {
    /// A force in a box from −2 to 2 m, which tiles if it is noise.
    pub fn new(vectors: Vectors) -> Self {
        let blank = Self::blank();
        match vectors {
            Vectors::Turbulence => Self { vectors, tile: true, ..blank },
            Vectors::Curl => Self { vectors, tile: true, resolution: 4, ..blank },
            Vectors::Grid(_) | Vectors::Image(_) => Self { vectors, ..blank },
        }
    }
}

/// Where a field's vectors come from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Vectors {
    /// Random vectors, each part from −1 to 1.
    Turbulence,
    /// Noise of about unit length that neither gathers particles nor spreads them. It needs no image.
    Curl,
    /// A grid of vectors. They are stored in 32 bits each.
    Grid(Grid<[f32; 3]>),
    /// The 3D image that the host gives [`System::set_image`](crate::System::set_image) under this name.
    Image(String),
}

keyword_enum! {
    /// What a field's vectors mean.
    FieldMode {
        /// Each is a force of `strength` × `scale` × vector.
        #[default]
        Force = "force",
        /// Each is a velocity of the air, `scale` × vector, which particles are dragged toward.
        Flow = "flow",
    }
}

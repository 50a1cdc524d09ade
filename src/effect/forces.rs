use super::keyword_enum;
use crate::assets::Grid;

/// What pushes particles. All but gravity is divided by their mass.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Force {
    /// The same acceleration for every mass, in world space.
    Gravity([f32; 3]),
    /// Speed decays as e^(−coefficient × t). A negative coefficient makes it grow.
    Drag(f32),
    /// Drag toward the velocity of the air, in world space.
    Wind {
        /// The air's velocity.
        velocity: [f32; 3],
        /// How fast particles take it on, per second.
        coefficient: f32,
    },
    /// A pull toward a point.
    Attractor(Attractor),
    /// A swirl about a line.
    Vortex(Vortex),
    /// A vector for each point of a box.
    Field(Field),
    /// Another force, with the keys that any force can take. [`Force::only_on`] makes one.
    Qualified(Box<Qualified>),
}

/// A force, with the keys that any force can take.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Qualified {
    /// Any but another [`Force::Qualified`].
    pub force: Force,
    /// The names of the effect's emitters that it acts on. With `None`, it acts on all.
    pub emitters: Option<Vec<String>>,
}

impl Force {
    /// The same force, for the particles of the effect's emitters with these names alone.
    ///
    /// ```
    /// # use spindrift::effect::Force;
    /// let gravity = Force::Gravity([0.0, -9.83, 0.0]).only_on(["sparks"]);
    /// ```
    pub fn only_on(self, emitters: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut qualified = match self {
            Self::Qualified(qualified) => qualified,
            force => Box::new(Qualified { force, emitters: None }),
        };
        qualified.emitters = Some(emitters.into_iter().map(Into::into).collect());
        Self::Qualified(qualified)
    }

    /// Without the keys that any force can take.
    pub(crate) fn plain(&self) -> &Self {
        if let Self::Qualified(qualified) = self { &qualified.force } else { self }
    }

    pub(crate) fn emitters(&self) -> Option<&[String]> {
        if let Self::Qualified(qualified) = self { qualified.emitters.as_deref() } else { None }
    }

    /// Its `type` in an effect file.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Gravity(_) => "gravity",
            Self::Drag(_) => "drag",
            Self::Wind { .. } => "wind",
            Self::Attractor(_) => "attractor",
            Self::Vortex(_) => "vortex",
            Self::Field(Field { vectors: Vectors::Turbulence, .. }) => "turbulence",
            Self::Field(Field { vectors: Vectors::Curl, .. }) => "curl",
            Self::Field(_) => "field",
            Self::Qualified(qualified) => qualified.force.name(),
        }
    }

    pub(crate) fn drags(&self) -> bool {
        matches!(
            self.plain(),
            Self::Drag(_) | Self::Wind { .. } | Self::Field(Field { mode: FieldMode::Flow, .. })
        )
    }

    /// Whether motion under it has a closed form.
    pub(crate) fn is_steady(&self) -> bool {
        matches!(self.plain(), Self::Gravity(_) | Self::Drag(_) | Self::Wind { .. })
    }
}

/// A pull toward a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attractor {
    /// The point.
    pub position: [f32; 3],
    /// The pull at 1 m, which falls with the square of the distance. A negative one repels.
    pub strength: f32,
    /// If set, the pull is `strength` everywhere within this distance, and nothing beyond.
    pub radius: Option<f32>,
    /// Added in quadrature to the distance, so that a near miss does not fling a particle away.
    pub softening: f32,
}

impl Default for Attractor {
    fn default() -> Self {
        Self { position: [0.0; 3], strength: 1.0, radius: None, softening: 0.01 }
    }
}

/// A swirl about a line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vortex {
    /// A point of the line.
    pub position: [f32; 3],
    /// Its direction. The swirl follows the right hand.
    pub axis: [f32; 3],
    /// The push around the line.
    pub strength: f32,
    /// The pull toward it.
    pub pull: f32,
    /// If set, both rise evenly to their full value at this distance, and fall as 1/r beyond.
    pub radius: Option<f32>,
}

impl Default for Vortex {
    fn default() -> Self {
        Self { position: [0.0; 3], axis: [0.0, 1.0, 0.0], strength: 1.0, pull: 0.0, radius: None }
    }
}

/// A vector for each point of a box, filtered between the centres of its cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// Where the vectors come from.
    pub vectors: Vectors,
    /// What they mean.
    pub mode: FieldMode,
    /// Multiplies the force. In a flow, it is the coefficient of Stokes drag, per second.
    pub strength: f32,
    /// Multiplies the vectors.
    pub scale: f32,
    /// The box's lowest corner.
    pub min: [f32; 3],
    /// Its highest.
    pub max: [f32; 3],
    /// Turns the box about its centre: degrees about X, then Y, then Z.
    pub rotation: [f32; 3],
    /// Whether the field goes on beyond its box.
    pub tile: bool,
    /// The velocity at which it moves, along its own axes.
    pub scroll: [f32; 3],
    /// How far it swings along each of them.
    pub sway: [f32; 3],
    /// Swings a second.
    pub sway_rate: [f32; 3],
    /// For noise, the cells along each side of the box.
    pub resolution: u32,
    /// For noise, its pattern.
    pub seed: u32,
}

impl Field {
    /// A force in a box from −2 to 2 m, which tiles if it is noise.
    pub fn new(vectors: Vectors) -> Self {
        Self {
            mode: FieldMode::Force,
            strength: 1.0,
            scale: 1.0,
            min: [-2.0; 3],
            max: [2.0; 3],
            rotation: [0.0; 3],
            tile: matches!(vectors, Vectors::Turbulence | Vectors::Curl),
            scroll: [0.0; 3],
            sway: [0.0; 3],
            sway_rate: [0.43, 0.29, 0.37],
            resolution: if vectors == Vectors::Curl { 4 } else { 16 },
            seed: 1,
            vectors,
        }
    }
}

/// Where a field's vectors come from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Vectors {
    /// Random ones, each part from −1 to 1.
    Turbulence,
    /// Noise of about unit length that neither gathers particles nor spreads them. It needs no image.
    Curl,
    /// These, packed into 32 bits each.
    Grid(Grid<[f32; 3]>),
    /// The 3D image that the host gives [`System::set_image`](crate::System::set_image) under this name.
    Image(String),
}

keyword_enum! {
    /// What a field's vectors mean.
    FieldMode {
        /// Forces.
        #[default]
        Force = "force",
        /// Velocities of the air, which particles are dragged toward.
        Flow = "flow",
    }
}

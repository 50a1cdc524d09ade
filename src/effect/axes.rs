//! The host's axes and its unit. Inside, the library works as effect files do: in metres, right-handed with +Y up.

use glam::{DMat4, Mat3, Mat4, Quat, Vec3};

use super::keys::keyword_enum;

keyword_enum! {
    /// The host's axis that points up.
    Up {
        /// As in effect files.
        #[default]
        Y = "y",
        /// An effect's x, y and z are the host's x, −z and y.
        Z = "z",
    }
}

keyword_enum! {
    /// The handedness of the host's world.
    Handedness {
        /// As in effect files.
        #[default]
        Right = "right",
        /// An effect's z is negated, before `up` is applied.
        Left = "left",
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Axes {
    /// From an effect's directions to the host's.
    turn: Mat3,
    /// The host's units in a metre.
    pub unit: f32,
}

impl Axes {
    pub fn new(up: Up, handedness: Handedness, unit: f32) -> Self {
        let toward = if handedness == Handedness::Left { -1.0 } else { 1.0 };
        let turn = match up {
            Up::Y => Mat3::from_cols(Vec3::X, Vec3::Y, Vec3::Z * toward),
            Up::Z => Mat3::from_cols(Vec3::X, Vec3::Z, Vec3::NEG_Y * toward),
        };
        Self { turn, unit }
    }

    pub fn to_host(self, vector: impl Into<Vec3>) -> [f32; 3] {
        (self.turn * vector.into() * self.unit).into()
    }

    pub fn direction_to_host(self, direction: impl Into<Vec3>) -> [f32; 3] {
        (self.turn * direction.into()).into()
    }

    pub fn to_metres(self, vector: [f32; 3]) -> Vec3 {
        self.direction_inside(vector) / self.unit
    }

    pub fn direction_inside(self, direction: [f32; 3]) -> Vec3 {
        self.turn.transpose() * Vec3::from(direction)
    }

    /// In a mirror, a turn about an axis goes the other way.
    pub fn rotation_inside(self, rotation: Quat) -> Quat {
        let axis = self.direction_inside(rotation.xyz().into()) * self.turn.determinant();
        Quat::from_vec4(axis.extend(rotation.w))
    }

    /// To the host's world, from positions that count from `reference`.
    pub fn matrix(self, reference: Vec3) -> DMat4 {
        Mat4::from_mat3(self.turn * self.unit).as_dmat4() * DMat4::from_translation(reference.as_dvec3())
    }
}

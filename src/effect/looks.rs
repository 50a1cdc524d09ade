use super::keyword_enum;
use crate::assets::Bitmap;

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

/// A sprite's picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Sprite {
    /// Opacity falls off as 1 − r².
    Disc,
    /// Flat.
    Square,
    /// A cell of an image.
    Sheet(Sheet),
}

/// An image that is cut into equal cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sheet {
    /// The image.
    pub picture: Picture,
    /// Cells across.
    pub columns: u32,
    /// Cells down.
    pub rows: u32,
    /// Which cell a particle shows.
    pub frame: Frame,
    /// For [`Lighting::NormalMap`]: the same cells, with +X right, +Y up and +Z toward the camera.
    pub normal_map: Option<Bitmap>,
    /// Draws an octagon around the opaque part in place of the quad: fewer pixels, for twice the vertices
    /// on all sprites that are drawn together with it.
    pub fit: bool,
}

impl Sheet {
    /// The whole image as one cell.
    pub fn new(picture: Picture) -> Self {
        Self { picture, columns: 1, rows: 1, frame: Frame::Cell(0), normal_map: None, fit: false }
    }
}

/// Where a sheet's pixels come from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Picture {
    /// These.
    Bitmap(Bitmap),
    /// The 2D image that the host gives [`System::set_image`](crate::System::set_image) under this name.
    Image(String),
}

/// Which cell a particle shows. Cells count from 0, along rows from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frame {
    /// This one.
    Cell(u32),
    /// Any one, for life.
    Random,
    /// Each in turn over its life, blending from one to the next.
    Life,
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

/// The light that lit particles take: an effect file's `[lights]`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lights {
    /// From all sides.
    pub ambient: [f32; 3],
    /// Toward the sun.
    pub sun_direction: [f32; 3],
    /// The sun's light on a surface that faces it.
    pub sun_color: [f32; 3],
    /// Up to four.
    pub points: Vec<PointLight>,
}

impl Default for Lights {
    fn default() -> Self {
        Self { ambient: [0.3; 3], sun_direction: [0.5, 0.8, 0.35], sun_color: [0.7; 3], points: Vec::new() }
    }
}

/// A light that falls off as 1 / (1 + d²), with d in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PointLight {
    /// In world space.
    pub position: [f32; 3],
    /// Its light at no distance.
    pub color: [f32; 3],
}

impl PointLight {
    /// A light at a point.
    pub fn new(position: [f32; 3], color: [f32; 3]) -> Self {
        Self { position, color }
    }
}

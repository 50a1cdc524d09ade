use super::keys::limits::{LIGHT, Limits, MAX_LIST};
use super::keys::{Blank, table};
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

table! {
    /// An image that is cut into equal cells.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Sheet {
        /// The image.
        picture as "file": Picture;
        /// Cells across.
        columns: u32 = 1, 1..=MAX_LIST as u32;
        /// Cells down.
        rows: u32 = 1, 1..=MAX_LIST as u32;
        /// Which cell a particle shows.
        frame: Frame = Frame::Cell(0);
        /// For [`Lighting::NormalMap`]: the same cells, with +X right, +Y up and +Z toward the camera.
        normal_map: Option<Bitmap> = None;
        /// Draws an octagon around the opaque part: fewer pixels, for twice the vertices on all sprites of its draw.
        fit: bool = false;
    }
}

impl Sheet {
    /// The whole image as one cell.
    pub fn new(picture: Picture) -> Self {
        Self { picture, ..Self::blank() }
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

impl Blank for Picture {
    fn blank() -> Self {
        Self::Image(String::new())
    }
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

table! {
    /// The light that lit particles take: an effect file's `[lights]`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Lights {
        /// From all sides.
        ambient: [f32; 3] = [0.3; 3], LIGHT;
        /// Toward the sun.
        sun_direction: [f32; 3] = [0.5, 0.8, 0.35], Limits::Direction;
        /// The sun's light on a surface that faces it.
        sun_color: [f32; 3] = [0.7; 3], LIGHT;
        /// Up to four.
        points as "point": Vec<PointLight> = Vec::new();
    }

    /// A light that falls off as 1 / (1 + d²), with d in metres.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct PointLight {
        /// In world space.
        position: [f32; 3] = [0.0; 3];
        /// Its light at no distance.
        color: [f32; 3] = [1.0; 3], LIGHT;
    }
}

impl Default for Lights {
    fn default() -> Self {
        Self::blank()
    }
}

impl PointLight {
    /// A light at a point.
    pub fn new(position: [f32; 3], color: [f32; 3]) -> Self {
        Self { position, color }
    }
}

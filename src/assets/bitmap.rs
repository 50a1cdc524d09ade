use std::fmt;
use std::sync::Arc;

use glam::{Vec3, Vec4};

use super::{Grid, srgb};
use crate::EffectError;
use crate::error::invalid;

/// An image with 16 bits a channel and straight alpha. As a sprite, its colour is sRGB. Clones share it.
///
/// One that was read from a file of floating-point numbers holds linear, premultiplied colour, scaled to fit.
#[derive(Clone)]
pub struct Bitmap {
    size: [u32; 2],
    pixels: Arc<[[u16; 4]]>,
    /// If it holds linear light, the values of a colour channel's lowest and highest code.
    light: Option<[f32; 2]>,
}

impl Bitmap {
    pub(super) const MAX_SIDE: u32 = 8192;

    /// Pixels row by row from the top left.
    pub fn new(size: [u32; 2], pixels: Vec<[u16; 4]>) -> Result<Self, EffectError> {
        Self::checked(size, pixels.into())
    }

    pub(super) fn check_size([width, height]: [u32; 2]) -> Result<(), EffectError> {
        let most = Self::MAX_SIDE;
        if [width, height].iter().all(|side| (1..=most).contains(side)) {
            return Ok(());
        }
        Err(invalid(format!("an image of {width}x{height} is not from 1 to {most} pixels a side")))
    }

    pub(super) fn checked(size: [u32; 2], pixels: Arc<[[u16; 4]]>) -> Result<Self, EffectError> {
        let [width, height] = size;
        Self::check_size(size)?;
        if pixels.len() != (width * height) as usize {
            return Err(invalid(format!("an image of {width}x{height} cannot have {} pixels", pixels.len())));
        }
        Ok(Self { size, pixels, light: None })
    }

    /// From linear colour of any brightness, which is already multiplied by its alpha.
    #[cfg(any(feature = "dds", feature = "exr", feature = "ktx"))]
    pub(super) fn of_light(size: [u32; 2], pixels: &[[f32; 4]]) -> Result<Self, EffectError> {
        let is_wild = |pixel: &[f32; 4]| pixel.iter().any(|value| !(-1e9..=1e9).contains(value));
        if let Some(index) = pixels.iter().position(is_wild) {
            let x = index % size[0] as usize;
            let y = index / size[0] as usize;
            return Err(invalid(format!("pixel {x}, {y} is not a finite number within 1e9")));
        }
        let colors = || pixels.iter().flat_map(|pixel| &pixel[..3]).copied();
        let low = colors().fold(0.0, f32::min);
        let high = colors().fold(1.0, f32::max);
        let encode = |&pixel: &[f32; 4]| {
            let shares = ((Vec4::from(pixel) - low) / (high - low)).with_w(pixel[3]);
            (shares * 65535.0 + 0.5).to_array().map(|code| code as u16)
        };
        Ok(Self { light: Some([low, high]), ..Self::checked(size, pixels.iter().map(encode).collect())? })
    }

    /// Width and height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Red, green, blue and alpha, row by row from the top left.
    pub fn pixels(&self) -> &[[u16; 4]] {
        &self.pixels
    }

    /// Its brightness, taken as linear, with columns along X and rows along Z. Black is 0 and white 1.
    pub fn heights(&self) -> Result<Grid<f32>, EffectError> {
        let [low, high] = self.light.unwrap_or([0.0, 1.0]);
        let height = |pixel: &[u16; 4]| {
            let share = pixel[..3].iter().map(|&channel| f32::from(channel)).sum::<f32>() / (3.0 * 65535.0);
            low + (high - low) * share
        };
        Grid::of_values([self.size[0], 1, self.size[1]], self.pixels.iter().map(height).collect())
    }

    /// What [`Self::colors`] has divided by: 1, unless it holds brighter light than that.
    pub(crate) fn peak(&self) -> f32 {
        self.light.map_or(1.0, |[_, high]| high)
    }

    /// Turns a pixel into premultiplied, linear colour from 0 to 1.
    pub(super) fn colors(&self) -> impl Fn([u16; 4]) -> Vec4 {
        let linear = &**srgb::TO_LINEAR;
        let numbers = self.numbers();
        let peak = self.light.map(|_| self.peak());
        move |pixel| {
            let alpha = f32::from(pixel[3]) / 65535.0;
            match peak {
                Some(peak) => (numbers(pixel).max(Vec3::ZERO) / peak).extend(alpha),
                None => {
                    Vec3::from([0, 1, 2].map(|channel| linear[usize::from(pixel[channel])])).extend(1.0)
                        * alpha
                }
            }
        }
    }

    /// Turns a pixel of an image that holds data, such as a normal map, into its three numbers.
    pub(super) fn numbers(&self) -> impl Fn([u16; 4]) -> Vec3 + use<> {
        let [low, high] = self.light.unwrap_or([0.0, 1.0]);
        move |pixel| Vec4::from(pixel.map(f32::from)).truncate() / 65535.0 * (high - low) + low
    }
}

impl PartialEq for Bitmap {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size
            && self.light == other.light
            && (Arc::ptr_eq(&self.pixels, &other.pixels) || self.pixels == other.pixels)
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Bitmap({:?})", self.size)
    }
}

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::Grid;
use crate::EffectError;
use crate::error::invalid;

const MAX_SIDE: u32 = 8192;

/// An image with 16 bits a channel and straight alpha. As a sprite, its colour is sRGB. Clones share it.
#[derive(Clone)]
pub struct Bitmap {
    size: [u32; 2],
    pixels: Arc<[[u16; 4]]>,
}

impl Bitmap {
    /// Pixels row by row from the top left.
    pub fn new(size: [u32; 2], pixels: Vec<[u16; 4]>) -> Result<Self, EffectError> {
        Self::checked(size, pixels.into())
    }

    fn checked(size: [u32; 2], pixels: Arc<[[u16; 4]]>) -> Result<Self, EffectError> {
        let [width, height] = size;
        if !size.iter().all(|side| (1..=MAX_SIDE).contains(side)) {
            return Err(invalid(format!(
                "an image of {width}x{height} is not from 1 to {MAX_SIDE} pixels a side"
            )));
        }
        if pixels.len() != (width * height) as usize {
            return Err(invalid(format!("an image of {width}x{height} cannot have {} pixels", pixels.len())));
        }
        Ok(Self { size, pixels })
    }

    /// Width and height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Red, green, blue and alpha, row by row from the top left.
    pub fn pixels(&self) -> &[[u16; 4]] {
        &self.pixels
    }

    /// Its brightness from 0 to 1, taken as linear, with columns along X and rows along Z.
    pub fn heights(&self) -> Result<Grid<f32>, EffectError> {
        let height = |pixel: &[u16; 4]| {
            pixel[..3].iter().map(|&channel| f32::from(channel)).sum::<f32>() / (3.0 * 65535.0)
        };
        Grid::of_values([self.size[0], 1, self.size[1]], self.pixels.iter().map(height).collect())
    }

    #[cfg(feature = "image")]
    pub(super) fn decode(name: &Path, bytes: &[u8]) -> Result<Self, EffectError> {
        // TGA has no signature.
        let format = image::guess_format(bytes).or_else(|_| image::ImageFormat::from_path(name));
        let format = format.map_err(|_| invalid("this is no PNG, JPEG, TGA, BMP, .fga or .vf file"))?;
        let mut reader = image::ImageReader::with_format(std::io::Cursor::new(bytes), format);
        let mut limits = image::Limits::default();
        limits.max_image_width = Some(MAX_SIDE);
        limits.max_image_height = Some(MAX_SIDE);
        reader.limits(limits);
        let image = reader.decode().map_err(|error| match error {
            image::ImageError::Limits(_) => {
                invalid(format!("the image is larger than {MAX_SIDE} pixels a side"))
            }
            _ => invalid(format!("cannot decode the image: {error}")),
        })?;
        let size = [image.width(), image.height()];
        // Most images have eight bits, and are widened straight into their shared memory.
        let widen = |channel: u8| u16::from(channel) * 257;
        let pixels = match image {
            image::DynamicImage::ImageRgba8(image) => {
                image.as_chunks().0.iter().map(|pixel| pixel.map(widen)).collect()
            }
            image => image.into_rgba16().as_chunks().0.into(),
        };
        Self::checked(size, pixels)
    }

    #[cfg(not(feature = "image"))]
    pub(super) fn decode(_: &Path, _: &[u8]) -> Result<Self, EffectError> {
        Err(invalid("image files need the crate's `image` feature"))
    }
}

impl PartialEq for Bitmap {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && (Arc::ptr_eq(&self.pixels, &other.pixels) || self.pixels == other.pixels)
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Bitmap({:?})", self.size)
    }
}

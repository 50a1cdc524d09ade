//! The formats of the `image` crate.

use image::{DynamicImage, ImageError, ImageFormat, ImageReader};

use super::Decoded;
use crate::assets::Bitmap;
use crate::error::invalid;

pub(super) fn can_decode(bytes: &[u8]) -> bool {
    image::guess_format(bytes).is_ok_and(|format| format.reading_enabled())
}

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let format = image::guess_format(bytes)
        .map_err(|_| invalid("cannot decode the image: it does not start as its format should"))?;
    decode_as(format, bytes)
}

/// TGA has no signature.
pub(super) fn decode_tga(bytes: &[u8]) -> Decoded {
    decode_as(ImageFormat::Tga, bytes)
}

fn decode_as(format: ImageFormat, bytes: &[u8]) -> Decoded {
    let mut reader = ImageReader::with_format(std::io::Cursor::new(bytes), format);
    let mut limits = image::Limits::default();
    limits.max_image_width = Some(Bitmap::MAX_SIDE);
    limits.max_image_height = Some(Bitmap::MAX_SIDE);
    reader.limits(limits);
    let image = reader.decode().map_err(|error| match error {
        ImageError::Limits(_) => {
            invalid(format!("the image is larger than {} pixels a side", Bitmap::MAX_SIDE))
        }
        _ => invalid(format!("cannot decode the image: {error}")),
    })?;
    let size = [image.width(), image.height()];
    // Most images have eight bits, and are widened straight into their shared memory.
    let widen = |channel: u8| u16::from(channel) * 257;
    let pixels = match image {
        DynamicImage::ImageRgba8(image) => image.as_chunks().0.iter().map(|pixel| pixel.map(widen)).collect(),
        image => image.into_rgba16().as_chunks().0.into(),
    };
    Bitmap::checked(size, pixels)
}

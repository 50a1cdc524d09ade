//! Texels in a GPU's format, as DDS and KTX files hold them. Only the largest mip level is read: each cell of a sheet
//! gets levels of its own, so that no neighbour bleeds into it.

use dds::{ColorFormat, Format, ImageViewMut, PixelInfo, Precision, Size};

use super::Decoded;
use crate::EffectError;
use crate::assets::{Bitmap, srgb};
use crate::error::invalid;

pub(super) struct Surface {
    pub format: Format,
    pub size: [u32; 2],
    pub meaning: Meaning,
    pub is_bottom_up: bool,
}

/// What a file says of its channels, beyond their format.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Plain,
    /// The alpha channel holds nothing.
    Opaque,
    /// The stored colour is multiplied by alpha.
    Premultiplied,
    /// The same, before the sRGB curve was applied.
    PremultipliedLight,
    /// Of two channels, the first is grey and the second alpha.
    #[cfg(feature = "ktx")]
    GreyAndAlpha,
}

/// Refuses a file that holds more than one picture.
pub(super) fn check_single(depth: u32, layers: u32, is_cube: bool) -> Result<(), EffectError> {
    let what = match (depth, layers) {
        _ if is_cube => "a cube map".to_owned(),
        (2.., _) => format!("a volume of {depth} slices"),
        (_, 2..) => format!("an array of {layers} images"),
        _ => return Ok(()),
    };
    Err(invalid(format!("the file holds {what}, and only a single 2D image is read")))
}

impl Surface {
    /// The size of its texels in bytes, with no padding.
    pub fn bytes(&self) -> Result<usize, EffectError> {
        Bitmap::check_size(self.size)?;
        let bytes = PixelInfo::from(self.format).surface_bytes(Size::new(self.size[0], self.size[1]));
        Ok(bytes.unwrap_or_default() as usize)
    }

    pub fn decode(&self, data: &[u8]) -> Decoded {
        let wanted = self.bytes()?;
        if data.len() < wanted {
            return Err(invalid(format!(
                "the image calls for {wanted} bytes of texels, and there are {}",
                data.len()
            )));
        }
        let holds_light = self.format.precision() == Precision::F32;
        let mut pixels = self.floats(data)?;
        pixels.iter_mut().for_each(|pixel| *pixel = self.interpret(*pixel, holds_light));
        if holds_light || self.meaning == Meaning::PremultipliedLight {
            return Bitmap::of_light(self.size, &pixels);
        }
        let code = |value: f32| (value * 65535.0 + 0.5) as u16;
        Bitmap::checked(self.size, pixels.iter().map(|pixel| pixel.map(code)).collect())
    }

    fn floats(&self, mut data: &[u8]) -> Result<Vec<[f32; 4]>, EffectError> {
        let [width, height] = self.size;
        let mut pixels = vec![[0.0; 4]; (width * height) as usize];
        let memory = bytemuck::cast_slice_mut(&mut pixels);
        let view = ImageViewMut::new(memory, Size::new(width, height), ColorFormat::RGBA_F32)
            .expect("the memory was made for that size");
        dds::decode(&mut data, view, self.format, &Default::default())
            .map_err(|error| invalid(format!("cannot decode the image: {error}")))?;
        if self.is_bottom_up {
            pixels.reverse();
            pixels.chunks_mut(width as usize).for_each(<[_]>::reverse);
        }
        Ok(pixels)
    }

    /// Light comes out premultiplied, and all else with straight alpha, as a [`Bitmap`] takes them.
    fn interpret(&self, [red, green, blue, alpha]: [f32; 4], holds_light: bool) -> [f32; 4] {
        use Format::*;
        let with_alpha = |[red, green, blue]: [f32; 3]| [red, green, blue, alpha];
        let color = [red, green, blue];
        match (self.meaning, self.format) {
            #[cfg(feature = "ktx")]
            (Meaning::GreyAndAlpha, _) => [red, red, red, green],
            (_, A8_UNORM) => with_alpha([1.0; 3]),
            // Two channels are a normal map that leaves out its Z.
            (_, BC5_UNORM | BC5_SNORM | R8G8_UNORM | R8G8_SNORM | R16G16_UNORM | R16G16_SNORM) => {
                let across = glam::vec2(red, green) * 2.0 - 1.0;
                [red, green, 0.5 + 0.5 * (1.0 - across.length_squared()).max(0.0).sqrt(), 1.0]
            }
            (Meaning::Opaque, _) => [red, green, blue, 1.0],
            (Meaning::Plain, _) if holds_light => with_alpha(color.map(|part| part * alpha)),
            (Meaning::Premultiplied, _) if !holds_light && alpha > 0.0 => {
                with_alpha(color.map(|part| part / alpha))
            }
            (Meaning::PremultipliedLight, _) => with_alpha(color.map(srgb::to_linear)),
            _ => with_alpha(color),
        }
    }
}

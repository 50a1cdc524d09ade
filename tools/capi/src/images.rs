//! The images that effects name, from the host's memory or its GPU.

use std::ffi::{c_char, c_void};

use ash::vk;
use spindrift::Result;
use spindrift::assets::Bitmap;
use spindrift::effect::{Picture, Sprite};

use crate::arguments::{Growable, array, growable, pointer, refuse, string};
use crate::*;

/// Pixels in the host's memory, with straight alpha, row by row from the top left. A sprite's are taken as sRGB, and a
/// normal map's as they are.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftImageDesc {
    /// The size of this struct.
    pub size: u32,
    /// `R8G8B8A8` or `B8G8R8A8`, as `UNORM` or `SRGB`. By default `VK_FORMAT_R8G8B8A8_SRGB`.
    pub format: VkFormat,
    /// From 1 to 8,192.
    pub width: u32,
    /// From 1 to 8,192.
    pub height: u32,
    /// Bytes from one row to the next, or 0 if there is no gap.
    pub row_pitch: usize,
    /// They are copied.
    pub pixels: *const c_void,
}
growable!(SpindriftImageDesc, pixels: usize);

impl Default for SpindriftImageDesc {
    fn default() -> Self {
        let format = vk::Format::R8G8B8A8_SRGB.as_raw();
        Self {
            size: size_of::<Self>() as u32,
            format,
            width: 0,
            height: 0,
            row_pitch: 0,
            pixels: std::ptr::null(),
        }
    }
}

impl SpindriftImageDesc {
    /// # Safety
    /// `pixels` must be null, or hold the rows that the other fields describe.
    unsafe fn convert(&self) -> Result<Bitmap> {
        let &Self { width, height, .. } = self;
        let channels = match known_format(self.format, "format")? {
            vk::Format::R8G8B8A8_SRGB | vk::Format::R8G8B8A8_UNORM => [0, 1, 2, 3],
            vk::Format::B8G8R8A8_SRGB | vk::Format::B8G8R8A8_UNORM => [2, 1, 0, 3],
            other => return refuse(format!("format is {other:?}, and must be R8G8B8A8 or B8G8R8A8")),
        };
        if ![width, height].iter().all(|side| (1..=8192).contains(side)) {
            return refuse(format!("an image of {width}x{height} is not from 1 to 8192 pixels a side"));
        }
        let row_bytes = 4 * width as usize;
        let pitch = if self.row_pitch == 0 { row_bytes } else { self.row_pitch };
        if pitch < row_bytes {
            return refuse(format!("row_pitch is {pitch}, and a row has {row_bytes} bytes"));
        }
        let length = pitch.saturating_mul(height as usize - 1).saturating_add(row_bytes);
        let rows = array::<u8>(self.pixels.cast(), length, "pixels")?.chunks(pitch);
        let pixels = rows.flat_map(|row| row[..row_bytes].chunks(4));
        let widened = pixels.map(|pixel| channels.map(|channel| u16::from(pixel[channel]) * 257));
        Ok(Bitmap::new([width, height], widened.collect())?)
    }
}

/// Fills in the defaults. `size` is `sizeof *image`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_image_desc_init(
    image: *mut SpindriftImageDesc,
    size: usize,
) -> SpindriftStatus {
    Growable::init(image, size)
}

/// Gives these pixels to each of a file's sprites and trails that says `image = "name"`, or has that `normal_map`. They
/// then load as if they had come from a file, and need no `spindrift_set_image`. No other thread may be using the file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_set_image(
    file: *mut SpindriftFile,
    name: *const c_char,
    image: *const SpindriftImageDesc,
) -> SpindriftStatus {
    guard(|| {
        let name = string(name, "name")?;
        let bitmap = SpindriftImageDesc::read(image)?.convert()?;
        let mut is_named = false;
        for emitter in pointer(file, "file")?.as_mut().emitters_mut() {
            let of_trail = emitter.trail.as_mut().and_then(|trail| trail.sprite.as_mut());
            for sprite in std::iter::once(&mut emitter.sprite).chain(of_trail) {
                let Sprite::Sheet(sheet) = sprite else { continue };
                if matches!(&sheet.picture, Picture::Image(own) if own == name) {
                    sheet.picture = Picture::Bitmap(bitmap.clone());
                    is_named = true;
                }
                if sheet.normal_image.take_if(|own| own == name).is_some() {
                    sheet.normal_map = Some(bitmap.clone());
                    is_named = true;
                }
            }
        }
        if is_named { Ok(()) } else { refuse(format!("no sprite of the file has the image {name:?}")) }
    })
}

/// Lends an image to the effects that say `image = "name"`: a 3D view of signed vectors for a field, or a 2D
/// view with straight alpha for a sprite. It needs `SAMPLED` usage and a format that can be filtered. In
/// every frame that is recorded while an effect names it, it must be alive, in `layout`, and visible to the
/// shaders. The first 3 sprite images and the first 6 fields that effects name are sampled directly, so each frame
/// shows their present contents. Any others, and any sprite with a normal map, are copied on the GPU: call this again
/// after changing one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_image(
    system: *mut SpindriftSystem,
    name: *const c_char,
    view: VkImageView,
    layout: VkImageLayout,
) -> SpindriftStatus {
    with(system, |system| {
        system.set_image(string(name, "name")?, handle(view, "view")?, sampled_layout(layout, "layout")?);
        Ok(())
    })
}

/// Gives the number of images that effects name, and that `spindrift_set_image` has not been given. Until it is, their
/// emitters are not drawn and their fields do nothing. As many of their names as fit are written to `names`, a line
/// each, and then a zero. `names` may be null if `capacity` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_missing_images(
    system: *mut SpindriftSystem,
    names: *mut c_char,
    capacity: usize,
    count: *mut u32,
) -> SpindriftStatus {
    with(system, |system| {
        pointer(count, "count")?.write(system.missing_images().count() as u32);
        if capacity > 0 {
            let mut text = String::new();
            for name in system.missing_images() {
                if text.len() + name.len() + 1 < capacity {
                    text.extend([name, "\n"]);
                }
            }
            text.push('\0');
            pointer(names, "names")?.as_ptr().copy_from(text.as_ptr().cast(), text.len());
        }
        Ok(())
    })
}

//! KTX 2, whose formats are Vulkan's.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Read;

use dds::Format;
use ktx2::{Format as Vulkan, Header, LevelIndex, SupercompressionScheme as Scheme, TransferFunction};

use super::Decoded;
use super::surface::{Meaning, Surface, check_single};
use crate::EffectError;
use crate::error::invalid;

fn broken(error: impl Display) -> EffectError {
    invalid(format!("cannot decode the KTX 2 image: {error}"))
}

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    // The crate's `Reader` overflows on a damaged format descriptor, of which two bytes are needed.
    let part = |offset: u64, length: u64| {
        let part = || bytes.get(offset.try_into().ok()?..)?.get(..length.try_into().ok()?);
        part().ok_or_else(|| broken("the file is cut short"))
    };
    let cut_short = || broken("the file ends within its header");
    let (header, levels) = bytes.split_first_chunk().ok_or_else(cut_short)?;
    let header = Header::from_bytes(header).map_err(broken)?;
    let level = LevelIndex::from_bytes(levels.first_chunk().ok_or_else(cut_short)?);
    check_single(header.pixel_depth, header.layer_count, header.face_count > 1)?;
    let Some(format) = header.format.and_then(format_of) else {
        let name = header.format.map_or("Basis Universal".to_owned(), |format| format!("{format:?}"));
        return Err(invalid(format!(
            "KTX 2 images of {name} are not read; use a plain format, or BC1 to BC7"
        )));
    };
    let keys = part(header.index.kvd_byte_offset.into(), header.index.kvd_byte_length.into())?;
    let says = |entry: &[u8]| keys.windows(entry.len()).any(|text| text == entry);
    let descriptor = part(header.index.dfd_byte_offset.into(), 16)?;
    let is_srgb = descriptor[14] == TransferFunction::SRGB.value();
    let is_premultiplied = descriptor[15] & 1 != 0;
    let meaning = match header.format {
        Some(Vulkan::BC1_RGB_UNORM_BLOCK | Vulkan::BC1_RGB_SRGB_BLOCK) => Meaning::Opaque,
        _ if says(b"KTXswizzle\0rrrg") => Meaning::GreyAndAlpha,
        _ if !is_premultiplied => Meaning::Plain,
        _ if is_srgb => Meaning::PremultipliedLight,
        _ => Meaning::Premultiplied,
    };
    let size = [header.pixel_width, header.pixel_height.max(1)];
    let surface = Surface { format, size, meaning, is_bottom_up: says(b"KTXorientation\0ru") };
    let packed = part(level.byte_offset, level.byte_length)?;
    surface.decode(&unpack(header.supercompression_scheme, packed, surface.bytes()?)?)
}

/// Gives no more than `wanted` bytes, whatever the file claims.
fn unpack(scheme: Option<Scheme>, data: &[u8], wanted: usize) -> Result<Cow<'_, [u8]>, EffectError> {
    match scheme {
        None => Ok(data.into()),
        Some(Scheme::Zstandard) => {
            let mut texels = Vec::new();
            let decoder = ruzstd::decoding::StreamingDecoder::new(data).map_err(broken)?;
            decoder.take(wanted as u64).read_to_end(&mut texels).map_err(broken)?;
            Ok(texels.into())
        }
        Some(Scheme::ZLIB) => miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(data, wanted)
            .map(Cow::from)
            .map_err(broken),
        Some(other) => Err(invalid(format!("KTX 2 images that are packed with {other:?} are not read"))),
    }
}

fn format_of(format: Vulkan) -> Option<Format> {
    Some(match format {
        Vulkan::R8_UNORM | Vulkan::R8_SRGB => Format::R8_UNORM,
        Vulkan::R8G8_UNORM | Vulkan::R8G8_SRGB => Format::R8G8_UNORM,
        Vulkan::R8G8B8_UNORM | Vulkan::R8G8B8_SRGB => Format::R8G8B8_UNORM,
        Vulkan::B8G8R8_UNORM | Vulkan::B8G8R8_SRGB => Format::B8G8R8_UNORM,
        Vulkan::R8G8B8A8_UNORM | Vulkan::R8G8B8A8_SRGB => Format::R8G8B8A8_UNORM,
        Vulkan::B8G8R8A8_UNORM | Vulkan::B8G8R8A8_SRGB => Format::B8G8R8A8_UNORM,
        Vulkan::R5G6B5_UNORM_PACK16 => Format::B5G6R5_UNORM,
        Vulkan::A2B10G10R10_UNORM_PACK32 => Format::R10G10B10A2_UNORM,
        Vulkan::R16_UNORM => Format::R16_UNORM,
        Vulkan::R16G16_UNORM => Format::R16G16_UNORM,
        Vulkan::R16G16B16A16_UNORM => Format::R16G16B16A16_UNORM,
        Vulkan::R16_SFLOAT => Format::R16_FLOAT,
        Vulkan::R16G16B16A16_SFLOAT => Format::R16G16B16A16_FLOAT,
        Vulkan::R32_SFLOAT => Format::R32_FLOAT,
        Vulkan::R32G32B32_SFLOAT => Format::R32G32B32_FLOAT,
        Vulkan::R32G32B32A32_SFLOAT => Format::R32G32B32A32_FLOAT,
        Vulkan::B10G11R11_UFLOAT_PACK32 => Format::R11G11B10_FLOAT,
        Vulkan::E5B9G9R9_UFLOAT_PACK32 => Format::R9G9B9E5_SHAREDEXP,
        Vulkan::BC1_RGB_UNORM_BLOCK | Vulkan::BC1_RGB_SRGB_BLOCK => Format::BC1_UNORM,
        Vulkan::BC1_RGBA_UNORM_BLOCK | Vulkan::BC1_RGBA_SRGB_BLOCK => Format::BC1_UNORM,
        Vulkan::BC2_UNORM_BLOCK | Vulkan::BC2_SRGB_BLOCK => Format::BC2_UNORM,
        Vulkan::BC3_UNORM_BLOCK | Vulkan::BC3_SRGB_BLOCK => Format::BC3_UNORM,
        Vulkan::BC4_UNORM_BLOCK => Format::BC4_UNORM,
        Vulkan::BC4_SNORM_BLOCK => Format::BC4_SNORM,
        Vulkan::BC5_UNORM_BLOCK => Format::BC5_UNORM,
        Vulkan::BC5_SNORM_BLOCK => Format::BC5_SNORM,
        Vulkan::BC6H_UFLOAT_BLOCK => Format::BC6H_UF16,
        Vulkan::BC6H_SFLOAT_BLOCK => Format::BC6H_SF16,
        Vulkan::BC7_UNORM_BLOCK | Vulkan::BC7_SRGB_BLOCK => Format::BC7_UNORM,
        _ => return None,
    })
}

//! KTX 1, whose header is thirteen words of OpenGL's enumerants. The one crate for it panics on a short file.

use dds::Format;

use super::Decoded;
use super::surface::{Meaning, Surface, check_single};
use crate::error::invalid;

const SIGNATURE_BYTES: usize = 12;
const BIG_ENDIAN: u32 = 0x0102_0304;

const UNSIGNED_BYTE: u32 = 0x1401;
const UNSIGNED_SHORT: u32 = 0x1403;
const FLOAT: u32 = 0x1406;
const HALF_FLOAT: u32 = 0x140b;

const RED: u32 = 0x1903;
const ALPHA: u32 = 0x1906;
const RGB: u32 = 0x1907;
const RGBA: u32 = 0x1908;
const LUMINANCE: u32 = 0x1909;
const LUMINANCE_ALPHA: u32 = 0x190a;
const BGR: u32 = 0x80e0;
const BGRA: u32 = 0x80e1;
const RG: u32 = 0x8227;

/// BC1 without alpha, and its sRGB twin.
const OPAQUE_BC1: [u32; 2] = [0x83f0, 0x8c4c];

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let short = || invalid("the KTX file ends within its header");
    if !bytes.starts_with(b"\xabKTX 11") {
        return Err(invalid("a KTX file starts with «KTX 11» or «KTX 20»"));
    }
    let (header, rest) =
        bytes.get(SIGNATURE_BYTES..).and_then(<[u8]>::split_first_chunk::<52>).ok_or_else(short)?;
    let is_swapped = header[..4] == BIG_ENDIAN.to_le_bytes();
    let word =
        |bytes: &[u8; 4]| if is_swapped { u32::from_be_bytes(*bytes) } else { u32::from_le_bytes(*bytes) };
    let [_, kind, unit, channels, internal, _, width, height, depth, layers, faces, _, key_bytes] =
        std::array::from_fn(|index| word(&header.as_chunks().0[index]));
    check_single(depth, layers, faces > 1)?;
    let (keys, level) = rest.split_at_checked(key_bytes as usize).ok_or_else(short)?;
    // A level starts with its size.
    let texels = level.get(4..).ok_or_else(short)?;

    let format = if kind == 0 { compressed(internal) } else { plain(kind, channels) };
    let format = format.ok_or_else(|| {
        invalid(format!(
            "KTX images of {} are not read; use a plain format, or BC1 to BC7",
            name_of(internal)
        ))
    })?;
    let meaning = match channels {
        LUMINANCE_ALPHA => Meaning::GreyAndAlpha,
        _ if OPAQUE_BC1.contains(&internal) => Meaning::Opaque,
        _ => Meaning::Plain,
    };
    let is_bottom_up = keys.windows(7).any(|text| text == b"S=r,T=u");
    let surface = Surface { format, size: [width, height.max(1)], meaning, is_bottom_up };
    if kind == 0 {
        return surface.decode(texels);
    }

    // Plain rows are padded to whole words.
    let row = surface.bytes()? / surface.size[1] as usize;
    let rows = texels.chunks(row.next_multiple_of(4)).take(surface.size[1] as usize);
    let mut packed: Vec<u8> = rows.flat_map(|padded| padded.iter().take(row)).copied().collect();
    if is_swapped {
        packed.chunks_mut(unit.max(1) as usize).for_each(<[u8]>::reverse);
    }
    surface.decode(&packed)
}

fn plain(kind: u32, channels: u32) -> Option<Format> {
    Some(match (kind, channels) {
        (UNSIGNED_BYTE, RED | LUMINANCE) => Format::R8_UNORM,
        (UNSIGNED_BYTE, ALPHA) => Format::A8_UNORM,
        (UNSIGNED_BYTE, RG | LUMINANCE_ALPHA) => Format::R8G8_UNORM,
        (UNSIGNED_BYTE, RGB) => Format::R8G8B8_UNORM,
        (UNSIGNED_BYTE, BGR) => Format::B8G8R8_UNORM,
        (UNSIGNED_BYTE, RGBA) => Format::R8G8B8A8_UNORM,
        (UNSIGNED_BYTE, BGRA) => Format::B8G8R8A8_UNORM,
        (UNSIGNED_SHORT, RED | LUMINANCE) => Format::R16_UNORM,
        (UNSIGNED_SHORT, RG | LUMINANCE_ALPHA) => Format::R16G16_UNORM,
        (UNSIGNED_SHORT, RGBA) => Format::R16G16B16A16_UNORM,
        (HALF_FLOAT, RED | LUMINANCE) => Format::R16_FLOAT,
        (HALF_FLOAT, RGBA) => Format::R16G16B16A16_FLOAT,
        (FLOAT, RED | LUMINANCE) => Format::R32_FLOAT,
        (FLOAT, RGB) => Format::R32G32B32_FLOAT,
        (FLOAT, RGBA) => Format::R32G32B32A32_FLOAT,
        _ => return None,
    })
}

/// The enumerants of the S3TC, RGTC and BPTC extensions, each with its sRGB twin.
fn compressed(internal: u32) -> Option<Format> {
    Some(match internal {
        0x83f0 | 0x83f1 | 0x8c4c | 0x8c4d => Format::BC1_UNORM,
        0x83f2 | 0x8c4e => Format::BC2_UNORM,
        0x83f3 | 0x8c4f => Format::BC3_UNORM,
        0x8dbb => Format::BC4_UNORM,
        0x8dbc => Format::BC4_SNORM,
        0x8dbd => Format::BC5_UNORM,
        0x8dbe => Format::BC5_SNORM,
        0x8e8c | 0x8e8d => Format::BC7_UNORM,
        0x8e8e => Format::BC6H_SF16,
        0x8e8f => Format::BC6H_UF16,
        _ => return None,
    })
}

fn name_of(internal: u32) -> String {
    match internal {
        0x8d64 => "ETC1".to_owned(),
        0x9270..=0x9279 => "ETC2".to_owned(),
        0x93b0..=0x93dd => "ASTC".to_owned(),
        0x8c00..=0x8c03 => "PVRTC".to_owned(),
        _ => format!("the OpenGL format {internal:#x}"),
    }
}

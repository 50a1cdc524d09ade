//! Image files. Each format has a reader behind a feature of the crate, and one that has none is named in the error.

#[cfg(feature = "image")]
mod common;
#[cfg(feature = "dds")]
mod dds;
#[cfg(feature = "exr")]
mod exr;
#[cfg(feature = "ktx")]
mod ktx1;
#[cfg(feature = "ktx")]
mod ktx2;
mod raw;
#[cfg(any(feature = "dds", feature = "ktx"))]
mod surface;

use super::Bitmap;
use crate::EffectError;
use crate::error::invalid;

type Decoded = Result<Bitmap, EffectError>;

struct Format {
    name: &'static str,
    /// The bytes that its files start with, where `?` stands for any.
    signatures: &'static [&'static [u8]],
    extensions: &'static [&'static str],
    reader: Reader,
}

enum Reader {
    Function(fn(&[u8]) -> Decoded),
    NeedsFeature(&'static str),
    None,
}

macro_rules! behind {
    ($feature:literal, $function:path) => {{
        #[cfg(feature = $feature)]
        let function = Some($function as fn(&[u8]) -> Decoded);
        #[cfg(not(feature = $feature))]
        let function = None;
        match function {
            Some(function) => Reader::Function(function),
            None => Reader::NeedsFeature($feature),
        }
    }};
}

const fn format(
    name: &'static str,
    signatures: &'static [&'static [u8]],
    extensions: &'static [&'static str],
    reader: Reader,
) -> Format {
    Format { name, signatures, extensions, reader }
}

const FORMATS: &[Format] = &[
    format("PNG", &[b"\x89PNG"], &["png"], behind!("image", common::decode)),
    format("JPEG", &[b"\xff\xd8\xff"], &["jpg", "jpeg"], behind!("image", common::decode)),
    format("TGA", &[], &["tga"], behind!("image", common::decode_tga)),
    format("BMP", &[b"BM????\0\0"], &["bmp"], behind!("image", common::decode)),
    format("WebP", &[b"RIFF????WEBP"], &["webp"], behind!("webp", common::decode)),
    format("EXR", &[b"v/1\x01"], &["exr"], behind!("exr", exr::decode)),
    format("DDS", &[b"DDS |"], &["dds"], behind!("dds", dds::decode)),
    format("KTX", &[b"\xabKTX 11"], &["ktx"], behind!("ktx", ktx1::decode)),
    format("KTX 2", &[b"\xabKTX 20"], &["ktx2"], behind!("ktx", ktx2::decode)),
    format("raw", &[], &["r16", "raw"], Reader::Function(raw::decode)),
    format("GIF", &[b"GIF87a", b"GIF89a"], &["gif"], Reader::None),
    format("TIFF", &[b"II*\0", b"MM\0*"], &["tif", "tiff"], Reader::None),
    format("Photoshop", &[b"8BPS"], &["psd", "psb"], Reader::None),
    format("Radiance HDR", &[b"#?RADIANCE", b"#?RGBE"], &["hdr"], Reader::None),
    format("AVIF", &[b"????ftypavi"], &["avif"], Reader::None),
    format("HEIF", &[b"????ftyphei", b"????ftypmif1"], &["heic", "heif"], Reader::None),
    format("JPEG XL", &[b"\xff\x0a", b"\0\0\0\x0cJXL "], &["jxl"], Reader::None),
    format("QOI", &[b"qoif"], &["qoi"], Reader::None),
    format("PVR", &[b"PVR\x03"], &["pvr"], Reader::None),
    format("ASTC", &[b"\x13\xab\xa1\x5c"], &["astc"], Reader::None),
    format("Basis Universal", &[b"sB\x13\0"], &["basis"], Reader::None),
    format("Netpbm", &[], &["pbm", "pgm", "ppm", "pnm", "pfm"], Reader::None),
    format("ICO", &[], &["ico"], Reader::None),
    format("SVG", &[b"<svg"], &["svg"], Reader::None),
];

const ADVICE: &str = "save it as PNG, JPEG, TGA, BMP, WebP, EXR, DDS or KTX";

/// By its first bytes, and failing that by its extension, in lower case.
fn format_of(extension: &str, bytes: &[u8]) -> Option<&'static Format> {
    let starts_with = |signature: &&[u8]| {
        bytes.len() >= signature.len()
            && signature.iter().zip(bytes).all(|(&wanted, &found)| wanted == b'?' || wanted == found)
    };
    let by_signature = || FORMATS.iter().find(|format| format.signatures.iter().any(starts_with));
    match FORMATS.iter().find(|format| format.extensions.contains(&extension)) {
        // Heights can happen to look like any signature.
        Some(format) if format.name == "raw" && raw::side_of(bytes).is_some() => Some(format),
        by_extension => by_signature().or(by_extension),
    }
}

pub(super) fn is_image(extension: &str, bytes: &[u8]) -> bool {
    format_of(extension, bytes).is_some()
}

pub(super) fn decode(extension: &str, bytes: &[u8]) -> Decoded {
    let Some(Format { name, reader, .. }) = format_of(extension, bytes) else {
        return Err(invalid(format!(
            "this is no image, .fga, .vf, .obj, .gltf or .glb file that is known; if it is an image, {ADVICE}"
        )));
    };
    match reader {
        Reader::Function(decode) => decode(bytes),
        Reader::NeedsFeature(feature) => {
            Err(invalid(format!("{name} images need the crate's `{feature}` feature")))
        }
        // Another crate of the program may have turned on more of `image`'s formats.
        #[cfg(feature = "image")]
        Reader::None if common::can_decode(bytes) => common::decode(bytes),
        Reader::None => Err(invalid(format!("the image format {name} is not read; {ADVICE}"))),
    }
}

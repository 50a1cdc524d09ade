//! DirectDraw Surface files.

use dds::Format;
use dds::header::{AlphaMode, Header, ParseOptions};

use super::Decoded;
use super::surface::{Meaning, Surface, check_single};
use crate::error::invalid;

pub(super) fn decode(mut bytes: &[u8]) -> Decoded {
    // Many tools write headers that are slightly wrong.
    let options = ParseOptions::new_permissive(Some(bytes.len() as u64));
    let header = Header::read(&mut bytes, &options)
        .map_err(|error| invalid(format!("cannot decode the DDS header: {error}")))?;
    check_single(header.depth().unwrap_or(1), header.array_size(), header.is_cube_map())?;
    let format = Format::from_header(&header)
        .map_err(|error| invalid(format!("this kind of DDS image is not read: {error}")))?;
    let meaning = match (header.alpha_mode(), format) {
        // Their decoders undo it.
        (_, Format::BC2_UNORM_PREMULTIPLIED_ALPHA | Format::BC3_UNORM_PREMULTIPLIED_ALPHA) => Meaning::Plain,
        (AlphaMode::Premultiplied, _) if header.is_srgb() => Meaning::PremultipliedLight,
        (AlphaMode::Premultiplied, _) => Meaning::Premultiplied,
        (AlphaMode::Opaque, _) => Meaning::Opaque,
        _ => Meaning::Plain,
    };
    Surface { format, size: [header.width(), header.height()], meaning, is_bottom_up: false }.decode(bytes)
}

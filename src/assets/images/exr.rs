//! OpenEXR. Its colour is linear, and already multiplied by its alpha.

use std::io::Cursor;

use exr::meta::MetaData;
use exr::prelude::{ReadChannels, ReadLayers, read};

use super::Decoded;
use crate::assets::Bitmap;
use crate::error::invalid;

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let broken = |error: exr::error::Error| invalid(format!("cannot decode the EXR image: {error}"));
    let size_of = |size: exr::math::Vec2<usize>| [size.0, size.1].map(|side| side as u32);
    for header in MetaData::read_from_buffered(bytes, false).map_err(broken)?.headers {
        Bitmap::check_size(size_of(header.layer_size))?;
    }
    let reader = read().no_deep_data().largest_resolution_level().all_channels().first_valid_layer();
    let layer = reader.all_attributes().non_parallel().from_buffered(Cursor::new(bytes)).map_err(broken)?;
    let layer = layer.layer_data;

    let channels = &layer.channel_data.list;
    // A renderer may put the name of its pass before a channel's.
    let named = |letter: &str| {
        let within_pass = |name: String| name.ends_with(&format!(".{letter}"));
        let exact = channels.iter().find(|channel| channel.name.eq_case_insensitive(letter));
        exact.or_else(|| channels.iter().find(|channel| within_pass(channel.name.to_string())))
    };
    let color = match ["R", "G", "B"].map(named) {
        [Some(red), Some(green), Some(blue)] => [red, green, blue],
        _ => match named("Y").or(channels.first().filter(|_| channels.len() == 1)) {
            Some(grey) => [grey; 3],
            None => {
                let names: Vec<_> = channels.iter().map(|channel| channel.name.to_string()).collect();
                return Err(invalid(format!("the EXR image has the channels {names:?}, and no RGB or Y")));
            }
        },
    };
    let alpha = named("A");
    let pixel = |index: usize| {
        let [red, green, blue] = color.map(|channel| channel.sample_data.value_by_flat_index(index).to_f32());
        [red, green, blue, alpha.map_or(1.0, |alpha| alpha.sample_data.value_by_flat_index(index).to_f32())]
    };
    Bitmap::of_light(size_of(layer.size), &(0..layer.size.area()).map(pixel).collect::<Vec<_>>())
}

//! OpenEXR. Its colour is linear, and already multiplied by its alpha.

use std::io::Cursor;

use exr::math::Vec2;
use exr::meta::MetaData;
use exr::prelude::{ReadChannels, ReadLayers, read};

use super::Decoded;
use crate::assets::Bitmap;
use crate::error::invalid;

/// Four channels of the largest image.
const MOST_SAMPLES: usize = 4 * (Bitmap::MAX_SIDE as usize).pow(2);

fn size_of(size: Vec2<usize>) -> [u32; 2] {
    [size.0, size.1].map(|side| side as u32)
}

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let broken = |error: exr::error::Error| invalid(format!("cannot decode the EXR image: {error}"));
    // The reader makes room for every channel before it finds that the file is too short to hold them.
    for header in MetaData::read_from_buffered(bytes, false).map_err(broken)?.headers {
        Bitmap::check_size(size_of(header.layer_size))?;
        Bitmap::check_size(size_of(header.shared_attributes.display_window.size))?;
        let channels = header.channels.list.len();
        if header.layer_size.area().saturating_mul(channels) > MOST_SAMPLES {
            return Err(invalid(format!(
                "the EXR image has {channels} channels, too many for its size; save only RGBA"
            )));
        }
    }
    let reader = read().no_deep_data().largest_resolution_level().all_channels().first_valid_layer();
    let layer = reader.all_attributes().non_parallel().from_buffered(Cursor::new(bytes)).map_err(broken)?;
    let window = layer.attributes.display_window;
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
    // A renderer may store only the part of the picture that holds anything, or more than the picture.
    let pixel = |index: usize| {
        let place = |within: usize, window: i32, data: i32, side: usize| {
            usize::try_from(within as i64 + i64::from(window) - i64::from(data))
                .ok()
                .filter(|&place| place < side)
        };
        let stored_at = layer.attributes.layer_position;
        let x = place(index % window.size.0, window.position.0, stored_at.0, layer.size.0);
        let y = place(index / window.size.0, window.position.1, stored_at.1, layer.size.1);
        let Some(index) = x.zip(y).map(|(x, y)| y * layer.size.0 + x) else { return [0.0; 4] };
        let [red, green, blue] = color.map(|channel| channel.sample_data.value_by_flat_index(index).to_f32());
        [red, green, blue, alpha.map_or(1.0, |alpha| alpha.sample_data.value_by_flat_index(index).to_f32())]
    };
    Bitmap::of_light(size_of(window.size), &(0..window.size.area()).map(pixel).collect::<Vec<_>>())
}

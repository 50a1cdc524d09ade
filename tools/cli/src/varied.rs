//! As many different effects as a benchmark wants, which between them use every feature.

use anyhow::Result;
use spindrift::Effect;
use spindrift::assets::{Bitmap, Grid};
use spindrift::effect::{Collider, EffectFile, LoadOptions, Picture, Sheet, Solid, Sprite};

/// Forces and colliders. Fields of heights and distances, which a file must hold, are added in code.
const SURROUNDINGS: [&str; 9] = [
    "force = [{ type = 'gravity' }]",
    "force = [{ type = 'drag', coefficient = 1 }, { type = 'wind', velocity = [1, 0, 0] }]",
    "force = [{ type = 'attractor' }, { type = 'vortex' }, { type = 'turbulence' }]",
    "force = [{ type = 'curl' }]",
    "force = [{ type = 'field', image = 'air', min = [-1, -1, -1], max = [1, 1, 1] }]",
    "collider = [{ type = 'plane' }, { type = 'sphere', radius = 1 }, { type = 'box', size = [1, 1, 1] }]",
    "force = [{ type = 'gravity' }]",
    "force = [{ type = 'curl' }]\ncollider = [{ type = 'depth' }]",
    "force = [{ type = 'vortex' }]",
];
const WITH_LENT_FIELD: usize = 4;
const WITH_HEIGHTS: usize = 6;
const WITH_DISTANCES: usize = 8;

/// The keys of an emitter beside the one with a sheet. Their number shares no factor with that of the surroundings.
const LOOKS: [&str; 10] = [
    "sprite = 'square'\nblend = 'add'",
    "sprite = 'square'\nblend = 'add'\nopacity = [{ at = 0, value = 1 }, { at = 1, value = 0 }]",
    "blend = 'add'",
    "blend = 'add'\nstretch = 0.1\nemissive = [1, 0, 0]",
    "angle = [0, 360]\nlighting = 'tint'\nnear_fade = [1, 2]",
    "soft = 1\nblend = 'add'",
    "lighting = 'sphere'",
    "blend = 'multiply'",
    "sprite = { image = 'decal' }",
    "sprite = { image = 'decal' }\nblend = 'multiply'",
];

/// So many effects use every feature.
pub const EVERY_FEATURE: u32 = LOOKS.len() as u32;

/// Whether the effect of this number cannot be simulated without an image of the host's.
pub fn lends_a_field(number: u32) -> bool {
    number as usize % SURROUNDINGS.len() == WITH_LENT_FIELD
}

/// The effect of this number. Each has a flipbook of its own, of `side` pixels.
pub fn effect(number: u32, side: u32) -> Result<Effect> {
    let surroundings = number as usize % SURROUNDINGS.len();
    let look = LOOKS[number as usize % LOOKS.len()];
    let text = format!(
        "format = 1\n{}\n[[emitter]]\nrate = 10\n[[emitter]]\nrate = 10\n{look}",
        SURROUNDINGS[surroundings]
    );
    let mut effect = EffectFile::parse(&text, &LoadOptions::default())?.effect;
    effect.emitters[0].sprite = flipbook(picture(number, side)?, number.is_multiple_of(2));

    let [min, max] = [[-1.0; 3], [1.0; 3]];
    let grid = |size: [u32; 3]| {
        Grid::of_values(size, vec![number as f32 / 1e3; size.iter().product::<u32>() as usize])
    };
    match surroundings {
        WITH_HEIGHTS => {
            effect.colliders.push(Collider::new(Solid::Heightfield { heights: grid([8, 1, 8])?, min, max }))
        }
        WITH_DISTANCES => {
            effect.colliders.push(Collider::new(Solid::Sdf { distances: grid([8; 3])?, min, max }))
        }
        _ => {}
    }
    Ok(effect)
}

fn flipbook(picture: Bitmap, fit: bool) -> Sprite {
    let mut sheet = Sheet::new(Picture::Bitmap(picture));
    sheet.columns = 8;
    sheet.rows = 8;
    sheet.frame = spindrift::effect::Frame::Life;
    sheet.fit = fit;
    Sprite::Sheet(sheet)
}

/// 8 × 8 blobs that shrink from cell to cell, with a grain of their own for each number.
pub fn pixels(number: u32, side: u32) -> image::RgbaImage {
    let cell = side / 8;
    let mut random = fastrand::Rng::with_seed(number.into());
    image::RgbaImage::from_fn(side, side, |x, y| {
        let at = glam::uvec2(x % cell, y % cell).as_vec2() / cell as f32 * 2.0 - 1.0;
        let alpha = 1.0 - at.length_squared() - (y / cell * 8 + x / cell) as f32 / 128.0;
        let grey = (200.0 * alpha) as u8 + random.u8(..8);
        image::Rgba([grey, grey, grey, (255.0 * alpha) as u8])
    })
}

fn picture(number: u32, side: u32) -> Result<Bitmap> {
    let widened =
        pixels(number, side).pixels().map(|pixel| pixel.0.map(|channel| u16::from(channel) * 257)).collect();
    Ok(Bitmap::new([side; 2], widened)?)
}

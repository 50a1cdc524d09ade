//! Effects that differ as a game's do.

use spindrift::Effect;
use spindrift::assets::{Bitmap, Grid};
use spindrift::effect::{Collider, Frame, Picture, Sheet, Solid, Sprite};

use crate::support::parse;

const SURROUNDINGS: [&str; 9] = [
    "force = [{ type = 'gravity' }]",
    "force = [{ type = 'drag', coefficient = 1 }]",
    "force = [{ type = 'attractor' }, { type = 'turbulence', resolution = 8 }]",
    "force = [{ type = 'curl' }]",
    "collider = [{ type = 'plane' }, { type = 'sphere', radius = 1 }]",
    "force = [{ type = 'vortex' }]\ncollider = [{ type = 'box', size = [1, 1, 1] }]",
    "force = [{ type = 'wind', velocity = [1, 0, 0] }]",
    "",
    "",
];

pub const LOOKS: [&str; 8] = [
    "sprite = 'square'\nblend = 'add'",
    "sprite = 'square'\nblend = 'add'\nopacity = [{ at = 0, value = 1 }, { at = 1, value = 0 }]",
    "blend = 'add'",
    "blend = 'add'\nangle = 30\nsprite = 'square'",
    "blend = 'add'\nsoft = 1",
    "lighting = 'sphere'",
    "blend = 'multiply'",
    "lighting = 'tint'",
];

/// One emitter with a flipbook of its own, of `side` pixels, and one with another look.
pub fn effect(number: u32, side: u32) -> Effect {
    let surroundings = number as usize % SURROUNDINGS.len();
    let look = LOOKS[number as usize % LOOKS.len()];
    let text =
        format!("{}\n[[emitter]]\nrate = 10\n[[emitter]]\nrate = 10\n{look}", SURROUNDINGS[surroundings]);
    let mut effect = parse(&text, &[]).effect;
    let own = [number as u16, (number >> 16) as u16, 0, u16::MAX];
    effect.emitters[0].sprite = flipbook(side, Frame::Life, |_| own);

    let [min, max] = [[-1.0; 3], [1.0; 3]];
    let grid = |size: [u32; 3]| {
        Grid::of_values(size, vec![f32::from(own[0]) / 65536.0; size.iter().product::<u32>() as usize])
            .unwrap()
    };
    effect.colliders.extend(match surroundings {
        7 => Some(Collider::new(Solid::Heightfield { heights: grid([8, 1, 8]), min, max })),
        8 => Some(Collider::new(Solid::Sdf { distances: grid([8; 3]), min, max })),
        _ => None,
    });
    effect
}

/// 8 × 8 cells, each of one colour.
pub fn flipbook(side: u32, frame: Frame, color_of: impl Fn(u32) -> [u16; 4]) -> Sprite {
    let pixels = (0..side * side).map(|at| color_of(at / side * 8 / side * 8 + at % side * 8 / side));
    let mut sheet = Sheet::new(Picture::Bitmap(Bitmap::new([side; 2], pixels.collect()).unwrap()));
    sheet.columns = 8;
    sheet.rows = 8;
    sheet.frame = frame;
    Sprite::Sheet(sheet)
}

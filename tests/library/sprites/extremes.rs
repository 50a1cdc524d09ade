//! No number that a file may hold spoils the picture.

use super::*;
use crate::support::*;

#[test]
fn extreme_sprites_leave_every_pixel_finite() {
    let extremes = [
        "size = 0\nfacing = 'fixed'",
        "aspect = 0\nstretch = 1",
        "size = 1e-9\naspect = 1e9",
        "size = 1e9\naspect = 1e-9\nangle = 1e9\nspin = -1e9",
        "size = 1e9\nfacing = 'fixed'\ntumble = 1e9",
        "size = 1e-6\nfacing = 'velocity'",
        "stretch = 1e9\nspeed = 1e9",
        "stretch = 5\nspread = 0\nspeed = 1\ndirection = [0, 0, 1]",
        "facing = 'axis'\naxis = [0, 0, 1]",
        "facing = 'fixed'\naxis = [1, 0, 0]",
        "facing = 'eye'\nposition = [0, 0, 10]",
        "position = [0, 0, -1e9]\nsize = 1e9\nfacing = 'eye'",
        "spin = 90\nspin_damping = 1e9\nspin_over_life = [{ at = 0, value = 0 }, { at = 0, value = 9 }]",
    ];
    let pictures = [
        "",
        "sprite = { file = 'sheet.png', columns = 3, fps = 1e6, scroll = [1e6, -1e6] }\nlighting = 'sphere'",
        "sprite = { volume = 'fog.vf' }\nsoft = 1\nerosion = 0.1",
    ];
    for path in [QUADS, TILED] {
        let mut yard = studio(path, [64, 64]);
        yard.put("fog.vf", vf_file(2, |_| [1e9]));
        for ortho_height in [None, Some(8.0)] {
            yard.scene.file.preview.ortho_height = ortho_height;
            for (keys, picture) in extremes.iter().flat_map(|keys| pictures.map(|picture| (keys, picture))) {
                let text = format!("[[emitter]]\nbursts = [{{ count = 3 }}]\n{picture}\n{keys}");
                let pixels = yard.play(&text).shot(0.1).0.pixels;
                let wild = pixels.iter().flatten().find(|value| !(0.0..=1.01).contains(*value));
                assert!(wild.is_none(), "{path} {ortho_height:?}: {wild:?} from {text}");
            }
        }
    }
}

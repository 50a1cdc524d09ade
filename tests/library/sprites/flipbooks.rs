//! Which cell of a sheet shows, and how it is filtered.

use image::{Rgba, RgbaImage};

use super::*;
use crate::support::*;

/// Five columns and two rows that do not divide it evenly. A cell's alpha is 20 times its number, plus 20.
fn numbered() -> Vec<u8> {
    let column = |x: u32| (0..5).rfind(|column| x >= column * 53 / 5).unwrap();
    png_file(RgbaImage::from_fn(53, 41, |x, y| {
        Rgba([255, 255, 255, 20 + 20 * (column(x) + 5 * u32::from(y >= 20)) as u8])
    }))
}

fn cell_at(picture: &Picture, x: u32) -> f64 {
    f64::from(pixel(picture, x, picture.height / 2)[0]) * 255.0 / 20.0 - 1.0
}

#[test]
fn a_run_of_cells_plays_over_life_or_at_its_rate() {
    // After 0.1, 3, 6 and 9.9 s of a life of 10.
    let cases: [(&str, [f64; 4]); 6] = [
        ("first = 3, frame = 2", [5.0; 4]),
        ("first = 2, count = 4, frame = 'life', crossfade = false", [2.0, 3.0, 4.0, 5.0]),
        ("first = 2, count = 4, frame = 'life'", [2.0, 2.7, 3.9, 5.0]),
        ("first = 6, fps = 0.75, crossfade = false", [6.0, 8.0, 6.0, 9.0]),
        // The last cell blends into the first.
        ("first = 1, count = 3, fps = 1, frame = 'life'", [1.0, 2.0, 2.0, 1.4]),
        ("fps = 0", [0.0; 4]),
    ];
    for path in [QUADS, POINTS, TILED, SPLAT] {
        let mut yard = studio(path, [32, 32]);
        yard.put("cells.png", numbered());
        for (keys, cells) in cases {
            let sprite = format!("sprite = {{ file = 'cells.png', columns = 5, rows = 2, {keys} }}");
            let scene = yard.play(&format!("{ONE}size = 4\nblend = 'add'\n{sprite}"));
            for (dt, cell) in [0.1, 2.9, 3.0, 3.9].into_iter().zip(cells) {
                let picture = scene.shot(dt).0;
                // No neighbour bleeds into its first or its last column.
                [14, 17]
                    .into_iter()
                    .for_each(|x| assert_near(cell_at(&picture, x), cell, 0.1, (path, keys, dt)));
            }
        }
    }
}

#[test]
fn a_random_start_is_any_cell_of_the_run_and_wraps_round() {
    let mut yard = studio(QUADS, [256, 8]);
    yard.put("cells.png", numbered());
    for playing in ["fps = 1", "frame = 'life'"] {
        let scene = yard.play(&format!(
            "[[emitter]]\nposition = [-126, 0, 0]\nshape = {{ type = 'line', to = [126, 0, 0], even = true }}\nbursts = [{{ count = 64 }}]\n\
             life = 4\nsize = 4\nsprite = {{ file = 'cells.png', columns = 5, rows = 2, first = 3, count = 4, crossfade = false, random_start = true, {playing} }}"
        ));
        let [first, second] = [0.5, 1.0].map(|dt| {
            let picture = scene.shot(dt).0;
            (0..64).map(|nth| cell_at(&picture, 4 * nth + 2).round() as u32 - 3).collect::<Vec<_>>()
        });
        assert!((0..4).all(|cell| first.iter().filter(|&&found| found == cell).count() >= 7), "{first:?}");
        assert!(first.iter().zip(&second).all(|(first, &second)| (first + 1) % 4 == second), "{playing}");
    }
}

#[test]
fn the_nearest_filter_keeps_the_texels_of_a_cell_of_any_shape() {
    let alpha = |x: u32, y: u32| (15 * (x + 3 * y)) as u8;
    let art = RgbaImage::from_fn(3, 5, |x, y| Rgba([255, 255, 255, alpha(x, y)]));
    let texels: Vec<[u8; 4]> = art.pixels().map(|pixel| pixel.0).collect();
    for path in [QUADS, TILED] {
        let mut yard = studio(path, [30, 50]);
        yard.put("art.png", png_file(art.clone()));
        let _lent = lend(&mut yard.scene, "art", vk::Format::R8G8B8A8_UNORM, [3, 5, 1], &texels);
        for (source, aspect) in [("file = 'art.png'", "'image'"), ("image = 'art'", "1.6666667")] {
            let text =
                format!("{ONE}size = 30\naspect = {aspect}\nsprite = {{ {source}, filter = 'nearest' }}");
            let picture = yard.play(&text).shot(0.1).0;
            for (x, y) in (0..30 * 50).map(|index| (index % 30, index / 30)) {
                let expected = f64::from(alpha(x / 10, y / 10)) / 255.0;
                assert_near(pixel(&picture, x, y)[0].into(), expected, 0.006, (path, source, x, y));
            }
        }
    }
}

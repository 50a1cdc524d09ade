//! A mesh of debris.

use std::fmt::Write;

use glam::{IVec3, Vec3};

use crate::noise::random;

/// An OBJ file of an icosahedron that has been knocked out of shape, about a metre across.
pub fn rock() -> Result<String, std::fmt::Error> {
    const GOLDEN: f32 = 1.618_034;
    let corner = |index: usize| {
        let mut parts = [0.0, [1.0, -1.0][index % 2], [GOLDEN, -GOLDEN][index / 2 % 2]];
        parts.rotate_left(index / 4);
        Vec3::from(parts)
    };
    let mut text = String::from("# Written by tools/art.\n");
    for index in 0..12 {
        let point = (corner(index) + 0.55 * random(IVec3::splat(index as i32))) * Vec3::new(0.3, 0.19, 0.24);
        writeln!(text, "v {:.3} {:.3} {:.3}", point.x, point.y, point.z)?;
    }
    let is_edge = |a: usize, b: usize| corner(a).distance(corner(b)) < 2.1;
    let triples = (0..12).flat_map(|a| (a + 1..12).flat_map(move |b| (a + 1..12).map(move |c| [a, b, c])));
    for [a, b, c] in triples.filter(|&[a, b, c]| is_edge(a, b) && is_edge(b, c) && is_edge(c, a)) {
        if (corner(b) - corner(a)).cross(corner(c) - corner(a)).dot(corner(a)) > 0.0 {
            writeln!(text, "f {} {} {}", a + 1, b + 1, c + 1)?;
        }
    }
    Ok(text)
}

//! The density of a volume sprite.

use glam::{IVec3, Vec3};

use crate::noise::{fractal, ramp};

const SIZE: IVec3 = IVec3::new(32, 32, 16);

/// A `.vf` file of a ragged ball.
pub fn cloud() -> Vec<u8> {
    let density = |index: i32| {
        let cell = IVec3::new(index, index / SIZE.x, index / (SIZE.x * SIZE.y)) % SIZE;
        let at: Vec3 = (cell.as_vec3() + 0.5) / SIZE.as_vec3() * 2.0 - 1.0;
        let inside = 0.66 - at.length() + 0.4 * fractal(at * 1.9 + 3.3, 3);
        6.0 * ramp(0.0, 0.3, inside) * ramp(0.97, 0.75, at.length())
    };
    let sizes = SIZE.to_array().map(|side| (side as u16).to_le_bytes());
    let cells = (0..SIZE.element_product()).flat_map(|index| density(index).to_le_bytes());
    b"VF_F".iter().chain(sizes.as_flattened()).copied().chain(cells).collect()
}

//! Sprites in space, flipbooks, materials, and the light of small sprites.

mod brightness;
mod extremes;
mod faults;
mod flipbooks;
mod heading;
mod layers;
mod light;
mod poses;
mod refusals;

use spindrift::ash::vk;
use spindrift::{DepthOrder, Particle};
use spindrift_host::{CanvasDesc, Picture};

use crate::pictures::shot_with_wall;
use crate::reference::Reference;
use crate::yard::Yard;

const QUADS: &str = "system.draw=quads";
const TILED: &str = "system.draw=tiled";
const POINTS: &str = "system.draw=points";
const SPLAT: &str = "system.draw=splat";

/// One particle at the origin.
const ONE: &str = "[[emitter]]\nbursts = [{ count = 1 }]\nlife = 10\n";

/// A yard whose camera looks along -Z from 10 m, with one pixel to the metre, at a float target.
fn studio(path: &str, [width, height]: [u32; 2]) -> Yard {
    let lens = format!("preview.ortho_height={height}");
    let mut yard = Yard::new(&[path, &lens, "preview.eye=[0, 0, 10]", "preview.color_format=rgba32f"]);
    let canvas = CanvasDesc { extent: vk::Extent2D { width, height }, ..yard.scene.canvas.desc };
    yard.scene.set_canvas(canvas).unwrap();
    yard.put("sheet.png", crate::looks::sheet());
    yard.put("normals.png", crate::looks::normal_map());
    yard
}

/// Runs `check` under perspective and without, each with forward and reversed depth. Both see about 12 m at the origin.
fn with_each_camera(yard: &mut Yard, mut check: impl FnMut(&mut Yard, &str)) {
    yard.scene.file.preview.eye = [1.0, 3.0, 10.0];
    for depth_order in [DepthOrder::Forward, DepthOrder::Reversed] {
        let canvas = CanvasDesc { depth_order, ..yard.scene.canvas.desc };
        yard.scene.file.preview.reversed_z = depth_order == DepthOrder::Reversed;
        yard.scene.set_canvas(canvas).unwrap();
        for ortho_height in [None, Some(12.0)] {
            yard.scene.file.preview.ortho_height = ortho_height;
            check(yard, &format!("{depth_order:?} {ortho_height:?}"));
        }
    }
}

/// Plays an effect for half a second, with a wall at the origin's distance over the left 40 columns, and holds its
/// picture against the reference. `tolerance` is in 255ths.
#[track_caller]
fn check(
    yard: &mut Yard,
    text: &str,
    tolerance: f32,
    what: impl std::fmt::Debug,
) -> (Picture, Vec<Particle>) {
    let scene = yard.play(text);
    let wall = glam::Vec3::from(scene.file.preview.eye).length() + 0.1;
    let (picture, particles) = shot_with_wall(scene, wall);
    let behind = |x, _| if x < 40 { wall.into() } else { f64::INFINITY };
    let reference = Reference::with(scene, &scene.camera(), &particles, behind);
    assert!(reference.coverage(scene) > 0.05, "{what:?} shows too little");
    reference.assert_matches(&picture, tolerance, (scene.file.system.draw, what));
    (picture, particles)
}

fn pixel(picture: &Picture, x: u32, y: u32) -> [f32; 4] {
    picture.pixels[(y * picture.width + x) as usize]
}

//! A sprite gives the same light wherever it falls between pixels.

use std::f64::consts::PI;

use spindrift::effect::Facing;

use super::*;
use crate::support::*;

const GLOW: &[u8] = include_bytes!("../../../examples/effects/sprites/glow.png");
/// The pixels that each sprite has to itself, each way.
const ROOM: u32 = 56;

/// Sixteen places, with a pixel's middle, its corner and its edges among them.
fn grid() -> String {
    let shifts = [0.0, 0.5, 0.21, 0.83];
    let place = |nth: u32| (f64::from(nth) - 1.5) * f64::from(ROOM) + shifts[nth as usize];
    let list: Vec<_> = (0..16).map(|nth| [place(nth % 4), place(nth / 4), 0.0]).collect();
    format!(
        "[[emitter]]\nshape = {{ type = 'points', list = {list:?}, even = true }}\nbursts = [{{ count = 16 }}]\n"
    )
}

fn light_of_each(picture: &Picture) -> Vec<f64> {
    let mut sums = vec![0.0; 16];
    for (index, pixel) in (0..).zip(&picture.pixels) {
        sums[(index / picture.width / ROOM * 4 + index % picture.width / ROOM) as usize] +=
            f64::from(pixel[0]);
    }
    sums
}

fn check_path(path: &str, cases: usize) {
    let mut yard = studio(path, [4 * ROOM; 2]);
    yard.scene.file.preview.eye = [0.0, 0.0, 100.0];
    yard.put("glow.png", GLOW.to_vec());
    let glow = image::load_from_memory(GLOW).unwrap().into_rgba8();
    let pictures = [
        ("'square'", 1.0),
        ("'disc'", PI / 8.0),
        ("{ file = 'glow.png' }", mean(glow.pixels().map(|pixel| f64::from(pixel[3]) / 255.0))),
    ];
    let mut random = fastrand::Rng::with_seed(15);
    let mut failures = Vec::new();
    for _ in 0..cases {
        let (sprite, opacity) = random.choice(pictures).unwrap();
        let [width, height] = [(); 2].map(|()| 0.2 * 180_f64.powf(random.f64()));
        let height = if random.u8(..3) == 0 { width } else { height };
        let angle = [0.0, 45.0, 90.0, 26.565, 360.0 * random.f64()][random.usize(..5)];
        let blend = if path == SPLAT || random.bool() { "add" } else { "alpha" };
        let facing = if path != POINTS && random.u8(..3) == 0 { Facing::Fixed } else { Facing::Camera };
        // A fixed one leans back by this cosine, about any line.
        let shown = if facing == Facing::Fixed { 0.02_f64.powf(random.f64()) } else { 1.0 };
        let lean = glam::DVec2::from_angle([0.0, 7.0 * random.f64()][random.usize(..2)]);
        let axis = (lean * (1.0 - shown * shown).sqrt()).extend(shown).to_array();
        let keys = format!(
            "sprite = {sprite}\nsize = {width}\naspect = {}\nangle = {angle:?}\nblend = '{blend}'\nfacing = '{facing}'\naxis = {axis:?}",
            height / width
        );

        let light = light_of_each(&yard.play(&format!("{}{keys}", grid())).shot(0.1).0);
        let expected = width * height * opacity * shown;
        let [least, most] =
            [f64::min, f64::max].map(|pick| light.iter().copied().reduce(pick).unwrap() / expected);
        if !(most / least < 1.1 && least > 0.9 && most < 1.1) {
            failures.push(format!(
                "{least:.3} to {most:.3}: {width:.2} x {height:.2} at {angle:.0} {sprite} {blend} {shown:.2}"
            ));
        }
    }
    assert!(failures.is_empty(), "{path}:\n{}", failures.join("\n"));
}

#[test]
fn a_disc_keeps_its_light_on_pixels_that_are_not_square() {
    let mut yard = studio(QUADS, [96, 64]);
    let scene = yard.play(&format!("{ONE}size = 8"));
    // The camera is made for the whole canvas, so a smaller area squeezes the disc to 4 pixels one way.
    for [width, height] in [[48, 64], [96, 32]] {
        let (view, mut target) = (scene.view, scene.canvas.desc.target());
        target.area.extent = vk::Extent2D { width, height };
        scene.system.set_target(view, &target).unwrap();
        assert_near(crate::looks::total(&scene.shot(0.1).0), 32.0 * PI / 8.0, 0.6, width);
    }
}

fn cases() -> usize {
    std::env::var("SPINDRIFT_SEEDS").map_or(1, |seeds| seeds.parse().unwrap()) * 120
}

#[test]
fn on_quads_and_points() {
    check_path(QUADS, cases());
    check_path(POINTS, cases() / 2);
}

#[test]
fn on_the_compute_paths() {
    check_path(TILED, cases());
    check_path(SPLAT, cases() / 2);
}

//! A stretched sprite that stops keeps its heading.

use super::*;

const DART: &str = "size = 4\naspect = 8\nstretch = 0.01\nsprite = 'square'\ndirection = [1, 0, 0]\n";

/// Whether it lies along the screen's X: by more than a degree or two, its ends would leave these pixels.
fn lies_level(picture: &Picture) -> bool {
    [34, 61].iter().all(|&x| pixel(picture, x, 31)[0] > 0.99 && pixel(picture, x, 32)[0] > 0.99)
}

#[test]
fn however_it_stops_and_on_every_source() {
    let floor = "[[force]]\ntype = 'gravity'\n[[collider]]\ntype = 'plane'\nbounce = 0\nfriction = 0.1";
    let wall = "[[collider]]\ntype = 'plane'\npoint = [0.2, 0, 0]\nnormal = [-1, 0, 0]\nbounce = 0";
    let stops = [
        "speed = 30\n[[force]]\ntype = 'drag'\ncoefficient = 200".to_owned(),
        format!("speed = 0.3\nposition = [0, 0.001, 0]\n{floor}"),
        format!("speed = 5\n{wall}"),
        "speed = 1\n[[force]]\ntype = 'brake'\ndeceleration = 4".to_owned(),
    ];
    for (source, count) in [("pool", 4), ("stream", 4), ("stateless", 1)] {
        let source = format!("system.source={source}");
        let mut yard = Yard::new(&[&source, "preview.eye=[0, 0, 10]", "preview.ortho_height=64"]);
        for stop in &stops[..count] {
            let scene = yard.play(&format!("{ONE}{DART}{stop}"));
            scene.run(1.0, 60.0);
            let (picture, particles) = scene.shot(1.0 / 60.0);
            assert!(lies_level(&picture), "{source} {stop}");
            assert_eq!(particles[0].velocity, [0.0; 3], "{source} {stop}");
        }
    }
}

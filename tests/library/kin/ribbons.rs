//! Ribbons: which particles they join, and how.

use glam::{DVec3, dvec3, dvec4};
use spindrift::{InstanceId, Placement};
use spindrift_host::{Picture, Work};

use super::*;
use crate::reference::{Reference, Section};

/// Each layer of it adds a quarter.
fn ribbon(keys: &str) -> String {
    emitter(&format!("ribbon = true; sprite = 'square'; blend = 'add'; color = [0.25, 0.25, 0.25]; {keys}"))
}

fn layers(picture: &Picture, x: f64, y: f64) -> f32 {
    (at(picture, x, y)[0] * 400.0).round() / 100.0
}

fn most_layers(picture: &Picture) -> f32 {
    picture.pixels.iter().map(|pixel| pixel[0] * 4.0).fold(0.0, f32::max)
}

/// Takes an instance from corner to corner, in a second each.
fn lead(scene: &mut Scene, instance: InstanceId, corners: &[[f32; 2]]) {
    for &[x, y] in corners {
        scene.system.move_to(instance, Placement::at([x, y, 0.0])).unwrap();
        scene.frame(1.0, Work::Simulate).unwrap();
    }
}

#[test]
fn a_ribbon_matches_the_curve_of_its_particles_in_the_order_of_their_births() {
    // Three kinds of birth take turns, and leave from a turning nozzle.
    let text = emitter(
        "ribbon = true; rate = 31; rate_per_metre = 17; bursts = [{ count = 1, every = 0.043 }]; life = 1; speed = 3",
    ) + &format!(
        "velocity = [1, 0, 0]\nposition = [-2, -1, 0]\nangular_velocity = [0, 0, -35]\nsize = 1\nsize_over_life = {}\nopacity = {}",
        ramp(0.4, 0.9),
        ramp(1.0, 0.0)
    );
    let curve = |age: f64| {
        let angle = (35.0 * (2.0 - age)).to_radians();
        Section {
            position: dvec3(-age, -1.0, 0.0) + dvec3(angle.sin(), angle.cos(), 0.0) * 3.0 * age,
            width: 0.4 + 0.5 * age,
        }
    };
    let mut yard = studio(&["preview={ eye = [0, 0.5, 4], color_format = 'rgba32f' }"]);
    for hertz in HERTZ {
        let scene = yard.play(&text).run(2.0, hertz);
        let (picture, particles) = scene.shot(0.0);
        let ages = || particles.iter().map(|particle| f64::from(particle.age));
        let [head, tail] = [ages().fold(1.0, f64::min), ages().fold(0.0, f64::max)];
        let age = |along: f64| head + along * (tail - head);
        let reference = Reference::new(scene, &[]).with_strip(
            scene,
            |along| curve(age(along)),
            |hit| dvec4(1.0, 1.0, 1.0, 1.0) * (1.0 - age(hit.along)) * (1.0 - hit.across * hit.across),
        );
        assert!(reference.coverage(scene) > 0.03);
        reference.assert_matches(&picture, 12.0, hertz);
        // Two that are born at one time need no segment.
        assert!((1..=3).contains(&(particles.len() - scene.view_statistics().segments as usize)));
    }
}

#[test]
fn a_joint_has_no_gap_and_no_doubled_blend_and_a_strip_spans_its_dead() {
    let mut yard = studio(&[FLAT_VIEW]);
    // From a gentle bend to a hairpin.
    let corners = [[-3.5, -2.0], [-2.0, -1.5], [-2.0, 2.0], [0.0, -2.0], [1.0, 2.0], [2.0, -2.0], [3.5, 2.0]];
    let list = format!("{:?}", corners.map(|[x, y]| [x, y, 0.0]));
    let zigzag = ribbon(&format!(
        "bursts = [{{ count = 7 }}]; shape = {{ type = 'points', list = {list}, even = true }}; size = 0.3"
    ));
    let picture = yard.play(&zigzag).run(0.1, 10.0).still();
    assert!(most_layers(&picture) < 1.001, "{}", most_layers(&picture));
    for (index, pair) in corners.windows(2).enumerate() {
        let [from, to] = [pair[0], pair[1]].map(|[x, y]| dvec3(x, y, 0.0));
        for step in u32::from(index == 0) * 2..39 {
            let point: DVec3 = from.lerp(to, f64::from(step) / 40.0);
            assert_eq!(layers(&picture, point.x, point.y), 1.0, "at {point}");
        }
    }
    // A corner is mitred, so the strip keeps its width up to it.
    assert_eq!(
        [layers(&picture, -1.92, -1.0), layers(&picture, -1.92, -1.55), layers(&picture, -1.75, -1.0)],
        [1.0, 1.0, 0.0]
    );

    // Half of these have died, here and there.
    let scene = yard.play(&ribbon("bursts = [{ count = 300 }]; position = [-3, 0, 0]; shape = { type = 'line', to = [3, 0, 0], even = true }; life = [0, 2]; size = 0.5"));
    let (picture, particles) = scene.run(1.0, 7.0).shot(0.0);
    assert!((100..200).contains(&particles.len()) && most_layers(&picture) < 1.001);
    (-45..45).for_each(|column| {
        assert_eq!(layers(&picture, f64::from(column) / 16.0, 0.1), 1.0, "column {column}")
    });
    assert_eq!(scene.view_statistics().segments as usize, particles.len() - 1);
}

#[test]
fn a_ribbon_never_joins_strangers_and_is_cut_at_a_teleport() {
    let mut yard = studio(&[FLAT_VIEW]);
    let scene = yard.play_as(&ribbon("rate = 20; life = 9; size = 0.25"), Placement::at([-3.0, 2.0, 0.0]));
    let (effect, first) = (scene.effect, scene.instance);
    let second = scene.system.play(effect, Placement::at([-3.0, 0.0, 0.0])).unwrap();
    scene.system.move_to(second, Placement::at([3.0, 0.0, 0.0])).unwrap();
    lead(scene, first, &[[3.0, 2.0]]);
    // The third takes the second's spawner and its slots.
    scene.system.kill(second).unwrap();
    scene.frame(0.0, Work::Simulate).unwrap();
    let third = scene.system.play(effect, Placement::at([3.0, -1.0, 0.0])).unwrap();
    scene.system.move_to(third, Placement::at([-3.0, -1.0, 0.0])).unwrap();
    scene.system.teleport(first, Placement::at([-3.0, -2.0, 0.0])).unwrap();
    lead(scene, first, &[[3.0, -2.0]]);
    let rows_of = |picture: &Picture| {
        let is_lit = |row: &usize| picture.pixels[row * 128..][..128].iter().any(|pixel| pixel[0] > 0.01);
        Vec::from_iter((0..96).filter(is_lit).map(|row| 3 - (row as i32 + 2) / 16))
    };
    let picture = scene.still();
    assert_eq!(rows_of(&picture), [[2; 4], [-1; 4], [-2; 4]].concat());
    assert_eq!(
        ([2.0, -1.0, -2.0].map(|y| layers(&picture, 0.0, y)), scene.view_statistics().segments),
        ([1.0; 3], 3 * 19)
    );

    // Each parent has a strip of its own.
    let parents = emitter(
        "name = 'a'; bursts = [{ count = 5 }]; size = 0; life = 9; position = [-3, -2, 0]; direction = [1, 0, 0]; speed = 6",
    ) + "shape = { type = 'line', to = [-3, 2, 0], even = true }\n";
    let scene = yard.play(
        &(parents + &ribbon("life = 9; size = 0.25; from = { emitter = 'a', every = 0.05, chance = 0.7 }")),
    );
    assert_eq!(rows_of(&scene.run(1.0, 7.0).still()), [[2; 4], [1; 4], [0; 4], [-1; 4], [-2; 4]].concat());
}

#[test]
fn a_ribbon_can_lie_along_a_blade_or_in_a_plane_and_can_multiply() {
    let mut yard = studio(&[FLAT_VIEW, "preview.background=[1, 1, 1]"]);
    let blade = "ribbon = true; sprite = 'square'; rate = 100; life = 9; position = [2, 0, 0]; size = 1; color = [0.5, 0.5, 0.5]";
    for keys in
        ["facing = 'axis'; axis = [1, 0, 0]", "facing = 'fixed'; axis = [0, 0, 1]; blend = 'multiply'"]
    {
        let scene = yard.play(&emitter(&format!("{blade}; {keys}")));
        let instance = scene.instance;
        scene
            .system
            .move_to(instance, Placement::default().rotated(glam::Quat::from_rotation_z(3.0).into()))
            .unwrap();
        scene.frame(1.0, Work::Simulate).unwrap();
        // From above, that plane is seen at 60 degrees.
        scene.file.preview.eye = [0.0, 75_f32.sqrt(), 5.0];
        let picture = scene.still();
        for angle in [0.3_f64, 1.0, 1.57, 2.5] {
            let is_covered =
                |radius: f64| at(&picture, radius * angle.cos(), 0.5 * radius * angle.sin())[0] < 0.75;
            assert_eq!([1.3, 1.7, 2.3, 2.7].map(is_covered), [false, true, true, false], "{keys} at {angle}");
        }
        assert_near(at(&picture, 0.0, 1.0)[0].into(), 0.5, 1e-3, keys);
    }
}

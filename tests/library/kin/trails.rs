//! Trails: their shape, their looks, and their place among the sprites.

use glam::{DVec3, DVec4, dvec3, dvec4};
use spindrift::{Draw, Placement, Playback, Sort};
use spindrift_host::Work;

use super::*;
use crate::reference::{Hit, Reference, Section};

/// Its particle shows no more than the head of its trail does.
fn comet(keys: &str) -> String {
    emitter(&format!("name = 'comet'; {ONCE}; life = 9; size = 0; {keys}"))
}

const FADE: &str = "color = [{ at = 0, value = [1, 0.5, 0, 0.9] }, { at = 1, value = [0, 0.5, 1, 0.3] }]";

fn faded(hit: &Hit) -> DVec4 {
    let color = dvec4(1.0, 0.5, 0.0, 0.9).lerp(dvec4(0.0, 0.5, 1.0, 0.3), hit.along);
    color.with_w(1.0) * color.w
}

#[test]
fn a_trail_matches_the_curve_of_its_particle_at_any_frame_rate() {
    let trail = format!("trail = {{ seconds = 0.8, points = 40, width = {}, {FADE} }}", ramp(0.9, 0.5));
    let text =
        comet(&format!("position = [-3, -1, 0]; direction = [6, 6, 2]; speed = {}; {trail}", 76_f64.sqrt()))
            + &force("gravity", "")
            + &force("drag", "coefficient = 0.4");
    let mut yard = studio(&["preview={ eye = [0.5, 1, 7], color_format = 'rgba32f' }"]);
    // At first it is shorter than its `seconds`, and later its tail is cut off between two points.
    for seconds in [0.0_f64, 1.0] {
        let age = seconds + if seconds == 0.0 { 0.55 } else { 0.013 };
        let curve = |along: f64| Section {
            position: dvec3(-3.0, -1.0, 0.0)
                + thrown(dvec3(6.0, 6.0, 2.0), 0.4, age - along * age.min(0.8))[0],
            width: 0.9 - 0.4 * along,
        };
        let pictures = HERTZ.map(|hertz| {
            let scene = yard.play(&text).run(seconds, hertz);
            scene.frame((age - seconds) as f32, Work::Simulate).unwrap();
            scene.still()
        });
        let scene = &yard.scene;
        let reference = Reference::new(scene, &[])
            .with_strip(scene, curve, |hit| faded(hit) * (1.0 - hit.across * hit.across));
        assert!(reference.coverage(scene) > 0.02);
        reference.assert_matches(&pictures[0], 8.0, age);
        pictures
            .iter()
            .for_each(|picture| assert!(largest_difference(picture, &pictures[0]) < 0.01, "at {age} s"));
    }

    // By default it has the particle's own size and colour, as they are now.
    let own = emitter(&format!(
        "{ONCE}; life = 2; position = [-3, 0, 0]; direction = [1, 0, 0]; speed = 5; sprite = 'square'; trail = {{ seconds = 9 }}"
    )) + &format!(
        "size = 2\nsize_over_life = {}\n{FADE}\nblend = 'add'\nlighting = 'tint'",
        ramp(1.0, 0.0)
    );
    let scene = yard.play(&own).run(1.0, 7.0);
    let (picture, particles) = scene.shot(0.0);
    let line = |along: f64| Section { position: DVec3::X * (2.0 - 5.0 * along), width: 1.0 };
    Reference::new(scene, &particles)
        .with_strip(scene, line, |_| dvec4(0.3, 0.3, 0.3, 0.0))
        .assert_matches(&picture, 2.0, "its own");
}

#[test]
fn a_picture_runs_along_a_trail_and_a_thin_one_keeps_its_light() {
    let mut yard = studio(&[FLAT_VIEW]);
    // Red rises toward its right, and green toward its top.
    let ramps =
        image::RgbaImage::from_fn(64, 64, |x, y| image::Rgba([x as u8 * 4, 252 - y as u8 * 4, 0, 255]));
    yard.put("ramps.png", png_file(ramps));
    let linear = |share: f64| (((share * 256.0 - 2.0).clamp(0.0, 252.0) / 255.0 + 0.055) / 1.055).powf(2.4);
    let rising = "position = [-2, -2, 0]; direction = [1, 1, 0]; speed = 5.656854";
    let scene = yard
        .play(&comet(&format!(
            "{rising}; trail = {{ seconds = 1, width = 2, sprite = {{ file = 'ramps.png' }} }}"
        )))
        .run(1.0, 7.0);
    let line = |along: f64| Section { position: dvec3(2.0, 2.0, 0.0) * (1.0 - 2.0 * along), width: 2.0 };
    let picture = scene.still();
    Reference::new(scene, &[])
        .with_strip(scene, line, |hit| {
            dvec4(linear(0.5 + 0.5 * hit.across), linear(1.0 - hit.along), 0.0, 1.0)
        })
        .assert_matches(&picture, 4.0, "a sheet");

    for (direction, width, sprite, mean) in [
        ([1.0, 0.0], 0.01, "square", 1.0),
        ([0.8, 0.6], 0.02, "disc", 2.0 / 3.0),
        ([0.28, 0.96], 0.1, "disc", 2.0 / 3.0),
    ] {
        for start in [-2.0, -2.02, -2.045] {
            let keys = format!(
                "position = [-2, {start}, 0]; direction = [{}, {}, 0]; speed = 4; blend = 'add'",
                direction[0], direction[1]
            );
            let text =
                comet(&format!("{keys}; trail = {{ seconds = 1, width = {width}, sprite = '{sprite}' }}"));
            let light: f32 = yard.play(&text).run(1.0, 7.0).still().pixels.iter().map(|pixel| pixel[0]).sum();
            assert_near(
                f64::from(light) / (4.0 * width * 256.0 * mean),
                1.0,
                0.04,
                (direction, width, start),
            );
        }
    }
}

#[test]
fn trails_are_sorted_among_the_sprites_on_every_path_and_the_statistics_say_which() {
    let wall = |x: f64, keys: &str| {
        emitter(&format!("{ONCE}; life = 9; position = [{x}, 0, 0]; sprite = 'square'; size = 1.5; {keys}"))
    };
    // It passes from behind the first square to in front of the second.
    let text = comet(
        "position = [-3.5, 0, -3.5]; direction = [1, 0, 1]; speed = 9.899495; color = [1, 0, 0, 0.5]; sprite = 'square'; trail = { seconds = 1, width = 0.5 }",
    ) + &wall(-2.0, "color = [0, 1, 0, 0.5]")
        + &wall(2.0, "color = [0, 1, 0, 0.5]");
    for (changes, sort) in [
        (&["system.draw=tiled"][..], Sort::Bitonic),
        (&["system.sort=radix", "system.half_resolution=true"], Sort::Radix),
        (&["system.sort=bitonic"], Sort::Bitonic),
    ] {
        let mut yard = studio(&[&[FLAT_VIEW], changes].concat());
        let scene = yard.play(&text).run(1.0, 7.0);
        let picture = scene.still();
        for (x, expected) in [(-2.0, [0.25, 0.5]), (0.0, [0.5, 0.0]), (2.0, [0.5, 0.25])] {
            let found = at(&picture, x, 0.0);
            (0..2).for_each(|channel| {
                assert_near(found[channel].into(), expected[channel], 2e-3, (changes, x, found))
            });
        }
        let view = scene.view_statistics();
        assert_eq!((view.draw, view.sort, view.visible), (Draw::Quads, sort, 2), "{changes:?}");
        assert!((15..=16).contains(&view.segments), "{}", view.segments);
        if changes == ["system.draw=tiled"] {
            yard.play(&wall(0.0, "")).run(1.0, 7.0).still();
            assert_eq!(yard.scene.view_statistics().draw, Draw::Tiled);
        }
    }
}

#[test]
fn a_trail_is_cut_at_a_teleport_moves_with_the_origin_and_keeps_its_points_as_others_come_and_go() {
    let mut yard = studio(&[FLAT_VIEW, "system.capacity=4000"]);
    let look = "blend = 'add'; color = [0.5, 0.5, 0.5]; sprite = 'square'; trail = { seconds = 4, points = 41, width = 0.25 }";
    let scene = yard.play_as(&comet(&format!("follow = 1; {look}")), Placement::at([-3.0, 2.0, 0.0]));
    let instance = scene.instance;
    let glide = |scene: &mut Scene, x: f32, y: f32| {
        scene.system.move_to(instance, Placement::at([x, y, 0.0])).unwrap();
        scene.frame(1.0, Work::Simulate).unwrap();
    };
    glide(scene, 3.0, 2.0);
    scene.system.teleport(instance, Placement::at([3.0, -2.0, 0.0])).unwrap();
    glide(scene, -3.0, -2.0);
    let picture = scene.still();
    let reds = [[0.0, 2.0], [3.0, 0.0], [2.7, 0.0], [2.4, 0.0], [0.0, -2.0]]
        .map(|[x, y]| (at(&picture, x, y)[0] * 100.0).round());
    assert_eq!(reds, [50.0, 0.0, 0.0, 0.0, 50.0]);

    // Others take lower slots, outgrow the memory, sit through a prewarm and go again, all out of sight.
    scene.system.set_paused(instance, true).unwrap();
    let crowd = emitter(
        "rate = 3000; position = [0, 50, 0]; speed = 1; blend = 'add'; trail = { seconds = 1, points = 5 }",
    );
    let mut warmed = Playback::default();
    warmed.prewarm = Some(0.2);
    let (crowd, _) = scene.add_and_play(&parse(&crowd, &[]).effect, warmed);
    assert!(largest_difference(&scene.run(1.0, 7.0).still(), &picture) == 0.0);
    scene.system.remove_effect(crowd).unwrap();
    scene.system.shift_origin([0.0, 0.5, 0.0]).unwrap();
    scene.file.preview.eye[1] = -0.5;
    scene.file.preview.look_at[1] = -0.5;
    assert!(largest_difference(&scene.run(1.0, 7.0).still(), &picture) < 1e-3);
    assert_eq!(scene.statistics().strip_points_dropped, 0);

    // A new particle in an old one's slot starts with no trail.
    let twice = emitter(&format!(
        "bursts = [{{ count = 1, every = 1 }}]; life = 0.7; position = [-3, 0, 0]; direction = [1, 0, 0]; speed = 7; {look}"
    ));
    let picture = yard.play(&twice).run(8.0 / 7.0, 7.0).still();
    assert_eq!([-2.5, -1.5, 1.0].map(|x| at(&picture, x, 0.5)[0] > 0.0), [true, false, false]);
}

#[test]
fn points_that_find_no_room_are_counted_and_then_get_it() {
    // Children by distance have no bound that the CPU could know.
    let text = emitter(&format!("name = 'bullet'; {ONCE}; life = 0.1; speed = 3000"))
        + &emitter(
            "life = 9; speed = 1; from = { emitter = 'bullet', every = { distance = 1 } }; trail = { seconds = 1 }",
        );
    let mut yard = studio(&[FLAT_VIEW]);
    let scene = yard.play(&text);
    let dropped = scene.run(0.1, 10.0).statistics().strip_points_dropped;
    assert_eq!(dropped, 300 * 17 - 1024);
    assert_eq!(scene.run(1.0, 10.0).statistics().strip_points_dropped, dropped);
    scene.still();
    assert!(scene.view_statistics().segments > 16);
}

#[test]
fn with_interpolation_a_trail_ends_at_its_particle_as_that_is_drawn() {
    let text = comet(
        "position = [-3, 0, 0]; direction = [1, 0, 0]; speed = 4; sprite = 'square'; trail = { seconds = 0.5, width = 0.5 }",
    );
    let mut yard = studio(&[FLAT_VIEW, "system.fixed_step=0.25", "system.interpolate=true"]);
    let scene = yard.play(&text).run(1.0, 8.0);
    for frame in 1..=4 {
        let (picture, _) = scene.shot(0.0625);
        let head = 0.25 * f64::from(frame);
        assert_eq!(
            [-2.1, -1.9, -0.1, 0.1].map(|x| at(&picture, head + x, 0.0)[0] > 0.5),
            [false, true, true, false],
            "frame {frame}"
        );
    }
}

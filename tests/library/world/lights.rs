//! Many point lights, their ranges, and those that instances carry.

use glam::{Quat, dvec3};
use spindrift::Placement;
use spindrift::effect::PointLight;

use super::*;

const DARK: &str = "lights={ ambient = [0, 0, 0], sun_color = [0, 0, 0] }";

fn falloff(distance: f64, range: f64) -> f64 {
    (1.0 - (distance / range).powi(4)).max(0.0).powi(2) / (1.0 + distance * distance)
}

/// That of the pixel at a point of the flat view.
fn center_of(x: f64, y: f64) -> DVec3 {
    dvec3(((x * 16.0).floor() + 0.5) / 16.0, ((y * 16.0).ceil() - 0.5) / 16.0, 0.0)
}

#[test]
fn sixty_four_lights_with_ranges_reach_each_pixel_that_they_should() {
    let mut random = fastrand::Rng::with_seed(1);
    let light = |index| {
        let position = [random.f32() * 9.0 - 4.5, random.f32() * 7.0 - 3.5, random.f32() * 2.0 - 1.0];
        let mut light = PointLight::new(position, [random.f32(), random.f32(), random.f32()]);
        light.range = (index % 16 != 5).then(|| 0.3 + 2.0 * random.f32());
        light
    };
    let lights: Vec<_> = (0..64).map(light).collect();
    // Squares that tile the view, so that each has lights of its own, and a small one that is lit as a whole.
    let places = (0..12)
        .map(|cell| format!("[{}, {}, 0]", cell % 4 * 2 - 3, cell / 4 * 2 - 2))
        .collect::<Vec<_>>()
        .join(", ");
    let text = emitter(&format!(
        "bursts = [{{ count = 12 }}]; shape = {{ type = 'points', list = [{places}], even = true }}; size = 2; sprite = 'square'; lighting = 'tint'"
    )) + &square("size = 0.25; position = [1, 1, 0.5]; lighting = 'tint'");
    let expected = |point: DVec3| {
        let of = |light: &PointLight| {
            vector(light.color)
                * falloff(
                    point.distance(vector(light.position)),
                    light.range.map_or(f64::INFINITY, f64::from),
                )
        };
        lights.iter().map(of).sum::<DVec3>()
    };
    for path in [QUADS, TILED] {
        let mut yard = flat_studio(&[path, DARK]);
        yard.scene.file.lights.points.clone_from(&lights);
        let picture = yard.play(&text).shot(0.1).0;
        for index in 0..128 * 96 {
            let point = center_of(f64::from(index % 128) / 16.0 - 4.0, 3.0 - f64::from(index / 128) / 16.0);
            let is_on_the_small = (point.truncate() - 1.0).abs().max_element() < 0.125;
            let expected = expected(if is_on_the_small { dvec3(1.0, 1.0, 0.5) } else { point });
            assert_close(
                color_at(&picture, point.x, point.y),
                expected,
                3e-3 * expected.length(),
                (path, point),
            );
        }
        let mut more = yard.scene.file.lights.clone();
        more.points.push(lights[0]);
        assert!(yard.scene.system.set_lights(&more).unwrap_err().to_string().contains("the limit is 64"));
    }
}

#[test]
fn an_effects_own_light_moves_turns_scales_and_fades_with_its_instance() {
    let mut yard = flat_studio(&[DARK]);
    let scene = yard.play(&square("size = 9; lighting = 'tint'"));
    let torch =
        parse("[[emitter]]\nlife = 1\n[[light]]\nposition = [1, 0, 0]\ncolor = [1, 2, 4]\nrange = 2", &[])
            .effect;
    let (_, instance) = scene.add_and_play(&torch, Placement::at([-2.0, 0.0, 0.0]));
    let check = |scene: &mut Scene, dt: f32, position: DVec3, scale: f64, color: DVec3| {
        let picture = scene.shot(dt).0;
        for (x, y) in [(-1.0, 0.0), (0.0, 1.0), (2.0, 2.0), (3.5, -2.5)] {
            let expected = color * falloff(center_of(x, y).distance(position) / scale, 2.0);
            assert_close(color_at(&picture, x, y), expected, 3e-3, (position, x, y));
        }
    };
    let color = dvec3(1.0, 2.0, 4.0);
    check(scene, 0.1, dvec3(-1.0, 0.0, 0.0), 1.0, color);
    let turned = Quat::from_rotation_z(90_f32.to_radians());
    scene
        .system
        .move_to(instance, Placement::at([1.0, -1.0, 0.0]).rotated(turned.into()).scaled(2.0))
        .unwrap();
    let there = dvec3(1.0, 1.0, 0.0);
    check(scene, 0.1, there, 2.0, color);
    scene.system.set_tint(instance, [1.0, 0.5, 0.0, 0.5]).unwrap();
    scene.system.stop(instance).unwrap();
    check(scene, 0.25, there, 2.0, dvec3(1.0, 1.0, 0.0) * 0.5 * 0.75);
    scene.system.set_layers(instance, 2).unwrap();
    check(scene, 0.0, there, 2.0, DVec3::ZERO);
}

#[test]
fn a_view_keeps_the_hosts_lights_and_then_the_brightest_and_counts_the_rest() {
    let mut yard = flat_studio(&[DARK]);
    yard.scene.file.lights.points = vec![PointLight::new([0.0; 3], [0.0, 0.0, 0.001])];
    let scene = yard.play(&square("size = 0.25; lighting = 'tint'"));
    for (count, color, x) in [(7, "[0, 0.01, 0]", 0.0), (63, "[0.02, 0, 0]", 0.0), (20, "[9, 9, 9]", 50.0)] {
        let effect = scene
            .system
            .add_effect(&parse(&format!("[[light]]\ncolor = {color}\nrange = 5"), &[]).effect)
            .unwrap();
        for _ in 0..count {
            scene.system.play(effect, Placement::at([x, 0.0, 0.0])).unwrap();
        }
    }
    assert_close(color_at(&scene.shot(0.1).0, 0.0, 0.0), dvec3(63.0 * 0.02, 0.0, 0.001), 7e-4, "the light");
    assert_eq!(scene.view_statistics().lights_dropped, 7);
}

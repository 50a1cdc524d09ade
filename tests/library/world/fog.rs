//! Fog, and targets that hold gamma-encoded colour.

use glam::dvec3;
use spindrift::ash::vk;
use spindrift::effect::Fog;
use spindrift_host::{CanvasDesc, Work};

use super::*;
use crate::spy::calls_in;

const HAZE: DVec3 = dvec3(0.2, 0.4, 0.8);
const OWN: DVec3 = dvec3(1.0, 0.5, 0.25);
const BACKGROUND: &str = "preview.background=[0.5, 0.5, 0.5]";
/// The centres of pixels.
const SPECK: &str = "size = 0.125; position = [3.0625, 2.0625, 0]";

fn fog(density: f32) -> Fog {
    Fog::new(HAZE.as_vec3().into(), density)
}

#[test]
fn fog_leaves_its_share_of_a_sprites_colour_on_every_path() {
    let left = (-0.1_f64 * 10.0).exp();
    let adding = square("size = 1; blend = 'add'; color = [1, 0.5, 0.25, 0.5]; position = [-3, 2, 0]")
        + &square(&format!("{SPECK}; blend = 'add'; color = [1, 0.5, 0.25, 0.5]"))
        + &square("size = 1; blend = 'multiply'; color = [1, 0.5, 0.25]; position = [0, 2, 0]");
    let covering = square("size = 1; color = [1, 0.5, 0.25, 0.5]; position = [-3, 0, 0]")
        + &square("size = 1; color = [1, 1, 1, 0.5]; sprite = { file = 'own.png' }")
            .replace("sprite = 'square'\n", "");
    for path in [QUADS, TILED, SPLAT] {
        let mut yard = flat_studio(&[path, BACKGROUND]);
        yard.scene.file.fog = Some(fog(0.1));
        yard.put("own.png", png_file(image::RgbImage::from_pixel(2, 2, image::Rgb([255, 188, 137]))));
        let picture = yard.play(&(adding.clone() + if path == SPLAT { "" } else { &covering })).shot(0.1).0;
        let mut expected = vec![
            ([-3.0, 2.0], 0.5 + 0.5 * OWN * left),
            ([3.0625, 2.0625], 0.5 + 0.5 * OWN * left),
            ([0.0, 2.0], 0.5 * DVec3::ONE.lerp(OWN, left)),
        ];
        if path != SPLAT {
            expected
                .extend([[-3.0, 0.0], [0.0, 0.0]].map(|place| (place, 0.25 + 0.5 * HAZE.lerp(OWN, left))));
        }
        for ([x, y], color) in expected {
            assert_close(color_at(&picture, x, y), color, 2e-3, (path, x, y));
        }
    }
}

#[test]
fn fog_that_thins_with_height_matches_a_march_along_each_ray() {
    let mut yard = studio(&["preview={ eye = [0, 0, 10], fov = 60, color_format = 'rgba32f' }"]);
    yard.put("cube.obj", CUBE.into());
    let mut thinning = fog(0.08);
    (thinning.height_falloff, thinning.height) = (0.5, -1.0);
    yard.scene.file.fog = Some(thinning);
    yard.scene.file.lights = parse("[lights]\nambient = [1, 1, 1]\nsun_color = [0, 0, 0]", &[]).lights;
    let color = "color = [1, 0.5, 0.25]";
    for wall in [
        square(&format!("size = 30; {color}")),
        emitter(&format!(
            "{ONE}; size = 30; position = [0, 0, -15]; mesh = {{ file = 'cube.obj' }}; {color}"
        )),
        emitter(&format!(
            "bursts = [{{ count = 2 }}]; shape = {{ type = 'points', list = [[-20, 0, 0], [20, 0, 0]], even = true }}; size = 30; ribbon = true; sprite = 'square'; facing = 'fixed'; axis = [0, 0, 1]; {color}"
        )),
    ] {
        let picture = yard.play(&wall).shot(0.1).0;
        for (x, y) in [(64, 48), (3, 2), (120, 90), (20, 47)] {
            let metres_a_pixel = 10.0 * 30_f64.to_radians().tan() / 48.0;
            let ray = dvec3((x as f64 - 63.5) * metres_a_pixel, (47.5 - y as f64) * metres_a_pixel, -10.0);
            let density = mean(
                (0..1000).map(|step| 0.08 * (-0.5 * (ray.y * (f64::from(step) + 0.5) / 1000.0 + 1.0)).exp()),
            );
            let found = Vec4::from(picture.pixels[y * 128 + x]).truncate().as_dvec3();
            assert_close(found, HAZE.lerp(OWN, (-density * ray.length()).exp()), 1e-3, (&wall, x, y));
        }
    }
}

#[test]
fn only_turning_fog_on_or_off_compiles_and_bad_fog_changes_nothing() {
    let mut scene = Scene::spied(&square("size = 1"), &[QUADS]);
    let view = scene.view;
    let mut pipelines =
        |fog: Option<Fog>| calls_in(|| scene.system.set_fog(view, fog.as_ref()).unwrap()).pipelines;
    assert_eq!(
        [None, Some(fog(0.1)), Some(fog(0.0)), Some(fog(2.0))].map(&mut pipelines).map(|count| count > 0),
        [false, true, false, false]
    );
    let refusal = scene.system.set_fog(view, Some(&fog(-1.0))).unwrap_err().to_string();
    assert!(refusal.contains("fog.density"), "{refusal}");
    scene.file.fog = Some(fog(2.0));
    assert_eq!(calls_in(|| scene.frame(0.1, Work::Draw).unwrap()).pipelines, 0);
}

#[test]
fn a_gamma_encoded_target_stores_188_for_a_linear_half_and_blends_as_it_stores() {
    let adding = square("size = 1; blend = 'add'; color = [0.5, 0.25, 1]; position = [-3, 2, 0]")
        + &square(&format!("{SPECK}; blend = 'add'; color = [0.5, 0.25, 1, 0.5]"));
    let covering = square("size = 1; color = [0.5, 0.25, 1]")
        + &square("size = 1; color = [0.5, 0.25, 1, 0.5]; position = [-3, 0, 0]")
        + &emitter(&format!(
            "{ONE}; size = 1; position = [3, 0, 0]; mesh = {{ file = 'cube.obj' }}; color = [0, 0, 0]; emissive = [0.5, 0.25, 1]"
        ));
    for path in [QUADS, TILED, SPLAT] {
        let mut yard = flat_studio(&[path, "preview.color_format=unorm8"]);
        let scene = yard.play(&(adding.clone() + if path == SPLAT { "" } else { &covering }));
        scene.frame(0.1, Work::Draw).unwrap();
        // The canvas then gives the bytes as they are.
        scene.canvas.desc.gamma_encoded = false;
        let picture = scene.picture().unwrap();
        let places =
            [(-3.0, 2.0, 1.0), (3.0625, 2.0625, 0.5), (0.0, 0.0, 1.0), (-3.0, 0.0, 0.5), (3.0, 0.0, 1.0)];
        for (x, y, opacity) in places.into_iter().take(if path == SPLAT { 2 } else { 5 }) {
            assert_close(
                color_at(&picture, x, y) * 255.0,
                dvec3(187.5, 137.0, 255.0) * opacity,
                1.0,
                (path, x, y),
            );
        }
        let twice =
            CanvasDesc { color_format: vk::Format::R8G8B8A8_SRGB, gamma_encoded: true, ..scene.canvas.desc };
        assert!(scene.set_canvas(twice).unwrap_err().to_string().contains("encoded twice"));
    }
}

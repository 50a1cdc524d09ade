//! Hundreds of sheets and fields in one system, the library's own and the host's.

use glam::DVec3;
use spindrift::ash::vk;
use spindrift::effect::Frame;
use spindrift::{Effect, EffectId, InstanceId, Placement};
use spindrift_host::{Image, Picture, Work};

use crate::reference::psnr;
use crate::support::*;
use crate::varied::flipbook;

/// A board of 16 × 16 squares, each a metre or four pixels wide.
const BOARD: &str =
    "[system]\ncapacity = 999\n[preview]\neye = [0, 0, 10]\northo_height = 16\ncolor_format = 'rgba32f'";
const TILE: &str = "[[emitter]]\nbursts = [{ count = 1 }]\nlife = 999\nsize = 1\n";
const SRGB: vk::Format = vk::Format::R8G8B8A8_SRGB;

fn square(number: u32) -> Placement {
    Placement::at([(number % 16) as f32 - 7.5, 7.5 - (number / 16) as f32, 0.0])
}

/// In sRGB bytes.
fn color_on(picture: &Picture, number: u32) -> [u8; 3] {
    let pixel = picture.pixels[((number / 16 * 4 + 2) * 64 + number % 16 * 4 + 2) as usize];
    let encode =
        |light: f32| if light < 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
    [0, 1, 2].map(|channel| (encode(pixel[channel]) * 255.0).round() as u8)
}

fn color_of(number: u32, cell: u32) -> [u8; 4] {
    [(number % 16 * 17) as u8, (number / 16 * 17) as u8, (cell * 4) as u8, 255]
}

#[track_caller]
fn assert_board(scene: &mut Scene, expected: impl Fn(u32) -> [u8; 4]) {
    let picture = scene.shot(0.1).0;
    for number in 0..256 {
        let (found, expected) = (color_on(&picture, number), expected(number));
        assert!(
            found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 1),
            "{number}: {found:?}, not {expected:?}"
        );
    }
}

/// Removes all but every 16th.
fn thin_out(scene: &mut Scene, effects: &[EffectId]) {
    for (_, &effect) in effects.iter().enumerate().filter(|(number, _)| number % 16 != 15) {
        scene.system.remove_effect(effect).unwrap();
    }
}

fn lent(name: &str, keys: &str) -> Effect {
    parse(&format!("{TILE}sprite = {{ image = '{name}'{keys} }}"), &[]).effect
}

#[test]
fn a_system_holds_256_flipbooks_and_gives_their_memory_back() {
    for path in ["system.draw=quads", "system.draw=tiled"] {
        let scene = &mut Scene::sized(BOARD, &[path], [64, 64]);
        let empty = scene.statistics().memory_bytes;
        let mut effects = Vec::new();
        for number in 0..256 {
            let mut effect = parse(TILE, &[]).effect;
            let widened = |cell| color_of(number, cell).map(|byte| u16::from(byte) * 257);
            effect.emitters[0].sprite = flipbook(32 << (number % 4), Frame::Cell(number % 64), widened);
            effects.push(scene.add_and_play(&effect, square(number)).0);
            if number % 10 == 0 {
                scene.frame(0.1, Work::Draw).unwrap();
            }
        }
        assert_board(scene, |number| color_of(number, number % 64));
        let full = scene.statistics().memory_bytes - empty;

        thin_out(scene, &effects);
        assert_board(scene, |number| if number % 16 == 15 { color_of(number, number % 64) } else { [0; 4] });
        let thinned = scene.statistics().memory_bytes - empty;
        effects.iter().skip(15).step_by(16).for_each(|&effect| scene.system.remove_effect(effect).unwrap());
        let left = scene.run(0.1, 10.0).statistics().memory_bytes - empty;
        assert!(full > 25_000_000 && thinned < full / 3 && left < full / 40, "{full}, {thinned}, {left}");
    }
}

#[test]
fn a_system_shows_256_of_the_hosts_images_and_the_three_oldest_are_live() {
    let scene = &mut Scene::sized(BOARD, &[], [64, 64]);
    let name = |number| format!("decal {number}");
    let images: Vec<_> = (0..256)
        .map(|number| lend(scene, &name(number), SRGB, [8, 8, 1], &[color_of(number, 0); 64]))
        .collect();
    let effects: Vec<_> =
        (0..256).map(|number| scene.add_and_play(&lent(&name(number), ""), square(number)).0).collect();
    (0..3).for_each(|_| assert_board(scene, |number| color_of(number, 0)));

    let paint = |scene: &mut Scene, color: [f32; 4], told: &[u32]| {
        let painted = scene.submit(|rig, cmd| unsafe {
            images.iter().for_each(|image| fill(rig, cmd, image, color));
            for &number in told {
                let view = images[number as usize].view.handle;
                rig.system.set_image(&name(number), view, vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL);
            }
            Ok(())
        });
        painted.unwrap();
    };
    paint(scene, [1.0; 4], &[100]);
    assert_board(scene, |number| if number < 3 || number == 100 { [255; 4] } else { color_of(number, 0) });

    thin_out(scene, &effects);
    paint(scene, [0.0, 0.0, 1.0, 1.0], &[]);
    assert_board(scene, |number| match number {
        15 | 31 | 47 => [0, 0, 255, 255],
        _ if number % 16 == 15 => color_of(number, 0),
        _ => [0; 4],
    });
}

#[test]
fn a_copy_comes_to_look_as_the_live_image_does_even_if_it_is_set_in_every_frame() {
    let stripes: Vec<[u8; 4]> = (0..512 * 256)
        .map(|at| [(at % 512 / 2) as u8, (at / 512) as u8, (at % 4 / 2 * 255) as u8, 255])
        .collect();
    let [live, copied] = [0, 3].map(|others| {
        let scene = &mut Scene::sized(BOARD, &["preview.ortho_height=1"], [256, 256]);
        let mut images: Vec<Image> = Vec::new();
        for name in ["a", "b", "c"].into_iter().take(others) {
            images.push(lend(scene, name, SRGB, [1; 3], &[[0_u8; 4]]));
            scene.system.add_effect(&lent(name, "")).unwrap();
        }
        let image = lend(scene, "stripes", SRGB, [512, 256, 1], &stripes);
        scene.add_and_play(&lent("stripes", ", columns = 2, frame = 1"), Placement::default());
        let mut memory = Vec::new();
        for _ in 0..12 {
            unsafe {
                scene.system.set_image(
                    "stripes",
                    image.view.handle,
                    vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL,
                )
            };
            scene.frame(0.1, Work::Draw).unwrap();
            memory.push(scene.system.statistics().memory_bytes);
        }
        assert!(memory[7..].iter().all(|&bytes| bytes == memory[7]), "{memory:?}");
        scene.picture().unwrap()
    });
    assert!(live.pixels[128 * 256 + 2][2] > 0.9 && live.pixels[128 * 256 + 4][2] < 0.1);
    assert!(psnr(&live.pixels, &copied.pixels) > 45.0);
}

#[test]
fn a_replaced_effect_is_hidden_once_it_has_given_back_the_hosts_image() {
    let scene = &mut Scene::sized(BOARD, &[], [64, 64]);
    let _image = lend(scene, "a", SRGB, [1; 3], &[color_of(0, 9)]);
    let (effect, _) = scene.add_and_play(&lent("a", ""), square(0));
    assert_board(scene, |number| if number == 0 { color_of(0, 9) } else { [0; 4] });
    let drawn = scene.submit(|rig, cmd| unsafe {
        rig.record(cmd, 0.1, Work::Simulate)?;
        rig.system.replace_effect(effect, &parse(TILE, &[]).effect)?;
        rig.canvas.scene(cmd, || {});
        rig.system.cmd_prepare(cmd, rig.view, &rig.camera(), Some(rig.canvas.scene_depth()))?;
        Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, rig.view))?)
    });
    assert_eq!(color_on(&drawn.and_then(|()| scene.picture()).unwrap(), 0), [0; 3]);
}

/// Each probe is off the middle of a field that grows along X, so both the field and the place in it show.
const PROBE: &str = "[[emitter]]\nposition = [0.5, 0, 0]\nlife = 0.01\n[[force]]\ntype = 'field'\nmin = [-2, -2, -2]\nmax = [2, 2, 2]\n";

fn vector_of(number: u32, at: DVec3) -> [f64; 3] {
    [at.x, f64::from(number), 1.0]
}

#[track_caller]
fn assert_forces(scene: &mut Scene, probes: &[(EffectId, InstanceId)]) {
    scene.run(0.5, 10.0);
    let alive = probes.iter().filter(|probe| scene.system.burst(probe.1, "0", 1).is_ok()).count();
    let particles = scene.frame_with_particles(1.0 / 1024.0, Work::Simulate).unwrap();
    assert!(particles.len() == alive && alive > 0);
    for particle in particles {
        let number = probes.iter().position(|probe| probe.1 == particle.instance).unwrap() as u32;
        assert_close(
            vector(particle.velocity) * 1024.0,
            vector_of(number, DVec3::X * 0.5).into(),
            0.05,
            number,
        );
    }
}

#[test]
fn a_system_holds_64_fields_of_its_own_and_64_of_the_hosts() {
    let scene = &mut Scene::new(BOARD, &[]);
    let empty = scene.statistics().memory_bytes;
    let (mut probes, mut images) = (Vec::new(), Vec::new());
    for number in 0..128 {
        let side = 8 + number % 5 * 5;
        let effect = if number % 64 < 32 {
            let file = vf_file(side as u16, |at| vector_of(number, at));
            parse_with(&format!("{PROBE}file = 'air.vf'"), &[], &[("air.vf", &file)]).unwrap()
        } else {
            let x = |cell: u32| (f64::from(cell % side) + 0.5) / f64::from(side) * 4.0 - 2.0;
            let texel =
                |cell| DVec3::from(vector_of(number, DVec3::X * x(cell))).as_vec3().extend(0.0).to_array();
            let texels: Vec<_> = (0..side.pow(3)).map(texel).collect();
            images.push(lend(
                scene,
                &format!("air {number}"),
                vk::Format::R32G32B32A32_SFLOAT,
                [side; 3],
                &texels,
            ));
            parse(&format!("{PROBE}image = 'air {number}'"), &[])
        };
        probes.push(scene.add_and_play(&effect.effect, Placement::default()));
        if number % 10 == 0 {
            scene.frame(0.1, Work::Simulate).unwrap();
        }
    }
    assert_forces(scene, &probes);
    let full = scene.statistics().memory_bytes - empty;
    thin_out(scene, &probes.iter().map(|probe| probe.0).collect::<Vec<_>>());
    assert_forces(scene, &probes);
    let thinned = scene.statistics().memory_bytes - empty;
    assert!(full > 5_000_000 && thinned < full / 4, "{full}, {thinned}");
}

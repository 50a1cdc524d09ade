//! Emitters of different kinds in one system: each has kernels of its own, and the result is as if they had not.

use std::collections::BTreeSet;

use glam::DVec3;
use spindrift::assets::Bitmap;
use spindrift::effect::{Picture, Sheet, Sprite};
use spindrift::{Draw, Placement, Playback};
use spindrift_host::Work;

use crate::pictures::check;
use crate::spy::spy;
use crate::support::*;
use crate::varied::LOOKS;

const PREVIEW: &str = "[preview]\neye = [1, 2, 10]\nbackground = [0.1, 0.2, 0.3]\ncolor_format = 'rgba32f'\n";
const SCATTERED: &str =
    "[[emitter]]\nshape = { type = 'box', size = [18, 12, 6] }\nrate = 150\nlife = [0.2, 1]\n";

/// An emitter for each look, with small sprites or large.
fn crowd(looks: &[&str]) -> String {
    let emitter = |(index, look)| {
        let (size, red) = ([0.4, 1.5][index / 2 % 2], index as f32 / 8.0);
        format!("{SCATTERED}size = {size}\ncolor = [{red}, 0.5, 0.3, 0.6]\n{look}\n")
    };
    let emitters: String = looks.iter().enumerate().map(emitter).collect();
    format!("[system]\ncapacity = 2500\nalpha_cutoff = 1\n{emitters}{PREVIEW}")
}

#[test]
fn every_kind_of_look_at_once_matches_the_reference_on_every_path() {
    let additive = [&LOOKS[..5], &["blend = 'add'\nlighting = 'sphere'", LOOKS[6]]].concat();
    let setups: [(&[&str], &[&str], Draw); 7] = [
        (&LOOKS, &["system.draw=quads"], Draw::Quads),
        (&LOOKS, &["system.draw=quads", "system.sort=odd-even", "system.sort_passes=all"], Draw::Quads),
        (&LOOKS, &["system.draw=tiled"], Draw::Tiled),
        (&LOOKS, &["system.draw=points", "system.source=stateless"], Draw::Points),
        (&additive, &["system.draw=quads"], Draw::Quads),
        (&additive, &["system.draw=splat"], Draw::Splat),
        (&additive, &["system.draw=splat", "system.source=stateless"], Draw::Splat),
    ];
    for (looks, changes, path) in setups {
        let scene = &mut Scene::new(&crowd(looks), changes);
        check(scene.run(1.0, 10.0), 2.0, changes);
        let visible = scene.shot(0.0).1.iter().filter(|particle| particle.visible).count();
        let statistics = scene.view_statistics();
        assert_eq!((statistics.draw, statistics.visible as usize), (path, visible), "{changes:?}");
    }
}

#[test]
fn the_shapes_that_gpus_get_match_the_reference_with_every_kind_of_look() {
    spy(|spy| spy.driver = Some(spindrift::ash::vk::DriverId::MESA_RADV));
    let additive = [&LOOKS[..5], &[LOOKS[6]]].concat();
    for (looks, path) in [
        (&LOOKS[..], "system.draw=tiled"),
        (&LOOKS[..3], "system.draw=tiled"),
        (&additive, "system.draw=splat"),
    ] {
        check(Scene::spied(&crowd(looks), &[path]).resized([96, 64]).run(1.0, 10.0), 2.0, path);
    }
}

#[test]
fn a_device_with_short_texel_views_draws_the_same() {
    for path in ["system.draw=quads", "system.draw=tiled"] {
        let [long, short] = [None, Some(1)].map(|texels| {
            spy(|spy| spy.texel_buffer_elements = texels);
            Scene::spied(&crowd(&LOOKS), &[path]).run(1.0, 10.0).shot(0.1).0
        });
        assert!(long == short, "{path}");
    }
}

#[test]
fn at_equal_depth_the_later_birth_goes_on_top_whatever_its_kind() {
    let text = "[[emitter]]\nsprite = 'square'\nlife = 9\ncolor = [1, 0, 0, 1]\n\
        [[emitter]]\nsprite = 'square'\nlife = 9\ncolor = [0, 1, 0, 1]\nangle = 10\n[preview]\ncolor_format = 'rgba32f'";
    for path in crate::pictures::PATHS {
        let scene =
            &mut Scene::new(text, &[path, "system.capacity=9", "emitter.0.size=2", "emitter.1.size=2"]);
        for emitter in [0, 1, 0, 1] {
            let instance = scene.instance;
            scene.system.burst(instance, &emitter.to_string(), 1).unwrap();
            assert_eq!(scene.shot(0.1).0.pixels[32 * 96 + 48][emitter], 1.0, "{path}");
        }
    }
}

#[test]
fn particles_move_in_company_exactly_as_they_do_alone() {
    let surroundings = [
        GRAVITY,
        "[[force]]\ntype = 'drag'\ncoefficient = 2",
        "[[force]]\ntype = 'vortex'",
        "[[force]]\ntype = 'curl'",
        "[[collider]]\ntype = 'sphere'\nradius = 3",
    ];
    let scene = &mut Scene::new("[system]\ncapacity = 9000", &[]);
    let effects = surroundings.map(|surroundings| {
        let file = parse(&format!("{SCATTERED}speed = 2\n{surroundings}"), &["emitter.0.rate=1500"]);
        scene.system.add_effect(&file.effect).unwrap()
    });
    let mut seeded = Playback::default();
    seeded.seed = Some(3);
    let mut states_of = |effects: &[spindrift::EffectId]| -> Vec<BTreeSet<_>> {
        let instances: Vec<_> =
            effects.iter().map(|&effect| scene.system.play(effect, seeded).unwrap()).collect();
        let particles = scene.run(1.5, 10.0).particles();
        instances.iter().for_each(|&instance| scene.system.kill(instance).unwrap());
        let own = |instance| particles.iter().filter(|p| p.instance == instance).map(state).collect();
        instances.iter().copied().map(own).collect()
    };
    let together = states_of(&effects);
    for (effect, in_company) in effects.into_iter().zip(together) {
        assert!(in_company.len() > 500 && states_of(&[effect]) == [in_company]);
    }
}

#[test]
fn live_particles_change_their_kind_with_an_edit_and_with_an_effect_that_acts_on_all() {
    let text = "[system]\ncapacity = 99\n[[emitter]]\nbursts = [{ count = 40 }]\nlife = 99\nspeed = 1";
    let ceiling = |height: f32| {
        format!("[[collider]]\ntype = 'plane'\nnormal = [0, -1, 0]\npoint = [0, {height}, 0]\nbounce = 0")
    };
    let scene = &mut Scene::new(text, &[]);
    let assert_height = |scene: &mut Scene, height: f64| {
        let particles = scene.run(1.0, 10.0).particles();
        assert_eq!(particles.len(), 40);
        particles.iter().for_each(|p| assert_close(vector(p.position), DVec3::Y * height, 1e-3, height));
    };
    assert_height(scene, 1.0);
    let mut everywhere = Playback::default();
    everywhere.acts_on_all = true;
    let (roof, _) = scene.add_and_play(&parse(&ceiling(1.5), &[]).effect, everywhere);
    assert_height(scene, 1.5);
    scene.system.remove_effect(roof).unwrap();
    let (effect, edited) = (scene.effect, parse(&format!("{text}\nangle = 5\n{}", ceiling(1.2)), &[]));
    scene.system.replace_effect(effect, &edited.effect).unwrap();
    assert_height(scene, 1.2);
}

#[test]
fn the_last_particles_of_a_killed_instance_do_not_reshape_the_sprites_of_others() {
    let text = crowd(&LOOKS[..1]);
    let scene = &mut Scene::new(&text, &[]);
    let mut effect = parse(&text, &[]).effect;
    let (edited, instance) = scene.add_and_play(&effect, Placement::default());
    scene.run(1.0, 10.0).system.kill(instance).unwrap();
    let pixels = (0..32 * 32).map(|at| [u16::MAX * u16::from(at == 16 * 32 + 16); 4]).collect();
    let mut sheet = Sheet::new(Picture::Bitmap(Bitmap::new([32; 2], pixels).unwrap()));
    sheet.fit = true;
    effect.emitters[0].sprite = Sprite::Sheet(sheet);
    scene.system.replace_effect(edited, &effect).unwrap();
    assert!(scene.shot(0.0).0 == scene.shot(0.0).0);
}

#[test]
fn a_pool_that_is_sorted_by_cell_keeps_each_particle_with_its_kind() {
    let text =
        format!("{SCATTERED}speed = 1\n{SCATTERED}speed = 1\ninherit_velocity = 1\nangle = 5\n{GRAVITY}");
    let [sorted, plain] = [&["system.sort_by=cell", "system.sort_passes=all"][..], &[]].map(|changes| {
        let scene = &mut Scene::new(&text, &[changes, &["system.capacity=999"]].concat());
        (0..20).for_each(|_| scene.frame(0.1, Work::Draw).unwrap());
        scene.particles().iter().map(|p| (p.emitter.clone(), state(p))).collect::<BTreeSet<_>>()
    });
    assert!(sorted.len() > 100 && sorted == plain);
}

//! What must hold for any input, tried on seeded random ones. `sorter` does the same for the sorts.

use fastrand::Rng;
use spindrift::ash::vk;
use spindrift::assets::Asset;
use spindrift::effect::{Burst, Force, Keyframe, Launch, Orbit, Shape};
use spindrift::{Effect, Error, InstanceId, Placement, Playback, Priority, Step};
use spindrift_host::{CanvasDesc, Options, Rig, Work};

use crate::saved_files::{ADDED_KEYS, EVERY_KEY, FGA, load, review};
use crate::support::*;

const WORDS: &[&str] = &[
    "nan",
    "-inf",
    "1e39",
    "-1",
    "0",
    "4294967296",
    "0x7fffffffffffffff",
    "1979-05-27",
    "[",
    "]",
    "[[",
    "{",
    "}",
    "\"",
    "'",
    "=",
    ",",
    ".",
    "\\",
    "\n",
    "\0",
    "é",
    "\u{feff}",
    "[]",
    "{}",
    "true",
    "\"\"",
];

fn damage(random: &mut Rng, clean: &[u8]) -> Vec<u8> {
    let mut bytes = clean.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let end = (start + random.usize(..8)).min(bytes.len());
        match random.u8(..8) {
            0 => bytes.truncate(start),
            1 => drop(bytes.splice(start..end, [random.u8(..)])),
            _ => drop(bytes.splice(start..end, random.choice(WORDS).unwrap().bytes())),
        }
    }
    bytes
}

#[test]
fn a_damaged_effect_file_is_valid_or_gets_an_error_with_a_line_of_the_file() {
    let (mut random, mut opened) = (Rng::with_seed(1), 0);
    for clean in [EVERY_KEY, ADDED_KEYS].iter().cycle().take(4000) {
        let bytes = damage(&mut random, clean.as_bytes());
        let found = review(&bytes);
        let lines = 1..=1 + bytes.iter().filter(|byte| b"\r\n".contains(byte)).count();
        match load(&bytes) {
            Ok(file) => {
                assert_eq!(file.effect.check(&file.system), Ok(()));
                assert_eq!(found.file, Some(file));
                opened += 1;
            }
            Err(first) => {
                assert!(found.mistakes.contains(&first), "{first}");
                for mistake in found.mistakes {
                    assert!(mistake.line.is_some_and(|line| lines.contains(&line)), "{mistake}");
                }
            }
        }
    }
    assert!((10..2000).contains(&opened), "{opened}");
}

#[test]
fn a_damaged_asset_is_finite_and_of_its_size_or_gets_an_error_with_its_name() {
    let mut random = Rng::with_seed(2);
    let files = [
        ("a.fga", FGA.into()),
        ("a.vf", vf_file(2, |point| point.to_array())),
        ("a.vf", vf_file(1, |point| [point.x])),
        (
            "a.obj",
            b"o a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nvn 0 0 1\nvt 0 0\nf 1/1/1 2/1/1 3/1/1\nf -3 -1 -2\n"
                .to_vec(),
        ),
        ("a.png", png_file(image::GrayImage::new(3, 2))),
    ];
    let cells = |size: &[u32]| size.iter().product::<u32>() as usize;
    for (name, clean) in files.iter().cycle().take(20_000) {
        let is_sound = match Asset::decode(name.as_ref(), &damage(&mut random, clean)) {
            Ok(Asset::Vectors(grid, _)) => {
                grid.cells().len() == cells(&grid.size())
                    && grid.cells().as_flattened().iter().all(|part| part.is_finite())
            }
            Ok(Asset::Distances(grid)) => {
                grid.cells().len() == cells(&grid.size()) && grid.cells()[0].is_finite()
            }
            Ok(Asset::Image(image)) => image.pixels().len() == cells(&image.size()),
            Ok(Asset::Mesh(mesh)) => mesh.triangle_count() > 0,
            Ok(_) => false,
            Err(error) => error.to_string().starts_with(name),
        };
        assert!(is_sound, "{name}");
    }
}

fn number(random: &mut Rng) -> f32 {
    match random.u8(..10) {
        0 => random.choice([f32::NAN, f32::INFINITY, -1.0, 0.0, 1e-30, 1e9, 1e30]).unwrap(),
        _ => random.f32(),
    }
}

/// Gives an effect one of the keys of time, birth or motion.
fn restyle(random: &mut Rng, effect: &mut Effect) {
    let curve = [0.0, 1.0].map(|at| Keyframe { at, value: number(random) });
    let [a, b] = [(); 2].map(|()| number(random));
    let emitter = &mut effect.emitters[0];
    match random.u8(..12) {
        0 => (emitter.delay, emitter.rate_per_metre) = (a, 100.0 * b),
        1 => {
            (emitter.duration, emitter.loop_period, emitter.rate_over_time) =
                (Some(a * b / 9.0), Some(a / 9.0), curve.into())
        }
        2 => {
            let mut burst = Burst::at(0.0, 0);
            (burst.max_count, burst.every) = (Some(9), Some(a / 99.0));
            (emitter.bursts, emitter.loop_period) = (vec![burst], Some(b));
        }
        3 => (emitter.at_least_one_frame, emitter.life) = (true, (a / 99.0).into()),
        4 => (emitter.shape, emitter.flatten) = (Shape::Torus { radius: a, thickness: b }, b),
        5 => {
            (emitter.shape, emitter.shaping.points) = (Shape::Points, vec![[a, b, 0.0]; random.usize(1..99)])
        }
        6 => (emitter.launch, emitter.shaping.scale) = (Launch::Tangent, [a, b, 0.0]),
        7 => (emitter.follow, emitter.speed_over_life) = (a, curve.into()),
        8 => effect.forces.push(Force::Brake(a).with_variation(b)),
        9 => effect.forces.push(Force::Limit(a).over_life(curve)),
        10 => effect.forces.push(Force::Orbit(Orbit::new(360.0 * a)).over_life(curve)),
        _ => effect.forces.push(Force::Drag(-a).with_variation(b)),
    }
}

/// One call, with handles that may be stale and numbers that may be wrong.
fn call(
    random: &mut Rng,
    rig: &mut Rig,
    instances: &mut Vec<InstanceId>,
    effects: &mut Vec<spindrift::EffectId>,
) -> Result<(), Error> {
    let recent = |random: &mut Rng, count: usize| count - 1 - random.usize(..count.min(4));
    let (instance, effect) =
        (instances[recent(random, instances.len())], effects[recent(random, effects.len())]);
    let placement = Placement::at([(); 3].map(|()| number(random))).scaled(number(random));
    let mut edited = rig.file.effect.clone();
    let emitter = &mut edited.emitters[0];
    (emitter.life, emitter.size, emitter.speed) =
        (number(random).into(), number(random).into(), number(random).into());
    if random.u8(..4) == 0 {
        edited.emitters.push(edited.emitters[0].clone());
    }
    // Only some setups have these keys, since they take long to compile.
    if edited.emitters[0].launch == Launch::Outward {
        restyle(random, &mut edited);
    }
    let system = &mut rig.system;
    match random.u8(..25) {
        0..5 => {
            let mut playback = Playback::from(placement);
            playback.prewarm = Some(number(random).clamp(-1.0, 5.0));
            playback.priority = random.choice([Priority::Low, Priority::Normal, Priority::Critical]).unwrap();
            playback.acts_on_all = random.u8(..8) == 0;
            playback.once = random.u8(..8) == 0;
            system.play(effect, playback).map(|instance| instances.push(instance))
        }
        5 => system.move_to(instance, placement),
        6 => system.teleport(instance, placement),
        7 | 8 => system.stop(instance),
        9 => system.kill(instance),
        10 => system.burst(instance, "0", random.choice([0, 5, 700, u32::MAX]).unwrap()),
        11 => system.set_rate(instance, "0", 1e3 * number(random)),
        12 => system.set_detail(instance, number(random)),
        13 => system.seek(instance, number(random).into()),
        14 => system.shift_origin(placement.position.map(|part| part.clamp(-9.0, 9.0))),
        15 => system.add_effect(&edited).map(|effect| effects.push(effect)),
        16 => system.replace_effect(effect, &edited),
        17 if random.bool() => system.remove_effect(effect),
        18 => system.set_time_scale(instance, 2.0 * number(random)),
        19 => system.set_paused(instance, random.bool()),
        20 => system.set_bounds(instance, Some(number(random)), random.bool()),
        21 => system.set_layers(instance, random.u32(..3)),
        22 => system.set_tint(instance, [number(random), 1.0, 1.0, 1.0]),
        _ => {
            let mut target = rig.canvas.desc.target();
            target.area.offset = vk::Offset2D { x: random.i32(-1..9), y: random.i32(0..9) };
            target.area.extent = vk::Extent2D { width: random.u32(..50), height: random.u32(..40) };
            system.set_target(rig.view, &target)
        }
    }
}

#[test]
fn heavy_any_sequence_of_calls_leaves_finite_particles_that_add_up() {
    let text = "[system]\ncapacity = 600\n[[emitter]]\nrate = 900\nspread = 360\nspeed = 2\nlife = 0.4\nblend = 'add'\n[[force]]\ntype = 'gravity'";
    let styled = "emitter.0.launch=outward";
    let setups: [&[&str]; 8] = [
        &[styled, "emitter.0.follow=1", "system.fixed_step=0.03", "system.interpolate=true"],
        &[styled, "emitter.0.follow=1", "system.source=stream"],
        &[styled, "system.source=stateless"],
        &["system.draw=quads", "system.sort=odd-even", "collider.0.type=plane"],
        &["system.draw=splat", "system.sort_by=cell", "system.fixed_step=0.1"],
        &["system.draw=tiled", "system.source=stream", "emitter.0.blend=alpha"],
        &["system.draw=quads", "system.source=stateless", "system.sort=odd-even"],
        &["system.draw=points", "system.source=stream", "system.fused=true", "emitter.0.rate=fill"],
    ];
    let seeds = std::env::var("SPINDRIFT_SEEDS").map_or(1, |count| count.parse().unwrap());
    for (seed, setup) in (0..seeds).flat_map(|seed| setups.map(|setup| (seed, setup))) {
        let file = parse(text, setup);
        let mut scene = Scene::with(&file, Options::default(), CanvasDesc::new(&file.preview, [64, 48]));
        let (mut instances, mut effects) = (vec![scene.instance], vec![scene.effect]);
        let (mut random, mut seen) = (Rng::with_seed(seed), 0);
        for round in 0..80 {
            let mut calls = |random: &mut Rng, rig: &mut Rig| {
                for _ in 0..random.u8(..3) {
                    let outcome = call(random, rig, &mut instances, &mut effects);
                    assert!(!matches!(outcome, Err(Error::Vulkan { .. })), "{outcome:?}");
                }
            };
            // Calls may come between any two of a frame's.
            let recorded = scene.submit(|rig, cmd| unsafe {
                calls(&mut random, rig);
                rig.canvas.scene(cmd, || {});
                let _ = rig.system.cmd_simulate(cmd, &Step::new(0.1 * number(&mut random).min(1e3)));
                calls(&mut random, rig);
                rig.system.cmd_prepare(cmd, rig.view, &rig.camera(), Some(rig.canvas.scene_depth()))?;
                calls(&mut random, rig);
                if random.u8(..4) == 0 {
                    let _ = rig.system.cmd_snapshot(cmd, Some(rig.view));
                }
                Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, rig.view))?)
            });
            recorded.unwrap();
            if round % 4 == 3 {
                let particles = scene.frame_with_particles(0.01, Work::Draw).unwrap();
                let what = format!("seed {seed}, round {round}, {setup:?}");
                assert_eq!(particles.len(), scene.statistics().alive as usize, "{what}");
                assert!(
                    particles.iter().flat_map(state).all(|bits| f32::from_bits(bits).is_finite()),
                    "{what}"
                );
                assert!(particles.iter().all(|particle| scene.system.is_alive(particle.instance)), "{what}");
                seen += particles.len();
            }
        }
        assert!(seen > 0, "seed {seed}, {setup:?}");
    }
}

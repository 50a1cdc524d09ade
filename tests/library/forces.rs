//! Forces and integrators, against an f64 reference with tiny steps.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3};
use spindrift::ash::vk;
use spindrift::{Placement, Playback};
use spindrift_host::{Image, Work};

use crate::motion::RATES;
use crate::support::*;

const PROBE: &str = "[system]\ncapacity = 200\n[[emitter]]\nposition = [1, 0.25, 0]\ndirection = [0, 0, 1]\nspeed = 1\nlife = 9\nmass = 2\nbursts = [{ count = 100 }]\n[[force]]\n";

/// Where the probe is after a second under a force of its position, its velocity and the time.
fn reference(force: impl Fn(DVec3, DVec3, f64) -> DVec3) -> DVec3 {
    let (mut x, mut v, h) = (DVec3::new(1.0, 0.25, 0.0), DVec3::Z, 2e-5);
    for t in (0..50_000).map(|step| f64::from(step) * h) {
        let (middle, velocity) = (x + v * h / 2.0, v + force(x, v, t) / 2.0 * h / 2.0);
        (x, v) = (x + velocity * h, v + force(middle, velocity, t + h / 2.0) / 2.0 * h);
    }
    x
}

fn end_of(scene: &mut Scene, hertz: f64) -> DVec3 {
    scene
        .restart()
        .run(1.0, hertz)
        .particles()
        .iter()
        .map(|particle| vector(particle.position))
        .sum::<DVec3>()
        / 100.0
}

fn shear(p: DVec3) -> DVec3 {
    DVec3::new(-p.z, 0.5 * p.x - 0.2, p.y - p.x)
}

#[test]
fn every_force_follows_its_reference_at_any_frame_rate() {
    let field = "type = 'field'\nfile = 'shear.vf'\nmin = [-2, -2, -2]\nmax = [2, 2, 2]\n";
    let about_axis = |x: DVec3| x.reject_from(DVec3::new(0.0, 1.0, 0.5));
    let axis = DVec3::new(0.0, 1.0, 0.5).normalize();
    let turn = DQuat::from_rotation_y(TAU / 12.0) * DQuat::from_rotation_x(TAU / 18.0);
    type Force<'a> = &'a dyn Fn(DVec3, DVec3, f64) -> DVec3;
    let cases: [(String, Force); 10] = [
        ("type = 'wind'\nvelocity = [3, 0, 0]\ncoefficient = 2".into(), &|_, v, _| {
            2.0 * (3.0 * DVec3::X - v)
        }),
        ("type = 'attractor'\nstrength = 3\nsoftening = 0".into(), &|x, _, _| -3.0 * x / x.length().powi(3)),
        ("type = 'attractor'\nposition = [2, 0, 0]\nstrength = -1\nradius = 9".into(), &|x, _, _| {
            (x - 2.0 * DVec3::X).normalize()
        }),
        ("type = 'attractor'\nstrength = 50\nradius = 0.9".into(), &|_, _, _| DVec3::ZERO),
        ("type = 'vortex'\naxis = [0, 2, 1]\nstrength = -2\npull = 3".into(), &|x, _, _| {
            -2.0 * axis.cross(about_axis(x).normalize()) - 3.0 * about_axis(x).normalize()
        }),
        ("type = 'vortex'\naxis = [0, 2, 1]\nradius = 0.5".into(), &|x, _, _| {
            0.5 * axis.cross(about_axis(x)) / about_axis(x).length_squared()
        }),
        (format!("{field}strength = 2"), &|x, _, _| 2.0 * shear(x)),
        (format!("{field}mode = 'flow'\nstrength = 6\nscale = 0.5"), &|x, v, _| 6.0 * (0.5 * shear(x) - v)),
        (format!("{field}rotation = [20, 30, 0]"), &|x, _, _| turn * shear(turn.inverse() * x)),
        (
            format!("{field}tile = true\nscroll = [0.5, 0, 0]\nsway = [0, 0.5, 0]\nsway_rate = [0, 1, 0]"),
            &|x, _, t| shear(x - DVec3::new(0.5 * t, 0.5 * (TAU * t).sin(), 0.0)),
        ),
    ];
    let file = vf_file(8, |p| shear(p).to_array());
    for (force, formula) in cases {
        let expected = reference(formula);
        for (changes, tolerance) in [
            (["system.source=pool", "system.integrator=rk4"], 0.005),
            (["system.source=stream", "system.integrator=verlet"], 0.01),
            (["system.source=pool", "system.integrator=euler"], 0.04),
        ] {
            let mut scene = Scene::with_files(&format!("{PROBE}{force}"), &changes, &[("shear.vf", &file)]);
            RATES.into_iter().for_each(|hertz| {
                assert_close(end_of(&mut scene, hertz), expected, tolerance, (&force, changes, hertz))
            });
        }
    }
}

#[test]
fn each_integrator_shows_its_order_with_and_without_drag() {
    for drag in [0.0, 1.5] {
        let text = format!(
            "{PROBE}type = 'attractor'\nstrength = 4\nsoftening = 0\n[[force]]\ntype = 'drag'\ncoefficient = {drag}"
        );
        let expected = reference(|x, v, _| -4.0 * x / x.length().powi(3) - drag * v);
        // Above 20 Hz, RK4's error is lost in f32.
        for (integrator, order, hertz) in [("euler", 1.0, 60.0), ("verlet", 2.0, 30.0), ("rk4", 4.0, 10.0)] {
            let mut scene = Scene::new(&text, &[&format!("system.integrator={integrator}")]);
            let [coarse, fine] =
                [hertz, 2.0 * hertz].map(|hertz| end_of(&mut scene, hertz).distance(expected));
            assert_near((coarse / fine).log2(), order, 0.12 * order, (integrator, drag));
        }
    }
}

/// The force at the probe's place, through one short step from rest.
fn sample(scene: &mut Scene, points: &[DVec3]) -> Vec<DVec3> {
    let world = scene.instance;
    let probe = scene.system.add_effect(&parse("[[emitter]]\nbursts = [{ count = 1 }]", &[]).effect).unwrap();
    let mut everywhere = Playback::default();
    everywhere.acts_on_all = true;
    let effect = scene.effect;
    scene.system.kill(world).unwrap();
    scene.instance = scene.system.play(effect, everywhere).unwrap();
    let probes: Vec<_> = points
        .iter()
        .map(|point| scene.system.play(probe, Placement::at(point.as_vec3().into())).unwrap())
        .collect();
    let particles = scene.frame_with_particles(1.0 / 1024.0, Work::Simulate).unwrap();
    probes
        .iter()
        .map(|&probe| vector(particles.iter().find(|p| p.instance == probe).unwrap().velocity) * 1024.0)
        .collect()
}

fn scattered(count: usize) -> Vec<DVec3> {
    let mut random = fastrand::Rng::with_seed(4);
    (0..count).map(|_| DVec3::new(random.f64(), random.f64(), random.f64()) * 8.0 - 4.0).collect()
}

#[test]
fn curl_noise_swirls_and_has_no_divergence() {
    let points: Vec<DVec3> = scattered(100)
        .into_iter()
        .flat_map(|p| DVec3::AXES.map(|axis| [p + 0.005 * axis, p - 0.005 * axis]))
        .flatten()
        .collect();
    let forces = sample(&mut Scene::new("[[force]]\ntype = 'curl'\nmax = [2, 6, 2]", &[]), &points);
    let slopes =
        || forces.chunks(6).map(|six| [0, 1, 2].map(|axis| (six[2 * axis] - six[2 * axis + 1])[axis] / 0.01));
    let (divergence, stretch) =
        (mean(slopes().map(|s| s.iter().sum::<f64>().abs())), mean(slopes().map(|s| s[0].abs())));
    assert!(divergence < 0.01 * stretch, "{divergence} against {stretch}");
    assert_near(mean(forces.iter().map(|force| force.length())), 0.9, 0.4, "strength");
}

#[test]
fn turbulence_tiles_or_ends_at_its_box_and_has_no_drift() {
    let points: Vec<DVec3> =
        scattered(500).into_iter().flat_map(|p| [p, p + DVec3::new(4.0, -8.0, 0.0)]).collect();
    let tiled = sample(&mut Scene::new("[[force]]\ntype = 'turbulence'", &[]), &points);
    assert!(tiled.chunks(2).all(|pair| pair[0].distance(pair[1]) < 0.02));
    assert!(
        mean(tiled.iter().map(|force| force.length())) > 0.3 && tiled.iter().sum::<DVec3>().length() < 60.0
    );
    let boxed = sample(&mut Scene::new("[[force]]\ntype = 'turbulence'\ntile = false", &[]), &points);
    assert!(
        points
            .iter()
            .zip(boxed)
            .all(|(point, force)| (force == DVec3::ZERO) == (point.abs().max_element() > 2.0))
    );
}

#[test]
fn a_field_can_be_the_hosts_own_image() {
    let mut scene =
        Scene::new("[[force]]\ntype = 'field'\nimage = 'air'\nmin = [-1, -1, -1]\nmax = [1, 1, 1]", &[]);
    scene.frame(0.0, Work::Simulate).unwrap();
    assert!(scene.system.missing_images().eq(["air"]));
    let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST;
    let image = Image::new(
        &scene.device,
        vk::Format::R16G16B16A16_SFLOAT,
        vk::Extent3D { width: 2, height: 2, depth: 2 },
        vk::SampleCountFlags::TYPE_1,
        usage,
    )
    .unwrap();
    let filled = scene.submit(|rig, cmd| unsafe {
        fill(rig, cmd, &image, [1.0, -2.0, 3.0, 0.0]);
        rig.system.set_image("air", image.view.handle, vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL);
        Ok(())
    });
    filled.unwrap();
    assert_close(sample(&mut scene, &[DVec3::ZERO])[0], DVec3::new(1.0, -2.0, 3.0), 1e-3, "the host's field");
}

#[test]
fn a_fixed_step_gives_the_same_particles_at_any_frame_rate_and_counts_what_it_skips() {
    let mut scene =
        Scene::new(&format!("{PROBE}type = 'attractor'\nstrength = 4"), &["system.fixed_step=0.02"]);
    let ends = [1.0, 30.0, 240.0].map(|hertz| end_of(&mut scene, hertz));
    assert!(ends[0] == ends[1] && ends[1] == ends[2], "{ends:?}");
    assert_near(scene.run(6.0, 1.0 / 6.0).statistics().skipped_seconds, 6.0 - 256.0 * 0.02, 1e-3, "skipped");
}

#[test]
fn degenerate_input_makes_no_nan() {
    let text = "[system]\ncapacity = 999\n[[emitter]]\ndirection = [0, 0, 0]\nspeed = [0, 1e-30]\nlife = [0, 100]\nrate = 20\nbursts = [{ count = 50 }]\n\
        shape = { type = 'disc', radius = 0 }\nmass = [1e-6, 1]\n\
        [[force]]\ntype = 'attractor'\nsoftening = 0\nstrength = 1e9\n[[force]]\ntype = 'attractor'\nradius = 1\n[[force]]\ntype = 'vortex'\nradius = 1\n\
        [[force]]\ntype = 'curl'\nmode = 'flow'\n[[force]]\ntype = 'drag'\ncoefficient = 0\n";
    let solids = "[[collider]]\ntype = 'sphere'\nradius = 0\n[[collider]]\ntype = 'box'\nsize = [1, 0, 1]\n[[collider]]\ntype = 'sphere'\nradius = 2\n[[collider]]\ntype = 'plane'\nfriction = 1";
    for (source, integrator, colliders) in [
        (SOURCES[0], "euler", solids),
        (SOURCES[0], "rk4", ""),
        (SOURCES[1], "verlet", solids),
        (SOURCES[0], "rk4", solids),
    ] {
        let mut scene =
            Scene::new(&format!("{text}{colliders}"), &[source, &format!("system.integrator={integrator}")]);
        for drag in ["force.4.coefficient=0", "force.4.coefficient=-1e9", "force.4.coefficient=1e9"] {
            let effect = scene.restart().effect;
            scene
                .system
                .replace_effect(effect, &parse(&format!("{text}{colliders}"), &[drag]).effect)
                .unwrap();
            for dt in [0.0, 1e-30, 0.01, 10.0, 0.0, 10.0] {
                let particles = scene.frame_with_particles(dt, Work::Draw).unwrap();
                assert!(
                    particles
                        .iter()
                        .all(|p| state(p).map(f32::from_bits).iter().all(|value| value.is_finite())),
                    "{source} {integrator} {drag} {dt}"
                );
                assert!(dt < 0.01 || particles.len() > 40);
            }
        }
    }
}

#[test]
fn far_from_the_origin_and_then_shifted_gives_the_same_picture() {
    let text = format!(
        "[system]\ncapacity = 999\n[[emitter]]\nrate = 300\nspeed = 5\nspread = 60\nlife = 2\nsize = 1\n{GRAVITY}[[collider]]\ntype = 'plane'"
    );
    for source in SOURCES {
        let picture = |start: f32, shift: f32| {
            let mut scene = Scene::new(&text, &[source]);
            scene
                .restart_at(Placement::at([start + shift, 0.0, 0.0]))
                .system
                .shift_origin([start, 0.0, 0.0])
                .unwrap();
            scene.run(1.0, 30.0).system.shift_origin([shift, 0.0, 0.0]).unwrap();
            scene.run(0.5, 30.0).shot(0.0).0.pixels
        };
        assert!(picture(0.0, 0.0) == picture(100_000.0, 0.0), "{source}");
        assert!(crate::reference::psnr(&picture(0.0, 0.0), &picture(100_000.0, 16.0)) > 55.0, "{source}");
    }
}

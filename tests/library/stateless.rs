//! The source without state.

use spindrift::{Particle, Placement};
use spindrift_host::Work;

use crate::pictures::{MIXED, PATHS, SECOND_EMITTER, check};
use crate::support::*;

const STATELESS: &str = "system.source=stateless";
const SPRAY: &str = "[system]\ncapacity = 2000\n\
    [[emitter]]\nrate = 300\nspread = 90\nspeed = [2, 4]\nlife = [0.5, 2]\nmass = [1, 3]\nvelocity = [0.01, 0, 0]\nangular_velocity = [0, 0, 45]\n\
    [[emitter]]\nbursts = [{ time = 0.21, count = 40, every = 0.7 }]\nshape = { type = 'sphere', radius = 1 }\nlife = 1.5\n\
    [[force]]\ntype = 'gravity'\n[[force]]\ntype = 'wind'\nvelocity = [1, 0, 0]\ncoefficient = 0.8\n";

#[track_caller]
fn assert_same(a: &[Particle], b: &[Particle], tolerance: f64) {
    assert!(a.len() > 300 && a.len() == b.len(), "{} and {}", a.len(), b.len());
    for particle in a {
        assert!(
            b.iter().any(|twin| twin.life == particle.life
                && vector(twin.position).distance(vector(particle.position)) < tolerance),
            "{particle:?}"
        );
    }
}

#[test]
fn it_has_the_particles_of_a_pool_at_any_frame_rate_and_after_a_seek() {
    let pool = Scene::new(SPRAY, &[]).run(3.0, 60.0).particles();
    for hertz in [1.0, 30.0, 240.0] {
        assert_same(&pool, &Scene::new(SPRAY, &[STATELESS]).run(3.0, hertz).particles(), 1e-3);
    }
    let mut scene = Scene::new(SPRAY, &[STATELESS]);
    let instance = scene.instance;
    for time in [1e7, 2.5] {
        scene.system.seek(instance, time).unwrap();
        assert_near(scene.run(0.5, 2.0).statistics().alive.into(), 470.0, 50.0, time);
    }
    assert_same(&pool, &scene.particles(), 1e-3);
    assert_eq!(scene.statistics().alive as usize, pool.len());
}

#[test]
fn it_needs_no_memory_for_its_particles_and_counts_what_does_not_fit() {
    let bytes = |capacity| Scene::new(SPRAY, &[STATELESS, capacity]).statistics().memory_bytes;
    assert_eq!(bytes("system.capacity=1000"), bytes("system.capacity=1000000"));
    let mut scene = Scene::new(
        "[[emitter]]\nbursts = [{ count = 5000, every = 1 }]\nlife = 0.5",
        &[STATELESS, "system.capacity=1000"],
    );
    let statistics = scene.run(1.2, 30.0).statistics();
    assert_eq!((statistics.alive, statistics.born, statistics.dropped), (1000, 2000, 8000));
}

#[test]
fn it_draws_on_every_path_and_keeps_an_order_between_frames() {
    for path in PATHS {
        check(&mut Scene::new(&format!("{MIXED}{SECOND_EMITTER}"), &[STATELESS, path]), 0.5, path);
    }
    let slow = "[[emitter]]\nrate = 20\nlife = 30\nshape = { type = 'box', size = [3, 3, 3] }\n[preview]\neye = [0, 0, 10]";
    let mut scene = Scene::new(slow, &[STATELESS, "system.sort=odd-even", "system.prewarm=100"]);
    let particles = scene.run(1.0, 60.0).frame_with_particles(0.01, Work::Prepare).unwrap();
    assert!(crate::order::disorder(&particles) < 0.03);
}

#[test]
fn it_refuses_by_name_what_has_no_closed_form() {
    for (text, name) in [
        ("[[force]]\ntype = 'vortex'", "\"vortex\""),
        ("[[collider]]\ntype = 'plane'", "\"plane\""),
        ("[[emitter]]\nrate = 'fill'", "\"fill\""),
        ("[system]\nsort_by = 'cell'", "\"cell\""),
    ] {
        let error = try_parse(text, &[STATELESS]).unwrap_err().to_string();
        assert!(error.contains(name) && error.contains("\"stateless\""), "{error}");
    }
    let mut scene = Scene::new(SPRAY, &[STATELESS]);
    let instance = scene.instance;
    assert!(
        scene
            .system
            .move_to(instance, Placement::default())
            .unwrap_err()
            .to_string()
            .contains("moving an instance")
    );
}

#[test]
fn a_kept_order_still_draws_every_particle_when_the_slots_shrink() {
    let burst = |life: f32| {
        format!(
            "[[emitter]]\nshape = {{ type = 'box', size = [18, 12, 6] }}\nbursts = [{{ count = 150 }}]\nsize = 1.5\nlife = {life}\nblend = 'add'\ncolor = [1, 1, 1, 0.2]\n"
        )
    };
    let text = format!("{}{}[preview]\ncolor_format = 'rgba32f'", burst(9.0), burst(0.7));
    let mut scene =
        Scene::new(&text, &["system.source=stateless", "system.sort=odd-even", "system.sort_passes=20"]);
    (0..3).for_each(|_| drop(scene.shot(0.1)));
    crate::pictures::check(&mut scene, 0.5, "after the second burst has gone");
}

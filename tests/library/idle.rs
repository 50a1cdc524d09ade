//! What is not playing costs nothing.

use spindrift::{Placement, Playback, Priority, Sort};
use spindrift_host::Work;

use crate::spy::{Calls, calls_in, spy};
use crate::support::*;

fn calls_of_a_frame(scene: &mut Scene) -> Calls {
    calls_in(|| scene.frame(0.1, Work::Draw).unwrap())
}

fn warmed(seconds: f32) -> Playback {
    let mut playback = Playback::default();
    playback.prewarm = Some(seconds);
    playback
}

#[test]
fn before_the_first_birth_and_after_the_last_death_a_frame_records_nothing() {
    let text =
        "[system]\ncapacity = 500\n[[emitter]]\nbursts = [{ time = 0.45, count = 99 }]\nlife = 0.3\nsoft = 1";
    let setups: [&[&str]; 5] = [
        &["system.draw=auto", "collider.0.type=depth"],
        &["system.draw=tiled", "system.half_resolution=true"],
        &["system.draw=splat", "emitter.0.blend=add"],
        &["system.draw=quads", "system.source=stream", "system.sort=odd-even"],
        &["system.draw=quads", "system.source=stateless"],
    ];
    for setup in setups {
        let scene = &mut Scene::spied(text, setup);
        let calls: Vec<_> = (0..15).map(|_| calls_of_a_frame(scene)).collect();
        let is_idle = |calls: &[Calls]| calls.iter().all(|calls| *calls == Calls::default());
        assert!(is_idle(&calls[..4]) && is_idle(&calls[10..]), "{setup:?}: {calls:#?}");
        assert!(calls[5].dispatches_and_draws > 2 && calls[5].barriers > 2, "{setup:?}");
        let statistics = scene.statistics();
        assert_eq!(
            (statistics.alive, statistics.born, scene.view_statistics().visible),
            (0, 99, 0),
            "{setup:?}"
        );
    }
}

#[test]
fn an_emitter_that_is_silent_changes_no_pass_of_the_others() {
    let scene = &mut Scene::spied("[system]\ncapacity = 500\n[[emitter]]\nrate = 99\nblend = 'add'", &[]);
    let passes = |scene: &mut Scene| {
        (0..8).for_each(|_| scene.frame(0.1, Work::Draw).and_then(|()| scene.finish()).unwrap());
        spy(|spy| spy.barriers.clear());
        scene.frame(0.1, Work::Draw).unwrap();
        spy(|spy| spy.barriers.clone())
    };
    let alone = passes(scene);
    let costly = parse("[[emitter]]\nlighting = 'sphere'\nsoft = 1\n[[collider]]\ntype = 'plane'", &[]);
    let (_, instance) = scene.add_and_play(&costly.effect, Placement::default());
    assert_eq!(passes(scene), alone);
    scene.system.set_rate(instance, "0", 99.0).unwrap();
    assert_ne!(passes(scene), alone);
}

#[test]
fn the_sort_follows_the_present_count() {
    let text = "[system]\ncapacity = 70000\ndraw = 'quads'\nsort_passes = 'all'\n\
        [[emitter]]\nrate = 50\nsize = 0.01\nshape = { type = 'sphere', radius = 1 }\n[preview]\neye = [0, 0, 10]";
    let crowd = parse("[[emitter]]\nbursts = [{ count = 69000 }]\nlife = 0.5\nsize = 0.001", &[]).effect;
    for (sort, at_peak, at_rest) in [
        ("system.sort=auto", Sort::Radix, Sort::Bitonic),
        ("system.sort=odd-even", Sort::OddEven, Sort::OddEven),
    ] {
        let scene = &mut Scene::spied(text, &[sort]);
        let after = |scene: &mut Scene, frames: u32| {
            (0..frames).for_each(|_| scene.frame(0.1, Work::Draw).and_then(|()| scene.finish()).unwrap());
            (calls_of_a_frame(scene).dispatches_and_draws, scene.view_statistics().sort)
        };
        let before = after(scene, 12);
        scene.add_and_play(&crowd, Placement::default());
        let peak = after(scene, 2);
        let later = after(scene, 25);
        assert_eq!([before.1, peak.1, later.1], [at_rest, at_peak, at_rest]);
        // A pool knows its reach by blocks of 2,048 slots, whose network has 66 passes.
        assert!(later.0 < peak.0 && later.0 <= before.0.max(66 + 12), "{before:?}, {peak:?}, {later:?}");
        let particles = scene.shot(0.0).1;
        assert!(
            particles.len() == 50 && particles.is_sorted_by_key(|particle| particle.position[2]),
            "{sort}"
        );
    }
}

#[test]
fn a_prewarm_steps_only_its_own_instance() {
    let text = "[system]\ncapacity = 999\ndraw = 'quads'\n[[emitter]]\nbursts = [{ count = 9 }]\nlife = 9\n[[force]]\ntype = 'curl'";
    let scene = &mut Scene::spied(text, &[]);
    let before: Vec<_> = scene.run(0.5, 10.0).particles().iter().map(state).collect();
    let fountain = parse(&format!("[[emitter]]\nrate = 100\nlife = 2\n{GRAVITY}"), &[]).effect;
    scene.add_and_play(&fountain, warmed(1.0));
    spy(|spy| spy.barriers.clear());
    let particles = scene.frame_with_particles(0.0, Work::Simulate).unwrap();
    let steps = |kind| spy(|spy| spy.barriers.iter().filter(|label| label.ends_with(kind)).count());
    assert!(steps("simulate: swirled") == 1 && steps("simulate: falling") > 10);
    let others = particles.iter().filter(|particle| particle.instance == scene.instance);
    assert_eq!((others.map(state).collect::<Vec<_>>(), particles.len()), (before, 109));
}

#[test]
fn a_prewarm_finds_the_room_that_a_kill_has_just_made_or_that_its_priority_gives_it() {
    let fountain = parse("[[emitter]]\nrate = 100\nlife = 2", &[]).effect;
    for kills in [true, false] {
        let scene =
            &mut Scene::new("[[emitter]]\nbursts = [{ count = 200 }]\nlife = 9", &["system.capacity=200"]);
        let old = scene.run(0.5, 10.0).instance;
        let mut playback = warmed(1.0);
        match kills {
            true => scene.system.kill(old).unwrap(),
            false => playback.priority = Priority::High,
        }
        let (_, new) = scene.add_and_play(&fountain, playback);
        let particles = scene.frame_with_particles(0.0, Work::Simulate).unwrap();
        let own = particles.iter().filter(|particle| particle.instance == new).count();
        // The killed particles go in the prewarm's first step, whose three births are too early for their slots.
        let expected = if kills { (97, 97, 3) } else { (100, 200, 0) };
        assert_eq!((own, particles.len(), scene.statistics().dropped), expected);
    }
}

#[test]
fn a_prewarm_without_births_leaves_the_others_alone_and_loses_no_shift_of_the_origin() {
    let wind = parse("[[force]]\ntype = 'wind'\nvelocity = [1, 0, 0]", &[]).effect;
    for source in [&SOURCES[..1], &[SOURCES[1], "system.settle=0.2"]] {
        let text = "[system]\ncapacity = 99\n[[emitter]]\nbursts = [{ count = 9 }]\nlife = 9";
        let scene = &mut Scene::new(text, source);
        scene.run(0.5, 10.0).system.shift_origin([100.0, 0.0, 0.0]).unwrap();
        scene.add_and_play(&wind, warmed(1.0));
        let particles = scene.frame_with_particles(0.1, Work::Simulate).unwrap();
        let positions: Vec<_> = particles.iter().map(|particle| particle.position).collect();
        assert_eq!(positions, [[-100.0, 0.0, 0.0]; 9], "{source:?}");
    }
}

//! What the host hears of.

use glam::{DVec3, dvec3};
use spindrift::effect::EventKind;
use spindrift::{Event, Placement, Playback};
use spindrift_host::{Rig, Work};

use super::*;

fn heard(scene: &mut Scene) -> Vec<Event> {
    scene.finish().unwrap();
    scene.system.events().collect()
}

#[test]
fn each_event_reaches_the_host_once_with_its_place_and_its_time() {
    let mut yard = Yard::new(&["system.event_capacity=100"]);
    let text = emitter("name = 'quiet'; rate = 50; life = 0.1")
        + &emitter(&format!(
            "name = 'ball'; {ONCE}; position = [0, 1, 0]; direction = [1, -4, 0]; speed = {}; life = 0.6; report = ['death', 'collision']",
            17_f64.sqrt()
        ))
        + &table("collider", "type = 'plane'; bounce = 0.5; friction = 0; emitters = 'ball'");
    let expected = [
        (EventKind::Collision, 0.25, [dvec3(0.25, 0.0, 0.0), DVec3::Y, dvec3(1.0, -4.0, 0.0)]),
        (EventKind::Death, 0.6, [dvec3(0.6, 0.7, 0.0), DVec3::ZERO, dvec3(1.0, 2.0, 0.0)]),
    ];
    for hertz in HERTZ {
        let scene = yard.play_as(&text, Playback::default());
        let start = scene.statistics().frame.unwrap();
        scene.run(1.0, hertz);
        // They are in flight, or waiting, while their instance goes and the origin moves.
        let (effect, instance) = (scene.effect, scene.instance);
        scene.system.kill(instance).unwrap();
        scene.system.shift_origin([0.0, 0.0, 3.0]).unwrap();
        let events = heard(scene);
        assert_eq!(events.len(), 2, "{hertz} Hz: {events:?}");
        for (event, (kind, time, [position, normal, velocity])) in events.iter().zip(expected) {
            assert_eq!(
                (event.kind, event.effect, event.instance, &*event.emitter, event.emitter_index),
                (kind, effect, instance, "ball", 1)
            );
            assert_near(
                (event.frame - start) as f64 / hertz - f64::from(event.seconds_early),
                time,
                2e-4,
                event,
            );
            for (found, expected) in [
                (event.position, position - DVec3::Z * 3.0),
                (event.normal, normal),
                (event.velocity, velocity),
            ] {
                assert_close(vector(found), expected, 1e-3, event);
            }
        }
        assert_eq!(heard(scene), []);
    }

    // A slanted surface kills. Nothing is heard before the frame has finished, and nothing of a prewarm.
    let text = emitter("rate = 100; position = [0, -1, 0]; speed = 20; report = 'collision'")
        + &table("collider", "type = 'plane'; normal = [2, -3, -6]; kill = true");
    let mut warmed = Playback::from(Placement::default());
    warmed.prewarm = Some(1.0);
    let scene = yard.play_as(&text, warmed);
    scene.warm_up().unwrap();
    assert_eq!(heard(scene), []);
    scene.frame(0.1, Work::Simulate).unwrap();
    assert_eq!(scene.system.events().count(), 0);
    let late = (0..Rig::IN_FLIGHT).flat_map(|_| {
        scene.frame(0.0, Work::Simulate).unwrap();
        scene.system.events().collect::<Vec<_>>()
    });
    let late: Vec<_> = late.collect();
    assert!(late.len() == 10 && late.is_sorted_by(|a, b| a.seconds_early > b.seconds_early), "{late:?}");
    late.iter()
        .for_each(|event| assert_close(vector(event.normal), dvec3(2.0, -3.0, -6.0) / 7.0, 1e-4, event));
    assert_eq!(scene.statistics().events_dropped, 0);

    // Too many in one frame, and then too many that nobody takes.
    let scene = yard.play(&emitter("bursts = [{ count = 250, every = 0.1 }]; life = 0.01; report = 'death'"));
    assert_eq!(heard(scene.run(0.1, 10.0)).len(), 100);
    assert_eq!(scene.statistics().events_dropped, 150);
    let kept = heard(scene.run(2.0, 10.0)).len() as u64;
    assert_eq!((kept, scene.statistics().events_dropped), (800, 150 + 20 * 250 - 800));
}

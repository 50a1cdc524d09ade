//! Gravity, drag, wind and planes, against their closed forms.

use glam::DVec3;

use crate::support::*;

pub const RATES: [f64; 3] = [30.0, 60.0, 240.0];

#[test]
fn free_flight_is_exact_at_any_frame_rate() {
    let jet = format!("[[emitter]]\nrate = 100\ndirection = [3, 4, 0]\nspeed = 5\nlife = 9\n{GRAVITY}");
    let wind = "[[force]]\ntype = 'wind'\nvelocity = [0, 0, 4]\ncoefficient = 0.5\n";
    let drag = |coefficient: f64| format!("[[force]]\ntype = 'drag'\ncoefficient = {coefficient}\n");
    let cases = [
        (String::new(), 0.0, 0.0),
        (drag(2.0), 2.0, 0.0),
        (drag(-0.5), -0.5, 0.0),
        (drag(500.0), 500.0, 0.0),
        (drag(1.0) + wind, 1.5, 2.0),
    ];
    for (source, tolerance) in SOURCES.into_iter().zip([2e-4, 0.04]) {
        for (forces, k, push) in &cases {
            let mut scene = Scene::new(&format!("{jet}{forces}"), &[source, "system.capacity=200"]);
            for hertz in [1.0, 30.0, 60.0, 240.0] {
                let particles = scene.restart().run(1.0, hertz).particles();
                assert_eq!(particles.len(), 100);
                for particle in particles {
                    let (t, v0, a) =
                        (f64::from(particle.age), DVec3::new(3.0, 4.0, 0.0), DVec3::new(0.0, -G, *push));
                    let (position, velocity) = match *k {
                        0.0 => (v0 * t + a * t * t / 2.0, v0 + a * t),
                        k => (
                            a / k * t + (v0 - a / k) * (1.0 - (-k * t).exp()) / k,
                            a / k + (v0 - a / k) * (-k * t).exp(),
                        ),
                    };
                    assert_close(vector(particle.position), position, tolerance, (source, forces, hertz));
                    assert_close(
                        vector(particle.velocity),
                        velocity,
                        2.0 * tolerance,
                        (source, forces, hertz),
                    );
                }
            }
        }
    }
}

fn dropped(changes: &[&str]) -> Scene {
    let text = format!(
        "[system]\ncapacity = 500\n[[emitter]]\nbursts = [{{ count = 50 }}]\nlife = 100\n{GRAVITY}[[collider]]\ntype = 'plane'"
    );
    Scene::new(&text, changes)
}

#[test]
fn a_drop_from_two_metres_rebounds_to_half_a_metre() {
    for (source, tolerance) in SOURCES.into_iter().zip([0.001, 0.01]) {
        let mut scene = dropped(&[source, "emitter.0.position=[0,2,0]"]);
        for hertz in RATES {
            let particles = scene.restart().run(0.9, hertz).particles();
            let peak = mean(
                particles
                    .iter()
                    .map(|p| f64::from(p.position[1]) + f64::from(p.velocity[1]).powi(2) / (2.0 * G)),
            );
            assert_near(peak, 0.5, tolerance, (source, hertz));
        }
    }
}

#[test]
fn a_bounce_loses_the_friction_share_along_the_surface() {
    let changes = [
        "emitter.0.position=[0,1,0]",
        "emitter.0.direction=[1,-1,0]",
        "emitter.0.speed=14.142136",
        "force=[]",
        "collider.0.friction=0.25",
    ];
    let mut scene = dropped(&changes);
    for hertz in [7.0, 30.0, 240.0] {
        let particle = &scene.restart().run(1.0, hertz).particles()[0];
        assert_close(vector(particle.velocity), DVec3::new(7.5, 5.0, 0.0), 1e-4, hertz);
        assert_close(vector(particle.position), DVec3::new(1.0 + 6.75, 4.5, 0.0), 1e-3, hertz);
    }
}

#[test]
fn sliding_follows_coulomb_at_any_frame_rate() {
    for (source, tolerance) in SOURCES.into_iter().zip([2e-3, 0.02]) {
        let mut flat =
            dropped(&[source, "emitter.0.direction=[1,0,0]", "emitter.0.speed=3", "collider.0.friction=0.4"]);
        let mut slope = dropped(&[source, "collider.0.normal=[3,4,0]", "collider.0.friction=0.25"]);
        for hertz in RATES {
            let travelled =
                mean(flat.restart().run(1.0, hertz).particles().iter().map(|p| p.position[0].into()));
            assert_near(travelled, 9.0 / (2.0 * 0.4 * G), tolerance, (source, hertz));
            let slid =
                mean(slope.restart().run(1.0, hertz).particles().iter().map(|p| vector(p.position).length()));
            assert_near(slid, G * (0.6 - 0.25 * 0.8) / 2.0, 2.0 * tolerance, (source, hertz));
        }
    }
}

#[test]
fn particles_at_rest_on_a_plane_stay_put() {
    for source in SOURCES {
        for normal in ["collider.0.normal=[0,1,0]", "collider.0.normal=[0.1,1,0.2]"] {
            let thrown = [
                "emitter.0.position=[0,1.3,0]",
                "emitter.0.spread=120",
                "emitter.0.speed=[1,3]",
                "collider.0.friction=0.5",
            ];
            let mut scene = dropped(&[&thrown[..], &[source, normal]].concat());
            let (before, after) = (scene.run(7.0, 60.0).particles(), scene.run(5.0, 60.0).particles());
            assert_eq!(after.len(), 50);
            before.iter().zip(&after).for_each(|(a, b)| {
                assert_close(vector(b.position), vector(a.position), 1e-4, (source, normal))
            });
        }
    }
}

#[test]
fn a_killing_plane_takes_particles_as_they_land() {
    for source in SOURCES {
        let mut scene = dropped(&[source, "emitter.0.position=[0,4.915,0]", "collider.0.kill=true"]);
        assert_eq!(scene.run(0.95, 60.0).statistics().alive, 50);
        assert_eq!((scene.run(0.1, 60.0).statistics().alive, scene.particles().len()), (0, 0));
    }
}

#[test]
fn a_step_of_zero_gives_the_same_picture_each_time() {
    for source in SOURCES {
        let mut scene = dropped(&[
            source,
            "emitter.0.rate=300",
            "emitter.0.spread=90",
            "emitter.0.speed=4",
            "emitter.0.size=1",
            "emitter.0.color=[1,0.5,0.2,0.5]",
        ]);
        let first = scene.run(1.0, 60.0).shot(0.0);
        assert!(first.0.pixels.iter().any(|pixel| pixel[0] > 0.5));
        assert!((0..100).all(|_| scene.shot(0.0) == first), "{source}");
    }
}

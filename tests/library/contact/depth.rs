//! The scene's depth as a collider, at any slant.

use super::*;

fn shower(eye: &str, keys: &str) -> String {
    let falling =
        burst(500, &format!("position = [0, 2, 0]; shape = {{ type = 'box', size = [3, 1, 3] }}; {keys}"));
    format!(
        "[system]\ncapacity = 500\n{falling}{GRAVITY}[[collider]]\ntype = 'depth'\n[preview]\neye = {eye}\n[[preview.solid]]\n"
    )
}

fn check(text: &str, changes: &[&str], seconds: f64, check: impl Fn(&Particle, &dyn std::fmt::Debug)) {
    for source in SOURCES {
        let mut scene = Scene::sized(text, &[changes, &[source]].concat(), [256, 256]);
        for hertz in RATES {
            let particles = scene.restart().run(seconds, hertz).particles();
            assert_eq!(particles.len(), 500);
            particles.iter().for_each(|particle| check(particle, &(source, changes, hertz, particle, text)));
        }
    }
}

#[test]
fn a_floor_holds_however_it_is_seen() {
    for (eye, changes) in [
        ("[0, 2, 10]", &[][..]),
        ("[0, 0.3, 10]", &["preview.reversed_z=true"]),
        ("[0, 12, 1]", &["collider.0.thickness=0.02", "emitter.0.direction=[0,-1,0]", "emitter.0.speed=6"]),
        ("[0, 3, 10]", &["preview.ortho_height=12"]),
    ] {
        check(&(shower(eye, "") + "type = 'plane'"), changes, 4.0, |particle, what| {
            assert!((0.0..0.02).contains(&particle.position[1]), "{what:?}");
            assert!(vector(particle.velocity).length() < 0.05, "{what:?}");
        });
    }
}

#[test]
fn a_table_holds_what_lands_on_it_and_lets_it_rest() {
    for radius in [0.0, 0.1] {
        let table = "type = 'box'\ncenter = [0, -0.05, 0]\nsize = [5, 0.1, 5]";
        let text = shower("[0, 1.5, 8]", &format!("collision_radius = {radius}")) + table;
        check(&text, &["collider.0.friction=0.5"], 4.0, |particle, what| {
            assert_near(particle.position[1].into(), radius + 0.005, 0.006, what);
            assert_eq!(particle.velocity, [0.0; 3], "{what:?}");
        });
    }
}

#[test]
fn a_corner_of_the_scene_holds_what_is_thrown_into_it() {
    let room = "type = 'plane'\n[[preview.solid]]\ntype = 'plane'\npoint = [0, 0, -2]\nnormal = [0, 0, 1]";
    let text = shower("[0, 3, 12]", "direction = [0, -1, -2]; speed = [2, 9]") + room;
    check(&text, &["collider.0.friction=0.2"], 3.0, |particle, what| {
        assert!(particle.position[1] > -0.03 && particle.position[2] > -2.03, "{what:?}");
    });
}

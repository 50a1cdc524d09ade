//! What is said of keys that are wrong, that do not go together, or that a source cannot take.

use spindrift::assets::{Asset, Grid, Mesh};
use spindrift::effect::{
    Burst, Emitter, Force, Keyframe, Launch, Orbit, Parent, RandomVelocity, Shape, Trail, Trigger, Volume,
};

use super::*;

#[track_caller]
fn assert_refused(text: &str, changes: &[&str], key: &str, causes: &[&str]) {
    let error = try_parse(text, changes).expect_err(text);
    let says_all = causes.iter().all(|cause| error.message.contains(cause));
    assert!(error.key == key && says_all, "{text:?} gave {error}");
}

#[test]
fn a_wrong_key_of_an_emitter_or_a_force_is_named_with_its_cause() {
    let curve = ramp(1.0, -1.0);
    for (keys, key, cause) in [
        ("delay = -1", "delay", "at least 0"),
        ("loop = 0", "loop", "at least 0.001"),
        ("lop = 1", "lop", "did you mean `loop`?"),
        ("loop = 1; duration = 2", "duration", "longer than loop = 1"),
        (&format!("rate_over_time = {}", ramp(0.0, 1.0)), "rate_over_time", "needs `duration`"),
        (&format!("duration = 1; rate_over_time = {curve}"), "rate_over_time.1.value", "at least 0"),
        ("loop = 1; bursts = [{ time = 1 }]", "bursts.0.time", "not within loop = 1"),
        ("loop = 1; bursts = [{ every = 0.5, times = 3 }]", "bursts.0.times", "the last, at 1 s"),
        ("bursts = [{ count = [5, 2] }]", "bursts.0.count", "write [2, 5]"),
        ("bursts = [{ count = [1, 2, 3] }]", "bursts.0.count", "a whole number or [min, max]"),
        ("shape = { type = 'ring' }", "shape.radius", "missing. The outer radius"),
        (
            "shape = { type = 'ring', radius = 1, inner_radius = 2 }",
            "shape.inner_radius",
            "more than radius = 1",
        ),
        ("shape = { type = 'torus', radius = 1, thickness = 3 }", "shape.thickness", "overlap itself"),
        ("shape = { type = 'box', size = [1, 1, 1], arc = 90 }", "shape.arc", "round shape, not \"box\""),
        ("shape = { type = 'ring', radius = 1, surface = true }", "shape.surface", "unknown key"),
        ("shape = { type = 'points', list = [] }", "shape.list", "needs a `list`"),
        ("shape = { type = 'points', list = [[0, 0, nan]] }", "shape.list.0", "finite"),
        ("shape = { type = 'point', list = [[0, 0, 0]] }", "shape.list", "needs type = \"points\""),
        ("shape = { type = 'mesh' }", "shape.file", "needs a `file`"),
        ("shape = { type = 'cone' }", "shape.type", "one of point, sphere, box, disc, line, ring"),
        ("tilt = 10", "tilt", "launch = \"direction\""),
        ("flatten = 2", "flatten", "at most 1"),
        ("follow = 1.5", "follow", "at most 1"),
        ("random_velocity = { min = [1, 0, 0], max = [0, 0, 0] }", "random_velocity.max", "above min"),
    ] {
        assert_refused(&emitter(keys), &[], &format!("emitter.0.{key}"), &[cause]);
    }
    for (kind, keys, key, cause) in [
        ("brake", "", "deceleration", "missing"),
        ("limit", "speed = -1", "speed", "at least 0"),
        ("limit", &format!("speed = 1; over_life = {curve}"), "over_life", "at least 0"),
        ("orbit", "rate = 1; axis = [0, 0, 0]", "axis", "zero"),
        ("gravity", "variation = 2", "variation", "at most 1"),
        ("curl", "file = 'a.vf'", "file", "unknown key"),
    ] {
        assert_refused(&force(kind, keys), &[], &format!("force.0.{key}"), &[cause]);
    }
}

#[test]
fn a_source_refuses_by_name_what_it_cannot_do() {
    let stateless = ["system.source=stateless"];
    for (text, key, name) in [
        (emitter("speed_over_life = 2"), "emitter.0.speed_over_life", "speed_over_life"),
        (emitter("at_least_one_frame = true"), "emitter.0.at_least_one_frame", "at_least_one_frame"),
        (emitter("loop = 0.01; duration = 0.005; life = 99"), "emitter.0.life", "`loop`"),
        (force("brake", "deceleration = 1"), "force.0.type", "\"brake\""),
        (force("limit", "speed = 1"), "force.0.type", "\"limit\""),
        (force("orbit", "rate = 1"), "force.0.type", "\"orbit\""),
        (force("gravity", "over_life = 2"), "force.0.over_life", "over_life"),
        ("[preview.motion]\nvelocity = [1, 0, 0]".to_owned(), "preview.motion", "cannot move"),
    ] {
        assert_refused(&text, &stateless, key, &[name, "\"stateless\""]);
    }
    let stream = "system.source=stream";
    for key in ["delay", "duration", "loop", "rate_over_time", "rate_per_metre"] {
        let text = emitter(&format!("rate = 'fill'; {key} = 2"));
        assert_refused(&text, &[stream], &format!("emitter.0.{key}"), &[key, "\"fill\""]);
    }
    let fixed = "system.fixed_step=0.1";
    assert_refused(
        &emitter("follow = 1"),
        &[stream, "system.settle=1"],
        "emitter.0.follow",
        &["follow", "settle"],
    );
    let brief = emitter("at_least_one_frame = true");
    assert_refused(&brief, &[stream, fixed], "emitter.0.at_least_one_frame", &["\"stream\"", "fixed_step"]);
    let smooth = "[system]\ninterpolate = true";
    assert_refused(smooth, &[], "system.interpolate", &["fixed_step"]);
    assert_refused(smooth, &[stream, fixed], "system.interpolate", &["\"stream\""]);
    assert_refused(smooth, &["system.sort_by=cell", fixed], "system.interpolate", &["\"cell\""]);
}

#[test]
fn a_broken_mesh_is_refused_and_one_as_exporters_save_it_is_read() {
    let triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
    for (name, text, cause) in [
        ("a.obj", triangle.to_owned(), "triangles, not 0"),
        ("a.obj", format!("{triangle}f 1 2 9"), "cannot decode"),
        ("a.obj", format!("{triangle}f 1 2 0"), "cannot decode"),
        ("a.obj", format!("{triangle}f 1 2 2"), "any area"),
        ("a.obj", format!("{triangle}v nan 0 0\nf 1 2 4"), "finite"),
        ("a.glb", "glTF".to_owned(), "not as long as its header says"),
    ] {
        let error = Asset::decode(name.as_ref(), text.as_bytes()).unwrap_err().to_string();
        assert!(error.starts_with(name) && error.contains(cause), "{error}");
    }
    let corners = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    assert!(Mesh::new(&corners, &[], &[[0, 1, 3]]).unwrap_err().message.contains("position 3"));
    let expected = Ok(Asset::Mesh(Mesh::new(&corners, &[], &[[0, 1, 2]]).unwrap()));
    let text = format!("{triangle}f 1 2 3\n");
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = [b"# caf\xe9\r\n", text.replace('\n', "\r\n").as_bytes()].concat();
    for bytes in [utf16, latin, format!("\u{feff}{text}").into_bytes(), text.replace('\n', "\r").into_bytes()]
    {
        assert_eq!(Asset::decode("A.OBJ".as_ref(), &bytes), expected);
    }
}

#[test]
fn rust_can_say_what_a_file_says() {
    let mut jet = Emitter::default();
    jet.shape = Shape::Ring { radius: 2.0, inner_radius: None };
    jet.shaping.arc = 90.0;
    jet.launch = Launch::Tangent;
    jet.loop_period = Some(1.0);
    jet.bursts = vec![Burst::at(0.0, 3)];
    jet.bursts[0].max_count = Some(5);
    jet.random_velocity = Some(RandomVelocity::new([0.0; 3], [1.0; 3]));
    let orbit =
        Force::Orbit(Orbit::new(30.0)).over_life([Keyframe { at: 0.0, value: 2.0 }]).with_variation(0.5);
    let text = emitter(
        "shape = { type = 'ring', radius = 2, arc = 90 }; launch = 'tangent'; loop = 1; bursts = [{ count = [3, 5] }]; \
         random_velocity = { min = [0, 0, 0], max = [1, 1, 1] }",
    ) + &force("orbit", "rate = 30; over_life = 2; variation = 0.5")
        + &force("brake", "deceleration = 1; variation = 0");
    let effect = parse(&text, &[]).effect;
    assert_eq!((effect.emitters, effect.forces), (vec![jet], vec![orbit, Force::Brake(1.0)]));
}

#[test]
fn constructors_give_the_defaults_of_a_file() {
    let text = emitter("name = 'rocket'; trail = { seconds = 0.5 }")
        + &emitter("from = { emitter = 'rocket', on = 'collision' }");
    let effect = parse(&text, &[]).effect;
    assert_eq!(effect.emitters[0].trail, Some(Trail::new(0.5)));
    assert_eq!(effect.emitters[1].from, Some(Parent::new("rocket", Trigger::Collision)));
    let density = Grid::of_values([2; 3], vec![0.5; 8]).unwrap();
    assert_eq!(Volume::new(density.clone()).density, density);
}

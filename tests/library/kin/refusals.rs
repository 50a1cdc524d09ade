//! What cannot work is an error that names its key.

use super::*;

#[track_caller]
fn assert_refused(text: &str, changes: &[&str], key: &str, words: &str) {
    let error =
        parse_with(text, changes, &[("cube.obj", CUBE.as_bytes()), ("bad.obj", b"v 0 0 0\nf 1 2 3\n")])
            .unwrap_err();
    assert!(error.key == key && error.message.contains(words), "{text}: {error}");
}

fn link(name: &str, parent: &str) -> String {
    emitter(&format!("name = '{name}'; from = {{ emitter = '{parent}', on = 'death' }}"))
}

#[test]
fn a_circle_a_long_line_and_an_unknown_parent_are_named() {
    let circle = link("tail", "a") + &link("a", "b") + &link("b", "c") + &link("c", "a");
    assert_refused(&circle, &[], "emitter.1.from.emitter", r#"a circle: "a" from "b" from "c" from "a""#);
    assert_refused(&link("a", "a"), &[], "emitter.0.from.emitter", r#"a circle: "a" from "a""#);
    let line = emitter("name = '0'")
        + &String::from_iter((1..=5).map(|child| link(&child.to_string(), &(child - 1).to_string())));
    assert_refused(&line, &[], "emitter.5.from.emitter", "4 generations");
    assert_refused(
        &(emitter("name = 'rocket'") + &link("a", "roket")),
        &[],
        "emitter.1.from.emitter",
        r#""roket"; there are ["rocket", "a"]"#,
    );
}

#[test]
fn keys_that_do_not_go_together_are_named() {
    for (keys, key, words) in [
        ("from = { emitter = 0 }", "from.on", "missing"),
        ("from = 'a'", "from", "{ emitter ="),
        ("from = { emitter = 0, on = 'time' }", "from.every", "in seconds"),
        ("from = { emitter = 0, on = 'death', every = 1 }", "from.every", "not on = \"death\""),
        ("from = { emitter = 0, on = 'time', every = { distance = 1 } }", "from.every", "on = \"time\""),
        ("from = { emitter = 0, every = 0 }", "from.every", "at least"),
        ("from = { emitter = 0, on = 'birth', count = [3, 1] }", "from.count", "reversed"),
        ("from = { emitter = 0, on = 'birth' }; rate = 5", "rate", "`count`"),
        ("report = ['birth']", "report.0", "death, collision"),
        ("trail = { points = 8 }", "trail.seconds", "missing"),
        ("trail = { seconds = 1, points = 65 }", "trail.points", "2 to 64"),
        ("ribbon = true; trail = { seconds = 1 }", "trail", "a ribbon takes no"),
        ("ribbon = true; stretch = 1", "stretch", "a ribbon takes no"),
        ("mesh = { file = 'cube.obj' }; blend = 'add'", "blend", "opaque = false"),
        ("mesh = { file = 'cube.obj' }; sprite = 'square'", "sprite", "mesh takes no"),
        ("mesh = { file = 'cube.obj' }; facing = 'eye'", "facing", "upright"),
        ("mesh = { file = 'bad.obj' }", "mesh.file", "bad.obj"),
    ] {
        assert_refused(&(emitter("") + &emitter(keys)), &[], &format!("emitter.1.{key}"), words);
    }
    for (keys, key) in [
        ("report = 'death'", "report"),
        ("trail = { seconds = 1 }", "trail"),
        ("ribbon = true", "ribbon"),
        ("mesh = { file = 'cube.obj' }", "mesh"),
    ] {
        let path = format!("emitter.0.{key}");
        for source in ["stream", "stateless"] {
            assert_refused(&emitter(keys), &[&format!("system.source={source}")], &path, source);
        }
        if key == "trail" || key == "ribbon" {
            for (change, words) in [
                ("system.draw=points", "points"),
                ("system.sort=odd-even", "odd-even"),
                ("system.sort_by=cell", "cell"),
            ] {
                assert_refused(&emitter(keys), &[change], &path, words);
            }
        }
    }
}

//! `new`, `schema`, `completions`, and what `check` and `render` tell an author.

use std::process::Command;

use crate::support::{Desk, outcome};

const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

#[test]
fn new_writes_an_effect_with_what_it_names_and_replaces_nothing() {
    let desk = Desk::new();
    desk.ok("new fx/rocks --from debris");
    desk.ok("new fx/v1.2 --from Debris");
    assert_eq!(desk.run("check fx/rocks.toml fx/v1.2.toml").out, "fx/rocks.toml: ok\nfx/v1.2.toml: ok\n");
    assert!(desk.path("fx/meshes/rock.obj").exists() && !desk.path("fx/sprites/leaves.png").exists());

    desk.put("fx/rocks.toml", "mine");
    desk.fails("new fx/rocks.toml", 2, "fx/rocks.toml already exists");
    desk.put("fx/sprites/leaves.png", "mine");
    desk.fails("new fx/autumn --from leaves", 2, "leaves.png already exists");
    assert!(!desk.path("fx/autumn.toml").exists());
    for kept in ["fx/rocks.toml", "fx/sprites/leaves.png"] {
        assert_eq!(std::fs::read(desk.path(kept)).unwrap(), b"mine");
    }
    desk.fails("new a --from campfir", 2, "campfire");
}

/// Prints `valid` or `invalid` for each file, by a validator that is not ours.
const VALIDATE: &str = "
import json, sys, tomllib, jsonschema
schema = json.load(open('schema.json'))
jsonschema.Draft7Validator.check_schema(schema)
for path in sys.argv[1:]:
    is_valid = jsonschema.Draft7Validator(schema).is_valid(tomllib.load(open(path, 'rb')))
    print('valid' if is_valid else 'invalid', path)";

#[test]
fn the_schema_takes_every_effect_and_refuses_mistakes() {
    let desk = Desk::new();
    desk.put("schema.json", desk.ok("schema"));
    let verdicts = |files: Vec<std::path::PathBuf>| {
        let ran = outcome(
            Command::new("/usr/bin/python3").args(["-c", VALIDATE]).args(&files).current_dir(desk.path("")),
        );
        assert!(ran.status == 0 && ran.out.lines().count() == files.len(), "{}", ran.err);
        ran.out
    };
    let folders = ["examples/effects", "tests/library/format1"]
        .map(|folder| std::fs::read_dir(format!("{CHECKOUT}/{folder}")).unwrap());
    let files = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let good = verdicts(files.filter(|path| path.extension().is_some_and(|end| end == "toml")).collect());
    assert!(good.lines().count() > 30 && !good.contains("invalid"), "{good}");

    let mistakes = [
        "[[emitter]]\nlfe = 1",
        "[[emitter]]\nspread = 400",
        "[[emitter]]\nblend = 'screen'",
        "[[emitter]]\ncolor = [{ at = 2, value = [1, 1, 1] }]",
        "[[emitter]]\nshape = { type = 'disc' }",
        "[[force]]\ntype = 'gravity'\ncoefficient = 1",
        "[system]\ncapacity = 1.5",
    ];
    let write = |(index, text): (usize, &&str)| {
        desk.put(&format!("{index}.toml"), format!("format = 1\n{text}"));
        desk.path(&format!("{index}.toml"))
    };
    let bad = verdicts(mistakes.iter().enumerate().map(write).collect());
    assert!(bad.lines().all(|line| line.starts_with("invalid")), "{bad}");
}

#[test]
fn bash_completes_commands_and_recipes() {
    let desk = Desk::new();
    desk.put("completions", desk.ok("completions bash"));
    let complete = |words: &str, word: &str, before: &str| {
        let script = format!(
            "source ./completions; COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _spindrift spindrift {word} {before}; echo \"${{COMPREPLY[@]}}\""
        );
        outcome(Command::new("bash").args(["-c", &script]).current_dir(desk.path(""))).out
    };
    assert_eq!(complete("spindrift ren", "ren", "spindrift"), "render\n");
    assert_eq!(complete("spindrift new a --from conf", "conf", "--from"), "confetti\n");
}

#[test]
fn render_says_why_nothing_was_drawn() {
    let desk = Desk::new();
    desk.put(
        "a.toml",
        "format = 1\n[system]\ndraw = 'quads'\n[[emitter]]\nbursts = [{ count = 3 }]\nsize = 2",
    );
    let wall = "--set preview.solid.0.type=sphere --set preview.solid.0.radius=3";
    for (flags, reason) in [
        ("", None),
        ("--time 3 --out a.apng", None),
        ("--time 3", Some("every particle has died by 3 s")),
        ("--set emitter.0.delay=1", Some("no particle is born in the first 0.5 s")),
        ("--set emitter.0.position=[0,0,20] --out a.apng", Some("3 particles are alive, but out of view")),
        (wall, Some("behind a solid")),
    ] {
        let time = if flags.contains("--time") { "" } else { "--time 0.5" };
        let said = desk.run(&format!("render a.toml --size 32x32 --fps 4 --validate {time} {flags}"));
        let warning = said.err.lines().find(|line| line.starts_with("warning: nothing was drawn"));
        assert!(said.status == 0 && warning.is_some() == reason.is_some(), "{flags}: {}", said.err);
        assert!(reason.is_none_or(|reason| said.err.contains(reason)), "{flags}: {}", said.err);
    }
}

#[test]
fn every_command_names_all_mistakes_and_a_line_cannot_steer_the_terminal() {
    let desk = Desk::new();
    desk.put(
        "a.toml",
        format!("format = 1\n[[emitter]]\nrate = -1 # \u{9b}2J\nlife = -1 # {}", "x".repeat(9000)),
    );
    for command in ["check", "render", "stress", "view"] {
        let said = desk.run(&format!("{command} a.toml"));
        let shows_both =
            said.err.contains("    3 | rate = -1 # \u{fffd}2J\n") && said.err.contains("    4 | life = -1");
        assert!(said.status == 2 && shows_both && said.err.len() < 500, "{command}: {}", said.err);
    }
}

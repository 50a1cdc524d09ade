//! Every fenced block of the manual is run: here, or as a part of a file that another test runs.

use std::process::Command;

use super::{blocks, blocks_in, in_checkout, pages, read};
use crate::support::{Desk, PROGRAM, outcome};
use crate::window::Screen;

/// Tests build and run each of these.
const SOURCES: [&str; 9] = [
    "examples/rust/src/bin/engine/particles.rs",
    "examples/rust/shaders/debris.vert",
    "examples/rust/shaders/hooks.glsl",
    "examples/rust/shaders/sun.glsl",
    "shaders/hooks/interface.glsl",
    "src/effect/emitter.rs",
    "tests/library/manual.rs",
    "tools/capi/tests/capi/manual.c",
    "tools/capi/tests/capi/manual.rs",
];
/// The tests below run these pages' effect files and commands.
const PAGES_WITH_EFFECTS: [&str; 4] =
    ["docs/effect-files.md", "docs/program.md", "docs/recipes.md", "docs/tutorial.md"];
const PAGES_WITH_COMMANDS: [&str; 5] =
    ["docs/hooks.md", "docs/program.md", "docs/recipes.md", "docs/renderdoc.md", "docs/tutorial.md"];
/// Commands that are tests themselves.
const TESTS: [&str; 3] = [
    "tools/test",
    "tools/windows/test",
    "SPINDRIFT_WRITE_HEADER=1 cargo test -p spindrift-capi header::is_fresh",
];

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn no_block_goes_untested() {
    let sources = SOURCES.map(|path| without_spaces(&read(path)));
    let builds = read("tools/test-builds");
    for page in pages() {
        for (language, code) in blocks(&page) {
            let is_tested = match language.as_str() {
                "rust" | "c" | "glsl" => sources.iter().any(|source| source.contains(&without_spaces(&code))),
                "toml" => PAGES_WITH_EFFECTS.contains(&page.as_str()),
                "text" => page == "docs/program.md",
                "cmake" => builds.contains(&page),
                "sh" if PAGES_WITH_COMMANDS.contains(&page.as_str()) => true,
                "sh" => code
                    .lines()
                    .map(|line| line.split(" #").next().unwrap().trim())
                    .all(|command| TESTS.contains(&command) || builds.lines().any(|line| line == command)),
                // A diagram.
                "" => code.contains('►'),
                _ => false,
            };
            assert!(is_tested, "no test runs this block of {page}:\n{code}");
        }
    }
}

fn desk_with(folders: &[&str]) -> Desk {
    let desk = Desk::new();
    let copied = Command::new("cp")
        .arg("-r")
        .args(folders.iter().map(|folder| in_checkout(folder)))
        .arg(desk.path(""))
        .status();
    assert!(copied.unwrap().success());
    desk
}

/// It must get no warning, and `render` gives one if nothing shows.
#[track_caller]
fn draws(desk: &Desk, effect: &str) {
    desk.put("mine.toml", effect);
    let checked = desk.run("check mine.toml");
    let rendered =
        desk.run("render mine.toml --time 0.6 --fps 10 --size 96x54 --set system.draw=quads --validate");
    let is_clean = checked.err.is_empty() && rendered.status == 0 && !rendered.err.contains("warning");
    assert!(is_clean, "{effect}\n{}{}", checked.err, rendered.err);
}

/// Runs a page's commands in bash. Cargo stands for the program that it would build, and the viewer closes by itself.
#[track_caller]
fn run_commands(desk: &Desk, screen: Option<&Screen>, commands: &str) {
    let prelude = format!(
        r#"set -e
        spindrift() {{ if [ "$1" = view ]; then "{PROGRAM}" "$@" --frames 2; else "{PROGRAM}" "$@"; fi; }}
        cargo() {{ while [ "$1" != -- ]; do shift; done; shift; spindrift "$@"; }}
        tools/with() {{ shift; "$@"; }}
        tools/replay.py() {{ "{}" "$@"; }}
        "#,
        in_checkout("tools/replay.py").display()
    );
    let mut bash = Command::new("bash");
    bash.args(["-c", &(prelude + commands)])
        .current_dir(desk.path(""))
        .env_remove("WAYLAND_DISPLAY")
        .env_remove("DISPLAY");
    let ran = outcome(bash.envs(screen.map(|screen| ("DISPLAY", &screen.display))));
    assert!(ran.status == 0 && !ran.err.contains("warning"), "{commands}\n{}", ran.err);
}

#[test]
fn each_effect_of_the_reference_draws() {
    let desk = desk_with(&["examples/effects/sprites", "examples/effects/meshes"]);
    let effects = blocks_in("docs/effect-files.md", "toml");
    assert!(effects.len() >= 10);
    for effect in effects {
        draws(&desk, &format!("format = 1\n{}", effect.trim_start_matches("format = 1")));
    }
}

#[test]
fn each_step_of_the_tutorial_draws_and_together_they_make_the_campfire() {
    let (desk, screen) = (Desk::new(), Screen::new());
    let mut steps = Vec::new();
    for (language, code) in blocks("docs/tutorial.md") {
        if language == "toml" {
            steps.push(code);
            draws(&desk, &steps.join("\n"));
        } else {
            run_commands(&desk, Some(&screen), &code);
        }
    }
    assert_eq!(steps.join("\n"), std::fs::read_to_string(desk.path("campfire.toml")).unwrap());
    assert!(desk.path("mine.gif").exists());
}

/// `effects.rs` renders each recipe, since it is a built-in effect.
#[test]
fn the_commands_of_the_program_and_of_the_recipes_run() {
    let (desk, screen) = (Desk::new(), Screen::new());
    for page in ["docs/program.md", "docs/recipes.md"] {
        run_commands(&desk, Some(&screen), &blocks_in(page, "sh").concat());
    }
    assert!(
        ["torch.png", "torch.csv", "spindrift.schema.json", "sparkle.toml"]
            .iter()
            .all(|file| desk.path(file).exists())
    );

    desk.put("oops.toml", blocks_in("docs/program.md", "toml").concat());
    assert_eq!(desk.run("check oops.toml").err, blocks_in("docs/program.md", "text").concat());
}

#[cfg(feature = "shaderc")]
#[test]
#[ignore = "slow: tools/test-long runs it"]
fn the_commands_for_hooks_and_for_renderdoc_run() {
    let desk = desk_with(&["shaders", "examples/rust/shaders/hooks.glsl", "examples/rust/shaders/sun.glsl"]);
    for page in ["docs/hooks.md", "docs/renderdoc.md"] {
        run_commands(&desk, None, &blocks_in(page, "sh").concat());
    }
    assert!(["hooks.pack", "fountain.rdc", "fire.rdc"].iter().all(|file| desk.path(file).exists()));
}

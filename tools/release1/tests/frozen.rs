//! Programs written against the first release still build and run. If one fails, mend the library.
#![allow(clippy::unwrap_used)]

use std::path::Path;
use std::process::Command;

const FROZEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/release1");

/// Runs a command that must succeed and print no errors, and returns its output.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let out = String::from_utf8_lossy(&output.stdout);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && errors.is_empty(), "{command:?}: {}\n{out}{errors}", output.status);
    out.into_owned()
}

/// Both programs ask for the validation layer by name, and its messages join their output.
fn expect_success(program: &mut Command) {
    let out = run(program.envs([
        ("VK_LAYER_VALIDATE_SYNC", "1"),
        ("VK_LAYER_SYNCVAL_SHADER_ACCESSES_HEURISTIC", "1"),
        ("VK_LAYER_REPORT_FLAGS", "error,warn,perf"),
    ]));
    assert!(out == "release 1 works\n", "{out}");
}

#[test]
fn the_rust_program_of_release_1_works() {
    expect_success(&mut Command::new(env!("CARGO_BIN_EXE_release1")));
}

#[test]
fn the_c_program_of_release_1_works() {
    // Cargo built the library for this test, and left it beside it.
    let library = std::env::current_exe().unwrap().with_file_name("libspindrift_c.so");
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("release1-c");
    run(Command::new("cc")
        .current_dir(FROZEN)
        .args(["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "c/main.c", "c/engine.c"])
        .arg(library)
        .args(["-lvulkan", "-lm", "-o"])
        .arg(&program));
    expect_success(Command::new(program).current_dir(FROZEN).arg("squares.toml"));
}

#[test]
fn the_files_of_release_1_are_unchanged() {
    let out =
        run(Command::new("find").current_dir(FROZEN).args(["-type", "f", "-exec", "sha256sum", "{}", "+"]));
    let mut found: Vec<&str> = out.lines().collect();
    let mut frozen: Vec<&str> = include_str!("../frozen.sha256").lines().collect();
    found.sort();
    frozen.sort();
    assert_eq!(found, frozen, "tests/release1 is never edited");
}

use std::process::Command;

pub const CRATE: &str = env!("CARGO_MANIFEST_DIR");

/// Runs a program that must succeed, and returns its output and its error output.
pub fn run(command: &mut Command) -> (String, String) {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{command:?} failed:\n{out}{errors}");
    (out, errors)
}

//! Runs each example as a user would, with validation on.

#![allow(clippy::unwrap_used)]

mod guide;
mod window;
mod windowless;

use std::process::Output;

/// What a program that must succeed printed.
#[track_caller]
fn printed(output: Output) -> String {
    assert!(output.status.success(), "{}: {}", output.status, String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

//! The `spindrift` program, run as a user would run it.
#![allow(clippy::unwrap_used)]

mod commands;
mod effects;
mod host_world;
mod pictures;
mod renderdoc;
mod shaders;
mod stress;
mod support;
mod window;

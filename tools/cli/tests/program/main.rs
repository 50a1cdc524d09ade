//! The `spindrift` program, run as a user would run it.
#![allow(clippy::unwrap_used)]

mod authoring;
mod commands;
mod editor;
mod effects;
mod host_world;
mod manual;
mod pictures;
mod renderdoc;
mod shaders;
mod stress;
mod support;
mod window;

//! Spindrift's C API, from which `include/spindrift.h` is generated. No type of ash appears in it, so it
//! also serves Rust hosts on another version of ash.
//!
//! # Safety
//! The rules at the top of the header hold for every function.
#![allow(clippy::missing_safety_doc, reason = "the comments become the header, which states the rules once")]

mod arguments;
mod choices;
mod context;
mod controls;
mod effects;
mod events;
mod feed;
mod files;
mod hooks;
mod images;
mod instances;
mod lights;
mod loading;
mod memory;
mod meshes;
mod reader;
mod recording;
mod statistics;
mod status;
mod system;
mod views;
mod vulkan;

pub use choices::*;
pub use context::*;
pub use controls::*;
pub use effects::*;
pub use events::*;
pub use feed::*;
pub use files::*;
pub use hooks::*;
pub use images::*;
pub use instances::*;
pub use lights::*;
pub use loading::*;
pub use memory::*;
pub use meshes::*;
pub use reader::*;
pub use recording::*;
pub use statistics::*;
pub use status::*;
pub use system::*;
pub use views::*;
pub use vulkan::*;

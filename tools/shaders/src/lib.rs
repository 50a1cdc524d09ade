//! Compiles GLSL into SPIR-V modules: a folder of it, or the library's own around a host's hooks.

mod compile;
mod hooks;
mod names;
mod pack;
mod sources;
mod spirv;

pub use compile::{Build, Module, compile_folder};
pub use pack::{PackDesc, SOURCES, compile_pack};
pub use sources::{Sources, files_below, fnv1a};

//! The C API, from C and from Rust.
#![allow(clippy::unwrap_used)]

mod archives;
mod arguments;
mod calls;
mod example;
mod header;
mod host;
mod manual;
mod support;
mod world;

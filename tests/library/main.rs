//! The library's behaviour through its public API, on a real driver, under the validation layer.
#![allow(clippy::unwrap_used)]

mod auto;
mod bad_input;
mod budgets;
mod canary;
mod colliders;
mod contact;
mod contract;
mod controls;
mod emission;
mod endurance;
mod faults;
mod files;
mod forces;
mod fused;
mod hosts;
mod idle;
#[cfg(feature = "all-images")]
mod images;
mod imports;
mod influences;
mod instances;
mod interpolation;
mod keys;
mod kinds;
mod loading;
mod looks;
mod motion;
mod network;
mod order;
mod pictures;
mod precision;
mod properties;
mod reference;
mod saved_files;
mod sorter;
mod splat;
mod sprites;
mod spy;
mod stateless;
mod stores;
mod stream;
mod support;
mod tiled;
mod varied;
mod yard;

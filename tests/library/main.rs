//! The library's behaviour through its public API, on a real driver, under the validation layer.
#![allow(clippy::unwrap_used)]

mod budgets;
mod canary;
mod colliders;
mod contract;
mod emission;
mod files;
mod forces;
mod hosts;
mod instances;
mod looks;
mod motion;
mod network;
mod order;
mod pictures;
mod reference;
mod sorter;
mod spy;
mod stateless;
mod stream;
mod support;
mod tiled;

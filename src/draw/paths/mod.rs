//! The ways from sprites to pixels. Each is one type that owns its pipelines, its buffers and its recording.

mod compute_path;
mod fused;
mod pipelines;
mod raster;
mod splat;
mod strips;
mod tiled;

pub(super) use compute_path::ComputePath;
pub(super) use fused::{FusedDraw, FusedPoints};
pub(super) use raster::SpriteRaster;
pub(super) use splat::{Composites, Splat};
pub(super) use tiled::Tiled;

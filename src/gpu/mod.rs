//! Vulkan plumbing. Nothing here knows about particles.

mod bindings;
mod buffer;
mod context;
mod depth;
mod graphics;
mod image;
mod kernel;
pub(crate) mod layout;
mod memory;
mod owned;
mod pass;
mod report;
pub mod requirements;
mod shapes;
mod spirv;
mod texture;

pub(crate) use bindings::Bindings;
pub(crate) use buffer::{Buffer, Table};
pub(crate) use context::Gpu;
pub use context::{Context, ContextDesc};
pub use depth::SceneDepth;
pub use graphics::{Attachments, DepthOrder};
pub(crate) use graphics::{DrawCall, Raster, Vertices};
pub(crate) use image::{Image, Sampler};
pub(crate) use kernel::{Bound, Constants, Kernel};
pub(crate) use layout::shared_struct;
pub use memory::{Allocator, MemoryBlock, MemoryRequest, MemoryUse};
pub(crate) use pass::{Groups, Next, Recorder};
pub(crate) use report::Reports;
pub use report::{PassTime, Stage};
pub(crate) use shapes::Shapes;
pub(crate) use texture::{HostImages, Texture};

/// The constants of `shaders/include/constants.glsl`.
#[allow(unused, reason = "some serve the shaders alone")]
pub(crate) mod constants {
    include!("../../shaders/spirv/constants.rs");
}

/// Locks a mutex whose contents stay sound even if a holder panicked.
fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

//! Vulkan plumbing. Nothing here knows about particles.

mod attachments;
mod bindings;
mod buffer;
mod context;
mod context_desc;
mod depth;
mod device;
mod draw_call;
mod garbage;
mod graphics;
mod hooks;
mod image;
mod kernel;
pub(crate) mod layout;
mod memory;
mod owned;
mod pass;
mod patch;
mod report;
pub mod requirements;
mod shapes;
mod specialization;
mod spirv;
mod staging;
mod table;
mod timer;

pub(crate) use attachments::SharedPass;
pub use attachments::{Attachments, ExtraAttachment, Output};
pub(crate) use bindings::{Bindings, HostSet};
pub(crate) use buffer::Buffer;
pub use context::Context;
pub use context_desc::ContextDesc;
pub use depth::SceneDepth;
pub(crate) use device::Gpu;
pub(crate) use draw_call::{DrawCall, Indices, Vertices};
pub use graphics::DepthOrder;
pub(crate) use graphics::{Blending, PipelineState};
pub(crate) use hooks::Hooked;
pub use hooks::Hooks;
pub(crate) use image::{Image, Sampler, Texture};
pub(crate) use kernel::{Bound, Kernel};
pub(crate) use layout::{join_u64, shared_struct, split_u64};
pub use memory::{Allocator, MemoryBlock, MemoryRequest, MemoryUse};
pub(crate) use pass::{Groups, Next, Pass, Recorder};
pub(crate) use report::{Arrival, Reports};
pub(crate) use shapes::Shapes;
pub(crate) use specialization::Constants;
pub(crate) use staging::Staging;
pub(crate) use table::Table;
pub use timer::{PassTime, Stage};

/// The constants of `shaders/include/constants.glsl`.
#[allow(unused, reason = "some serve the shaders alone")]
pub(crate) mod constants {
    include!("../../shaders/spirv/constants.rs");
}

/// Locks a mutex whose contents stay sound even if a holder panicked.
pub(crate) fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

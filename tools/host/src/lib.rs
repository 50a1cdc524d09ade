//! A small Vulkan host for Spindrift's program and tests: what an engine would bring itself.

#[cfg(feature = "window")]
mod atlas;
mod camera;
mod canvas;
mod compute;
mod device;
mod executables;
mod frames;
mod instance;
mod memoryless;
mod meshes;
#[cfg(feature = "window")]
mod painter;
mod pipeline;
#[cfg(feature = "window")]
mod present;
mod resources;
mod rig;
mod scenery;
#[cfg(feature = "window")]
mod swapchain;
mod tone;
mod uniforms;

pub use camera::camera;
pub use canvas::{Canvas, CanvasDesc, Picture};
pub use compute::CopyKernel;
pub use device::Device;
pub use executables::Executable;
pub use frames::Frames;
pub use instance::{Candidate, Instance, Options};
#[cfg(feature = "window")]
pub use painter::Painter;
pub use resources::{Buffer, Image, Own, Use, barrier};
pub use rig::{FrameTimes, Rig, Work};
pub use scenery::Scenery;
#[cfg(feature = "window")]
pub use swapchain::Swapchain;
pub use tone::Tone;
pub use uniforms::UniformSet;

use ash::vk;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why the host failed.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// There is no driver, layer, device or display that will do.
    #[error("{0}")]
    Unavailable(String),
    /// A Vulkan call failed.
    #[error("{}", explain(*.0))]
    Vulkan(vk::Result),
    /// An allocation failed.
    #[error("cannot allocate device memory: {0}")]
    Memory(String),
    /// The library refused.
    #[error(transparent)]
    Spindrift(#[from] spindrift::Error),
}

impl From<vk::Result> for Error {
    fn from(result: vk::Result) -> Self {
        Self::Vulkan(result)
    }
}

fn explain(result: vk::Result) -> String {
    match result {
        vk::Result::ERROR_DEVICE_LOST => {
            "the device was lost: its driver crashed, or reset it after a frame that took too long".to_owned()
        }
        _ => format!("a Vulkan call failed: {result} ({result:?})"),
    }
}

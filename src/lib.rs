//! GPU particles on raw Vulkan, for use inside your own engine.
//!
//! The library records into your command buffers. It takes no queue, and never submits or waits.
//!
//! ```no_run
//! # use spindrift::ash::{self, vk};
//! use spindrift::{Camera, Context, ContextDesc, Effect, Placement, Step, System, SystemDesc, TargetDesc};
//! # unsafe fn frame(
//! #     instance: ash::Instance, physical_device: vk::PhysicalDevice, device: ash::Device, queue_family: u32,
//! #     color_format: vk::Format, extent: vk::Extent2D, cmd: vk::CommandBuffer, camera: Camera,
//! #     frame_number: u64, last_completed_frame: Option<u64>, dt: f32,
//! # ) -> spindrift::Result<()> {
//! let context = unsafe { Context::new(&ContextDesc::new(&instance, physical_device, &device, queue_family))? };
//! let mut system = System::new(&context, &SystemDesc::pool(1 << 20))?;
//! let fire = system.add_effect(&Effect::load("fire.toml")?)?;
//! let torch = system.play(fire, Placement::at([0.0, 1.5, 0.0]))?;
//! let view = system.add_view(&TargetDesc::dynamic(color_format, extent))?;
//!
//! unsafe {
//!     context.begin_frame(frame_number, last_completed_frame);
//!     system.cmd_simulate(cmd, &Step::new(dt))?; // outside a render pass, once a frame
//!     system.cmd_prepare(cmd, view, &camera, None)?; // outside a render pass, once a view
//!     system.cmd_draw(cmd, view)?; // inside your pass
//! }
//! # Ok(())
//! # }
//! ```

pub mod assets;
mod camera;
mod draw;
pub mod effect;
mod error;
mod gpu;
mod handle;
mod kinds;
mod load;
mod numbers;
mod random;
mod registry;
mod simulate;
mod sort;
mod statistics;
mod stores;
mod system;

pub use ash;
pub use camera::Camera;
pub use draw::{DebugView, MeshBatch, MeshTransform, TargetDesc};
#[doc(no_inline)]
pub use effect::{Draw, Effect, Sort, Source, SystemDesc};
pub use error::{EffectError, Error, Result};
pub use gpu::{
    Allocator, Attachments, Context, ContextDesc, DepthOrder, ExtraAttachment, Hooks, MemoryBlock,
    MemoryRequest, MemoryUse, Output, PassTime, SceneDepth, Stage, requirements,
};
pub use handle::{EffectId, InstanceId, ViewId};
pub use load::{HostMesh, Loader, PreparedEffect};
pub use simulate::{
    CollisionDepth, Event, FedSprite, Particle, Placement, Playback, Priority, SceneNormals, Snapshot,
    SpriteBatch, Step,
};
pub use sort::{PairBuffer, SortPass, SortStep, Sorter};
pub use statistics::{Statistics, ViewStatistics};
pub use system::System;

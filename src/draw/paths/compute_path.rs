use ash::vk;

use crate::Result;
use crate::draw::job::Job;
use crate::draw::plan::Plan;
use crate::gpu::{Buffer, DrawCall, Pass, Recorder};

/// A path that shades sprites in compute passes, before the host's own pass. It leaves what it cannot draw to the quads.
pub(in crate::draw) trait ComputePath: Send + Sync {
    /// Makes room for a frame. Nothing shrinks.
    fn reserve(&mut self, plan: &Plan, extent: vk::Extent2D) -> Result<()>;
    /// Under the names that its shaders give them.
    fn buffers(&self) -> Vec<(&'static str, &Buffer)>;
    /// Adds what must be cleared in each frame to the view's first pass.
    fn reset<'r, 'a>(&self, pass: Pass<'r, 'a>, plan: &Plan, extent: vk::Extent2D) -> Pass<'r, 'a>;
    /// Records its passes. Returns the draw that shows their result, unless that is in the view's layer.
    fn record(&self, recorder: &mut Recorder, job: &Job) -> Result<Option<DrawCall>>;
}

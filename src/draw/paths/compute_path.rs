use ash::vk;

use crate::Result;
use crate::draw::plan::Plan;
use crate::gpu::{Buffer, Pass};

/// A path that shades sprites in compute passes, before the host's own pass. It leaves what it cannot draw to
/// the quads.
pub(in crate::draw) trait ComputePath {
    /// Makes room for a frame, if that takes this path. Nothing shrinks.
    fn reserve(&mut self, plan: &Plan, extent: vk::Extent2D) -> Result<()>;
    /// Under the names that its shaders give them.
    fn buffers(&self) -> Vec<(&'static str, &Buffer)>;
    /// Adds to the view's first pass what must be cleared for a frame that takes this path.
    fn reset<'r, 'a>(&self, pass: Pass<'r, 'a>, plan: &Plan, extent: vk::Extent2D) -> Pass<'r, 'a>;
}

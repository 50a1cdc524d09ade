use ash::vk;

use super::Bound;

/// A draw with all that it needs, good for the frame being recorded.
pub(crate) struct DrawCall {
    pub label: &'static str,
    pub(super) kernel: Bound,
    pub(super) push: Vec<u8>,
    /// The viewport and the scissor.
    pub(super) area: vk::Rect2D,
    pub(super) vertices: Vertices,
}

#[derive(Clone, Copy)]
pub(crate) enum Vertices {
    Count(u32),
    Indirect { arguments: vk::Buffer, offset: u64, indices: Option<Indices> },
}

#[derive(Clone, Copy)]
pub(crate) struct Indices(pub vk::Buffer, pub vk::IndexType);

impl DrawCall {
    pub fn new(
        label: &'static str,
        kernel: Bound,
        push: &impl bytemuck::Pod,
        area: vk::Rect2D,
        vertices: Vertices,
    ) -> Self {
        Self { label, kernel, push: bytemuck::bytes_of(push).to_vec(), area, vertices }
    }
}

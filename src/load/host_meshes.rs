//! The emitters whose meshes the host draws.

/// The part of the host's own index buffer that it draws for each particle of an emitter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HostMesh {
    /// As in `VkDrawIndexedIndirectCommand`. For a draw without indices, the number of vertices.
    pub index_count: u32,
    /// The command's `firstIndex`. For a draw without indices, its `firstVertex`.
    pub first_index: u32,
    /// The command's `vertexOffset`. For a draw without indices, 0.
    pub vertex_offset: i32,
}

impl HostMesh {
    /// A mesh of `index_count` indices, from the start of the index buffer.
    pub fn new(index_count: u32) -> Self {
        Self { index_count, first_index: 0, vertex_offset: 0 }
    }
}

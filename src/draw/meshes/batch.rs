//! What a host is given to draw meshes with its own materials.

use std::sync::Arc;

use ash::vk;

use crate::EffectId;

/// The meshes of one emitter, for the host to draw. It is good for the frame being recorded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MeshBatch {
    /// The emitter's effect.
    pub effect: EffectId,
    /// Its name.
    pub emitter: Arc<str>,
    /// Its index in the effect.
    pub emitter_index: u32,
    /// A storage buffer of [`MeshTransform`]s, which all of the view's batches share.
    pub transforms: vk::Buffer,
    /// The buffer of indirect draws, also usable as a storage buffer. All of the view's batches share it.
    pub commands: vk::Buffer,
    /// The offset in `commands`, in bytes, of its `VkDrawIndexedIndirectCommand`. The `uint` after the command is the
    /// index of its first transform; add `gl_InstanceIndex` to that.
    pub command_offset: u64,
}

/// One particle of a [`MeshBatch`], in the layout of `std430`.
///
/// The layout is final, so a shader may rely on its 96 bytes. Any further data will come in another buffer of
/// the batch.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[non_exhaustive]
pub struct MeshTransform {
    /// The rows of the matrix from the mesh to the world, both in the host's axes and units. Its axes are at
    /// right angles.
    pub rows: [[f32; 4]; 3],
    /// Its colour before any light, and its opacity.
    pub color: [f32; 4],
    /// Light of its own.
    pub emissive: [f32; 3],
    /// The share of its life that has passed.
    pub lived: f32,
    /// In the host's units a second.
    pub velocity: [f32; 3],
    /// A random number from 0 to 1, which the particle keeps for life.
    pub random: f32,
}

#[cfg(test)]
crate::gpu::layout::register_twin!(MeshTransform: rows color emissive lived velocity random);

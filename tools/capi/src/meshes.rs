//! Particles that are meshes, drawn by the library or by the host.

use std::ffi::c_char;

use ash::vk::Handle;
use spindrift::assets::Mesh;
use spindrift::effect::Model;
use spindrift::{EffectId, HostMesh, MeshTransform, ViewId};

use crate::arguments::{Growable, array, borrow, growable, pointer, string};
use crate::*;

/// The host's own vertices.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftMeshDesc {
    /// The size of this struct.
    pub size: u32,
    /// Whether it hides what is behind it, and writes depth, as it does by default. If not, it takes its
    /// emitter's `blend`.
    pub opaque: VkBool32,
    /// How many vertices it has.
    pub vertex_count: u32,
    /// How many triangles.
    pub triangle_count: u32,
    /// Three floats for each vertex: in metres at a `size` of 1, with +Y up and +Z forward.
    pub positions: *const f32,
    /// Three floats for each vertex, or null for flat shading.
    pub normals: *const f32,
    /// Three for each triangle, counterclockwise as seen from its front.
    pub indices: *const u32,
}
growable!(SpindriftMeshDesc, indices: *const u32);

impl Default for SpindriftMeshDesc {
    fn default() -> Self {
        // It holds only numbers and pointers.
        Self { size: size_of::<Self>() as u32, opaque: 1, ..unsafe { std::mem::zeroed() } }
    }
}

/// The part of the host's own index buffer that it draws for each particle of an emitter, as in
/// `VkDrawIndexedIndirectCommand`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct SpindriftHostMesh {
    /// The size of this struct.
    pub size: u32,
    /// For a draw without indices, the number of vertices.
    pub index_count: u32,
    /// For a draw without indices, the first vertex.
    pub first_index: u32,
    /// For a draw without indices, 0.
    pub vertex_offset: i32,
}
growable!(SpindriftHostMesh, vertex_offset: i32);

/// The meshes of one emitter, for the host to draw. It is good for the frame being recorded.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct SpindriftMeshBatch {
    /// The size of this struct.
    pub size: u32,
    /// The index of the emitter in its effect.
    pub emitter: u32,
    /// That effect.
    pub effect: SpindriftEffect,
    /// A storage buffer of `SpindriftMeshTransform`s, which all of the view's batches share.
    pub transforms: VkBuffer,
    /// The buffer of indirect draws, also usable as a storage buffer. All of the view's batches share it.
    pub commands: VkBuffer,
    /// The offset in `commands`, in bytes, of its `VkDrawIndexedIndirectCommand`. The `uint` after the command is the
    /// index of its first transform; add `gl_InstanceIndex` to that.
    pub command_offset: u64,
}
growable!(SpindriftMeshBatch, command_offset: u64);

/// One particle of a batch, in the layout of `std430`. The layout is final, so a shader may rely on its 96 bytes. Any
/// further data will come in another buffer of the batch.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftMeshTransform {
    /// Three rows of four: the matrix from the mesh to the world, both in the host's axes and unit. Its axes
    /// are at right angles.
    pub rows: [f32; 12],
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
const _: () = assert!(size_of::<SpindriftMeshTransform>() == size_of::<MeshTransform>());

/// Fills in the defaults. `size` is `sizeof *mesh`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_mesh_desc_init(
    mesh: *mut SpindriftMeshDesc,
    size: usize,
) -> SpindriftStatus {
    Growable::init(mesh, size)
}

/// Gives an emitter of a file a copy of the host's vertices as its `mesh`. Effects that were made from the file before
/// stay as they are. An emitter without a name goes by its index: `"0"`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_set_mesh(
    file: *mut SpindriftFile,
    emitter: *const c_char,
    mesh: *const SpindriftMeshDesc,
) -> SpindriftStatus {
    guard(|| {
        let desc = SpindriftMeshDesc::read(mesh)?;
        let vertices = desc.vertex_count as usize;
        let mut model = Model::new(Mesh::new(
            array(desc.positions.cast(), vertices, "positions")?,
            array(desc.normals.cast(), if desc.normals.is_null() { 0 } else { vertices }, "normals")?,
            array(desc.indices.cast(), desc.triangle_count as usize, "indices")?,
        )?);
        model.opaque = desc.opaque != 0;
        pointer(file, "file")?.as_mut().emitter_mut(string(emitter, "emitter")?)?.mesh = Some(model);
        Ok(())
    })
}

/// Records the making of a view's meshes, outside a render pass: after `spindrift_cmd_simulate`, and before the host's
/// shadow and opaque passes. It makes its own barriers, and overwrites what `spindrift_cmd_simulate` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_cmd_prepare_meshes(
    system: *mut SpindriftSystem,
    cmd: VkCommandBuffer,
    view: SpindriftView,
    camera: *const SpindriftCamera,
) -> SpindriftStatus {
    with(system, |system| {
        system.cmd_prepare_meshes(
            dispatchable(cmd, "cmd")?,
            ViewId::from_bits(view),
            &borrow(camera, "camera")?.convert(),
        )
    })
}

/// Records the draws of a view's opaque meshes, inside the host's opaque pass. They write depth. It overwrites the same
/// state as `spindrift_cmd_draw`, which draws the blended ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_cmd_draw_meshes(
    system: *mut SpindriftSystem,
    cmd: VkCommandBuffer,
    view: SpindriftView,
) -> SpindriftStatus {
    with(system, |system| system.cmd_draw_meshes(dispatchable(cmd, "cmd")?, ViewId::from_bits(view)))
}

/// Has the host draw an emitter's meshes itself, from the next `spindrift_cmd_prepare_meshes`: see
/// `spindrift_mesh_batches`. With a null `mesh`, the library draws them again. `mesh->size` must be set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_host_mesh(
    system: *mut SpindriftSystem,
    effect: SpindriftEffect,
    emitter: *const c_char,
    mesh: *const SpindriftHostMesh,
) -> SpindriftStatus {
    with(system, |system| {
        let convert = |theirs: SpindriftHostMesh| {
            let mut mesh = HostMesh::new(theirs.index_count);
            mesh.first_index = theirs.first_index;
            mesh.vertex_offset = theirs.vertex_offset;
            mesh
        };
        let mesh = (!mesh.is_null()).then(|| SpindriftHostMesh::read(mesh).map(convert)).transpose()?;
        system.set_host_mesh(EffectId::from_bits(effect), string(emitter, "emitter")?, mesh)
    })
}

/// Gives the meshes for the host to draw in this frame: a batch for each playing emitter that was given to
/// `spindrift_set_host_mesh`. It writes up to `capacity` of them, and their full number to `count`. `batch_size` is
/// `sizeof *batches`. `batches` may be null if `capacity` is 0. Call it after `spindrift_cmd_prepare_meshes`, which
/// records the barriers for indirect draws, copies, and vertex, fragment and compute shaders.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_mesh_batches(
    system: *mut SpindriftSystem,
    view: SpindriftView,
    batches: *mut SpindriftMeshBatch,
    batch_size: usize,
    capacity: u32,
    count: *mut u32,
) -> SpindriftStatus {
    with(system, |system| {
        let count = pointer(count, "count")?;
        let size = SpindriftMeshBatch::check_size(batch_size)?;
        let all = system.mesh_batches(ViewId::from_bits(view))?;
        for (index, batch) in all.iter().take(capacity as usize).enumerate() {
            let ours = SpindriftMeshBatch {
                size: 0,
                emitter: batch.emitter_index,
                effect: batch.effect.to_bits(),
                transforms: batch.transforms.as_raw(),
                commands: batch.commands.as_raw(),
                command_offset: batch.command_offset,
            };
            ours.write_first(size, pointer(batches, "batches")?.byte_add(index * size).as_ptr())?;
        }
        count.write(all.len() as u32);
        Ok(())
    })
}

use std::sync::Arc;

use ash::vk;
use glam::{EulerRot, Mat4, Quat, Vec3};
use spindrift::effect::PreviewSolid;
use spindrift::{Camera, Placement};

use crate::pipeline::{Blend, Layout, cover, graphics};
use crate::{Buffer, CanvasDesc, Device, Own, Result, meshes};

/// Opaque geometry for particles to hide behind and collide with.
pub struct Scenery(Option<Mesh>);

struct Mesh {
    device: Arc<Device>,
    pipeline: Own<vk::Pipeline>,
    layout: Layout,
    _vertices: Buffer,
    /// The vertices that stand still come before those that move with the instance.
    still: u32,
    count: u32,
}

impl Scenery {
    /// Builds the solids, for canvases like this one of any size.
    pub fn new(device: &Arc<Device>, solids: &[PreviewSolid], canvas: &CanvasDesc) -> Result<Self> {
        let mut vertices: Vec<[[f32; 4]; 3]> = Vec::new();
        let mut still = 0;
        let standing = solids.iter().filter(|solid| !solid.attached);
        for solid in standing.chain(solids.iter().filter(|solid| solid.attached)) {
            let [x, y, z] = solid.rotation.map(f32::to_radians);
            let rotation = Quat::from_euler(EulerRot::ZYX, z, y, x);
            let (center, corners) = meshes::triangles(&solid.solid);
            let vertex = |(position, normal): (Vec3, Vec3)| {
                let color = Vec3::from(solid.color).extend(u8::from(canvas.gamma_encoded).into());
                [(center + rotation * position).extend(1.0), (rotation * normal).extend(0.0), color]
            };
            vertices.extend(corners.into_iter().map(|corner| vertex(corner).map(|part| part.to_array())));
            if !solid.attached {
                still = vertices.len() as u32;
            }
        }
        if vertices.is_empty() {
            return Ok(Self(None));
        }
        let buffer = Buffer::holding(device, &vertices)?;
        let layout = Layout::for_buffer(device, &buffer, vk::ShaderStageFlags::VERTEX)?;
        let pipeline =
            graphics(device, ["solid.vert", "solid.frag"], &layout, &canvas.target(), Blend::Opaque)?;
        Ok(Self(Some(Mesh {
            device: device.clone(),
            pipeline,
            layout,
            _vertices: buffer,
            still,
            count: vertices.len() as u32,
        })))
    }

    /// Records the draw, with the attached solids at `instance`.
    ///
    /// # Safety
    /// `cmd` must be inside the scene's pass of a canvas of this extent.
    pub unsafe fn draw(
        &self,
        cmd: vk::CommandBuffer,
        camera: &Camera,
        extent: vk::Extent2D,
        instance: Placement,
    ) {
        let Some(mesh) = &self.0 else { return };
        let to_clip = Mat4::from_cols_array_2d(&camera.projection) * Mat4::from_cols_array_2d(&camera.view);
        cover(&mesh.device, cmd, extent);
        let moved =
            Mat4::from_rotation_translation(Quat::from_array(instance.rotation), instance.position.into());
        for (vertices, to_world) in [(0..mesh.still, Mat4::IDENTITY), (mesh.still..mesh.count, moved)] {
            if !vertices.is_empty() {
                let push = [to_clip * to_world, to_world].map(|matrix| matrix.to_cols_array());
                mesh.layout.bind(&mesh.device, cmd, &mesh.pipeline, bytemuck::cast_slice(&push));
                mesh.device.raw.cmd_draw(cmd, vertices.len() as u32, 1, vertices.start, 0);
            }
        }
    }
}

use ash::vk;
use glam::DMat4;

use super::records::DepthCamera;
use crate::error::require;
use crate::gpu::Texture;
use crate::{Camera, DepthOrder, Result, SceneDepth};

/// One frame's advance of time.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step {
    /// Seconds to simulate, at most a day. With 0 the particles stand still.
    pub dt: f32,
    /// What `depth` colliders collide with.
    pub depth: Option<CollisionDepth>,
}

impl Step {
    /// A step of `dt` seconds.
    pub fn new(dt: f32) -> Self {
        Self { dt, depth: None }
    }
}

/// A picture of the scene for particles to collide with. The last frame's will do.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CollisionDepth {
    /// Its depth, with one sample.
    pub depth: SceneDepth,
    /// Its normals. Without them, they come from the depths of neighbouring pixels.
    pub normals: Option<SceneNormals>,
    /// The camera that it was drawn with.
    pub camera: Camera,
    /// The part of the images that it covers.
    pub area: vk::Rect2D,
    /// Whether its viewport had a negative height.
    pub flip_y: bool,
    /// Which end of the depth range is near.
    pub depth_order: DepthOrder,
}

impl CollisionDepth {
    /// A picture that fills its image.
    pub fn new(depth: SceneDepth, extent: vk::Extent2D, camera: Camera, depth_order: DepthOrder) -> Self {
        Self { depth, normals: None, camera, area: extent.into(), flip_y: false, depth_order }
    }

    pub(super) fn record(&self, to_host: DMat4) -> Result<DepthCamera> {
        require!(
            self.depth.samples == vk::SampleCountFlags::TYPE_1,
            "collisions need depth with one sample; resolve it first"
        );
        let vk::Rect2D { offset, extent } = self.area;
        if extent.width == 0 || extent.height == 0 {
            return Ok(DepthCamera::default());
        }
        let lens = self.camera.lens(extent, self.flip_y, self.depth_order, to_host)?;
        let vk::Offset2D { x, y } = offset;
        let [z, w] = [2, 3].map(|row| lens.to_pixels.row(row).as_vec4());
        let from_view = lens.to_view.inverse().as_mat4();
        let to_pixels =
            DMat4::from_translation(glam::dvec3(x.into(), y.into(), 0.0)) * lens.to_pixels * lens.to_view;
        Ok(DepthCamera {
            to_pixels: to_pixels.as_mat4().to_cols_array(),
            eye: if w.z != 0.0 {
                from_view.w_axis.truncate().extend(1.0)
            } else {
                -from_view.z_axis.with_w(0.0)
            }
            .into(),
            to_distance: [w.w, -z.w, -w.z, z.z],
            area: [x, y, x.saturating_add_unsigned(extent.width), y.saturating_add_unsigned(extent.height)],
            normal_decoding: self
                .normals
                .map_or([0.0; 2], |normals| if normals.unsigned { [2.0, -1.0] } else { [1.0, 0.0] }),
            far_depth: if self.depth_order == DepthOrder::Forward { 1.0 } else { 0.0 },
            pixel_size: lens.to_pixels.y_axis.y.recip().abs() as f32,
        })
    }
}

/// World-space normals in the red, green and blue of a G-buffer. The rules of [`SceneDepth`] hold.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SceneNormals {
    /// A 2D view with one sample, as large as the depth.
    pub view: vk::ImageView,
    /// A layout that shaders can sample.
    pub layout: vk::ImageLayout,
    /// Whether −1 to 1 is stored as 0 to 1.
    pub unsigned: bool,
}

impl SceneNormals {
    /// Normals that are stored as they are.
    pub fn new(view: vk::ImageView, layout: vk::ImageLayout) -> Self {
        Self { view, layout, unsigned: false }
    }

    pub(super) fn texture(&self) -> Texture {
        Texture { view: self.view, layout: self.layout }
    }
}

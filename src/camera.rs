use ash::vk;
use glam::{DMat4, DVec3, DVec4, Mat3, Mat4, Vec3, Vec4};

use crate::error::require;
use crate::{DepthOrder, Result};

/// The matrices that the host draws its scene with. Both are arrays of columns.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// From world space to view space, of either handedness. It may hold a scale.
    pub view: [[f32; 4]; 4],
    /// From view space to Vulkan's clip space, with depth from 0 to 1. Perspective or orthographic;
    /// forward, reversed or infinite; centred or not; but not turned, and with no oblique near plane.
    pub projection: [[f32; 4]; 4],
}

/// A camera that has been checked, with one handedness.
pub(crate) struct Lens {
    /// From the source's reference point to right, up, and distance along the view axis.
    pub to_view: DMat4,
    /// From there to homogeneous pixels, counted from the area's corner, and depth. Their w is the distance, or 1.
    pub to_pixels: DMat4,
}

impl Lens {
    /// The distances of its near and its far plane.
    pub fn range(&self) -> [f32; 2] {
        // Beyond any particle, and short of what the shaders give a pixel above a sprite's horizon.
        const ENDLESS: f64 = 1e14;
        let [z, w] = [2, 3].map(|row| self.to_pixels.row(row));
        let [a, b] = [z, w - z].map(|plane| {
            let distance = -plane.w / plane.z;
            // A far plane at infinity may come out behind the eye.
            let is_endless = !distance.is_finite() || w.z * distance + w.w <= 0.0;
            if is_endless { ENDLESS } else { distance.min(ENDLESS) }
        });
        [a.min(b) as f32, a.max(b) as f32]
    }

    /// What it sees of an area of this size.
    pub fn frustum(&self, extent: vk::Extent2D) -> Frustum {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| (self.to_pixels * self.to_view).row(row));
        Frustum([x, w * f64::from(extent.width) - x, y, w * f64::from(extent.height) - y, z, w - z].map(
            |plane| {
                // A far plane at infinity has no normal.
                plane / plane.truncate().length().max(1e-30)
            },
        ))
    }
}

/// Six planes that face inward, from the source's reference point.
pub(crate) struct Frustum([DVec4; 6]);

impl Frustum {
    /// It may also be true of a sphere that is just off a corner.
    pub fn touches(&self, center: Vec3, radius: f32) -> bool {
        self.0.iter().all(|plane| plane.dot(center.as_dvec3().extend(1.0)) >= -f64::from(radius))
    }
}

impl Camera {
    /// A camera from its matrices.
    pub fn new(view: [[f32; 4]; 4], projection: [[f32; 4]; 4]) -> Self {
        Self { view, projection }
    }

    /// A camera for 2D: X and Y count pixels from the top left of a target with forward depth and no `flip_y`.
    /// A greater Z is nearer, from −1,000 to 1,000.
    pub fn pixels(extent: vk::Extent2D) -> Self {
        let width = extent.width.max(1) as f32;
        let height = extent.height.max(1) as f32;
        let projection =
            glam::camera::rh::proj::vulkan::orthographic(0.0, width, -height, 0.0, -1000.0, 1000.0);
        Self::new(
            Mat4::from_scale(Vec3::new(1.0, -1.0, 1.0)).to_cols_array_2d(),
            projection.to_cols_array_2d(),
        )
    }

    /// `to_host` takes the source's positions to the host's world.
    pub(crate) fn lens(
        &self,
        extent: vk::Extent2D,
        flip_y: bool,
        order: DepthOrder,
        to_host: DMat4,
    ) -> Result<Lens> {
        let view = Mat4::from_cols_array_2d(&self.view);
        let projection = Mat4::from_cols_array_2d(&self.projection);
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| projection.row(row));
        require!(view.is_finite() && projection.is_finite(), "the camera holds a NaN or an infinity");
        let is_plain = [x.y, y.x, z.x, z.y, w.x, w.y].iter().all(|term| term.abs() < 1e-6);
        require!(is_plain, "the camera's projection is turned or oblique, which sprites cannot follow");
        let depth_slope = z.z * w.w - z.w * w.z;
        require!(
            Mat3::from_mat4(view).determinant().abs() > 1e-30 && x.x * y.y * depth_slope != 0.0,
            "the camera is singular"
        );
        require!(
            view.row(3).abs_diff_eq(Vec4::W, 1e-4),
            "the camera's view matrix is not affine; is it transposed?"
        );

        // Handedness is whichever way along z leads away: w grows, or without perspective, depth does.
        let depth_rises = if order == DepthOrder::Forward { 1.0 } else { -1.0 };
        let away = if w.z != 0.0 { w.z.signum() } else { z.z.signum() * depth_rises };
        require!(depth_slope * away * depth_rises > 0.0, "the camera's depth runs against the depth_order");

        // Sprites are sized in view space, so any scale of the view's axes goes into the projection.
        let view = view.as_dmat4() * to_host;
        let lengths = DVec3::from([0, 1, 2].map(|row| view.row(row).truncate().length()));
        let stretch = DMat4::from_scale(lengths.with_z(lengths.z * f64::from(away)));
        let half = glam::dvec3(extent.width.into(), extent.height.into(), 0.0) / 2.0;
        let viewport = DMat4::from_translation(half)
            * DMat4::from_scale(glam::dvec3(half.x, if flip_y { -half.y } else { half.y }, 1.0));
        let to_view = stretch.inverse() * view;
        let to_pixels = viewport * projection.as_dmat4() * stretch;
        if w.z == 0.0 {
            return Ok(Lens { to_view, to_pixels: to_pixels / f64::from(w.w.abs()) });
        }
        // A projection may hold a move of the eye, which belongs to the view.
        let apex = to_pixels.inverse().z_axis;
        let from_eye = DMat4::from_translation(apex.truncate() / apex.w);
        Ok(Lens {
            to_view: from_eye.inverse() * to_view,
            to_pixels: to_pixels * from_eye / to_pixels.z_axis.w,
        })
    }
}

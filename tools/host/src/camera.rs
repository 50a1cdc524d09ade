use glam::camera::rh::{proj::vulkan, view};
use glam::{Mat3, Mat4, Quat, Vec3};
use spindrift::effect::Preview;
use spindrift::{Camera, Placement, SystemDesc};

const NEAR: f32 = 0.1;
const FAR: f32 = 1000.0;

/// The preview's camera, for a picture whose width over its height is `aspect`.
pub fn camera(preview: &Preview, aspect: f32) -> Camera {
    let eye = Vec3::from(preview.eye);
    let offset = Vec3::from(preview.look_at) - eye;
    let forward = offset.normalize();
    // Looking straight down, -Z is up the picture; looking straight up, +Z is.
    let up = if forward.y.abs() > 0.99999 { Vec3::Z * forward.y } else { Vec3::Y };
    let far = FAR.max(4.0 * offset.length());
    let (zero_at, one_at) = if preview.reversed_z { (far, NEAR) } else { (NEAR, far) };
    let projection = match preview.ortho_height {
        Some(height) => {
            let x = height * aspect / 2.0;
            let y = height / 2.0;
            vulkan::orthographic(-x, x, -y, y, zero_at, one_at)
        }
        None => vulkan::perspective(preview.fov.to_radians(), aspect, zero_at, one_at),
    };
    Camera::new(view::look_to_mat4(eye, forward, up).to_cols_array_2d(), projection.to_cols_array_2d())
}

/// The camera that a host with a system's axes and unit would have, for the same picture.
pub(crate) fn camera_for_host(camera: Camera, system: &SystemDesc) -> Camera {
    let scale = Mat4::from_scale(Vec3::splat(system.unit));
    let view = scale
        * Mat4::from_cols_array_2d(&camera.view)
        * Mat4::from_cols_array_2d(&system.to_host()).inverse();
    let projection = Mat4::from_cols_array_2d(&camera.projection) * scale.inverse();
    Camera::new(view.to_cols_array_2d(), projection.to_cols_array_2d())
}

/// The placement that a host with a system's axes and unit would give.
pub(crate) fn placement_for_host(placement: Placement, system: &SystemDesc) -> Placement {
    let to_host = Mat3::from_mat4(Mat4::from_cols_array_2d(&system.to_host()));
    let rotation = Quat::from_array(placement.rotation);
    let axis = to_host * rotation.xyz() * (to_host.determinant().signum() / system.unit);
    Placement::at((to_host * Vec3::from(placement.position)).into())
        .rotated(axis.extend(rotation.w).into())
        .scaled(placement.scale)
}

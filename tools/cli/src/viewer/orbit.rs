//! A camera that circles the point that it looks at.

use glam::{Quat, Vec2, Vec3};
use spindrift::effect::Preview;

const RADIANS_PER_PIXEL: f32 = 0.006;
/// Short of the poles, where "up" has no meaning.
const STEEPEST: f32 = 1.55;

fn offset(preview: &Preview) -> Vec3 {
    Vec3::from(preview.eye) - Vec3::from(preview.look_at)
}

pub fn turn(preview: &mut Preview, pixels: Vec2) {
    let offset = offset(preview);
    let yaw = offset.x.atan2(offset.z) - pixels.x * RADIANS_PER_PIXEL;
    let pitch = offset.y.atan2(offset.x.hypot(offset.z)) + pixels.y * RADIANS_PER_PIXEL;
    let rotation = Quat::from_rotation_y(yaw) * Quat::from_rotation_x(-pitch.clamp(-STEEPEST, STEEPEST));
    preview.eye = (Vec3::from(preview.look_at) + rotation * Vec3::Z * offset.length()).into();
}

pub fn pan(preview: &mut Preview, pixels: Vec2) {
    let offset = offset(preview);
    let right = Vec3::Y.cross(offset).normalize_or(Vec3::X);
    let shift = (offset.normalize().cross(right) * pixels.y - right * pixels.x) * offset.length() / 700.0;
    preview.eye = (Vec3::from(preview.eye) + shift).into();
    preview.look_at = (Vec3::from(preview.look_at) + shift).into();
}

pub fn zoom(preview: &mut Preview, notches: f32) {
    let offset = offset(preview);
    let factor = (offset.length() * 0.9_f32.powf(notches)).clamp(0.05, 1e5) / offset.length();
    preview.eye = (Vec3::from(preview.look_at) + offset * factor).into();
    preview.ortho_height = preview.ortho_height.map(|height| height * factor);
}

#[test]
fn a_quarter_turn_keeps_distance_and_height() {
    let mut preview = Preview::default();
    turn(&mut preview, Vec2::new(-std::f32::consts::FRAC_PI_2 / RADIANS_PER_PIXEL, 0.0));
    assert!(Vec3::from(preview.eye).distance(Vec3::new(10.0, 2.0, 0.0)) < 1e-4, "{:?}", preview.eye);
}

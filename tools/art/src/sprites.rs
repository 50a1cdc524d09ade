//! The sprites. All but the blob are grey, so that an emitter's colour decides their hue.

use glam::{IVec3, Vec2, Vec3, Vec4, vec2, vec3};
use image::{Rgba, RgbaImage};

use crate::noise::{fractal, ramp, random};

/// A sheet of `cells` × `cells` frames. `paint` takes a frame's number, and a point from −1 to 1 with +Y up.
fn sheet(cells: u32, side: u32, paint: impl Fn(u32, Vec2) -> Vec4) -> RgbaImage {
    RgbaImage::from_fn(cells * side, cells * side, |x, y| {
        let at = (vec2((x % side) as f32, (y % side) as f32) + 0.5) / side as f32 * 2.0 - 1.0;
        let color = paint(y / side * cells + x / side, vec2(at.x, -at.y));
        Rgba(color.to_array().map(|part| (part * 255.0).round() as u8))
    })
}

/// Bends the plane with noise, which turns round shapes into wisps.
fn warp(at: Vec2, frequency: f32, depth: f32) -> Vec2 {
    [0.0, 31.7].map(|layer| fractal((at * frequency).extend(depth + layer), 3)).into()
}

/// 16 frames of a lick of flame that tears into filaments.
pub fn flame() -> RgbaImage {
    sheet(4, 64, |frame, at| {
        let age = frame as f32 / 15.0;
        let bent = at + (0.2 + 0.2 * age) * warp(at - vec2(0.0, 0.8 * age), 1.2, 0.6 * age);
        let body = 1.0 - (bent * vec2(1.6 + 0.7 * bent.y, 1.0)).length();
        let veins = fractal((bent * vec2(2.2, 1.1)).extend(5.0 + age), 3).abs();
        let density = ramp(0.1, 0.35, body - (0.2 + 0.9 * age) * veins) * (1.0 - 0.9 * veins).max(0.0);
        Vec3::ONE.extend(density * ramp(0.97, 0.75, at.length()))
    })
}

/// How far a puff of smoke stands out toward the camera: a heap of balls, joined smoothly.
fn puff(frame: u32, at: Vec2) -> f32 {
    const SHARPNESS: f32 = 36.0;
    let at = at + 0.06 * warp(at, 2.5, frame as f32 * 3.1);
    let ball = |index: i32| {
        let radius = 0.38 / (1.0 + index as f32 * 0.35).sqrt();
        let toward = random(IVec3::new(index, frame as i32, 0));
        let center = toward.with_z(0.7 * toward.z.abs()).normalize() * (0.72 - 1.1 * radius);
        let inside = 1.0 - (at - center.truncate()).length_squared() / (radius * radius);
        // A paraboloid, unlike a sphere, has no cliff at its rim.
        (SHARPNESS * (0.7 * center.z + 0.45 * radius * inside)).exp()
    };
    (0..48).map(ball).sum::<f32>().max(1e-30).ln() / SHARPNESS
}

/// Four puffs of smoke.
pub fn smoke() -> RgbaImage {
    sheet(2, 128, |frame, at| {
        let height = puff(frame, at);
        let wisps = fractal((at * 2.5).extend(frame as f32 * 5.3 + 0.5), 4);
        let density = ramp(-0.15, 0.4, height + 0.12 * wisps) * ramp(0.98, 0.7, at.length());
        Vec3::splat(0.75 + 0.5 * height.max(0.0)).extend(density)
    })
}

/// The normals of [`smoke`].
pub fn smoke_normals() -> RgbaImage {
    sheet(2, 128, |frame, at| {
        const STEP: f32 = 0.05;
        let slope = |along: Vec2| (puff(frame, at + STEP * along) - puff(frame, at - STEP * along)) / STEP;
        (vec3(-slope(Vec2::X), -slope(Vec2::Y), 1.8).normalize() * 0.5 + 0.5).extend(1.0)
    })
}

/// A bright core in a wide halo.
pub fn glow() -> RgbaImage {
    sheet(1, 128, |_, at| Vec3::ONE.extend(ramp(1.0, 0.1, at.length()) / (1.0 + 22.0 * at.length_squared())))
}

/// 16 frames of rings that spread on a puddle, seen from 15 degrees above it.
pub fn ripple() -> RgbaImage {
    sheet(4, 64, |frame, at| {
        let age = (frame as f32 + 1.0) / 16.0;
        let distance = (at / vec2(1.0, 0.26)).length();
        let ring = |radius: f32| ramp(0.11, 0.0, (distance - radius).abs());
        let front = 0.88 * age.powf(0.7);
        Vec3::ONE.extend((ring(front) + 0.5 * ring(front - 0.33)) * (1.0 - 0.9 * age))
    })
}

/// The round, warm blob of the `level` scene.
pub fn blob() -> RgbaImage {
    RgbaImage::from_fn(128, 128, |x, y| {
        let at = vec2(x as f32, y as f32) / 64.0 - 1.0;
        Rgba([255, 200, 180, ((1.0 - at.length_squared()) * 255.0) as u8])
    })
}

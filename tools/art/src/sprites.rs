//! The sprites. All but the blob are grey, so that an emitter's colour decides their hue.

use glam::{IVec3, Vec2, Vec3, Vec4, vec2, vec3};
use image::{Rgba, RgbaImage};

use crate::noise::{fractal, ramp, random};

/// A sheet of `cells` × `cells` frames. `paint` takes a frame's number, and a point from −1 to 1 with +Y up.
fn sheet(cells: u32, side: u32, paint: impl Fn(u32, Vec2) -> Vec4) -> RgbaImage {
    sheet_of([cells; 2], [side; 2], paint)
}

/// The same, with any columns and rows, and frames of any width and height.
fn sheet_of(
    [columns, rows]: [u32; 2],
    [width, height]: [u32; 2],
    paint: impl Fn(u32, Vec2) -> Vec4,
) -> RgbaImage {
    RgbaImage::from_fn(columns * width, rows * height, |x, y| {
        let at = (vec2((x % width) as f32, (y % height) as f32) + 0.5) / vec2(width as f32, height as f32)
            * 2.0
            - 1.0;
        let color = paint(y / height * columns + x / width, vec2(at.x, -at.y));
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

/// 16 frames of rings that spread on a puddle.
pub fn ripple() -> RgbaImage {
    sheet(4, 64, |frame, at| {
        let age = (frame as f32 + 1.0) / 16.0;
        let distance = at.length();
        let ring = |radius: f32| ramp(0.07, 0.0, (distance - radius).abs());
        let front = 0.88 * age.powf(0.7);
        Vec3::ONE.extend((ring(front) + 0.5 * ring(front - 0.33)) * (1.0 - 0.9 * age))
    })
}

/// The front of a blast, seen from above: a sharp rim, and rays that trail inward.
pub fn shock() -> RgbaImage {
    sheet(1, 256, |_, at| {
        let rays = fractal((at.normalize() * 7.0).extend(at.length() * 1.5), 3);
        let behind = 0.92 + 0.015 * rays - at.length();
        let glow = ramp(-0.04, 0.0, behind) * (-behind.max(0.0) * (9.0 - 7.0 * rays)).exp();
        Vec3::splat(glow.sqrt()).extend(glow.sqrt() * ramp(0.2, 0.6, at.length()))
    })
}

/// Four leaves, from slender to lobed, with their stems down.
pub fn leaves() -> RgbaImage {
    sheet_of([4, 1], [64, 96], |frame, at| {
        let along = ((at.y + 0.7) / 1.65).clamp(0.0, 1.0);
        let across = (at.x - 0.12 * (along * along - 0.3)).abs();
        let lobes = 1.0 - 0.1 * frame as f32 * (along * 4.0 - across).fract();
        let width = (0.6 + 0.1 * frame as f32) * (along.powf(0.7) * std::f32::consts::PI).sin() * lobes;
        let stem = ramp(0.06, 0.02, across) * ramp(-0.97, -0.92, at.y) * ramp(0.8, 0.5, at.y);
        let veins = ramp(0.12, 0.0, ((along * 6.0 - across * 1.8).rem_euclid(1.0) - 0.5).abs());
        let mottle = fractal((at * 2.0).extend(frame as f32 * 2.7), 3);
        Vec3::splat(0.88 + 0.2 * mottle - 0.14 * veins - 0.25 * stem)
            .extend(ramp(0.0, 0.06, width - across).max(stem))
    })
}

/// White, with an alpha of noise that tiles: what erosion eats its way through.
pub fn noise() -> RgbaImage {
    sheet(1, 128, |_, at| {
        let copy = |shift: Vec2| {
            let moved = at - 2.0 * shift * at.signum();
            fractal((moved * 2.2).extend(0.4), 4) * (1.0 - moved.abs() / 2.0).element_product()
        };
        let sum: f32 = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(copy).iter().sum();
        Vec3::ONE.extend(0.68 + 0.6 * sum)
    })
}

/// The round, warm blob of the `level` scene.
pub fn blob() -> RgbaImage {
    RgbaImage::from_fn(128, 128, |x, y| {
        let at = vec2(x as f32, y as f32) / 64.0 - 1.0;
        Rgba([255, 200, 180, ((1.0 - at.length_squared()) * 255.0) as u8])
    })
}

/// What a blade leaves in the air: bright along its point, on the right, and streaked toward the hilt.
pub fn slash() -> RgbaImage {
    sheet(1, 128, |_, at| {
        let streaks = fractal(vec3(at.x * 7.0, at.y * 0.5, 4.2), 3);
        let rim = (-(at.x - 0.9).abs() * 22.0).exp();
        let veil = ramp(-1.0, 1.2, at.x) * (0.45 + 0.5 * streaks).max(0.0);
        let light = (rim + veil).min(1.0) * ramp(1.0, 0.93, at.x);
        Vec3::splat(light.sqrt()).extend(light.sqrt())
    })
}

//! A slow, plain renderer in f64 that shares nothing with the shaders. It tests each pixel
//! against each particle's billboard, and lights it in world space.

use glam::{DMat4, DVec2, DVec3, DVec4, Mat4, UVec2, Vec4};
use spindrift::assets::Bitmap;
use spindrift::effect::{
    Between, Blend, Emitter, Frame, Keyframe, Lighting, Lights, Picture as Source, PointLight, Sheet, Sprite,
};
use spindrift::{Camera, Particle};
use spindrift_host::{Picture, Rig};

use crate::support::vector;

/// Rasterizers snap vertices to as little as a sixteenth of a pixel.
const EDGE_PIXELS: f64 = 0.13;

pub struct Reference {
    pub pixels: Vec<[f32; 4]>,
    /// The opacity of the sprites whose edge is at each pixel, where either answer is right.
    pub unsure: Vec<f32>,
}

fn curve<T: Copy>(keys: &[Keyframe<T>], at: f64, widen: impl Fn(T) -> Vec4) -> DVec4 {
    let value = |key: &Keyframe<T>| widen(key.value).as_dvec4();
    match keys.iter().position(|key| f64::from(key.at) > at) {
        Some(0) => value(&keys[0]),
        None => value(keys.last().unwrap()),
        Some(next) => {
            let (a, b) = (&keys[next - 1], &keys[next]);
            value(a).lerp(value(b), (at - f64::from(a.at)) / f64::from(b.at - a.at))
        }
    }
}

fn emitter_of<'a>(rig: &'a Rig, particle: &Particle) -> &'a Emitter {
    let emitters = &rig.file.effect.emitters;
    emitters
        .iter()
        .find(|emitter| *emitter.name == *particle.emitter)
        .unwrap_or_else(|| &emitters[particle.emitter.parse::<usize>().unwrap()])
}

fn fixed(range: Between) -> f64 {
    assert_eq!(range.min, range.max, "the reference cannot know a random value");
    range.min.into()
}

/// A bilinear sample of one cell, with no mip levels.
fn sample(bitmap: &Bitmap, sheet: &Sheet, cell: u32, at: DVec2, decode: fn(DVec4) -> DVec4) -> DVec4 {
    let size = UVec2::from(bitmap.size()) / UVec2::new(sheet.columns, sheet.rows);
    let corner = UVec2::new(cell % sheet.columns, cell / sheet.columns) * size;
    let place = ((DVec2::new(at.x, -at.y) + 1.0) / 2.0 * size.as_dvec2() - 0.5).max(DVec2::ZERO);
    let texel = |x: u32, y: u32| {
        let texel = corner + (place.as_uvec2() + UVec2::new(x, y)).min(size - 1);
        decode(
            DVec4::from(bitmap.pixels()[(texel.y * bitmap.size()[0] + texel.x) as usize].map(f64::from))
                / 65535.0,
        )
    };
    texel(0, 0)
        .lerp(texel(1, 0), place.x.fract())
        .lerp(texel(0, 1).lerp(texel(1, 1), place.x.fract()), place.y.fract())
}

/// A particle as a rectangle that faces the camera.
struct Billboard<'a> {
    emitter: &'a Emitter,
    particle: &'a Particle,
    lights: &'a Lights,
    /// From view space to world space.
    to_world: DMat4,
    distance: f64,
    /// Its own X axis, in view space.
    heading: DVec2,
}

impl Billboard<'_> {
    fn lived(&self) -> f64 {
        f64::from(self.particle.age) / f64::from(self.particle.life)
    }

    fn picture(&self, sheet: &Sheet, bitmap: &Bitmap, at: DVec2, decode: fn(DVec4) -> DVec4) -> DVec4 {
        let last = sheet.columns * sheet.rows - 1;
        let frame = match sheet.frame {
            Frame::Cell(cell) => cell.into(),
            _ => (self.lived() * f64::from(last + 1) - 0.5).max(0.0),
        };
        let cell = |cell: u32| sample(bitmap, sheet, cell.min(last), at, decode);
        cell(frame as u32).lerp(cell(frame as u32 + 1), frame.fract())
    }

    fn light(&self, at: DVec2) -> DVec3 {
        let to_world = |normal: DVec3| {
            self.to_world
                .transform_vector3(self.heading.rotate(normal.truncate()).extend(normal.z))
                .normalize()
        };
        let normal = match (self.emitter.lighting, &self.emitter.sprite) {
            (Lighting::None, _) => return DVec3::ONE,
            (Lighting::Tint, _) => None,
            (Lighting::Velocity, _) => Some(vector(self.particle.velocity).normalize()),
            (Lighting::NormalMap, Sprite::Sheet(sheet)) => Some(to_world(
                self.picture(sheet, sheet.normal_map.as_ref().unwrap(), at, |t| t * 2.0 - 1.0).truncate(),
            )),
            _ => Some(to_world(at.extend((1.0 - at.length_squared()).max(0.0).sqrt()))),
        };
        let facing = |toward: DVec3| normal.map_or(1.0, |normal| normal.dot(toward.normalize()).max(0.0));
        let point = |light: &PointLight| {
            let offset = vector(light.position) - vector(self.particle.position);
            vector(light.color) * facing(offset) / (1.0 + offset.length_squared())
        };
        let lights = self.lights;
        vector(lights.ambient)
            + vector(lights.sun_color) * facing(vector(lights.sun_direction))
            + lights.points.iter().map(point).sum::<DVec3>()
    }

    /// The premultiplied colour at `at`, which runs from -1 to 1 along its own axes.
    fn color(&self, at: DVec2, scene: f64) -> DVec4 {
        let emitter = self.emitter;
        let base = curve(&emitter.color, self.lived(), Vec4::from);
        let emissive = curve(&emitter.emissive, self.lived(), |rgb| glam::Vec3::from(rgb).extend(0.0));
        let mut alpha = base.w * curve(&emitter.opacity, self.lived(), Vec4::splat).x;
        if let Some([start, end]) = emitter.near_fade {
            alpha *= ((self.distance - f64::from(start)) / f64::from(end - start)).clamp(0.0, 1.0);
        }
        if emitter.soft > 0.0 {
            alpha *= ((scene - self.distance) / f64::from(emitter.soft)).clamp(0.0, 1.0);
        }
        let picture = match &emitter.sprite {
            Sprite::Disc => DVec4::splat((1.0 - at.length_squared()).max(0.0)),
            Sprite::Sheet(sheet @ Sheet { picture: Source::Bitmap(bitmap), .. }) => {
                self.picture(sheet, bitmap, at, premultiplied)
            }
            _ => DVec4::ONE,
        };
        ((base.truncate() * self.light(at)).extend(1.0) + emissive.with_w(0.0)) * picture * alpha
    }
}

fn premultiplied(texel: DVec4) -> DVec4 {
    let linear =
        |value: f64| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
    (texel.truncate().map(linear) * texel.w).extend(texel.w)
}

impl Reference {
    pub fn new(rig: &Rig, particles: &[Particle]) -> Self {
        Self::with(rig, &rig.camera(), particles, |_, _| f64::INFINITY)
    }

    /// `scene` gives the distance of what is opaque at a pixel, along the view axis.
    pub fn with(
        rig: &Rig,
        camera: &Camera,
        particles: &[Particle],
        scene: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let matrix = |columns: &[[f32; 4]; 4]| -> DMat4 { Mat4::from_cols_array_2d(columns).as_dmat4() };
        let (view, projection) = (matrix(&camera.view), matrix(&camera.projection));
        let (width, height) = (rig.canvas.desc.extent.width as usize, rig.canvas.desc.extent.height as usize);
        let size = DVec2::new(width as f64, height as f64);
        let to_pixel = |point: DVec3| (projection.project_point3(point).truncate() + 1.0) / 2.0 * size;
        let mut pixels = vec![Vec4::from(rig.canvas.desc.background).as_dvec4(); width * height];
        let mut unsure = vec![0.0; width * height];

        let mut sprites: Vec<_> = particles
            .iter()
            .map(|particle| (view.transform_point3(vector(particle.position)), particle))
            .collect();
        sprites.sort_by(|a, b| a.0.z.total_cmp(&b.0.z));
        sprites.sort_by_key(|(_, particle)| emitter_of(rig, particle).blend != Blend::Multiply);
        for (center, particle) in sprites {
            let clip = projection * center.extend(1.0);
            if !(0.0..=clip.w).contains(&clip.z) {
                continue;
            }
            let (emitter, age) = (emitter_of(rig, particle), f64::from(particle.age));
            let middle = to_pixel(center);
            let metre = to_pixel(center + DVec3::new(1.0, 1.0, 0.0)) - middle;
            let motion = (to_pixel(center + view.transform_vector3(vector(particle.velocity)) * 1e-6)
                - middle)
                / metre
                * 1e6
                * f64::from(emitter.stretch);
            let damping = f64::from(emitter.spin_damping).max(1e-9);
            let angle = (fixed(emitter.angle) + fixed(emitter.spin) * -(-damping * age).exp_m1() / damping)
                .to_radians();
            let heading = motion.try_normalize().map_or(DVec2::from_angle(angle), |up| -up.perp());
            let billboard = Billboard {
                emitter,
                particle,
                lights: &rig.file.lights,
                to_world: view.inverse(),
                distance: -center.z,
                heading,
            };
            let size_now =
                fixed(emitter.size) * curve(&emitter.size_over_life, billboard.lived(), Vec4::splat).x;
            let half = DVec2::new(size_now, size_now + motion.length()) / 2.0;

            let reach = half.length() * metre.abs() + 1.0;
            let (low, high) = ((middle - reach).max(DVec2::ZERO), (middle + reach).min(size));
            for (x, y) in (low.y as usize..high.y as usize)
                .flat_map(|y| (low.x as usize..high.x as usize).map(move |x| (x, y)))
            {
                let offset = (DVec2::new(x as f64, y as f64) + 0.5 - middle) / metre;
                let at = DVec2::new(offset.dot(heading), offset.dot(heading.perp())) / half;
                let outside = ((at.abs() - 1.0) * half * metre.abs()).max_element();
                if outside >= EDGE_PIXELS {
                    continue;
                }
                let color = billboard.color(at.clamp(-DVec2::ONE, DVec2::ONE), scene(x, y));
                let behind = -center.z - scene(x, y);
                if outside > -EDGE_PIXELS || behind.abs() < 2e-3 {
                    unsure[y * width + x] += color.max_element() as f32;
                }
                if outside <= 0.0 && behind <= 0.0 {
                    let pixel = &mut pixels[y * width + x];
                    *pixel = match emitter.blend {
                        Blend::Add => *pixel + color.with_w(0.0),
                        Blend::Multiply => *pixel * (color + (1.0 - color.w)),
                        _ => *pixel * (1.0 - color.w) + color,
                    };
                }
            }
        }
        Self { pixels: pixels.iter().map(|pixel| pixel.as_vec4().into()).collect(), unsure }
    }

    /// `tolerance` is in 255ths, and relative above 1.
    #[track_caller]
    pub fn assert_matches(&self, picture: &Picture, tolerance: f32, what: impl std::fmt::Debug) {
        let sure = self.unsure.iter().filter(|&&unsure| unsure < 0.02).count();
        assert!(2 * sure >= self.pixels.len(), "{what:?}: most pixels are on an edge");
        for (index, unsure) in self.unsure.iter().enumerate() {
            let (found, expected) = (Vec4::from(picture.pixels[index]), Vec4::from(self.pixels[index]));
            let (x, y) = (index as u32 % picture.width, index as u32 / picture.width);
            let close =
                (found - expected).abs().cmple(expected.max(Vec4::ONE) * (tolerance / 255.0 + unsure)).all();
            assert!(close, "{what:?}: pixel {x}, {y} is {found}, not {expected}");
        }
    }

    /// The share of pixels that particles have changed, so that a test can tell that it saw something.
    pub fn coverage(&self, rig: &Rig) -> f64 {
        self.pixels.iter().filter(|&&pixel| pixel != rig.canvas.desc.background).count() as f64
            / self.pixels.len() as f64
    }
}

/// Peak signal-to-noise ratio of the colour channels, with a peak of 1.
pub fn psnr(a: &[[f32; 4]], b: &[[f32; 4]]) -> f64 {
    let errors =
        a.iter().zip(b).flat_map(|(a, b)| (0..3).map(|channel| f64::from(a[channel] - b[channel]).powi(2)));
    -10.0 * crate::support::mean(errors).log10()
}

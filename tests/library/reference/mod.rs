//! A slow, plain renderer in f64 that shares nothing with the shaders. It casts a ray through each pixel at each
//! particle's quad, and lights it in the world.

mod edges;
mod meshes;
mod paint;
mod quad;
mod strips;

use glam::{DVec2, DVec4, Vec4};
use spindrift::ash::vk;
use spindrift::effect::{Between, Blend, Emitter, Keyframe, Sprite};
use spindrift::{Camera, Particle};
use spindrift_host::{Picture, Rig};

use crate::support::vector;
use edges::Edges;
pub use meshes::{Face, Solids};
use paint::Paint;
use quad::{Lens, Quad};
pub use strips::{Hit, Section};

/// A sprite of 1.5 pixels each way gives all its light to one.
const MOST_SNAPPED_GAIN: f64 = 2.25;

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

/// The pixels that a quad may touch: all, if some of it is behind the near plane.
fn pixels_near(quad: &Quad, lens: &Lens) -> impl Iterator<Item = (usize, usize)> {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|at| quad.point(at.into()));
    let (mut low, mut high) = (DVec2::ZERO, lens.size);
    if corners.iter().all(|&corner| lens.is_in_range(corner)) {
        let pixels = corners.map(|corner| lens.pixel(corner));
        // Squaring off a thin quad turns it in its plane, and perspective then moves its ends.
        let margin = if quad.is_flat { 3.0 } else { 12.0 };
        low = low.max(pixels.into_iter().fold(DVec2::MAX, DVec2::min) - margin);
        high = high.min(pixels.into_iter().fold(DVec2::MIN, DVec2::max) + margin + 1.0);
    } else if quad.is_flat {
        high = low;
    }
    (low.y as usize..high.y as usize)
        .flat_map(move |y| (low.x as usize..high.x as usize).map(move |x| (x, y)))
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
        let extent = rig.canvas.desc.extent;
        let count = extent.width as usize * extent.height as usize;
        Self { pixels: vec![rig.canvas.desc.background; count], unsure: vec![0.0; count] }
            .with_sprites(rig, camera, particles, scene)
    }

    /// The same over this picture.
    pub fn with_sprites(
        self,
        rig: &Rig,
        camera: &Camera,
        particles: &[Particle],
        scene: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let canvas = rig.canvas.desc;
        let (width, height) = (canvas.extent.width as usize, canvas.extent.height as usize);
        let lens = Lens::new(camera, DVec2::new(width as f64, height as f64));
        let mut pixels = Vec::from_iter(self.pixels.iter().map(|&pixel| Vec4::from(pixel).as_dvec4()));
        let mut unsure = self.unsure;

        let mut sprites: Vec<_> = particles
            .iter()
            .map(|particle| (lens.distance(vector(particle.position)), emitter_of(rig, particle), particle))
            .collect();
        sprites.sort_by(|a, b| {
            (b.0 - f64::from(b.1.sort_offset)).total_cmp(&(a.0 - f64::from(a.1.sort_offset)))
        });
        sprites.sort_by_key(|(_, emitter, _)| emitter.blend != Blend::Multiply);
        for (distance, emitter, particle) in sprites {
            let quad = Quad::new(emitter, particle, &lens);
            let paint = Paint { emitter, particle, lights: &rig.file.lights, quad: &quad, distance };
            let is_volume = matches!(emitter.sprite, Sprite::Volume(_));
            let edges = Edges {
                is_disc: emitter.sprite == Sprite::Disc,
                adds: emitter.blend == Blend::Add && !is_volume,
                is_multisampled: canvas.samples != vk::SampleCountFlags::TYPE_1,
            };
            let upright = edges.upright_size(&quad, &lens);
            let center = lens.pixel(quad.center);
            for (x, y) in pixels_near(&quad, &lens) {
                let pixel = DVec2::new(x as f64, y as f64) + 0.5;
                let at = quad.hit(&lens, pixel);
                let cover = upright.map_or_else(
                    || edges.turned(&quad, &lens, at),
                    |size| edges.upright(size, pixel - center),
                );
                if cover.share * cover.body == 0.0 && !cover.is_unsure || !lens.is_in_range(quad.point(at)) {
                    continue;
                }
                let depth = scene(x, y) - lens.distance(quad.point(at));
                let at = cover.moved_to.map_or(at, |moved| moved.copysign(at));
                let color = paint.color(at.clamp(-DVec2::ONE, DVec2::ONE), cover.body, depth);
                if cover.is_unsure || depth.abs() < 2e-3 && !is_volume {
                    unsure[y * width + x] += (color.max_element() / cover.body.max(0.3)
                        * if edges.adds { MOST_SNAPPED_GAIN } else { 1.0 })
                        as f32;
                }
                if depth >= 0.0 || is_volume {
                    let (pixel, color) = (&mut pixels[y * width + x], color * cover.share);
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

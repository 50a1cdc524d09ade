//! The colour at a point of a sprite.

use glam::{DVec2, DVec3, DVec4, UVec2, Vec4};
use spindrift::Particle;
use spindrift::assets::{Bitmap, Grid};
use spindrift::effect::{Emitter, Filter, Frame, Lighting, Lights, Picture, PointLight, Sheet, Sprite};

use super::quad::Quad;
use super::{curve, fixed};
use crate::support::vector;

/// Between the four nearest of `size` texels, with no mip levels. `uv` runs from 0 to 1.
fn bilinear(size: UVec2, uv: DVec2, texel: impl Fn(UVec2) -> DVec4) -> DVec4 {
    let place = (uv * size.as_dvec2() - 0.5).max(DVec2::ZERO);
    let texel = |x: u32, y: u32| texel((place.as_uvec2() + UVec2::new(x, y)).min(size - 1));
    let row = |y: u32| texel(0, y).lerp(texel(1, y), place.x.fract());
    row(0).lerp(row(1), place.y.fract())
}

fn premultiplied(texel: DVec4) -> DVec4 {
    let linear =
        |value: f64| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
    (texel.truncate().map(linear) * texel.w).extend(texel.w)
}

/// The opacity of so much of a volume's depth, from its front.
fn march(density: &Grid<f32>, at: DVec2, share: f64) -> f64 {
    let [width, height, depth] = density.size();
    let opacity = |texel: UVec2| {
        let sample = |step: u32| {
            let z = (1.0 - (f64::from(step) + 0.5) / 128.0 * share) * f64::from(depth);
            f64::from(
                density.cells()
                    [((z as u32).min(depth - 1) * height * width + texel.y * width + texel.x) as usize],
            )
        };
        DVec4::splat(1.0 - (-(0..128).map(sample).sum::<f64>() * share / 128.0).exp())
    };
    bilinear(UVec2::new(width, height), (at + 1.0) / 2.0, opacity).x
}

pub struct Paint<'a> {
    pub emitter: &'a Emitter,
    pub particle: &'a Particle,
    pub lights: &'a Lights,
    pub quad: &'a Quad,
    /// The particle's, along the view axis.
    pub distance: f64,
}

impl Paint<'_> {
    fn lived(&self) -> f64 {
        f64::from(self.particle.age) / f64::from(self.particle.life)
    }

    fn picture(&self, sheet: &Sheet, bitmap: &Bitmap, at: DVec2, decode: fn(DVec4) -> DVec4) -> DVec4 {
        let age = f64::from(self.particle.age);
        let count = sheet.count.unwrap_or(sheet.columns * sheet.rows - sheet.first);
        let lag = if sheet.crossfade { 0.5 } else { 0.0 };
        let frame = match (sheet.fps, sheet.frame) {
            (Some(fps), _) => (age * f64::from(fps) - lag).max(0.0),
            (_, Frame::Cell(cell)) => cell.into(),
            _ => (self.lived() * f64::from(count) - lag).clamp(0.0, f64::from(count - 1)),
        };
        let scrolled = (at + 1.0) / 2.0 - glam::Vec2::from(sheet.scroll).as_dvec2() * age;
        let wrapped = if sheet.scroll == [0.0; 2] { scrolled } else { scrolled.fract_gl() };
        let size = UVec2::from(bitmap.size()) / UVec2::new(sheet.columns, sheet.rows);
        let mut uv = DVec2::new(wrapped.x, 1.0 - wrapped.y);
        if sheet.filter == Filter::Nearest {
            uv = ((uv * size.as_dvec2()).floor() + 0.5) / size.as_dvec2();
        }
        let cell = |index: u32| {
            let cell = sheet.first + index % count;
            bilinear(size, uv, |texel| {
                let texel = UVec2::new(cell % sheet.columns, cell / sheet.columns) * size + texel;
                let pixel = bitmap.pixels()[(texel.y * bitmap.size()[0] + texel.x) as usize];
                decode(DVec4::from(pixel.map(f64::from)) / 65535.0)
            })
        };
        cell(frame as u32).lerp(cell(frame as u32 + 1), if sheet.crossfade { frame.fract() } else { 0.0 })
    }

    fn sheet(&self, sheet: &Sheet, at: DVec2) -> DVec4 {
        match &sheet.picture {
            Picture::Bitmap(bitmap) => self.picture(sheet, bitmap, at, premultiplied),
            _ => DVec4::ONE,
        }
    }

    fn light(&self, at: DVec2) -> DVec3 {
        let to_world = |normal: DVec3| Some((self.quad.normals * normal).normalize());
        let normal = match (self.emitter.lighting, &self.emitter.sprite) {
            (Lighting::None, _) => return DVec3::ONE,
            (Lighting::Tint, _) => None,
            (Lighting::Velocity, _) => Some(vector(self.particle.velocity).normalize()),
            (Lighting::NormalMap, Sprite::Sheet(sheet)) => to_world(
                self.picture(sheet, sheet.normal_map.as_ref().unwrap(), at, |t| t * 2.0 - 1.0).truncate(),
            ),
            _ => to_world(at.extend((1.0 - at.length_squared()).max(0.0).sqrt())),
        };
        let facing = |toward: DVec3| normal.map_or(1.0, |normal| normal.dot(toward.normalize()).max(0.0));
        let is_lit_as_a_whole = matches!(self.emitter.lighting, Lighting::Tint | Lighting::Velocity)
            && fixed(self.emitter.size) <= 0.5;
        let point = |light: &PointLight| {
            let offset =
                vector(light.position) - self.quad.point(if is_lit_as_a_whole { DVec2::ZERO } else { at });
            vector(light.color) * facing(offset) / (1.0 + offset.length_squared())
        };
        let lights = self.lights;
        vector(lights.ambient)
            + vector(lights.sun_color) * facing(vector(lights.sun_direction))
            + lights.points.iter().map(point).sum::<DVec3>()
    }

    /// `at` runs from -1 to 1 along its own axes. `body` is a disc's opacity there, and `depth` how far the scene is behind it.
    fn texel(&self, at: DVec2, body: f64, depth: f64) -> DVec4 {
        let emitter = self.emitter;
        let mut texel = match &emitter.sprite {
            Sprite::Sheet(sheet) => self.sheet(sheet, at),
            Sprite::Volume(volume) => DVec4::splat(march(
                &volume.density,
                at,
                (0.5 + 0.5 * depth / self.quad.x.length()).clamp(0.0, 1.0),
            )),
            _ => DVec4::splat(body),
        };
        texel *= emitter.mask.as_ref().map_or(DVec4::ONE, |mask| self.sheet(mask, at));
        let erosion = curve(&emitter.erosion, self.lived(), Vec4::splat).x;
        if erosion > 0.0 {
            texel *= ((texel.w - erosion) / erosion.min(0.1)).clamp(0.0, 1.0);
        }
        let Some(ramp) = emitter.ramp.as_ref().filter(|_| texel.w > 0.0) else { return texel };
        let color =
            curve(ramp, texel.truncate().dot(DVec3::new(0.2126, 0.7152, 0.0722)) / texel.w, Vec4::from);
        color.with_w(1.0) * color.w * texel.w
    }

    /// Premultiplied. The arguments are those of [`Self::texel`].
    pub fn color(&self, at: DVec2, body: f64, depth: f64) -> DVec4 {
        let emitter = self.emitter;
        let base = curve(&emitter.color, self.lived(), Vec4::from);
        let emissive = curve(&emitter.emissive, self.lived(), |rgb| glam::Vec3::from(rgb).extend(0.0));
        let mut alpha = base.w * curve(&emitter.opacity, self.lived(), Vec4::splat).x;
        if let Some([start, end]) = emitter.near_fade {
            alpha *= ((self.distance - f64::from(start)) / f64::from(end - start)).clamp(0.0, 1.0);
        }
        if emitter.soft > 0.0 {
            alpha *= (depth / f64::from(emitter.soft)).clamp(0.0, 1.0);
        }
        ((base.truncate() * self.light(at)).extend(1.0) + emissive.with_w(0.0))
            * self.texel(at, body, depth)
            * alpha
    }
}

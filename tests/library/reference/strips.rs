//! A strip as a smooth curve, with no segments or joints. A ray meets it where it passes the curve most closely.

use glam::{DVec2, DVec3, DVec4, Vec4};
use spindrift_host::Rig;

use super::Reference;
use super::quad::Lens;

/// Points of the curve that each ray is held against.
const SAMPLES: u32 = 600;

/// A point of a strip.
pub struct Section {
    pub position: DVec3,
    pub width: f64,
}

/// Where a pixel falls on one: from -1 to 1 across it, and from 0 to 1 from head to tail.
pub struct Hit {
    pub across: f64,
    pub along: f64,
}

impl Reference {
    /// Blends a strip that faces the eye over the picture. `paint` gives a premultiplied colour.
    pub fn with_strip(
        mut self,
        rig: &Rig,
        curve: impl Fn(f64) -> Section,
        paint: impl Fn(&Hit) -> DVec4,
    ) -> Self {
        let extent = rig.canvas.desc.extent;
        let lens = Lens::new(&rig.camera(), DVec2::new(extent.width.into(), extent.height.into()));
        let sections: Vec<_> =
            (0..=SAMPLES).map(|sample| curve(f64::from(sample) / f64::from(SAMPLES))).collect();
        let on_screen: Vec<_> = sections.iter().map(|section| lens.pixel(section.position)).collect();
        for (index, pixel) in self.pixels.iter_mut().enumerate() {
            let center =
                DVec2::new((index as u32 % extent.width).into(), (index as u32 / extent.width).into()) + 0.5;
            let gap = |sample: &usize| on_screen[*sample].distance_squared(center);
            let nearest = (0..on_screen.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap();
            let Section { position, width } = sections[nearest];
            let ahead = sections[nearest.max(1) - 1].position - sections[nearest.max(1)].position;
            let right = ahead.cross(lens.to_eye(position)).normalize();
            let [from, to] = lens.ray(center);
            let normal = ahead.cross(right);
            let offset =
                from + (to - from) * (position - from).dot(normal) / (to - from).dot(normal) - position;
            let pixel_size = 1.5 / lens.pixels_along(right, position).length();
            let across = offset.dot(right) / (0.5 * width);
            let hit = Hit { across: across.clamp(-1.0, 1.0), along: nearest as f64 / f64::from(SAMPLES) };
            let color = paint(&hit);
            let to_edge = (offset.dot(right).abs() - 0.5 * width).abs();
            let is_at_an_end =
                [0, SAMPLES as usize].iter().any(|&end| (on_screen[end] - on_screen[nearest]).length() < 2.0);
            if offset.length() < 0.5 * width + 2.0 * pixel_size && (to_edge < pixel_size || is_at_an_end) {
                self.unsure[index] +=
                    paint(&Hit { across: 0.0, ..hit }).max_element().max(color.max_element()) as f32;
            }
            if across.abs() < 1.0 && !is_at_an_end {
                *pixel = (Vec4::from(*pixel).as_dvec4() * (1.0 - color.w) + color).as_vec4().into();
            }
        }
        self
    }
}

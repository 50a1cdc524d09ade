//! How much of a pixel a sprite covers, by the manual's rules for small sprites.

use std::f64::consts::PI;

use glam::{DMat2, DVec2};

use super::quad::{Lens, Quad};

/// In pixels. Nearer than this to a hard edge, either side is right.
const HARD_EDGE: f64 = 0.13;
/// How far the filter of a turned sprite reaches, and how far squaring off a thin one may move its ends.
const SOFT_EDGE: f64 = 0.75;
const THIN_EDGE: f64 = 2.5;

pub struct Edges {
    pub is_disc: bool,
    pub adds: bool,
    pub is_multisampled: bool,
}

pub struct Cover {
    pub share: f64,
    /// A disc's opacity, or else 1.
    pub body: f64,
    /// Where the pixel is on the shape that is drawn, if that is not the sprite's own: its distance from the middle, from 0 to 1.
    pub moved_to: Option<DVec2>,
    /// Whether any share would be right.
    pub is_unsure: bool,
}

/// How a point of a quad moves its pixel.
fn steps_at(quad: &Quad, lens: &Lens, at: DVec2) -> DMat2 {
    let [x, y] = [quad.x, quad.y].map(|side| lens.pixels_along(side, quad.point(at)));
    DMat2::from_cols(x, y)
}

/// The pixels between its opposite edges.
fn thickness(steps: DMat2) -> DVec2 {
    2.0 * steps.determinant().abs() / DVec2::new(steps.y_axis.length(), steps.x_axis.length())
}

impl Edges {
    /// In pixels, if its sides run along them. A disc, or a small square, is the same at any angle.
    pub fn upright_size(&self, quad: &Quad, lens: &Lens) -> Option<DVec2> {
        let steps = steps_at(quad, lens, DVec2::ZERO);
        let size = thickness(steps);
        let ignores_angle = (size.x - size.y).abs() < 1e-4 && (self.is_disc || size.x < 2.99);
        (quad.is_flat && (ignores_angle || steps.x_axis.y.abs() + steps.y_axis.x.abs() < 1e-4))
            .then_some(size)
    }

    pub fn turned(&self, quad: &Quad, lens: &Lens, at: DVec2) -> Cover {
        let here = steps_at(quad, lens, at.clamp(-DVec2::ONE, DVec2::ONE));
        let is_in_front = lens.is_in_range(quad.center);
        let thinnest =
            thickness(if is_in_front { steps_at(quad, lens, DVec2::ZERO) } else { here }).min_element();
        let outside = ((at.abs() - 1.0) * thickness(here) / 2.0).max_element();
        let share = f64::from(outside <= 0.0);
        let disc = (1.0 - at.length_squared()).max(0.0);
        match self.is_disc {
            true if thinnest > 5.2 => Cover { moved_to: None, share, body: disc, is_unsure: false },
            true => Cover { moved_to: None, share, body: PI / 8.0, is_unsure: outside < THIN_EDGE },
            false if thinnest < 3.2 => {
                Cover { moved_to: None, share, body: 1.0, is_unsure: outside < THIN_EDGE }
            }
            false => {
                let band = if thinnest > 33.0 && !self.is_multisampled { HARD_EDGE } else { SOFT_EDGE };
                Cover { moved_to: None, share, body: 1.0, is_unsure: outside.abs() < band }
            }
        }
    }

    /// `offset` is the pixel's from its centre.
    pub fn upright(&self, size: DVec2, offset: DVec2) -> Cover {
        let at = 2.0 * offset / size;
        let is_near = |value: f64, threshold: f64| (value - threshold).abs() < 2e-3;
        if self.is_disc && size.min_element() >= 5.0 {
            return Cover {
                moved_to: None,
                share: 1.0,
                body: (1.0 - at.length_squared()).max(0.0),
                is_unsure: false,
            };
        }
        let mut cover = Cover {
            moved_to: None,
            share: 1.0,
            body: 1.0,
            is_unsure: self.is_disc && size.max_element() >= 4.998,
        };
        let mut moved_to = DVec2::ZERO;
        for axis in 0..2 {
            let width = size[axis] * if self.is_disc { (PI / 8.0).sqrt() } else { 1.0 };
            let offset = offset[axis].abs();
            let is_snapped = self.adds && width < 2.5;
            let drawn = if is_snapped { width.round().max(1.0) } else { width };
            moved_to[axis] = if is_snapped { 1.0 - 1.0 / drawn } else { 2.0 * offset / drawn };
            if is_snapped || drawn >= 32.0 && !self.is_multisampled {
                cover.share *= f64::from(offset < drawn / 2.0) * width / drawn;
                cover.is_unsure |= (offset - drawn / 2.0).abs() < if is_snapped { 0.01 } else { HARD_EDGE };
            } else {
                cover.share *= ((offset + 0.5).min(width / 2.0) - (offset - 0.5).max(-width / 2.0)).max(0.0);
            }
            cover.is_unsure |= [1.5, 2.5, 32.0].iter().any(|&threshold| is_near(width, threshold));
        }
        cover.is_unsure &= (offset.abs() - size / 2.0).max_element() < 1.0;
        Cover { moved_to: (self.is_disc || size.min_element() < 2.5).then_some(moved_to), ..cover }
    }
}

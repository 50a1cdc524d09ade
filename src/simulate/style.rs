//! An emitter's births as the shaders take them.

use glam::Vec3;

use super::records::{Emitter, Style};
use crate::effect::{self, Launch, Shape};
use crate::gpu::constants::*;

/// `places` is where the cells of its mesh or its points are.
pub(super) fn describe(emitter: &effect::Emitter, places: [u32; 2], has_lineage: bool) -> Emitter {
    let (shape, extent) = match emitter.shape {
        Shape::Sphere(radius) => (SHAPE_SPHERE, [radius; 3]),
        Shape::SphereSurface(radius) => (SHAPE_SHELL, [radius; 3]),
        Shape::Box(size) => (SHAPE_BOX, size),
        Shape::Disc(radius) => (SHAPE_DISC, [radius; 3]),
        Shape::Line(to) => (SHAPE_LINE, line_to(to, emitter)),
        _ => (SHAPE_POINT, [0.0; 3]),
    };
    let up = Vec3::from(emitter.direction).normalize_or(Vec3::Y);
    Emitter {
        extent,
        shape,
        direction: up.into(),
        cone_height: 2.0 * (emitter.spread.to_radians() / 4.0).sin().powi(2),
        speed: emitter.speed.min_and_span(),
        has_style: emitter.has_style().into(),
        lineage: match has_lineage {
            true if emitter.ribbon => LINEAGE_OF_RIBBON,
            true => LINEAGE_PLAIN,
            false => LINEAGE_NONE,
        },
        style: style(emitter, up, places),
    }
}

fn line_to(to: [f32; 3], emitter: &effect::Emitter) -> [f32; 3] {
    (Vec3::from(to) - Vec3::from(emitter.position)).into()
}

fn style(emitter: &effect::Emitter, up: Vec3, places: [u32; 2]) -> Style {
    let hollow = |surface: bool| f32::from(u8::from(surface));
    let (figure, measures) = match emitter.shape {
        Shape::Point => (FIGURE_BALL, [0.0, 2.0, 0.0]),
        Shape::Sphere(radius) => (FIGURE_BALL, [radius, 2.0, 0.0]),
        Shape::SphereSurface(radius) => (FIGURE_BALL, [radius, 2.0, 1.0]),
        Shape::Hemisphere { radius, surface } => (FIGURE_BALL, [radius, 1.0, hollow(surface)]),
        Shape::Disc(radius) => (FIGURE_TUBE, [radius, 0.0, 0.0]),
        Shape::Ring { radius, inner_radius } => {
            (FIGURE_TUBE, [radius, 0.0, inner_radius.map_or(1.0, |inner| inner / radius.max(1e-20))])
        }
        Shape::Cylinder { radius, height, surface } => (FIGURE_TUBE, [radius, height, hollow(surface)]),
        Shape::Torus { radius, thickness } => (FIGURE_TORUS, [radius, thickness / 2.0, 0.0]),
        Shape::Box(size) => (FIGURE_BOX, size),
        Shape::Line(to) => (FIGURE_LINE, line_to(to, emitter)),
        Shape::Mesh => (FIGURE_MESH, [0.0; 3]),
        Shape::Points => (FIGURE_POINTS, [0.0; 3]),
    };
    let shaping = &emitter.shaping;
    let is_closed = figure <= FIGURE_TORUS && shaping.arc == 360.0;
    let [least, most] =
        emitter.random_velocity.map_or([Vec3::ZERO; 2], |range| [range.min.into(), range.max.into()]);
    let (tilt_sine, tilt_cosine) = emitter.tilt.to_radians().sin_cos();
    Style {
        measures,
        figure,
        across: across(up).into(),
        arc: shaping.arc / 360.0,
        scale: shaping.scale,
        flags: (u32::from(shaping.even) * STYLE_EVEN)
            | (u32::from(is_closed) * STYLE_CLOSED)
            | (u32::from(emitter.at_least_one_frame) * STYLE_BRIEF),
        least_velocity: least.into(),
        launch: match emitter.launch {
            Launch::Direction => LAUNCH_DIRECTION,
            Launch::Outward => LAUNCH_OUTWARD,
            Launch::Tangent => LAUNCH_TANGENT,
        },
        velocity_span: (most - least).into(),
        flattening: emitter.flatten,
        places,
        tilt: [tilt_cosine, tilt_sine],
        spread: emitter.spread / 360.0,
        follow: emitter.follow,
        _end: [0; 2],
    }
}

/// The emitter's X, as far as it lies across `up`. If that is X itself, it is where a turn about Z would take X.
fn across(up: Vec3) -> Vec3 {
    let flat = Vec3::X.reject_from_normalized(up);
    if flat.length_squared() > 1e-8 { flat.normalize() } else { up.cross(Vec3::Z).normalize() }
}

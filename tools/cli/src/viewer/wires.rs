//! The outlines of an effect's shapes, forces, colliders and lights, as lines in its instance's space.

use std::f32::consts::{PI, TAU};

use glam::{Affine3A, EulerRot, Mat3, Quat, Vec3};
use spindrift::Effect;
use spindrift::effect::{Collider, Emitter, Force, Launch, PointLight, Shape, Solid};

use super::part::Part;

/// Points to join with straight lines.
pub type Wire = Vec<Vec3>;

const SEGMENTS: usize = 48;
/// In metres: the size of what has none of its own, and of what is shown of a plane.
const MARK: f32 = 0.1;
const ARROW: f32 = 0.6;
const PLANE: f32 = 2.0;

/// `clock` is the effect's, which moves emitters and colliders.
pub fn of(effect: &Effect, clock: f32) -> Vec<(Part, Vec<Wire>)> {
    fn each<T>(key: &'static str, entries: &[T], wires: impl Fn(&T) -> Vec<Wire>) -> Vec<(Part, Vec<Wire>)> {
        entries.iter().enumerate().map(|(index, entry)| (Part::entry(key, index), wires(entry))).collect()
    }
    [
        each("emitter", &effect.emitters, |emitter| of_emitter(emitter, clock)),
        each("force", &effect.forces, of_force),
        each("collider", &effect.colliders, |collider| of_collider(collider, clock)),
        each("light", &effect.lights, of_light),
    ]
    .concat()
}

fn of_emitter(emitter: &Emitter, clock: f32) -> Vec<Wire> {
    // A child's shape stands on each of its parents, wherever they are.
    if emitter.from.is_some() {
        return Vec::new();
    }
    let up = Vec3::from(emitter.direction).normalize_or(Vec3::Y);
    let across = Vec3::X.reject_from_normalized(up).try_normalize().unwrap_or(up.cross(Vec3::Z));
    let about_up = Affine3A::from_mat3(Mat3::from_cols(across, up, across.cross(up)));
    let arc = emitter.shaping.arc.to_radians();
    let round = |wires| moved(wires, about_up);
    let shape = match emitter.shape {
        Shape::Sphere(radius) | Shape::SphereSurface(radius) => round(ball(radius, arc, -PI / 2.0)),
        Shape::Hemisphere { radius, .. } => round(ball(radius, arc, 0.0)),
        Shape::Disc(radius) => round(vec![circle(radius, 0.0, arc)]),
        Shape::Ring { radius, inner_radius } => {
            round(vec![circle(radius, 0.0, arc), circle(inner_radius.unwrap_or(radius), 0.0, arc)])
        }
        Shape::Cylinder { radius, height, .. } => {
            round(turned_about_y(&[[radius, -height / 2.0], [radius, height / 2.0]], arc))
        }
        Shape::Torus { radius, thickness } => {
            let tube = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0], [1.0, 0.0]];
            round(turned_about_y(
                &tube.map(|[out, y]| [radius + out * thickness / 2.0, y * thickness / 2.0]),
                arc,
            ))
        }
        Shape::Box(size) => cuboid(size.into()),
        Shape::Line(to) => vec![vec![Vec3::ZERO, Vec3::from(to) - Vec3::from(emitter.position)]],
        Shape::Points => emitter.shaping.points.iter().flat_map(|&point| cross(point.into())).collect(),
        _ => cross(Vec3::ZERO),
    };
    let mut wires = moved(shape, Affine3A::from_scale(emitter.shaping.scale.into()));
    wires.extend(arrow(up));
    if emitter.launch == Launch::Direction && (1.0..359.0).contains(&emitter.spread) {
        let (out, y) = (emitter.spread.to_radians() / 2.0).sin_cos();
        wires.extend(round(turned_about_y(&[[0.0; 2], [ARROW * out, ARROW * y]], TAU)));
    }
    moved(
        wires,
        pose(emitter.position.into(), emitter.rotation, [emitter.velocity, emitter.angular_velocity], clock),
    )
}

fn of_force(force: &Force) -> Vec<Wire> {
    let swirl = |position: [f32; 3], axis: [f32; 3], radius: f32| {
        let mut wires = arrow(Vec3::Y);
        wires.push(circle(radius, 0.0, TAU));
        moved(wires, Affine3A::from_rotation_translation(y_toward(axis), position.into()))
    };
    match force {
        Force::Qualified(qualified) => of_force(&qualified.force),
        Force::Gravity(vector) | Force::Wind { velocity: vector, .. } => {
            Vec3::from(*vector).try_normalize().map_or(Vec::new(), arrow)
        }
        Force::Attractor(attractor) => globe(attractor.position, attractor.radius.unwrap_or(MARK)),
        Force::Vortex(vortex) => swirl(vortex.position, vortex.axis, vortex.radius.unwrap_or(ARROW)),
        Force::Orbit(orbit) => swirl(orbit.position, orbit.axis, ARROW),
        Force::Field(field) => {
            let [min, max] = [field.min, field.max].map(Vec3::from);
            moved(
                cuboid(max - min),
                Affine3A::from_rotation_translation(euler(field.rotation), min.midpoint(max)),
            )
        }
        _ => Vec::new(),
    }
}

fn of_collider(collider: &Collider, clock: f32) -> Vec<Wire> {
    let (center, wires) = match collider.solid {
        Solid::Plane { point, normal } => {
            let mut wires = arrow(Vec3::Y);
            for offset in [-1.0, -0.5, 0.0, 0.5, 1.0].map(|share| share * PLANE) {
                wires.push(vec![Vec3::new(offset, 0.0, -PLANE), Vec3::new(offset, 0.0, PLANE)]);
                wires.push(vec![Vec3::new(-PLANE, 0.0, offset), Vec3::new(PLANE, 0.0, offset)]);
            }
            (point.into(), moved(wires, Affine3A::from_quat(y_toward(normal))))
        }
        Solid::Sphere { center, radius } => (center.into(), globe([0.0; 3], radius)),
        Solid::Box { center, size } => (center.into(), cuboid(size.into())),
        Solid::Heightfield { min, max, .. } | Solid::Sdf { min, max, .. } => {
            (Vec3::from(min).midpoint(max.into()), cuboid(Vec3::from(max) - Vec3::from(min)))
        }
        _ => return Vec::new(),
    };
    moved(wires, pose(center, collider.rotation, [collider.velocity, collider.angular_velocity], clock))
}

fn of_light(light: &PointLight) -> Vec<Wire> {
    [cross(light.position.into()), globe(light.position, light.range.unwrap_or(MARK))].concat()
}

/// `motion` is a velocity, and an axis times degrees a second.
fn pose(position: Vec3, rotation: [f32; 3], motion: [[f32; 3]; 2], clock: f32) -> Affine3A {
    let [travel, turn] = motion.map(|rate| Vec3::from(rate) * clock);
    let turn = Quat::from_scaled_axis(turn.map(f32::to_radians));
    Affine3A::from_rotation_translation(turn * euler(rotation), position + travel)
}

fn euler(degrees: [f32; 3]) -> Quat {
    let [x, y, z] = degrees.map(f32::to_radians);
    Quat::from_euler(EulerRot::ZYX, z, y, x)
}

fn y_toward(direction: [f32; 3]) -> Quat {
    Quat::from_rotation_arc(Vec3::Y, Vec3::from(direction).normalize_or(Vec3::Y))
}

fn moved(mut wires: Vec<Wire>, transform: Affine3A) -> Vec<Wire> {
    for point in wires.iter_mut().flatten() {
        *point = transform.transform_point3(*point);
    }
    wires
}

/// Counterclockwise about Y, from X.
fn around(radius: f32, y: f32, angle: f32) -> Vec3 {
    Vec3::new(radius * angle.cos(), y, -radius * angle.sin())
}

fn circle(radius: f32, y: f32, arc: f32) -> Wire {
    (0..=SEGMENTS).map(|step| around(radius, y, arc * step as f32 / SEGMENTS as f32)).collect()
}

/// A profile of radii and heights, at each quarter of the arc.
fn meridians(profile: &[[f32; 2]], arc: f32) -> Vec<Wire> {
    let meridian = |quarter: u8| {
        profile.iter().map(|&[radius, y]| around(radius, y, arc * f32::from(quarter) / 4.0)).collect()
    };
    (0..=4).map(meridian).collect()
}

/// Those, and a circle through each point of the profile.
fn turned_about_y(profile: &[[f32; 2]], arc: f32) -> Vec<Wire> {
    let mut wires = meridians(profile, arc);
    wires.extend(profile.iter().map(|&[radius, y]| circle(radius, y, arc)));
    wires
}

/// From a latitude up to the pole.
fn ball(radius: f32, arc: f32, lowest: f32) -> Vec<Wire> {
    let latitudes = (0..=SEGMENTS).map(|step| lowest + (PI / 2.0 - lowest) * step as f32 / SEGMENTS as f32);
    let profile: Vec<_> =
        latitudes.map(|latitude| [radius * latitude.cos(), radius * latitude.sin()]).collect();
    let mut wires = meridians(&profile, arc);
    wires.push(circle(radius, 0.0, arc));
    wires
}

fn globe(center: [f32; 3], radius: f32) -> Vec<Wire> {
    moved(ball(radius, TAU, -PI / 2.0), Affine3A::from_translation(center.into()))
}

fn cuboid(size: Vec3) -> Vec<Wire> {
    let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5]];
    let corner = |[x, z]: [f32; 2], y: f32| Vec3::new(x, y, z) * size;
    let levels = [-0.5, 0.5].map(|y| corners.map(|at| corner(at, y)).to_vec());
    corners[..4].iter().map(|&at| vec![corner(at, -0.5), corner(at, 0.5)]).chain(levels).collect()
}

fn cross(center: Vec3) -> Vec<Wire> {
    Vec3::AXES.map(|axis| vec![center - MARK * axis, center + MARK * axis]).to_vec()
}

fn arrow(direction: Vec3) -> Vec<Wire> {
    let tip = ARROW * direction;
    let (side, front) = direction.any_orthonormal_pair();
    let barbs =
        |side: Vec3| vec![tip - MARK * (direction - side / 2.0), tip, tip - MARK * (direction + side / 2.0)];
    vec![vec![Vec3::ZERO, tip], barbs(side), barbs(front)]
}

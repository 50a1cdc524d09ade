//! A particle as a quad in the world, and the camera that casts rays at it.

use glam::{DMat3, DMat4, DVec2, DVec3, Mat4, Vec4};
use spindrift::effect::{Aspect, Emitter, Facing, Picture, Sprite};
use spindrift::{Camera, Particle};

use super::{curve, fixed};
use crate::support::vector;

pub struct Lens {
    view: DMat4,
    to_clip: DMat4,
    to_world: DMat4,
    pub size: DVec2,
}

impl Lens {
    pub fn new(camera: &Camera, size: DVec2) -> Self {
        let matrix = |columns: &[[f32; 4]; 4]| Mat4::from_cols_array_2d(columns).as_dmat4();
        let (view, projection) = (matrix(&camera.view), matrix(&camera.projection));
        Self { view, to_clip: projection * view, to_world: (projection * view).inverse(), size }
    }

    /// The camera's right, up and back.
    pub fn axes(&self) -> DMat3 {
        DMat3::from_mat4(self.view).transpose()
    }

    pub fn distance(&self, point: DVec3) -> f64 {
        -self.view.transform_point3(point).z
    }

    pub fn has_perspective(&self) -> bool {
        self.to_clip.row(3).truncate() != DVec3::ZERO
    }

    /// Whether it is between the near and the far plane.
    pub fn is_in_range(&self, point: DVec3) -> bool {
        let clip = self.to_clip * point.extend(1.0);
        (0.0..=clip.w).contains(&clip.z)
    }

    pub fn pixel(&self, point: DVec3) -> DVec2 {
        (self.to_clip.project_point3(point).truncate() + 1.0) / 2.0 * self.size
    }

    /// The pixels that a metre along a vector makes, at a point.
    pub fn pixels_along(&self, vector: DVec3, at: DVec3) -> DVec2 {
        (self.pixel(at + vector * 1e-7) - self.pixel(at)) * 1e7
    }

    /// Two points of the ray through a pixel.
    pub fn ray(&self, pixel: DVec2) -> [DVec3; 2] {
        [0.25, 0.75].map(|depth| self.to_world.project_point3((pixel / self.size * 2.0 - 1.0).extend(depth)))
    }

    pub fn to_eye(&self, point: DVec3) -> DVec3 {
        let eye = self.view.inverse().w_axis.truncate();
        if self.has_perspective() { (eye - point).normalize() } else { self.axes().z_axis }
    }
}

pub struct Quad {
    pub center: DVec3,
    /// Half of each side.
    pub x: DVec3,
    pub y: DVec3,
    /// Whether it is all at one depth.
    pub is_flat: bool,
    /// What the X, Y and Z of its normals stand for.
    pub normals: DMat3,
}

fn number(keys: &[spindrift::effect::Keyframe<f32>], at: f64) -> f64 {
    curve(keys, at, Vec4::splat).x
}

fn angle_of(emitter: &Emitter, particle: &Particle) -> f64 {
    let step = f64::from(particle.age) / 400.0;
    let spin = |index: u32| {
        let time = (f64::from(index) + 0.5) * step;
        number(&emitter.spin_over_life, time / f64::from(particle.life))
            * (-f64::from(emitter.spin_damping) * time).exp()
    };
    let spun = if emitter.spin == 0.0.into() { 0.0 } else { (0..400).map(spin).sum::<f64>() * step };
    (fixed(emitter.angle) + fixed(emitter.spin) * spun).to_radians()
}

fn size_of(emitter: &Emitter, particle: &Particle) -> DVec2 {
    let lived = f64::from(particle.age) / f64::from(particle.life);
    let width = fixed(emitter.size)
        * number(&emitter.size_over_life, lived)
        * number(&emitter.size_by_speed, vector(particle.velocity).length());
    let aspect = match (emitter.aspect, &emitter.sprite) {
        (Aspect::Ratio(ratio), _) => fixed(ratio),
        (_, Sprite::Sheet(sheet)) => {
            let Picture::Bitmap(bitmap) = &sheet.picture else { unreachable!() };
            f64::from(bitmap.size()[1] / sheet.rows) / f64::from(bitmap.size()[0] / sheet.columns)
        }
        _ => unimplemented!("the aspect of a volume"),
    };
    DVec2::new(width, width * aspect * number(&emitter.aspect_over_life, lived))
}

/// Its right and its top, before its angle.
fn plane_of(emitter: &Emitter, particle: &Particle, lens: &Lens) -> [DVec3; 2] {
    let to_eye = lens.to_eye(vector(particle.position));
    let axis = vector(emitter.axis).normalize();
    let facing = |normal: DVec3, up: DVec3| {
        let top = up.reject_from(normal).try_normalize().unwrap_or(DVec3::NEG_Z);
        [top.cross(normal), top]
    };
    match emitter.facing {
        Facing::Eye if emitter.stretch == 0.0 => facing(to_eye, lens.axes().y_axis),
        Facing::Axis => [axis.cross(to_eye).normalize(), axis],
        Facing::Fixed => facing(axis, DVec3::Y),
        Facing::Velocity => facing(vector(particle.velocity).normalize(), DVec3::Y),
        _ => [lens.axes().x_axis, lens.axes().y_axis],
    }
}

impl Quad {
    pub fn new(emitter: &Emitter, particle: &Particle, lens: &Lens) -> Self {
        assert!(emitter.tumble == 0.0.into(), "the reference cannot know a random axis");
        let position = vector(particle.position);
        let size = size_of(emitter, particle);
        let motion = vector(particle.velocity) * f64::from(emitter.stretch);
        let [right, up] = plane_of(emitter, particle, lens);
        let faces_camera =
            emitter.facing == Facing::Camera || emitter.facing == Facing::Eye && emitter.stretch > 0.0;

        // The motion within its plane: for one that faces the camera, as that sees it.
        let seen = match emitter.facing {
            _ if faces_camera => {
                let toward = lens.to_eye(position);
                motion - toward * motion.dot(lens.axes().z_axis) / toward.dot(lens.axes().z_axis)
            }
            Facing::Axis => motion.project_onto(up),
            _ => motion.reject_from(right.cross(up)),
        };
        // Behind the camera, what moves away from the middle of the screen is seen to move toward it.
        let is_behind = faces_camera && lens.has_perspective() && lens.distance(position) < 0.0;
        let (sin, cos) = angle_of(emitter, particle).sin_cos();
        let heading = seen.try_normalize().filter(|_| emitter.facing != Facing::Axis);
        let top =
            heading.map_or(up * cos - right * sin, |heading| if is_behind { -heading } else { heading });
        let side = top.cross(right.cross(up));
        let mut y = top * (size.y + seen.length());
        let mut flattened = y;
        if faces_camera && motion != DVec3::ZERO {
            // The picture's own length lies along the motion as far as that is the longer, and the rest faces the camera.
            let along = size.y / (size.y + motion.length());
            y = motion * (1.0 + along) + top * (size.y - along * seen.length()).max(0.0);
            flattened = top * (seen.length() + size.y.max(along * seen.length()));
        }

        assert!(
            emitter.flip.iter().all(|chance| chance.fract() == 0.0),
            "the reference cannot know a random flip"
        );
        let mirror = emitter.flip.map(|chance| 1.0 - 2.0 * f64::from(chance));
        let [x, y] = [side * size.x * mirror[0] / 2.0, y * mirror[1] / 2.0];
        let center = position - x * f64::from(emitter.pivot[0]) - y * f64::from(emitter.pivot[1]);
        let is_flat = faces_camera && {
            let density = lens.pixels_along(lens.axes().y_axis, center).length();
            let depth = y.dot(lens.axes().z_axis).abs();
            let shift = flattened.length() / 2.0 * density * depth / lens.distance(center).max(0.0);
            depth < 1e-6 || depth * density <= 8.0 && (!lens.has_perspective() || shift <= 0.25)
        };
        let y = if is_flat { flattened * mirror[1] / 2.0 } else { y };
        let (side, top, front) = (side * mirror[0], top * mirror[1], right.cross(up));
        let normals = match faces_camera {
            true => {
                DMat3::from_quat(glam::DQuat::from_rotation_arc(front, lens.to_eye(center)))
                    * DMat3::from_cols(side, top, front)
            }
            false => DMat3::from_cols(side, top, front * front.dot(lens.to_eye(center)).signum()),
        };
        Self { center, x, y, is_flat, normals }
    }

    /// Where a pixel's ray meets its plane, from -1 to 1 along each side.
    pub fn hit(&self, lens: &Lens, pixel: DVec2) -> DVec2 {
        let [from, to] = lens.ray(pixel);
        let (ray, offset) = (to - from, from - self.center);
        DVec2::new(offset.dot(self.y.cross(ray)), offset.dot(ray.cross(self.x)))
            / ray.dot(self.x.cross(self.y))
    }

    pub fn point(&self, at: DVec2) -> DVec3 {
        self.center + self.x * at.x + self.y * at.y
    }
}

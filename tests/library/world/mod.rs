//! Particles in a host's own world: its axes, its light and fog, its attachments and its GLSL.

mod axes;
mod drivers;
mod faults;
mod fog;
mod hooks;
mod lights;
mod outputs;
mod packs;

use glam::{DVec3, Vec4};
use spindrift::{Camera, Particle, Step};
use spindrift_host::Picture;

use crate::kin::{CUBE, FLAT_VIEW, at, emitter, studio};
use crate::support::*;
use crate::yard::Yard;

/// One particle that stays.
const ONE: &str = "bursts = [{ count = 1 }]; life = 10";
const QUADS: &str = "system.draw=quads";
const TILED: &str = "system.draw=tiled";
const SPLAT: &str = "system.draw=splat";

fn square(keys: &str) -> String {
    emitter(&format!("{ONE}; sprite = 'square'; {keys}"))
}

/// A studio with [`FLAT_VIEW`], whose effects may name `cube.obj`.
fn flat_studio(changes: &[&str]) -> Yard {
    let mut yard = studio(&[&[FLAT_VIEW], changes].concat());
    yard.put("cube.obj", CUBE.into());
    yard
}

/// The colour at a point of [`FLAT_VIEW`].
fn color_at(picture: &Picture, x: f64, y: f64) -> DVec3 {
    Vec4::from(at(picture, x, y)).truncate().as_dvec3()
}

impl Scene {
    /// Takes a step and draws it, with a camera of the test's own and nothing else of the file's preview.
    pub fn shot_with(&mut self, dt: f32, camera: &Camera) -> (Picture, Vec<Particle>) {
        let drawn = self.submit(|rig, cmd| unsafe {
            rig.system.cmd_simulate(cmd, &Step::new(dt))?;
            rig.system.cmd_prepare_meshes(cmd, rig.view, camera)?;
            rig.canvas.scene(cmd, || {});
            rig.canvas.more_scene(cmd, || rig.system.cmd_draw_meshes(cmd, rig.view))?;
            rig.system.cmd_prepare(cmd, rig.view, camera, Some(rig.canvas.scene_depth()))?;
            Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, rig.view))?)
        });
        drawn.unwrap();
        (self.picture().unwrap(), self.particles())
    }
}

fn camera_of(view: glam::Mat4, projection: glam::Mat4) -> Camera {
    Camera::new(view.to_cols_array_2d(), projection.to_cols_array_2d())
}

mod instances;
mod times;

use std::sync::Arc;

use ash::vk;
use glam::Vec3;
use spindrift::effect::{EffectFile, Fog, Solid, SortBy, SortPasses};
use spindrift::{
    CollisionDepth, Context, EffectId, InstanceId, Particle, Placement, Snapshot, Sort, Step, System, ViewId,
};

use crate::camera::camera_for_host;
use crate::{Canvas, CanvasDesc, Device, Frames, Picture, Result, Scenery, camera};
pub use times::FrameTimes;

/// How far a frame goes.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Work {
    /// Moves the particles.
    Simulate,
    /// Also culls and sorts them.
    Prepare,
    /// Also draws them.
    Draw,
}

/// One effect file playing on a canvas: the smallest whole engine.
pub struct Rig {
    /// Declared first, so that the GPU has finished before the rest is dropped.
    pub frames: Frames,
    /// The particles.
    pub system: System,
    /// The file's effect.
    pub effect: EffectId,
    /// Its instance at the origin, or the first of several.
    pub instance: InstanceId,
    /// Those that it started with.
    pub instances: Vec<InstanceId>,
    /// Where those started, and how far the preview's motion and any drag have taken them from there.
    starts: Vec<Placement>,
    moved: Placement,
    dragged: Vec3,
    /// The canvas's view.
    pub view: ViewId,
    /// What is playing. Its preview is the camera.
    pub file: EffectFile,
    /// What it is drawn on.
    pub canvas: Canvas,
    /// The preview's solids.
    pub scenery: Scenery,
    /// The library's hold on the device.
    pub context: Context,
    /// The device.
    pub device: Arc<Device>,
}

impl Rig {
    /// Frames that can be in flight.
    pub const IN_FLIGHT: u32 = 3;

    /// Plays a file on the canvas that its preview asks for.
    pub fn new(device: &Arc<Device>, file: &EffectFile, size: [u32; 2]) -> Result<Self> {
        Self::with(
            device,
            unsafe { Context::new(&device.context_desc()) }?,
            file,
            CanvasDesc::new(&file.preview, size),
        )
    }

    /// Plays a file with a context and on a canvas of the caller's choice.
    pub fn with(
        device: &Arc<Device>,
        context: Context,
        file: &EffectFile,
        canvas: CanvasDesc,
    ) -> Result<Self> {
        let mut system = System::new(&context, &file.system)?;
        // Renders and tests must repeat. What measures speed turns this off again.
        system.set_repeatable(true);
        let view = system.add_view(&canvas.target())?;
        system.set_fog(view, fog_of(file).as_ref())?;
        let effect = system.add_effect(&file.effect)?;
        let instance = system.play(effect, Placement::default())?;
        Ok(Self {
            instance,
            instances: vec![instance],
            starts: vec![Placement::default()],
            moved: Placement::default(),
            dragged: Vec3::ZERO,
            view,
            scenery: Scenery::new(device, &file.preview.solids, &canvas)?,
            canvas: Canvas::new(device, canvas)?,
            frames: Frames::new(device, Self::IN_FLIGHT)?,
            file: file.clone(),
            device: device.clone(),
            system,
            effect,
            context,
        })
    }

    /// Changes the canvas. The particles stay.
    pub fn set_canvas(&mut self, desc: CanvasDesc) -> Result<()> {
        self.system.set_target(self.view, &desc.target())?;
        self.finish()?;
        if (CanvasDesc { extent: desc.extent, ..self.canvas.desc }) != desc {
            self.scenery = Scenery::new(&self.device, &self.file.preview.solids, &desc)?;
        }
        self.canvas = Canvas::new(&self.device, desc)?;
        Ok(())
    }

    /// The preview's camera for the canvas, in the axes and the unit of the file's `[system]`.
    pub fn camera(&self) -> spindrift::Camera {
        camera_for_host(self.camera_in_metres(), &self.file.system)
    }

    /// The same camera, in metres with +Y up.
    pub fn camera_in_metres(&self) -> spindrift::Camera {
        let extent = self.canvas.desc.extent;
        camera(&self.file.preview, extent.width as f32 / extent.height as f32)
    }

    /// Records and submits one frame of the caller's making. It is submitted also if `record` fails.
    pub fn submit<T>(&mut self, record: impl FnOnce(&mut Self, vk::CommandBuffer) -> Result<T>) -> Result<T> {
        let cmd = self.frames.begin(&self.context)?;
        let result = record(self, cmd);
        self.frames.submit(vk::SubmitInfo::default())?;
        result
    }

    /// Records the usual frame.
    ///
    /// # Safety
    /// `cmd` must be what `frames.begin` returned last.
    pub unsafe fn record(&mut self, cmd: vk::CommandBuffer, dt: f32, work: Work) -> Result<()> {
        let camera = self.camera();
        let depth = self.canvas.scene_depth();
        let canvas = self.canvas.desc;
        let collides =
            self.file.effect.colliders.iter().any(|collider| matches!(collider.solid, Solid::Depth { .. }));
        let mut step = Step::new(dt);
        step.depth = collides.then(|| CollisionDepth::new(depth, canvas.extent, camera, canvas.depth_order));

        self.system.set_lights(&self.file.lights.for_host(&self.file.system))?;
        self.system.set_fog(self.view, fog_of(&self.file).as_ref())?;
        if self.has_motion() {
            self.advance_motion(dt);
            self.move_instances()?;
        }

        self.frames.mark();
        if collides || work >= Work::Prepare {
            self.draw_scenery(cmd);
        }
        self.frames.mark();
        self.system.cmd_simulate(cmd, &step)?;
        self.frames.mark();
        // Particles collide with the solids alone, so the meshes come after their step.
        if work >= Work::Prepare && self.has_meshes() {
            self.system.cmd_prepare_meshes(cmd, self.view, &camera)?;
            self.canvas.more_scene(cmd, || self.system.cmd_draw_meshes(cmd, self.view))?;
        }
        if work >= Work::Prepare {
            self.system.set_scene_brightness(self.view, self.scene_brightness())?;
            self.system.cmd_prepare(cmd, self.view, &camera, Some(depth))?;
        }
        if work >= Work::Draw {
            self.canvas.blend(cmd, || self.system.cmd_draw(cmd, self.view))?;
        }
        self.frames.mark();
        Ok(())
    }

    /// # Safety
    /// `cmd` must be recording, outside a render pass.
    unsafe fn draw_scenery(&self, cmd: vk::CommandBuffer) {
        let camera = self.camera_in_metres();
        self.canvas.scene(cmd, || self.scenery.draw(cmd, &camera, self.canvas.desc.extent, self.moved));
    }

    fn has_meshes(&self) -> bool {
        self.file.effect.emitters.iter().any(|emitter| emitter.mesh.is_some())
    }

    /// The brightest of the background and the solids. There is no telling for meshes.
    fn scene_brightness(&self) -> f32 {
        if self.has_meshes() {
            return f32::MAX;
        }
        let solids = self.file.preview.solids.iter().flat_map(|solid| solid.color);
        solids.chain(self.canvas.desc.background.into_iter().take(3)).fold(0.0, f32::max)
    }

    /// Submits the usual frame.
    pub fn frame(&mut self, dt: f32, work: Work) -> Result<()> {
        self.submit(|rig, cmd| unsafe { rig.record(cmd, dt, work) })
    }

    /// The least that a frame nobody sees must do for the later ones to come out the same.
    pub fn unseen_work(&self) -> Work {
        let system = &self.file.system;
        let resumes = system.sort == Sort::OddEven && system.sort_passes != SortPasses::All;
        // Cells are sorted with the simulation, and need no camera.
        if (resumes || system.sort_direct || system.sort_rewrite) && system.sort_by != SortBy::Cell {
            Work::Prepare
        } else {
            Work::Simulate
        }
    }

    /// Runs through the prewarm, in as many submissions as that takes.
    pub fn warm_up(&mut self) -> Result<()> {
        while self.system.is_warming() {
            self.frame(0.0, Work::Simulate)?;
        }
        Ok(())
    }

    /// Runs a frame, waits for it, and returns its particles.
    pub fn frame_with_particles(&mut self, dt: f32, work: Work) -> Result<Vec<Particle>> {
        let snapshot: Snapshot = self.submit(|rig, cmd| unsafe {
            rig.record(cmd, dt, work)?;
            Ok(rig.system.cmd_snapshot(cmd, (work >= Work::Prepare).then_some(rig.view))?)
        })?;
        self.finish()?;
        Ok(snapshot.particles()?)
    }

    /// The particles as they are, in drawing order, with no step. A sort that is spread over frames moves on.
    pub fn particles_in_view(&mut self) -> Result<Vec<Particle>> {
        let snapshot = self.submit(|rig, cmd| unsafe {
            rig.draw_scenery(cmd);
            rig.system.cmd_prepare(cmd, rig.view, &rig.camera(), Some(rig.canvas.scene_depth()))?;
            Ok(rig.system.cmd_snapshot(cmd, Some(rig.view))?)
        })?;
        self.finish()?;
        Ok(snapshot.particles()?)
    }

    /// Waits for the last frame that was drawn, and returns its picture.
    pub fn picture(&mut self) -> Result<Picture> {
        let buffer = self.submit(|rig, cmd| unsafe { rig.canvas.download(cmd) })?;
        self.finish()?;
        Ok(self.canvas.decode(buffer))
    }

    /// Waits for every frame in flight.
    pub fn finish(&mut self) -> Result<()> {
        self.frames.finish(&self.context)
    }
}

fn fog_of(file: &EffectFile) -> Option<Fog> {
    file.fog.map(|fog| fog.for_host(&file.system))
}

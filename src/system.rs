//! The public face.

use std::sync::Arc;

use ash::vk;

use crate::draw::{Frame, Ingredients, Looks, View};
use crate::effect::Lights;
use crate::error::require;
use crate::gpu::{Gpu, HostImages, Recorder};
use crate::handle::Registry;
use crate::simulate::{Kernels, Scene, Simulation};
use crate::{
    Camera, Context, DebugView, Effect, EffectId, FedSprite, InstanceId, Placement, Playback, Priority,
    Result, SceneDepth, Snapshot, SpriteBatch, Stage, Statistics, Step, SystemDesc, TargetDesc, ViewId,
    ViewStatistics,
};

/// A day. Longer steps are more likely a mistake of units.
const LONGEST_STEP: f32 = 86_400.0;

/// Particles that are simulated, sorted and drawn together, with the effects that they come from.
///
/// # Recording
///
/// The `cmd_` functions record into a primary or secondary command buffer of the host, and never submit
/// or wait. For all of them the host must uphold this:
///
/// - [`Context::begin_frame`] was called for this frame.
/// - The command buffer is recording, belongs to the context's queue family, and no other thread uses it.
/// - It is submitted exactly once, as part of this frame, and also if the call failed. Command buffers
///   run in the order in which the calls were made.
pub struct System {
    gpu: Arc<Gpu>,
    scene: Scene,
    simulation: Simulation,
    looks: Looks,
    lights: Lights,
    views: Registry<ViewId, View>,
    /// Whether the pipelines count on there being a single spawner.
    one_spawner: bool,
    /// Whether any instance has had a priority other than the default.
    has_priorities: bool,
    images: HostImages,
    profiling: bool,
}

impl System {
    /// Allocates a system with no effects.
    pub fn new(context: &Context, desc: &SystemDesc) -> Result<Self> {
        desc.check()?;
        let gpu = &context.0;
        Ok(Self {
            gpu: gpu.clone(),
            scene: Scene::new(desc),
            simulation: Simulation::new(gpu, desc)?,
            looks: Looks::new(gpu, &[], None)?,
            lights: Lights::default(),
            views: Registry::default(),
            one_spawner: true,
            has_priorities: false,
            images: HostImages::default(),
            profiling: false,
        })
    }

    /// Adds an effect, and compiles any pipelines that it needs and the system lacks.
    pub fn add_effect(&mut self, effect: &Effect) -> Result<EffectId> {
        self.scene.admit(effect, None)?;
        // Playing it will take several spawners, and this is the better time to compile for that.
        self.specialize(None, Some(effect), self.one_spawner && effect.emitters.len() <= 1)?;
        Ok(self.scene.add_effect(effect))
    }

    /// Changes an effect while it plays. New births follow the change, and live particles take on the new
    /// forces, looks and life. Emitters are matched by their index. If their number changes, the system
    /// shows nothing until its next step.
    pub fn replace_effect(&mut self, id: EffectId, effect: &Effect) -> Result<()> {
        let spawners = self.scene.spawners_after(self.scene.admit(effect, Some(id))?)?;
        self.specialize(Some(id), Some(effect), self.one_spawner && spawners <= 1)?;
        self.scene.replace_effect(id, effect)
    }

    /// Removes an effect, with its instances and their particles. The system shows nothing until its next step.
    pub fn remove_effect(&mut self, id: EffectId) -> Result<()> {
        self.scene.effects.get(id)?;
        self.specialize(Some(id), None, self.one_spawner)?;
        self.scene.remove_effect(id)
    }

    /// Builds all that depends on the effects, as they will be once `old` is `new`. Nothing changes
    /// unless all of it succeeds.
    fn specialize(&mut self, old: Option<EffectId>, new: Option<&Effect>, one_spawner: bool) -> Result<()> {
        let kept = self
            .scene
            .effects
            .0
            .iter()
            .filter_map(|(&id, effect)| if Some(id) == old { new } else { Some(effect) });
        let effects: Vec<&Effect> = kept.chain(new.filter(|_| old.is_none())).collect();
        let emitters = |effect: Option<&Effect>| effect.map_or(0, |effect| effect.emitters.len());
        let renumbers = old.is_some_and(|old| emitters(self.scene.effects.0.get(&old)) != emitters(new));
        let desc = &self.scene.desc;
        let mut kernels =
            Kernels::new(&self.gpu, desc, &effects, one_spawner, Some(&self.simulation.kernels))?;
        if self.has_priorities {
            kernels.enable_eviction(&self.gpu)?;
        }
        let looks = Looks::new(&self.gpu, &effects, Some(&self.looks))?;
        let system = Ingredients {
            desc,
            constants: &kernels.constants,
            looks: &looks,
            slots: self.simulation.store.most_slots(),
        };
        let renderer = |view: &View| view.renderer_for(&system, &view.target, view.debug());
        let renderers: Vec<_> = self.views.0.values().map(renderer).collect::<Result<_>>()?;

        self.views.0.values_mut().zip(renderers).for_each(|(view, renderer)| view.adopt(renderer));
        // Until the next step, the particles would name the looks of other emitters.
        self.simulation.store.has_run &= !renumbers;
        self.simulation.set_kernels(kernels);
        (self.looks, self.one_spawner) = (looks, one_spawner);
        Ok(())
    }

    /// Starts an instance of an effect. The first time that a system has two emitters playing, and the
    /// first time that it meets a priority, it compiles pipelines for that.
    pub fn play(&mut self, effect: EffectId, playback: impl Into<Playback>) -> Result<InstanceId> {
        let spawners = self.scene.spawners_after(self.scene.effects.get(effect)?.emitters.len())?;
        if self.one_spawner && spawners > 1 {
            self.specialize(None, None, false)?;
        }
        let playback = playback.into();
        if playback.priority != Priority::Normal {
            self.simulation.kernels.enable_eviction(&self.gpu)?;
            self.has_priorities = true;
        }
        self.scene.play(effect, &playback)
    }

    /// Moves an instance during the next step, which spreads its births along the way.
    pub fn move_to(&mut self, instance: InstanceId, placement: Placement) -> Result<()> {
        self.scene.place(instance, placement, false)
    }

    /// Moves an instance at once, with no births along the way.
    pub fn teleport(&mut self, instance: InstanceId, placement: Placement) -> Result<()> {
        self.scene.place(instance, placement, true)
    }

    /// Gives `count` births at the start of the next step. An emitter without a name goes by its index: `"0"`.
    pub fn burst(&mut self, instance: InstanceId, emitter: &str, count: u32) -> Result<()> {
        self.scene.burst(instance, emitter, count)
    }

    /// Changes the births a second of one emitter of one instance.
    pub fn set_rate(&mut self, instance: InstanceId, emitter: &str, rate: f32) -> Result<()> {
        self.scene.set_rate(instance, emitter, rate)
    }

    /// Changes an instance's level of detail, which scales its births from 0 to 1.
    pub fn set_detail(&mut self, instance: InstanceId, detail: f32) -> Result<()> {
        self.scene.set_detail(instance, detail)
    }

    /// Sets the clock of an instance on a stateless source. The next step goes on from there.
    pub fn seek(&mut self, instance: InstanceId, time: f64) -> Result<()> {
        self.scene.seek(instance, time)
    }

    /// Moves the world's origin to a point, which is taken off every particle, instance and light.
    pub fn shift_origin(&mut self, new_origin: [f32; 3]) -> Result<()> {
        require!(
            new_origin.iter().all(|part| part.abs() <= 1e9),
            "the origin {new_origin:?} is not within 1e9 m"
        );
        self.scene.shift_origin(new_origin.into());
        for light in &mut self.lights.points {
            light.position = (glam::Vec3::from(light.position) - glam::Vec3::from(new_origin)).into();
        }
        self.simulation.store.reference -= glam::Vec3::from(new_origin);
        Ok(())
    }

    /// Sets the light that lit particles take, from the next `cmd_prepare`.
    pub fn set_lights(&mut self, lights: &Lights) -> Result<()> {
        lights.check()?;
        self.lights.clone_from(lights);
        Ok(())
    }

    /// Lends the library an image for the effects that name it: a 3D view of signed vectors for a field, or a
    /// 2D view with straight alpha for a sprite.
    ///
    /// # Safety
    /// The view must be of the right type, of a format that can be filtered, and of an image with `SAMPLED`
    /// usage. In every frame that is recorded while an effect names it and it has not been replaced, it must
    /// be alive, in `layout`, and its writes visible to the shaders.
    pub unsafe fn set_image(&mut self, name: &str, view: vk::ImageView, layout: vk::ImageLayout) {
        self.images.0.insert(name.to_owned(), (view, layout));
    }

    /// Ends an instance's births. It is removed once its last particle has died.
    pub fn stop(&mut self, instance: InstanceId) -> Result<()> {
        self.scene.stop(instance)
    }

    /// Removes an instance now, and its particles in the next step.
    pub fn kill(&mut self, instance: InstanceId) -> Result<()> {
        self.scene.kill(instance)
    }

    /// Whether an instance has not been removed yet.
    pub fn is_alive(&self, instance: InstanceId) -> bool {
        self.scene.contains(instance)
    }

    /// Whether an instance is still hidden in its prewarm. One [`cmd_simulate`](Self::cmd_simulate) runs
    /// at most 128 prewarm steps; to finish a longer one at once, submit steps of 0 s while this holds.
    pub fn is_warming(&self) -> bool {
        self.scene.is_warming()
    }

    /// On a host-fed system, replaces all sprites from the next [`cmd_simulate`](Self::cmd_simulate) on. It
    /// returns a slice for each batch, to be filled before then, from any threads. Write every sprite and read
    /// none: the slices are the memory that the GPU reads, and hold leftovers. Sprites at equal depth, or
    /// unsorted, are drawn in this order.
    pub fn feed(&mut self, batches: &[SpriteBatch]) -> Result<Vec<&mut [FedSprite]>> {
        self.simulation.store.feed(&mut self.scene, batches)
    }

    /// Adds a view, with its pipelines and its own order of the particles.
    pub fn add_view(&mut self, target: &TargetDesc) -> Result<ViewId> {
        let view = View::new(&self.gpu, &ingredients(&self.scene, &self.simulation, &self.looks), target)?;
        Ok(self.views.add(view))
    }

    /// Changes what a view draws into, from its next `cmd_prepare`. A new area alone compiles nothing.
    pub fn set_target(&mut self, view: ViewId, target: &TargetDesc) -> Result<()> {
        let view = self.views.get_mut(view)?;
        view.configure(&ingredients(&self.scene, &self.simulation, &self.looks), target, view.debug())
    }

    /// Has a view show how much work it does, in place of its picture.
    pub fn set_debug_view(&mut self, view: ViewId, debug: DebugView) -> Result<()> {
        let view = self.views.get_mut(view)?;
        view.configure(&ingredients(&self.scene, &self.simulation, &self.looks), &{ view.target }, debug)
    }

    /// Removes a view. Frames in flight may still use it.
    pub fn remove_view(&mut self, view: ViewId) -> Result<()> {
        self.views.remove(view).map(drop)
    }

    /// Turns the timestamps around each pass on or off. They start off.
    pub fn set_profiling(&mut self, on: bool) {
        self.profiling = on;
    }

    /// The newest statistics. Never waits.
    pub fn statistics(&mut self) -> &Statistics {
        let statistics = self.simulation.statistics();
        statistics.memory_bytes += self.looks.bytes();
        statistics.instances = self.scene.instance_count() as u32;
        statistics
    }

    /// A view's newest statistics. Never waits.
    pub fn view_statistics(&mut self, view: ViewId) -> Result<&ViewStatistics> {
        Ok(self.views.get_mut(view)?.statistics(&mut self.simulation))
    }

    /// Records one step of the simulation. Call it once a frame, however many views there are.
    ///
    /// It makes every barrier that its own buffers need, and overwrites the compute pipeline, compute
    /// descriptor set 0 and the push constants.
    ///
    /// # Safety
    /// See [Recording](Self#recording). `cmd` must be outside a render pass.
    ///
    /// `cmd` may belong to the context's `compute_queue_family`. The host then orders the two queues with
    /// semaphores, which wait at the transfer, indirect and compute stages: this call after the last frame's
    /// `cmd_prepare` and `cmd_snapshot`, and this frame's after it. It may overlap any `cmd_draw`.
    pub unsafe fn cmd_simulate(&mut self, cmd: vk::CommandBuffer, step: &Step) -> Result<()> {
        require!(
            (0.0..=LONGEST_STEP).contains(&step.dt),
            "a step must be from 0 to {LONGEST_STEP} s, not {}",
            step.dt
        );
        self.simulation.record(cmd, &mut self.scene, step, &self.images, self.profiling)
    }

    /// Records the culling and sorting for one view, and on the compute paths the shading. `depth` is needed
    /// if the target has `scene_depth`; it covers the same framebuffer as the target.
    ///
    /// It makes every barrier that its own resources need. It overwrites the compute pipeline, compute
    /// descriptor set 0 and the push constants, and at half resolution or in a debug view, all that
    /// [`cmd_draw`](Self::cmd_draw) does.
    ///
    /// # Safety
    /// See [Recording](Self#recording). `cmd` must be outside a render pass.
    pub unsafe fn cmd_prepare(
        &mut self,
        cmd: vk::CommandBuffer,
        view: ViewId,
        camera: &Camera,
        depth: Option<SceneDepth>,
    ) -> Result<()> {
        let is_alone = self.views.0.len() == 1;
        let view = self.views.get_mut(view)?;
        let (simulation, looks, target) = (&mut self.simulation, &mut self.looks, view.target);
        view.prepare(
            cmd,
            Frame {
                simulation,
                looks,
                lights: &self.lights,
                images: &self.images,
                camera,
                target: &target,
                depth,
                timed: self.profiling,
                is_alone,
            },
        )
    }

    /// Records the draw of a view that was prepared in this frame.
    ///
    /// It makes no barrier, and overwrites the graphics pipeline, graphics descriptor set 0, the push
    /// constants, the viewport, the scissor and the index buffer.
    ///
    /// # Safety
    /// See [Recording](Self#recording). `cmd` must be inside a pass that matches the view's target.
    pub unsafe fn cmd_draw(&mut self, cmd: vk::CommandBuffer, view: ViewId) -> Result<()> {
        self.views.get_mut(view)?.draw(cmd, &mut self.simulation)
    }

    /// Records a copy of the particles for the CPU. It allocates, so it is for tools, not for every frame.
    /// A view must have been prepared in this frame, after the simulation.
    ///
    /// Barriers and overwritten state are as for [`cmd_simulate`](Self::cmd_simulate).
    ///
    /// # Safety
    /// See [Recording](Self#recording). `cmd` must be outside a render pass.
    pub unsafe fn cmd_snapshot(&mut self, cmd: vk::CommandBuffer, view: Option<ViewId>) -> Result<Snapshot> {
        require!(self.simulation.store.has_run, "call cmd_simulate before cmd_snapshot");
        let view = view.map(|view| self.views.get(view)).transpose()?;
        self.simulation.settle(cmd, &self.images, self.profiling)?;
        Recorder::new(&self.gpu, cmd, None).stage(Stage::Readback, |recorder| match view {
            Some(view) => {
                view.snapshot(recorder, (&self.simulation, &self.scene), (&mut self.looks, &self.images))
            }
            None => Snapshot::record(&self.gpu, recorder, &self.simulation, &self.scene, false),
        })
    }
}

fn ingredients<'a>(scene: &'a Scene, simulation: &'a Simulation, looks: &'a Looks) -> Ingredients<'a> {
    Ingredients {
        desc: &scene.desc,
        constants: &simulation.kernels.constants,
        looks,
        slots: simulation.store.most_slots(),
    }
}

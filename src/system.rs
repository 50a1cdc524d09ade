//! The public face.

use std::sync::Arc;

use ash::vk;

use crate::draw::{Inputs, Looks, Setup, View};
use crate::effect::{Axes, Fog, Handedness, Lights, Up};
use crate::error::require;
use crate::gpu::{Constants, HostSet, Recorder, Texture};
use crate::kinds::Catalog;
use crate::load::Library;
use crate::registry::Registry;
use crate::simulate::Simulation;
use crate::{
    Camera, Context, DebugView, Effect, EffectId, Event, FedSprite, HostMesh, InstanceId, Loader, MeshBatch,
    Placement, Playback, PreparedEffect, Result, SceneDepth, Snapshot, SpriteBatch, Stage, Statistics, Step,
    SystemDesc, TargetDesc, ViewId, ViewStatistics,
};

/// A day. Longer steps are more likely a mistake of units.
const LONGEST_STEP: f32 = 86_400.0;

/// For `shaders/include/axes.glsl`.
fn constants_of_axes(desc: &SystemDesc) -> Constants {
    Constants::default()
        .with("HOST_HAS_Z_UP", desc.up == Up::Z)
        .with("HOST_IS_LEFT_HANDED", desc.handedness == Handedness::Left)
        .with("HOST_UNIT", desc.unit.to_bits())
}

/// Particles that are simulated, sorted and drawn together, with the effects that they come from.
///
/// Its functions take and give positions, directions and lengths in the host's axes and [unit](SystemDesc::unit).
///
/// # Recording
///
/// The `cmd_` functions record into a primary or secondary command buffer of the host. They never submit,
/// wait or compile, and record nothing while no particle can be alive. For all of them the host must uphold this:
///
/// - [`Context::begin_frame`] was called for this frame.
/// - The command buffer is recording, belongs to the context's queue family, and no other thread uses it.
/// - It is submitted exactly once, as part of this frame, and also if the call failed. Command buffers
///   run in the order in which the calls were made.
pub struct System {
    context: Context,
    catalog: Arc<Catalog>,
    loader: Loader,
    library: Library,
    simulation: Simulation,
    looks: Looks,
    lights: Lights,
    views: Registry<ViewId, View>,
    profiling: bool,
    is_repeatable: bool,
}

impl System {
    /// Allocates a system with no effects, and compiles the pipelines that serve every effect.
    pub fn new(context: &Context, desc: &SystemDesc) -> Result<Self> {
        desc.check()?;
        let context = &context.specialized(constants_of_axes(desc));
        let catalog = Arc::new(Catalog::default());
        Ok(Self {
            context: context.clone(),
            loader: Loader::new(&context.gpu, desc, &catalog),
            simulation: Simulation::new(context, desc, &catalog)?,
            library: Library::new(context)?,
            catalog,
            looks: Looks::new(&context.gpu)?,
            lights: Lights::default(),
            views: Registry::default(),
            profiling: false,
            is_repeatable: false,
        })
    }

    fn axes(&self) -> Axes {
        self.simulation.desc().axes()
    }

    /// A handle with which any thread can prepare effects for this system.
    pub fn loader(&self) -> Loader {
        self.loader.clone()
    }

    /// Prepares an effect and adds it, all on this thread. While frames are running, prefer a [`Loader`].
    pub fn add_effect(&mut self, effect: &Effect) -> Result<EffectId> {
        self.add_prepared(&self.loader.prepare(effect)?)
    }

    /// Adds an effect that this system's loader has prepared. It compiles nothing, and the next frame records the
    /// upload of the effect's own images.
    pub fn add_prepared(&mut self, prepared: &PreparedEffect) -> Result<EffectId> {
        self.check_loader(prepared)?;
        self.library.add(prepared)
    }

    /// Changes an effect while it plays. New births follow the change, and live particles take on the new forces, looks
    /// and life. Emitters are matched by their index. A change that needs other pipelines, or adds or removes an
    /// emitter, shows after the next `cmd_simulate`; a step of 0 s will do.
    pub fn replace_effect(&mut self, id: EffectId, effect: &Effect) -> Result<()> {
        self.library.get(id)?;
        self.replace_prepared(id, &self.loader.prepare(effect)?)
    }

    /// As [`replace_effect`](Self::replace_effect), with an effect that this system's loader has prepared.
    pub fn replace_prepared(&mut self, id: EffectId, prepared: &PreparedEffect) -> Result<()> {
        self.check_loader(prepared)?;
        self.simulation.instances.check_edit(id, prepared.emitter_count())?;
        self.library.replace(id, prepared)?;
        self.simulation.instances.follow_edit(id, self.library.get(id)?);
        Ok(())
    }

    fn check_loader(&self, prepared: &PreparedEffect) -> Result<()> {
        require!(self.loader.has_made(prepared), "the effect was prepared by another system's loader");
        Ok(())
    }

    /// Removes an effect, with its instances and their particles, and gives back the memory that no other shares.
    pub fn remove_effect(&mut self, id: EffectId) -> Result<()> {
        self.simulation.instances.remove_those_of(id)?;
        self.library.remove(id)
    }

    /// Starts an instance of an effect.
    pub fn play(&mut self, effect: EffectId, playback: impl Into<Playback>) -> Result<InstanceId> {
        self.simulation.instances.play(effect, self.library.get(effect)?, &playback.into())
    }

    /// Moves an instance during the next step, which spreads its births along the way.
    pub fn move_to(&mut self, instance: InstanceId, placement: Placement) -> Result<()> {
        self.simulation.instances.place(instance, placement, false)
    }

    /// Moves an instance at once, with no births along the way.
    pub fn teleport(&mut self, instance: InstanceId, placement: Placement) -> Result<()> {
        self.simulation.instances.place(instance, placement, true)
    }

    /// Gives `count` births at the start of the next step. An emitter without a name goes by its index: `"0"`.
    pub fn burst(&mut self, instance: InstanceId, emitter: &str, count: u32) -> Result<()> {
        self.simulation.instances.burst(instance, emitter, count)
    }

    /// Changes the births a second of one emitter of one instance.
    pub fn set_rate(&mut self, instance: InstanceId, emitter: &str, rate: f32) -> Result<()> {
        self.simulation.instances.set_rate(instance, emitter, rate)
    }

    /// Changes an instance's level of detail, which scales its births from 0 to 1.
    pub fn set_detail(&mut self, instance: InstanceId, detail: f32) -> Result<()> {
        self.simulation.instances.set_detail(instance, detail)
    }

    /// Multiplies the colour, the opacity and the emissive light of an instance's sprites, from the next step.
    pub fn set_tint(&mut self, instance: InstanceId, tint: [f32; 4]) -> Result<()> {
        self.simulation.instances.controls(instance)?.set_tint(tint)
    }

    /// Multiplies the size of an instance's sprites, from the next step. [`Placement::scale`] scales their
    /// paths as well.
    pub fn set_size(&mut self, instance: InstanceId, size: f32) -> Result<()> {
        self.simulation.instances.controls(instance)?.set_size(size)
    }

    /// Overrides the `parameters` of all of an instance's emitters, which [hooks](crate::Hooks) read, from the next
    /// step. `None` restores the effect's own.
    pub fn set_parameters(&mut self, instance: InstanceId, parameters: Option<[f32; 4]>) -> Result<()> {
        self.simulation.instances.controls(instance)?.set_parameters(parameters)
    }

    /// Sets how fast time passes for an instance, from 0 to 100 times the system's.
    pub fn set_time_scale(&mut self, instance: InstanceId, scale: f32) -> Result<()> {
        self.simulation.instances.controls(instance)?.set_time_scale(scale)
    }

    /// Stops an instance's time, or lets it go on. A paused instance is still drawn, and can be moved.
    pub fn set_paused(&mut self, instance: InstanceId, paused: bool) -> Result<()> {
        self.simulation.instances.controls(instance)?.is_paused = paused;
        Ok(())
    }

    /// Sets an instance's layer mask, from the next step. All 32 bits start set. A view shows the instance if this
    /// shares a bit with [the view's mask](Self::set_view_layers).
    pub fn set_layers(&mut self, instance: InstanceId, layers: u32) -> Result<()> {
        self.simulation.instances.controls(instance)?.layers = layers;
        Ok(())
    }

    /// Gives an instance a bounding sphere, for culling. `radius` is in the host's unit, and is multiplied by
    /// the instance's scale. From the next step, a view whose frustum misses the sphere skips its sprites.
    /// `None` turns that off.
    ///
    /// With `sleeps_unseen`, the instance is paused after a frame in which no view saw it, and goes on once one does.
    /// It never sleeps if it is due to stop (`stop`, `stop_at` or `once`), nor until the particles of a
    /// [`burst`](Self::burst) have died.
    pub fn set_bounds(
        &mut self,
        instance: InstanceId,
        radius: Option<f32>,
        sleeps_unseen: bool,
    ) -> Result<()> {
        let unit = self.axes().unit;
        self.simulation
            .instances
            .controls(instance)?
            .set_bounds(radius.map(|radius| radius / unit), sleeps_unseen)
    }

    /// Sets the clock of an instance on a stateless source. The next step goes on from there.
    pub fn seek(&mut self, instance: InstanceId, time: f64) -> Result<()> {
        self.simulation.instances.seek(instance, time)
    }

    /// Moves the world's origin to `new_origin`: that is subtracted from the position of every particle, instance,
    /// event and light, and from the fog's height.
    pub fn shift_origin(&mut self, new_origin: [f32; 3]) -> Result<()> {
        let shift = self.axes().to_metres(new_origin);
        require!(
            shift.abs().cmple(glam::Vec3::splat(1e9)).all(),
            "the origin {new_origin:?} is not within 1e9 m"
        );
        self.simulation.shift_origin(shift);
        self.views.values_mut().for_each(|view| view.outlook.shift_origin(shift));
        for light in &mut self.lights.points {
            light.position = (glam::Vec3::from(light.position) - shift).into();
        }
        Ok(())
    }

    /// Sets the light that lit particles take, from the next `cmd_prepare`.
    pub fn set_lights(&mut self, lights: &Lights) -> Result<()> {
        lights.check()?;
        self.lights = lights.inside(self.axes());
        Ok(())
    }

    /// Lends the library an image for the effects that name it: a 3D view of signed vectors for a field, or a
    /// 2D view with straight alpha for a sprite.
    ///
    /// The first 3 sprite images and the first 6 fields that the system's effects name are sampled directly, so each
    /// frame shows their present contents. Any others, and any sprite with a normal map, are copied on the GPU: call
    /// this again after changing one.
    ///
    /// # Safety
    /// The view must be of the right type, of a format that can be filtered, and of an image with `SAMPLED`
    /// usage. In every frame that is recorded while an effect names it and it has not been replaced, it must
    /// be alive, in `layout`, and its writes visible to the shaders.
    pub unsafe fn set_image(&mut self, name: &str, view: vk::ImageView, layout: vk::ImageLayout) {
        self.library.images.set(name, Texture { view, layout });
    }

    /// Gives the [hooks](crate::Hooks) their descriptor set 1, for the `cmd_` functions that follow. A view's draws
    /// take the one that it was prepared with, so each view and each frame can have its own.
    ///
    /// # Safety
    /// The set must have the context's `hook_set_layout`, and `dynamic_offsets` one entry for each of its dynamic
    /// descriptors. The set and its resources must be valid in every frame that is recorded with it, and visible to
    /// compute, vertex and fragment shaders.
    pub unsafe fn set_hook_set(&mut self, set: vk::DescriptorSet, dynamic_offsets: &[u32]) {
        let is_given = set != vk::DescriptorSet::null();
        self.simulation.host_set = is_given.then(|| HostSet { set, dynamic_offsets: dynamic_offsets.into() });
    }

    /// The images that effects name, and that [`set_image`](Self::set_image) has not been given. Until it is, their
    /// emitters are not drawn and their fields do nothing.
    pub fn missing_images(&self) -> impl Iterator<Item = &str> {
        self.library.missing_images().into_iter()
    }

    /// Ends an instance's births. It is removed once its last particle and its last child have died.
    pub fn stop(&mut self, instance: InstanceId) -> Result<()> {
        self.simulation.instances.stop(instance)
    }

    /// Removes an instance now, and its particles in the next step.
    pub fn kill(&mut self, instance: InstanceId) -> Result<()> {
        self.simulation.instances.kill(instance)
    }

    /// Whether an instance has not been removed yet.
    pub fn is_alive(&self, instance: InstanceId) -> bool {
        self.simulation.instances.contains(instance)
    }

    /// Whether an instance is still hidden in its prewarm. One [`cmd_simulate`](Self::cmd_simulate) runs
    /// at most 128 prewarm steps; to finish a longer one at once, submit steps of 0 s while this holds.
    pub fn is_warming(&self) -> bool {
        self.simulation.instances.is_warming()
    }

    /// On a host-fed system, replaces all sprites from the next [`cmd_simulate`](Self::cmd_simulate) on. It
    /// returns a slice for each batch, to be filled before then, from any threads. Write every sprite and read
    /// none: the slices are the memory that the GPU reads, and hold leftovers. Sprites at equal depth, or
    /// unsorted, are drawn in this order.
    pub fn feed(&mut self, batches: &[SpriteBatch]) -> Result<Vec<&mut [FedSprite]>> {
        self.simulation.feed(&self.library, batches)
    }

    /// Adds a view, with its own order of the particles, and compiles its pipelines for the effects loaded so far.
    pub fn add_view(&mut self, target: &TargetDesc) -> Result<ViewId> {
        let view = View::new(&self.context, &self.catalog, self.simulation.desc(), target)?;
        Ok(self.views.add(view))
    }

    /// Changes what a view draws into, from its next `cmd_prepare`. A new area compiles nothing, and nor does a
    /// render pass with the same [key](crate::Attachments::render_pass_key).
    pub fn set_target(&mut self, view: ViewId, target: &TargetDesc) -> Result<()> {
        let view = self.views.get_mut(view)?;
        view.configure(&self.context, &self.catalog, Setup { target: *target, ..view.setup() })
    }

    /// Sets a view's layer mask, which starts as 1. The view shows the instances whose [masks](Self::set_layers) share
    /// a bit with it.
    pub fn set_view_layers(&mut self, view: ViewId, layers: u32) -> Result<()> {
        self.views.get_mut(view)?.outlook.layers = layers;
        Ok(())
    }

    /// Puts fog between a view's camera and its particles. Turning it on or off compiles the view's pipelines again, so
    /// do that before effects are loaded. Changing its values costs nothing, and a density of 0 is none.
    pub fn set_fog(&mut self, view: ViewId, fog: Option<&Fog>) -> Result<()> {
        fog.map_or(Ok(()), Fog::check)?;
        let fog = fog.map(|fog| fog.scaled(self.axes().unit.recip()));
        let view = self.views.get_mut(view)?;
        if fog.is_some() != view.outlook.fog.is_some() {
            view.configure(&self.context, &self.catalog, Setup { has_fog: fog.is_some(), ..view.setup() })?;
        }
        view.outlook.fog = fog;
        Ok(())
    }

    /// Tells a view the jitter in its camera, as for TAA: pixels rightward and downward. It holds until it is set
    /// again, and is taken out of the [motion vectors](crate::Output::MotionVectors).
    pub fn set_jitter(&mut self, view: ViewId, pixels: [f32; 2]) -> Result<()> {
        self.views.get_mut(view)?.outlook.tracker.set_jitter(pixels)
    }

    /// Scales a view's [motion vectors](crate::Output::MotionVectors) to the host's convention. The default, `[1, 1]`,
    /// gives last position minus this one, in UV. `[width, height]` gives that in pixels, and `[-2, -2]` gives this
    /// position minus the last, in normalized device coordinates.
    pub fn set_motion_scale(&mut self, view: ViewId, scale: [f32; 2]) -> Result<()> {
        self.views.get_mut(view)?.outlook.tracker.set_scale(scale)
    }

    /// Promises that no channel of the host's picture, behind a view's particles, is above `brightest`. The tiled path
    /// can then stop sooner in deep smoke. It starts with no limit, which is always right.
    pub fn set_scene_brightness(&mut self, view: ViewId, brightest: f32) -> Result<()> {
        self.views.get_mut(view)?.set_scene_brightness(brightest)
    }

    /// Has a view show how much work it does, in place of its picture.
    pub fn set_debug_view(&mut self, view: ViewId, debug: DebugView) -> Result<()> {
        let view = self.views.get_mut(view)?;
        view.configure(&self.context, &self.catalog, Setup { debug, ..view.setup() })
    }

    /// Removes a view. Frames in flight may still use it.
    pub fn remove_view(&mut self, view: ViewId) -> Result<()> {
        self.views.remove(view).map(drop)
    }

    /// Turns the timestamps around each pass on or off. They start off.
    pub fn set_profiling(&mut self, on: bool) {
        self.profiling = on;
    }

    /// Makes equal calls give equal pictures, bit for bit, as tests and recordings need. It starts off.
    ///
    /// While it is off, `draw = "auto"` now and then times another path for a few frames, and keeps to the faster. The
    /// tiled path also skips its sort where all sprites add. Both change only how a picture is rounded, and
    /// no particle.
    pub fn set_repeatable(&mut self, on: bool) {
        self.is_repeatable = on;
    }

    /// The newest statistics. Never waits.
    pub fn statistics(&mut self) -> &Statistics {
        let statistics = self.simulation.statistics();
        statistics.memory_bytes += self.library.bytes() + self.looks.bytes();
        statistics
    }

    /// Takes the events that emitters have reported, oldest first. Any that are not taken stay for the next call. They
    /// come once their frame has completed, so it never waits. Those that do not fit are counted in
    /// [`Statistics::events_dropped`].
    pub fn events(&mut self) -> impl Iterator<Item = Event> {
        self.simulation.events()
    }

    /// A view's newest statistics. Never waits.
    pub fn view_statistics(&mut self, view: ViewId) -> Result<&ViewStatistics> {
        Ok(self.views.get_mut(view)?.statistics(&mut self.simulation))
    }

    /// Records one step of the simulation. Call it once a frame, however many views there are.
    ///
    /// It makes every barrier that its own buffers need, and overwrites the compute pipeline, all compute
    /// descriptor sets and the push constants.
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
        self.simulation.record(cmd, &mut self.library, step, self.profiling)
    }

    /// Records the making of a view's meshes, for [`cmd_draw_meshes`](Self::cmd_draw_meshes) and
    /// [`mesh_batches`](Self::mesh_batches). It comes after `cmd_simulate`, and before the host's shadow and
    /// opaque passes.
    ///
    /// Barriers and overwritten state are as for [`cmd_simulate`](Self::cmd_simulate).
    ///
    /// # Safety
    /// See [Recording](Self#recording). `cmd` must be outside a render pass.
    pub unsafe fn cmd_prepare_meshes(
        &mut self,
        cmd: vk::CommandBuffer,
        view: ViewId,
        camera: &Camera,
    ) -> Result<()> {
        let (view, inputs) = self.inputs_of(view, camera, None)?;
        view.prepare_meshes(cmd, inputs)
    }

    /// Records the draws of a view's opaque meshes, which write depth. It overwrites the same state as
    /// [`cmd_draw`](Self::cmd_draw), which draws the blended ones.
    ///
    /// # Safety
    /// See [Recording](Self#recording). `cmd` must be inside a pass that matches the target's
    /// [`opaque_pass`](TargetDesc::opaque_pass), or else its `attachments`, and whose depth can be written.
    pub unsafe fn cmd_draw_meshes(&mut self, cmd: vk::CommandBuffer, view: ViewId) -> Result<()> {
        self.views.get(view)?.draw_meshes(cmd)
    }

    /// Has the host draw an emitter's meshes itself, from the next `cmd_prepare_meshes`: see
    /// [`mesh_batches`](Self::mesh_batches). With `None`, the library draws them again.
    pub fn set_host_mesh(&mut self, effect: EffectId, emitter: &str, mesh: Option<HostMesh>) -> Result<()> {
        self.library.set_host_mesh(effect, emitter, mesh)
    }

    /// The meshes for the host to draw in this frame: a batch for each playing emitter that was given to
    /// [`set_host_mesh`](Self::set_host_mesh). Call it after [`cmd_prepare_meshes`](Self::cmd_prepare_meshes), which
    /// records the barriers for indirect draws, copies, and vertex, fragment and compute shaders.
    pub fn mesh_batches(&self, view: ViewId) -> Result<&[MeshBatch]> {
        self.views.get(view)?.mesh_batches()
    }

    /// Records the culling and sorting for one view, and on the compute paths the shading. `depth` is needed
    /// if the target has `scene_depth`; it covers the same framebuffer as the target.
    ///
    /// It makes every barrier that its own resources need. It overwrites the compute pipeline, all compute
    /// descriptor sets and the push constants, and at half resolution or in a debug view, all that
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
        let (view, inputs) = self.inputs_of(view, camera, depth)?;
        view.prepare(cmd, inputs)
    }

    fn inputs_of<'a>(
        &'a mut self,
        view: ViewId,
        camera: &'a Camera,
        depth: Option<SceneDepth>,
    ) -> Result<(&'a mut View, Inputs<'a>)> {
        let inputs = Inputs {
            simulation: &mut self.simulation,
            library: &mut self.library,
            looks: &mut self.looks,
            lights: &self.lights,
            camera,
            depth,
            timed: self.profiling,
            must_repeat: self.is_repeatable,
            is_alone: self.views.len() == 1,
        };
        Ok((self.views.get_mut(view)?, inputs))
    }

    /// Records the draw of a view that was prepared in this frame.
    ///
    /// It makes no barrier, and overwrites the graphics pipeline, all graphics descriptor sets, the push
    /// constants, all dynamic state and the index buffer.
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
        require!(self.simulation.has_run, "call cmd_simulate before cmd_snapshot");
        let view = view.map(|view| self.views.get(view)).transpose()?;
        self.simulation.finish_fused_step(cmd, &self.library, self.profiling)?;
        let mut recorder = Recorder::new(&self.context.gpu, cmd, None).within(Stage::Readback);
        match view {
            Some(view) => view.snapshot(&mut recorder, &self.simulation, &self.library, &self.looks),
            None => self.simulation.snapshot(&mut recorder, &self.library, None),
        }
    }
}

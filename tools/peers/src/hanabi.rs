//! bevy_hanabi, without a window.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use bevy::camera::RenderTarget;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::diagnostic::DiagnosticsStore;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::diagnostic::RenderDiagnosticsPlugin;
use bevy::render::render_resource::{PollType, TextureFormat};
use bevy::render::renderer::{RenderAdapterInfo, RenderDevice};
use bevy::render::settings::{Backends, InstanceFlags, RenderCreation, WgpuSettings};
use bevy::time::TimeUpdateStrategy;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;

use crate::{DT, Load, SIZE, Scene, their_scenes};

pub struct Hanabi {
    app: App,
    device: RenderDevice,
}

impl Hanabi {
    /// With `counting`, the app runs pipeline statistics queries, and is not to be timed.
    pub fn new(scene: Scene, load: Load, counting: bool) -> Result<Self> {
        let mut app = app(counting);
        let world = app.world_mut();
        let target = Image::new_target_texture(SIZE[0], SIZE[1], TextureFormat::Rgba8UnormSrgb, None);
        let target = world.resource_mut::<Assets<Image>>().add(target);
        world.spawn((
            Camera3d::default(),
            RenderTarget::Image(target.into()),
            Projection::Perspective(PerspectiveProjection { fov: 60_f32.to_radians(), ..default() }),
            Transform::from_xyz(0.0, -2.0, 12.0).looking_at(Vec3::new(0.0, -2.0, 0.0), Vec3::Y),
            Msaa::Off,
            Tonemapping::None,
            DebandDither::Disabled,
        ));
        let effects = if load == Load::Empty { Vec::new() } else { their_scenes::spawn(world, scene) };

        let mut this = Self { device: app.world().resource::<RenderDevice>().clone(), app };
        (0..their_scenes::warm_frames(scene)).try_for_each(|_| this.frame())?;
        if load == Load::Whole {
            for effect in effects {
                this.app.world_mut().entity_mut(effect).insert(Visibility::Visible);
            }
            (0..4).try_for_each(|_| this.frame())?;
        }
        Ok(this)
    }

    pub fn device_name(&self) -> &str {
        &self.app.world().resource::<RenderAdapterInfo>().name
    }

    /// Runs a frame to its end on the device.
    pub fn frame(&mut self) -> Result<()> {
        self.app.update();
        self.device.poll(PollType::wait_indefinitely())?;
        ensure!(self.app.should_exit().is_none(), "bevy gave up rendering");
        Ok(())
    }

    /// The quads that a counting app's transparent pass has drawn, by the driver's own count of triangles.
    pub fn drawn(&self) -> Result<f64> {
        let all = self.app.world().resource::<DiagnosticsStore>();
        let is_wanted = |path: &str| path.contains("transparent") && path.ends_with("clipper_invocations");
        let triangles =
            all.iter().find(|found| is_wanted(found.path().as_str())).and_then(|found| found.value());
        Ok(triangles.context("the device has no pipeline statistics")? / 2.0)
    }
}

fn app(counting: bool) -> App {
    // No validation of any kind, and no compiling in the background.
    let settings = WgpuSettings {
        backends: Some(Backends::VULKAN),
        instance_flags: InstanceFlags::empty(),
        ..default()
    };
    let render = RenderPlugin {
        render_creation: RenderCreation::Automatic(Box::new(settings)),
        synchronous_pipeline_compilation: true,
        ..default()
    };
    let window = WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
    let mut app = App::new();
    app.add_plugins(DefaultPlugins.set(window).set(render).disable::<WinitPlugin>().disable::<LogPlugin>())
        .add_plugins(bevy_hanabi::HanabiPlugin)
        .insert_resource(ClearColor(Color::BLACK))
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f32(DT)));
    if counting {
        app.add_plugins(RenderDiagnosticsPlugin);
    }
    while app.plugins_state() == bevy::app::PluginsState::Adding {
        bevy::tasks::tick_global_task_pools_on_main_thread();
    }
    app.finish();
    app.cleanup();
    app
}

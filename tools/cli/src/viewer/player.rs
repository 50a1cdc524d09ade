//! What the viewer plays, and the changes to it. One that is refused leaves the old effect playing.

use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, ensure};
use glam::Vec3;
use spindrift::effect::{EffectFile, Preview};
use spindrift::{DebugView, Source, SystemDesc};
use spindrift_host::{CanvasDesc, Device, Rig, Scenery};

use crate::args::RunArgs;
use crate::effects::Location;
use crate::sources::Sources;

/// After a stall the effect carries on where it was.
const LONGEST_STEP: f32 = 0.1;
const SINGLE_STEP: f32 = 1.0 / 60.0;

pub struct Player {
    /// Its file has the user's camera and choices.
    pub rig: Rig,
    location: Location,
    args: RunArgs,
    sources: Sources,
    /// Seconds since the effect started.
    clock: f64,
    /// The file as it was loaded, to tell what an edit changes.
    loaded: EffectFile,
    pub debug: DebugView,
    pub paused: bool,
    wants_step: bool,
    /// Why the last change was refused.
    pub error: Option<String>,
}

impl Player {
    pub fn new(device: &Arc<Device>, location: &Location, args: &RunArgs, file: &EffectFile) -> Result<Self> {
        let sources = args.sources()?;
        let mut rig = args.rig_with(device, location, file, &sources)?;
        rig.system.set_profiling(true);
        rig.system.set_repeatable(false);
        Ok(Self {
            rig,
            location: location.clone(),
            args: args.clone(),
            sources,
            clock: 0.0,
            loaded: file.clone(),
            debug: args.debug_view(),
            paused: false,
            wants_step: false,
            error: None,
        })
    }

    /// The seconds to simulate in a frame that comes so long after the last.
    pub fn next_step(&mut self, elapsed: Duration) -> f32 {
        let dt = match (std::mem::take(&mut self.wants_step), self.paused) {
            (true, _) => self.rig.file.system.fixed_step.unwrap_or(SINGLE_STEP),
            (false, true) => 0.0,
            (false, false) => elapsed.as_secs_f32().min(LONGEST_STEP),
        };
        self.clock += f64::from(dt);
        dt
    }

    /// Pauses after one more step.
    pub fn step(&mut self) {
        self.paused = true;
        self.wants_step = true;
    }

    pub fn restart(&mut self) {
        self.seek(0.0);
    }

    pub fn clock(&self) -> f64 {
        self.clock
    }

    /// Plays the effect again as far as this.
    pub fn seek(&mut self, seconds: f32) {
        let outcome = self.replay(seconds);
        self.report(outcome);
    }

    fn replay(&mut self, seconds: f32) -> Result<()> {
        self.clock = seconds.into();
        Ok(self.rig.replay(seconds)?)
    }

    /// Moves the instance by so many metres.
    pub fn drag(&mut self, by: Vec3) {
        if by == Vec3::ZERO {
            return;
        }
        let outcome = self.rig.drag(by).map_err(Into::into);
        self.report(outcome);
        // Otherwise the particles would stay behind, with no time in which new ones could be born.
        if self.paused || self.rig.file.system.source == Source::Stateless {
            self.seek(self.clock as f32);
        }
    }

    pub fn set_system(&mut self, system: SystemDesc) {
        let mut file = self.rig.file.clone();
        file.system = system;
        self.attempt(|this| this.start(&file, this.location.clone()));
    }

    pub fn set_debug(&mut self, debug: DebugView) {
        self.attempt(|this| {
            this.rig.system.set_debug_view(this.rig.view, debug)?;
            this.debug = debug;
            Ok(())
        });
    }

    /// Plays another effect.
    pub fn open(&mut self, location: &Location, file: &EffectFile) -> Result<()> {
        self.start(file, location.clone())?;
        self.loaded = file.clone();
        Ok(())
    }

    /// Follows an edit of the file. The user's camera and choices stay, unless the edit changes those.
    pub fn follow(&mut self, edited: EffectFile) {
        if edited == self.loaded {
            return;
        }
        self.attempt(|this| {
            let mut file = edited.clone();
            let old = &this.loaded;
            let playing = &this.rig.file;
            let camera = |view: &Preview| (view.eye, view.look_at, view.fov, view.ortho_height);
            let view = &mut file.preview;
            (view.eye, view.look_at, view.fov, view.ortho_height) =
                merge(camera(&old.preview), camera(view), camera(&playing.preview));
            let system = &mut file.system;
            system.source = merge(old.system.source, system.source, playing.system.source);
            system.sort = merge(old.system.sort, system.sort, playing.system.sort);
            system.draw = merge(old.system.draw, system.draw, playing.system.draw);

            // An effect that was empty starts now, or it would miss its first bursts.
            let is_new = playing.effect.emitters.is_empty();
            let clock = this.clock as f32;
            if file.system == playing.system && !is_new {
                this.update(file)
            } else {
                this.start(&file, this.location.clone())
            }?;
            this.loaded = edited;
            // A still picture shows the edit in full, as if the effect had always been so.
            if this.paused {
                this.replay(clock)?;
            }
            Ok(())
        });
    }

    /// Follows an edit of the shaders. If one does not compile, the old pipelines stay.
    pub fn reload_shaders(&mut self) {
        self.attempt(|this| {
            let sources = this.args.sources()?;
            sources.apply(&this.rig.context)?;
            this.sources = sources;
            eprintln!("Reloaded the shaders");
            Ok(())
        });
    }

    /// Captures the effect at its present time, with the present camera and choices. RenderDoc can only join a
    /// device as it is made, so `spindrift capture` does it, and the viewer runs at full speed until then.
    pub fn capture(&self, effect: &Path, mut overrides: Vec<String>) -> Result<()> {
        let EffectFile { system, preview, .. } = &self.rig.file;
        let [width, height] = self.size();
        overrides.extend([
            format!("system.source={}", system.source),
            format!("system.sort={}", system.sort),
            format!("system.draw={}", system.draw),
            format!("preview.eye={:?}", preview.eye),
            format!("preview.look_at={:?}", preview.look_at),
        ]);
        overrides.extend(preview.ortho_height.map(|height| format!("preview.ortho_height={height}")));
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("capture").arg(effect);
        command.args(["--time", &self.clock.to_string(), "--size", &format!("{width}x{height}")]);
        command.args(["--device", &self.rig.device.chosen.name]);
        command.args(overrides.iter().flat_map(|change| ["--set", change]));
        if let Some(folder) = &self.args.shaders {
            command.arg("--shaders").arg(folder);
        }
        let output = command.output()?;
        let said = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "{}", said.trim().trim_start_matches("error: "));
        eprint!("{said}");
        Ok(())
    }

    /// Makes a change, whose error or success replaces the last one's.
    pub fn attempt(&mut self, change: impl FnOnce(&mut Self) -> Result<()>) {
        self.error = None;
        let outcome = change(self);
        self.report(outcome);
    }

    fn report(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            eprintln!("error: {error:#}");
            self.error = Some(format!("{error:#}"));
        }
    }

    fn size(&self) -> [u32; 2] {
        let extent = self.rig.canvas.desc.extent;
        [extent.width, extent.height]
    }

    /// Plays a file from its beginning, in a new system.
    fn start(&mut self, file: &EffectFile, location: Location) -> Result<()> {
        let mut rig = Rig::with(
            &self.rig.device,
            self.sources.context(&self.rig.device)?,
            file,
            CanvasDesc::new(&file.preview, self.size()),
        )?;
        rig.play_at(&location.placements())?;
        rig.system.set_debug_view(rig.view, self.debug)?;
        rig.warm_up()?;
        rig.system.set_profiling(true);
        rig.system.set_repeatable(false);
        // Dropping the old rig waits for the frames that it has in flight.
        self.rig = rig;
        self.clock = 0.0;
        self.location = location;
        Ok(())
    }

    /// Goes on with a file of the same system. The particles stay.
    fn update(&mut self, file: EffectFile) -> Result<()> {
        let canvas = CanvasDesc::new(&file.preview, self.size());
        let rig = &mut self.rig;
        let has_new_stage = canvas != rig.canvas.desc || file.preview.solids != rig.file.preview.solids;
        let scenery =
            has_new_stage.then(|| Scenery::new(&rig.device, &file.preview.solids, &canvas)).transpose()?;
        rig.system.replace_effect(rig.effect, &file.effect)?;
        if let Some(scenery) = scenery {
            if let Err(error) = rig.set_canvas(canvas) {
                rig.system.replace_effect(rig.effect, &rig.file.effect)?;
                return Err(error.into());
            }
            // Setting the canvas has waited for the frames that draw the old scenery.
            rig.scenery = scenery;
        }
        rig.file = file;
        Ok(())
    }
}

/// A setting after an edit: the file's if the edit changed it, and else the user's.
fn merge<T: PartialEq>(before: T, after: T, users: T) -> T {
    if before == after { users } else { after }
}

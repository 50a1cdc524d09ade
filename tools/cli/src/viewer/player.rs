//! What the viewer plays, and the changes to it. One that is refused leaves the old effect playing.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, ensure};
use spindrift::effect::{EffectFile, Preview};
use spindrift::{DebugView, SystemDesc};
use spindrift_host::{CanvasDesc, Device, Rig, Scenery};

use crate::args::RunArgs;
use crate::effects;
use crate::sources::Sources;

/// After a stall the effect carries on where it was.
const LONGEST_STEP: f32 = 0.1;
const SINGLE_STEP: f32 = 1.0 / 60.0;

pub struct Player {
    /// Its file has the user's camera and choices.
    pub rig: Rig,
    /// The effect on the command line.
    pub given: PathBuf,
    args: RunArgs,
    sources: Sources,
    /// Seconds since the effect started.
    clock: f64,
    /// The built-in effect that plays in its place.
    pub built_in: Option<&'static str>,
    /// The file as it was loaded, to tell what an edit changes.
    loaded: EffectFile,
    pub debug: DebugView,
    pub paused: bool,
    wants_step: bool,
    /// Why the last change was refused.
    pub error: Option<String>,
}

impl Player {
    pub fn new(device: &Arc<Device>, given: &Path, args: &RunArgs, file: &EffectFile) -> Result<Self> {
        let sources = args.sources()?;
        let mut rig = args.rig_with(device, given, file, &sources)?;
        rig.system.set_profiling(true);
        rig.system.set_repeatable(false);
        Ok(Self {
            rig,
            given: given.to_owned(),
            args: args.clone(),
            sources,
            clock: 0.0,
            built_in: None,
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
        self.set_system(self.rig.file.system.clone());
    }

    pub fn set_system(&mut self, system: SystemDesc) {
        let mut file = self.rig.file.clone();
        file.system = system;
        self.attempt(|this| this.start(&file, this.built_in));
    }

    pub fn set_debug(&mut self, debug: DebugView) {
        self.attempt(|this| {
            this.rig.system.set_debug_view(this.rig.view, debug)?;
            this.debug = debug;
            Ok(())
        });
    }

    /// Plays a built-in effect, or else the one on the command line.
    pub fn choose(&mut self, built_in: Option<&'static str>) {
        self.attempt(|this| {
            let file = match built_in {
                Some(name) => effects::built_in(name, &[] as &[&str])?,
                None => effects::load(&this.given, &this.args.set)?,
            };
            this.start(&file, built_in)?;
            this.loaded = file;
            Ok(())
        });
    }

    /// Follows an edit of the file. The user's camera and choices stay, unless the edit changes those.
    pub fn reload(&mut self) {
        if self.built_in.is_some() {
            return;
        }
        self.attempt(|this| {
            let saved = effects::load(&this.given, &this.args.set)?;
            let mut file = saved.clone();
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

            if file.system == playing.system { this.update(file) } else { this.start(&file, None) }?;
            this.loaded = saved;
            eprintln!("Reloaded {}", this.given.display());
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
    pub fn capture(&mut self) {
        self.attempt(|this| {
            let (EffectFile { system, preview, .. }, [width, height]) = (&this.rig.file, this.size());
            let mut changes = if this.built_in.is_some() { Vec::new() } else { this.args.set.clone() };
            changes.extend([
                format!("system.source={}", system.source),
                format!("system.sort={}", system.sort),
                format!("system.draw={}", system.draw),
                format!("preview.eye={:?}", preview.eye),
                format!("preview.look_at={:?}", preview.look_at),
            ]);
            changes.extend(preview.ortho_height.map(|height| format!("preview.ortho_height={height}")));
            let mut command = Command::new(std::env::current_exe()?);
            command.arg("capture").arg(this.built_in.map_or(this.given.as_path(), Path::new));
            command.args([
                "--time",
                &this.clock.to_string(),
                "--size",
                &format!("{width}x{height}"),
                "--device",
                &this.rig.device.chosen.name,
            ]);
            command.args(changes.iter().flat_map(|change| ["--set", change]));
            if let Some(folder) = &this.args.shaders {
                command.arg("--shaders").arg(folder);
            }
            let output = command.output()?;
            let said = String::from_utf8_lossy(&output.stderr);
            ensure!(output.status.success(), "{}", said.trim().trim_start_matches("error: "));
            eprint!("{said}");
            Ok(())
        });
    }

    fn attempt(&mut self, change: impl FnOnce(&mut Self) -> Result<()>) {
        self.error = change(self).err().map(|error| format!("{error:#}"));
        if let Some(error) = &self.error {
            eprintln!("error: {error}");
        }
    }

    fn size(&self) -> [u32; 2] {
        let extent = self.rig.canvas.desc.extent;
        [extent.width, extent.height]
    }

    /// Plays a file from its beginning: that of a built-in effect, or else of the one on the command line.
    fn start(&mut self, file: &EffectFile, built_in: Option<&'static str>) -> Result<()> {
        let mut rig = Rig::with(
            &self.rig.device,
            self.sources.context(&self.rig.device)?,
            file,
            CanvasDesc::new(&file.preview, self.size()),
        )?;
        rig.play_at(&effects::placements(built_in.map_or(&self.given, Path::new)))?;
        rig.system.set_debug_view(rig.view, self.debug)?;
        rig.warm_up()?;
        rig.system.set_profiling(true);
        rig.system.set_repeatable(false);
        // Dropping the old rig waits for the frames that it has in flight.
        self.rig = rig;
        self.clock = 0.0;
        self.built_in = built_in;
        Ok(())
    }

    /// Goes on with a file of the same system. The particles stay.
    fn update(&mut self, file: EffectFile) -> Result<()> {
        let canvas = CanvasDesc::new(&file.preview, self.size());
        let rig = &mut self.rig;
        let scenery = Scenery::new(&rig.device, &file.preview.solids, &canvas)?;
        rig.system.replace_effect(rig.effect, &file.effect)?;
        if let Err(error) = rig.set_canvas(canvas) {
            rig.system.replace_effect(rig.effect, &rig.file.effect)?;
            return Err(error.into());
        }
        // Setting the canvas has waited for the frames that draw the old scenery.
        rig.scenery = scenery;
        rig.file = file;
        Ok(())
    }
}

/// A setting after an edit: the file's if the edit changed it, and else the user's.
fn merge<T: PartialEq>(before: T, after: T, users: T) -> T {
    if before == after { users } else { after }
}

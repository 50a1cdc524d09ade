//! Flags that several commands share.

use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError};

use anyhow::{Result, ensure};
use spindrift::DebugView;
use spindrift::effect::{EffectFile, Preview};
use spindrift_host::{CanvasDesc, Device, Options, Rig, Tone};

use crate::effects::Location;
use crate::exit::BadInput;
use crate::sources::Sources;

#[derive(clap::Args, Clone)]
pub struct DeviceArgs {
    /// An index from `spindrift devices`, or part of a name
    #[arg(long, value_name = "NAME")]
    pub device: Option<String>,
    /// Runs under the Vulkan validation layer, and fails if it says anything
    #[arg(long)]
    pub validate: bool,
}

impl DeviceArgs {
    pub fn options(&self) -> Options {
        Options { device: self.device.clone(), validate: self.validate, ..Options::default() }
    }

    /// Runs `work` on the chosen device.
    pub fn run(&self, work: impl FnOnce(&Arc<Device>) -> Result<()>) -> Result<()> {
        let device = Device::new(&self.options())?;
        let outcome = work(&device);
        close(device).and(outcome)
    }
}

/// Drops a device, and fails if the validation layer objected to anything up to then.
pub fn close(device: Arc<Device>) -> Result<()> {
    let messages = device.instance.messages();
    drop(device);
    let messages = messages.lock().unwrap_or_else(PoisonError::into_inner);
    ensure!(messages.is_empty(), "the validation layer said:\n{}", messages.join("\n"));
    Ok(())
}

#[derive(clap::Args, Clone)]
pub struct RunArgs {
    /// Changes a key of the effect, as in system.sort=none or emitter.0.rate=500
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// The picture's size
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size)]
    pub size: [u32; 2],
    /// Compiles the GLSL in this folder with debug information, and in the viewer again on each save
    #[arg(long, value_name = "FOLDER")]
    pub shaders: Option<PathBuf>,
    /// Runs a pack from `spindrift compile`, whose hooks must read no descriptor set
    #[arg(long, value_name = "FILE", conflicts_with = "shaders")]
    pub hooks: Option<PathBuf>,
    /// Shows work in place of the picture
    #[arg(long, value_name = "VIEW")]
    pub debug: Option<Debug>,
    #[command(flatten)]
    pub device: DeviceArgs,
}

#[derive(clap::ValueEnum, Clone, Copy)]
pub enum Debug {
    /// The particles in each tile
    Tiles,
    /// The sprites that are shaded at each pixel
    Overdraw,
}

/// How a picture is shown. The colours of a debug view stand for counts, so they stay as they are.
pub fn tone(preview: &Preview, debug: DebugView) -> Tone {
    if debug == DebugView::Off { Tone::new(preview) } else { Tone::NEUTRAL }
}

impl RunArgs {
    pub fn debug_view(&self) -> DebugView {
        match self.debug {
            None => DebugView::Off,
            Some(Debug::Tiles) => DebugView::Tiles,
            Some(Debug::Overdraw) => DebugView::Overdraw,
        }
    }

    pub fn sources(&self) -> Result<Sources, BadInput> {
        Sources::new(self.shaders.as_deref(), self.hooks.as_deref())
    }

    /// Plays the file that `effect` names as the flags say, up to the end of its prewarm.
    pub fn rig(&self, device: &Arc<Device>, effect: &Path, file: &EffectFile) -> Result<Rig> {
        self.rig_with(device, &Location::of(effect)?, file, &self.sources()?)
    }

    pub fn rig_with(
        &self,
        device: &Arc<Device>,
        location: &Location,
        file: &EffectFile,
        sources: &Sources,
    ) -> Result<Rig> {
        let mut rig =
            Rig::with(device, sources.context(device)?, file, CanvasDesc::new(&file.preview, self.size))?;
        rig.play_at(&location.placements())?;
        rig.system.set_debug_view(rig.view, self.debug_view())?;
        rig.warm_up()?;
        Ok(rig)
    }
}

fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse().ok().filter(|&pixels| pixels > 0);
    let sides =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| "write it as WIDTHxHEIGHT, both at least 1".to_owned())
}

/// A parser for a number in a range.
pub fn number(range: std::ops::RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
    }
}

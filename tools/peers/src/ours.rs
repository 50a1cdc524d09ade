//! The scenes in Spindrift.

use std::sync::Arc;

use anyhow::Result;
use spindrift::effect::{EffectFile, LoadOptions};
use spindrift::{Draw, Placement, Step};
use spindrift_host::{Device, Rig, Work};

use crate::{DT, Load, SIZE, Scene, level_positions};

const EFFECTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/effects");
/// Enough for `auto` to try each of its strategies.
const SETTLING_FRAMES: u32 = 24;

pub struct Spindrift {
    pub rig: Rig,
    load: Load,
}

impl Spindrift {
    pub fn new(device: &Arc<Device>, scene: Scene, load: Load, changes: &[&str]) -> Result<Self> {
        let changes: Vec<String> = changes.iter().map(ToString::to_string).collect();
        let mut options = LoadOptions::default();
        options.overrides = &changes;
        let file = EffectFile::load(format!("{EFFECTS}/{}.toml", scene.name()), &options)?;
        let mut this = Self { rig: Rig::new(device, &file, SIZE)?, load };
        if scene == Scene::Level {
            this.rig.play_at(&level_positions().map(Placement::at).collect::<Vec<_>>())?;
        }
        this.rig.system.set_repeatable(false);
        this.rig.warm_up()?;
        let is_auto = load == Load::Whole && file.system.draw == Draw::Auto;
        (0..if is_auto { SETTLING_FRAMES } else { 4 }).try_for_each(|_| this.frame())?;
        Ok(this)
    }

    /// Runs a frame to its end on the device. An empty one only clears, and calls nothing of the library's.
    pub fn frame(&mut self) -> Result<()> {
        match self.load {
            Load::Whole => self.rig.frame(DT, Work::Draw)?,
            load => self.rig.submit(|rig, cmd| unsafe {
                rig.canvas.scene(cmd, || {});
                if load == Load::Simulation {
                    rig.system.cmd_simulate(cmd, &Step::new(DT))?;
                }
                Ok(())
            })?,
        }
        Ok(self.rig.finish()?)
    }
}

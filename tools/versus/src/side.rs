// The trials, compiled once against each release. All times are by the wall clock.

use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use spindrift::effect::{EffectFile, LoadOptions};
use spindrift::{Placement, Step};
use spindrift_host::{Device, Options, Rig, Work};

use crate::Trial;

const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const DT: f32 = 1.0 / 60.0;

pub struct Side(Arc<Device>);

fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1e3
}

fn load(effect: &str, changes: &[String]) -> Result<EffectFile> {
    let mut options = LoadOptions::default();
    options.overrides = changes;
    // Each release plays its own copy of an effect, if it has one.
    let [own, present] =
        [RELEASE, "."].map(|root| format!("{CHECKOUT}/{root}/examples/effects/{effect}.toml"));
    Ok(EffectFile::load(if std::fs::exists(&own)? { own } else { present }, &options)?)
}

fn trial_of(mut rig: Rig, work: Work) -> Trial {
    Box::new(move || {
        let start = Instant::now();
        rig.frame(DT, work)?;
        rig.finish()?;
        Ok(milliseconds_since(start))
    })
}

impl Side {
    pub fn new() -> Result<Self> {
        Ok(Self(Device::new(&Options::default())?))
    }

    #[allow(dead_code, reason = "both sides have the same device, so one is asked")]
    pub fn device_name(&self) -> &str {
        &self.0.chosen.name
    }

    /// Whole frames of a built-in effect, from the time of its picture in the gallery: two seconds after its prewarm.
    /// The last frames before that let `auto` try its strategies.
    pub fn frames(&self, effect: &str) -> Result<Trial> {
        let mut rig = Rig::new(&self.0, &load(effect, &[])?, [1280, 720])?;
        rig.warm_up()?;
        let_auto_measure(&mut rig);
        (0..48).try_for_each(|_| rig.frame(2.0 * DT, Work::Simulate))?;
        (0..24).try_for_each(|_| rig.frame(DT, Work::Draw).and_then(|()| rig.finish()))?;
        Ok(trial_of(rig, Work::Draw))
    }

    /// The simulation alone, of `million` with these changes.
    pub fn steps(&self, changes: &[&str]) -> Result<Trial> {
        let changes: Vec<_> = changes.iter().map(ToString::to_string).collect();
        let mut rig = Rig::new(&self.0, &load("million", &changes)?, [1280, 720])?;
        rig.warm_up()?;
        (0..5).try_for_each(|_| rig.frame(DT, Work::Simulate).and_then(|()| rig.finish()))?;
        Ok(trial_of(rig, Work::Simulate))
    }

    /// The time in `cmd_simulate` for 4,000 instances of `level` with a vortex, as the mean of four frames.
    pub fn still_instances(&self) -> Result<Trial> {
        let changes =
            ["system.prewarm=0", "system.capacity=200000", "force.0.type=vortex"].map(str::to_owned);
        let mut rig = Rig::new(&self.0, &load("level", &changes)?, [1280, 720])?;
        for index in 1..4000 {
            rig.system.play(rig.effect, Placement::at([index as f32, 0.0, 50.0]))?;
        }
        Ok(Box::new(move || {
            let mut total = 0.0;
            for _ in 0..4 {
                total += rig.submit(|rig, cmd| {
                    let start = Instant::now();
                    unsafe { rig.system.cmd_simulate(cmd, &Step::new(DT)) }?;
                    Ok(milliseconds_since(start))
                })?;
                rig.finish()?;
            }
            Ok(total / 4.0)
        }))
    }

    /// Decoding these flipbooks of so many cells a side, and adding an effect for each to a system that has a view.
    pub fn loading(&self, pngs: Vec<Vec<u8>>, cells: u32) -> Result<Trial> {
        let text = format!(
            "format = 1\n[[emitter]]\nsprite = {{ file = 'a.png', columns = {cells}, rows = {cells}, frame = 'life' }}"
        );
        let mut rig = Rig::new(&self.0, &load("smoke", &[])?, [1280, 720])?;
        Ok(Box::new(move || {
            let start = Instant::now();
            let mut effects = Vec::new();
            for png in &pngs {
                let read = |_: &std::path::Path| Ok(png.clone());
                let mut options = LoadOptions::default();
                options.read = &read;
                effects.push(rig.system.add_effect(&EffectFile::parse(&text, &options)?.effect)?);
            }
            let elapsed = milliseconds_since(start);
            effects.into_iter().try_for_each(|effect| rig.system.remove_effect(effect))?;
            rig.frame(0.0, Work::Simulate)?;
            rig.finish()?;
            Ok(elapsed)
        }))
    }
}

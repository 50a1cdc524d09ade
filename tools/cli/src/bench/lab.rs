//! How benchmarks are set up and timed.

use std::sync::Arc;

use anyhow::Result;
use spindrift::Context;
use spindrift::ash::vk;
use spindrift::effect::EffectFile;
use spindrift_host::{Device, Frames, Rig, Work};

use crate::stats::median;
use crate::{effects, output};

pub(super) const DT: f32 = 1.0 / 60.0;
/// The thesis's, and that of the scenes' descriptions.
const SIZE: [u32; 2] = [1280, 720];

/// What a benchmark runs with.
pub(super) struct Lab<'a> {
    pub device: &'a Arc<Device>,
    pub frames: u32,
    pub scale: f64,
}

/// Something to time, which returns its milliseconds.
pub(super) type Trial<'a> = Box<dyn FnMut() -> Result<f64> + 'a>;

impl Lab<'_> {
    pub fn scaled(&self, count: u32) -> u32 {
        (f64::from(count) * self.scale).ceil() as u32
    }

    /// A built-in effect with changes, past its prewarm.
    pub fn rig(&self, effect: &str, changes: &[impl ToString]) -> Result<Rig> {
        self.rig_with(effect, changes, SIZE, None)
    }

    /// The same with another capacity, and births to match.
    pub fn rig_of(&self, effect: &str, changes: &[impl ToString], capacity: u32) -> Result<Rig> {
        self.rig_with(effect, changes, SIZE, Some(capacity))
    }

    pub fn rig_with(
        &self,
        effect: &str,
        changes: &[impl ToString],
        size: [u32; 2],
        capacity: Option<u32>,
    ) -> Result<Rig> {
        self.play_on(&self.file(effect, changes, capacity)?, size)
    }

    /// A built-in effect with changes, and its births scaled to a capacity, or to its own.
    pub fn file(&self, effect: &str, changes: &[impl ToString], capacity: Option<u32>) -> Result<EffectFile> {
        let mut file = effects::built_in(effect, changes)?;
        let wanted = self.scaled(capacity.unwrap_or(file.system.capacity));
        let factor = f64::from(wanted) / f64::from(file.system.capacity);
        effects::scale(&mut file, factor);
        file.system.capacity = wanted;
        Ok(file)
    }

    /// A file as it is, past its prewarm.
    pub fn play(&self, file: &EffectFile) -> Result<Rig> {
        self.play_on(file, SIZE)
    }

    fn play_on(&self, file: &EffectFile, size: [u32; 2]) -> Result<Rig> {
        let mut rig = Rig::new(self.device, file, size)?;
        rig.system.set_repeatable(false);
        rig.warm_up()?;
        rig.finish()?;
        Ok(rig)
    }

    /// Times commands of the caller's own, which use a context that nothing else does. `before` is not timed.
    pub fn commands<'a>(
        &self,
        context: Context,
        before: impl Fn(vk::CommandBuffer) + 'a,
        mut timed: impl FnMut(vk::CommandBuffer) -> Result<()> + 'a,
    ) -> Result<Trial<'a>> {
        let mut frames = Frames::new(self.device, 1)?;
        Ok(Box::new(move || {
            let cmd = frames.begin(&context)?;
            before(cmd);
            frames.mark();
            timed(cmd)?;
            frames.mark();
            frames.submit(Default::default())?;
            frames.finish(&context)?;
            Ok(frames.spans().iter().sum())
        }))
    }

    pub fn context(&self) -> Result<Context> {
        Ok(unsafe { Context::new(&self.device.context_desc()) }?)
    }

    /// The median of each trial. They take turns, so that a machine's drift touches all alike. The first two
    /// turns do not count: drivers finish compiling in them, and `auto` gets its counts.
    pub fn race(&self, trials: &mut [Trial]) -> Result<Vec<f64>> {
        let mut samples = vec![Vec::new(); trials.len()];
        let turns = u64::from(self.frames) + 2;
        for _ in output::progress("Timing", turns).wrap_iter(0..turns) {
            for (trial, samples) in trials.iter_mut().zip(&mut samples) {
                samples.push(trial()?);
            }
        }
        Ok(samples.into_iter().map(|samples| median(samples.into_iter().skip(2))).collect())
    }

    /// The same for the frames of rigs.
    pub fn race_rigs(&self, rigs: &mut [Rig], work: Work) -> Result<Vec<f64>> {
        self.race(&mut rigs.iter_mut().map(|rig| frames(rig, work)).collect::<Vec<_>>())
    }
}

/// Times a rig's frames on the GPU.
pub(super) fn frames(rig: &mut Rig, work: Work) -> Trial<'_> {
    Box::new(move || {
        rig.frame(DT, work)?;
        rig.finish()?;
        Ok(rig.frames.spans().iter().sum())
    })
}

/// The median time of each group of a rig's passes. `group` takes a pass, and returns its group's index.
pub(super) fn breakdown<const N: usize>(
    lab: &Lab,
    rig: &mut Rig,
    work: Work,
    group: impl Fn(&spindrift::PassTime) -> Option<usize>,
) -> Result<[f64; N]> {
    rig.system.set_profiling(true);
    let mut samples = Vec::new();
    for _ in 0..=lab.frames {
        frames(rig, work)()?;
        let passes = rig.passes()?;
        let mut sums = [0.0; N];
        for (pass, group) in passes.iter().filter_map(|pass| Some((pass, group(pass)?))) {
            sums[group] += pass.milliseconds;
        }
        samples.push(sums);
    }
    Ok(std::array::from_fn(|group| median(samples.iter().skip(1).map(|sums| sums[group]))))
}

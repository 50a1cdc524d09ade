//! One run: its frames, their times, and the checks between them.

use std::sync::Arc;
use std::time::Instant;

use anyhow::{Result, bail};
use indicatif::ProgressBar;
use serde_json::Value;
use spindrift::effect::EffectFile;
use spindrift_host::{Device, Rig, Work};

use super::report::Record;
use super::{Args, DT, checks, is_interrupted};
use crate::effects::Location;
use crate::output;
use crate::sources::Sources;

/// The particles are read back and checked after so many frames, and at the end.
const CHECK_EVERY: u64 = 60;

pub struct Run<'a> {
    args: &'a Args,
    sources: &'a Sources,
    rig: Rig,
    pub record: Record,
    started: Instant,
    bar: ProgressBar,
    /// The frames before the first check, and what that check saw.
    first_check: Option<(u64, u64)>,
    checked_after: Option<u64>,
    mismatch: Option<String>,
}

impl<'a> Run<'a> {
    pub fn new(
        args: &'a Args,
        device: &Arc<Device>,
        file: &EffectFile,
        sources: &'a Sources,
    ) -> Result<Self> {
        let mut rig = args.run.rig_with(device, &Location::of(&args.effect)?, file, sources)?;
        rig.system.set_profiling(true);
        rig.system.set_repeatable(args.repeatable);
        // Drivers finish compiling in the first frame.
        rig.frame(0.0, Work::Draw)?;
        rig.finish()?;
        let bar = output::progress("Running", 1000);
        Ok(Self {
            args,
            sources,
            rig,
            record: Record::default(),
            started: Instant::now(),
            bar,
            first_check: None,
            checked_after: None,
            mismatch: None,
        })
    }

    /// The share of the run that is done.
    fn progress(&self) -> f64 {
        let default = if self.args.ramp.is_some() { 20 } else { 120 };
        let frames = self.args.frames.or(self.args.seconds.is_none().then_some(default));
        let by_frames = frames.map_or(0.0, |frames| self.record.frames() as f64 / frames as f64);
        by_frames.max(self.args.seconds.map_or(0.0, |seconds| self.started.elapsed().as_secs_f64() / seconds))
    }

    pub fn is_over(&self) -> bool {
        self.mismatch.is_some() || (self.record.frames() > 0 && (self.progress() >= 1.0 || is_interrupted()))
    }

    /// Times one frame to its end. `submit` returns false if there was none to be had.
    pub fn frame(&mut self, submit: impl FnOnce(&mut Rig) -> Result<bool>) -> Result<bool> {
        let start = Instant::now();
        if !submit(&mut self.rig)? {
            return Ok(false);
        }
        self.rig.finish()?;
        self.record.add(&mut self.rig, start - self.started, start.elapsed(), self.args.trace.is_some())?;
        self.bar.set_position((self.progress() * 1000.0) as u64);
        if self.record.frames().is_multiple_of(CHECK_EVERY) || self.is_over() {
            self.check()?;
        }
        Ok(true)
    }

    fn check(&mut self) -> Result<()> {
        let frames = self.record.frames();
        if self.checked_after.replace(frames) != Some(frames) {
            let particles = self.rig.particles_in_view()?;
            self.mismatch = checks::mismatch(&mut self.rig, &particles)
                .map(|found| format!("after {frames} frames, {found}"));
            self.first_check.get_or_insert_with(|| (frames, checks::fingerprint(&particles)));
        }
        Ok(())
    }

    /// Plays the same seed again, as far as the first check.
    fn replay(&mut self) -> Result<bool> {
        let size = self.rig.canvas.desc.extent;
        // Depth collisions follow the size of a window.
        let can_replay =
            self.mismatch.is_none() && !is_interrupted() && [size.width, size.height] == self.args.run.size;
        let Some((frames, expected)) = self.first_check.filter(|_| can_replay) else { return Ok(false) };
        let mut rig = self.args.run.rig_with(
            &self.rig.device,
            &Location::of(&self.args.effect)?,
            &self.rig.file,
            self.sources,
        )?;
        for frame in output::progress("Replaying", frames).wrap_iter(0..=frames) {
            rig.frame(if frame == 0 { 0.0 } else { DT }, rig.unseen_work())?;
        }
        if checks::fingerprint(&rig.particles_in_view()?) != expected {
            self.mismatch = Some(format!(
                "a replay of the first {frames} frames with the same seed gave other particles"
            ));
        }
        Ok(true)
    }

    pub fn failed(&self) -> bool {
        self.mismatch.is_some()
    }

    /// Makes the last checks and reports, also if one has failed.
    pub fn conclude(mut self, ramp: Option<(String, Value)>) -> Result<()> {
        self.bar.finish_and_clear();
        self.check()?;
        let replayed = self.replay()?;
        let (mut text, mut json) = self.record.report(&mut self.rig)?;
        json["checks"] = serde_json::json!({ "passed": self.mismatch.is_none(), "replayed": replayed, "mismatch": self.mismatch });
        json["interrupted"] = is_interrupted().into();
        text += match (&self.mismatch, replayed) {
            (Some(_), _) => "\nA self-check failed.\n",
            (None, true) => "\nAll self-checks passed.\n",
            (None, false) => "\nThe self-checks passed. The replay was left out.\n",
        };
        if let Some((verdict, tries)) = ramp {
            text += &verdict;
            json["ramp"] = tries;
        }
        output::report(&text, &json, self.args.json.as_deref())?;
        if let Some(path) = &self.args.trace {
            output::write(path, |file| Ok(serde_json::to_writer(file, &self.record.trace())?))?;
        }
        match self.mismatch {
            Some(mismatch) => bail!("self-check failed: {mismatch}"),
            None => Ok(()),
        }
    }
}

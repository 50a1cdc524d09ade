//! A run's times, as a table, JSON and a Chrome trace.

use std::time::Duration;

use anyhow::Result;
use serde_json::{Value, json};
use spindrift::{PassTime, Stage};
use spindrift_host::{FrameTimes, Rig};

use crate::output;
use crate::stats::{median, percentile};

/// Pass times and the trace cover this many frames, so that a long run stays small.
const DETAILED_FRAMES: u64 = 10_000;

#[derive(Default)]
pub struct Record {
    wall: Vec<f64>,
    stages: Vec<FrameTimes>,
    particle_frames: f64,
    /// Each kind of pass, with its time in each frame that had it.
    passes: Vec<(Stage, String, Vec<f64>)>,
    events: Vec<Value>,
    pub alive: u32,
}

/// Passes that differ only in their numbers are of one kind.
fn kind_of(pass: &PassTime) -> &str {
    pass.label.split(|letter: char| letter.is_ascii_digit()).next().unwrap_or_default().trim_end()
}

impl Record {
    pub fn frames(&self) -> u64 {
        self.wall.len() as u64
    }

    pub fn median(&self) -> f64 {
        median(self.wall.iter().copied())
    }

    /// Adds the frame that has just finished.
    pub fn add(&mut self, rig: &mut Rig, start: Duration, length: Duration, traced: bool) -> Result<()> {
        self.wall.push(length.as_secs_f64() * 1e3);
        self.stages.push(rig.times()?);
        self.alive = rig.system.statistics().alive;
        self.particle_frames += f64::from(self.alive);
        if self.frames() > DETAILED_FRAMES {
            return Ok(());
        }
        let passes = rig.passes()?;
        for run in passes.chunk_by(|a, b| (a.stage, kind_of(a)) == (b.stage, kind_of(b))) {
            let (stage, kind, time) =
                (run[0].stage, kind_of(&run[0]), run.iter().map(|pass| pass.milliseconds).sum());
            match self.passes.iter_mut().find(|known| known.0 == stage && known.1 == kind) {
                Some((_, _, times)) => times.push(time),
                None => self.passes.push((stage, kind.to_owned(), vec![time])),
            }
        }
        if traced {
            let mut at = start.as_secs_f64() * 1e6;
            let name = format!("frame {}", self.frames());
            self.events.push(json!({ "name": name, "ph": "X", "pid": 1, "tid": 1, "ts": at, "dur": length.as_secs_f64() * 1e6 }));
            // The GPU's clock is not the CPU's, so its passes are laid end to end from the frame's start.
            for pass in passes {
                let length = pass.milliseconds * 1e3;
                self.events.push(json!({ "name": pass.label, "cat": pass.stage.to_string(), "ph": "X", "pid": 1, "tid": 2, "ts": at, "dur": length }));
                at += length;
            }
        }
        Ok(())
    }

    pub fn trace(&self) -> Value {
        let row = |(tid, name)| json!({ "name": "thread_name", "ph": "M", "pid": 1, "tid": tid, "args": { "name": name } });
        json!({ "traceEvents": ([&[(1, "Frames"), (2, "Passes")].map(row)[..], &self.events].concat()) })
    }

    pub fn report(&self, rig: &mut Rig) -> Result<(String, Value)> {
        let view = rig.system.view_statistics(rig.view)?.clone();
        let statistics = rig.system.statistics();
        let [middle, p99, worst] = [0.5, 0.99, 1.0].map(|share| percentile(self.wall.iter().copied(), share));
        let stage = |part: fn(&FrameTimes) -> f64| median(self.stages.iter().map(part));
        let [simulate, sort, draw] =
            [stage(|times| times.simulate), stage(|times| times.sort), stage(|times| times.draw)];
        let per_second = self.particle_frames / (self.wall.iter().sum::<f64>() / 1e3).max(1e-9);
        // A view's passes that are in few frames are those of a path that `auto` has tried and left.
        let is_usual = |times: &[f64]| 2 * times.len() as u64 >= self.frames().min(DETAILED_FRAMES);
        let passes: Vec<_> = self
            .passes
            .iter()
            .filter(|(stage, _, times)| *stage == Stage::Simulate || is_usual(times))
            .map(|(stage, kind, times)| (stage.to_string(), kind, median(times.iter().copied())))
            .collect();
        let software = rig.device.is_software();

        let json = json!({
            "device": rig.device.chosen.name,
            "software": software,
            "frames": self.frames(),
            "alive": statistics.alive,
            "born": statistics.born,
            "dropped": statistics.dropped,
            "sort": view.sort.to_string(),
            "draw": view.draw.to_string(),
            "fused": view.fused,
            "particles_per_second": per_second,
            "memory_bytes": statistics.memory_bytes,
            "view_memory_bytes": view.memory_bytes,
            "frame_ms": { "median": middle, "p99": p99, "worst": worst },
            "stage_ms": { "simulate": simulate, "sort": sort, "draw": draw },
            "passes": passes.iter().map(|(stage, kind, ms)| json!({ "stage": stage, "label": kind, "ms": ms })).collect::<Vec<_>>(),
        });
        let mebibytes = |bytes: u64| bytes as f64 / f64::from(1 << 20);
        let mut text = format!("{}\n", output::device_line(&rig.device));
        text += &format!(
            "{} frames; {} alive, {} births dropped; sort {}, draw {}\n",
            self.frames(),
            statistics.alive,
            statistics.dropped,
            view.sort,
            view.draw
        );
        text += &format!(
            "{:.2} million particles a second; {:.1} MiB to simulate, {:.1} MiB to draw\n\n",
            per_second / 1e6,
            mebibytes(statistics.memory_bytes),
            mebibytes(view.memory_bytes)
        );
        let totals = [
            ("frame, median", middle),
            ("frame, p99", p99),
            ("frame, worst", worst),
            ("simulate", simulate),
            ("sort", sort),
            ("draw", draw),
        ];
        let rows = totals
            .map(|(name, ms)| (name.to_owned(), ms))
            .into_iter()
            .chain(passes.iter().map(|(stage, kind, ms)| (format!("  {stage} / {kind}"), *ms)));
        text += &output::table(&rows.map(|(name, ms)| vec![name, format!("{ms:.3} ms")]).collect::<Vec<_>>());
        Ok((text, json))
    }
}

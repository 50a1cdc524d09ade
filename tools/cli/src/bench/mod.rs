//! `spindrift bench`: comparisons, each made within one run on one device.

mod draw;
mod simulate;
mod sort;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use serde_json::{Value, json};
use spindrift::Context;
use spindrift::ash::vk;
use spindrift_host::{Device, Frames, Rig, Work};

use crate::args::{DeviceArgs, number};
use crate::stats::median;
use crate::{effects, output};

const DT: f32 = 1.0 / 60.0;

type Benchmark = fn(&Lab) -> Result<Findings>;

const BENCHMARKS: &[(&str, Benchmark)] =
    &[("simulate", simulate::against_copy), ("sort", sort::full_sorts), ("tiled", draw::tiled_against_quads)];

#[derive(clap::Args)]
pub struct Args {
    /// The benchmark to run. By default, all of them
    #[arg(value_parser = PossibleValuesParser::new(BENCHMARKS.iter().map(|benchmark| benchmark.0)))]
    name: Option<String>,
    /// Samples for each median
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Multiplies the particle counts: for a quick look, or to load a large GPU
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = number(0.001..=8.0))]
    scale: f64,
    /// Also writes the results as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    #[command(flatten)]
    device: DeviceArgs,
}

/// What a benchmark runs with.
struct Lab<'a> {
    device: &'a Arc<Device>,
    frames: u32,
    scale: f64,
}

/// Something to time, which returns its milliseconds.
type Trial<'a> = Box<dyn FnMut() -> Result<f64> + 'a>;

impl Lab<'_> {
    fn scaled(&self, count: u32) -> u32 {
        (f64::from(count) * self.scale).ceil() as u32
    }

    /// A built-in effect with changes, at 1280x720, past its prewarm.
    fn rig(&self, effect: &str, changes: &[impl ToString]) -> Result<Rig> {
        let mut file = effects::built_in(effect, changes)?;
        effects::scale(&mut file, self.scale);
        let mut rig = Rig::new(self.device, &file, [1280, 720])?;
        rig.warm_up()?;
        rig.finish()?;
        Ok(rig)
    }

    /// Times commands of the caller's own, which use a context that nothing else does. `before` is not timed.
    fn commands<'a>(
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

    fn context(&self) -> Result<Context> {
        Ok(unsafe { Context::new(&self.device.context_desc()) }?)
    }

    /// The median of each trial. They take turns, so that a machine's drift touches all alike, and the
    /// first turn does not count.
    fn race(&self, trials: &mut [Trial]) -> Result<Vec<f64>> {
        let mut samples = vec![Vec::new(); trials.len()];
        for _ in output::progress("Timing", u64::from(self.frames) + 1).wrap_iter(0..=self.frames) {
            for (trial, samples) in trials.iter_mut().zip(&mut samples) {
                samples.push(trial()?);
            }
        }
        Ok(samples.into_iter().map(|samples| median(samples.into_iter().skip(1))).collect())
    }
}

/// Times a rig's frames on the GPU.
fn frames<'a>(mut rig: Rig, work: Work) -> Trial<'a> {
    Box::new(move || {
        rig.frame(DT, work)?;
        rig.finish()?;
        Ok(rig.frames.spans().iter().sum())
    })
}

/// A benchmark's table.
struct Findings {
    title: &'static str,
    /// Also the JSON keys of each row.
    columns: &'static [&'static str],
    rows: Vec<Vec<Value>>,
}

impl Findings {
    fn text(&self) -> String {
        let cell = |value: &Value| match value {
            Value::String(text) => text.clone(),
            Value::Number(number) if number.is_f64() => format!("{:.2}", number.as_f64().unwrap_or_default()),
            other => other.to_string(),
        };
        let header = self.columns.iter().map(ToString::to_string).collect();
        let rows: Vec<_> = std::iter::once(header)
            .chain(self.rows.iter().map(|row| row.iter().map(cell).collect()))
            .collect();
        format!("\n{}\n{}", self.title, output::table(&rows))
    }

    fn json(&self) -> Value {
        let row = |row: &Vec<Value>| {
            Value::Object(self.columns.iter().map(ToString::to_string).zip(row.clone()).collect())
        };
        json!({ "title": self.title, "rows": self.rows.iter().map(row).collect::<Vec<_>>() })
    }
}

pub fn run(args: &Args) -> Result<()> {
    output::check_path(args.json.as_deref())?;
    args.device.run(|device| {
        let lab = Lab { device, frames: args.frames, scale: args.scale };
        let software = device.is_software();
let mut text = output::device_line(device) + "\n";
        let mut results = serde_json::Map::new();
        for (name, benchmark) in BENCHMARKS.iter().filter(|(name, _)| args.name.as_ref().is_none_or(|wanted| wanted == name)) {
            eprintln!("Running {name}");
            let findings = benchmark(&lab)?;
            text += &findings.text();
            results.insert(name.to_string(), findings.json());
        }
        let json = json!({ "device": device.chosen.name, "software": software, "scale": args.scale, "benchmarks": results });
        output::report(&text, &json, args.json.as_deref())
    })
}

//! `spindrift stress`

mod checks;
mod ramp;
mod report;
mod run;
#[cfg(feature = "window")]
mod window;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use spindrift_host::Work;

use crate::args::{RunArgs, number};
use crate::{effects, output};
use run::Run;

const DT: f32 = 1.0 / 60.0;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

#[derive(clap::Args)]
pub struct Args {
    /// An effect file, or the name of a built-in effect
    #[arg(default_value = "cone")]
    effect: PathBuf,
    /// Frames to run. 120 unless --seconds is given; with --ramp, 20 for each try
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    frames: Option<u64>,
    /// Seconds of wall clock to run
    #[arg(long, value_name = "S", value_parser = number(0.001..=1e7), conflicts_with = "ramp")]
    seconds: Option<f64>,
    /// Finds the most particles whose median frame fits so many milliseconds
    #[arg(long, value_name = "MS", value_parser = number(0.001..=1e5), conflicts_with = "window")]
    ramp: Option<f64>,
    /// Shows the frames in a window, without waiting for the display
    #[arg(long)]
    window: bool,
    /// Also writes the report as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Writes the first 10,000 frames' passes as a Chrome trace, for Perfetto or chrome://tracing
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Keeps `auto` to its thresholds, with no trials of other paths, so that every run draws the same pictures
    #[arg(long)]
    repeatable: bool,
    #[command(flatten)]
    run: RunArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let file = effects::load(&args.effect, &args.run.set)?;
    output::check_path(args.json.as_deref())?;
    output::check_path(args.trace.as_deref())?;
    let sources = args.run.sources()?;
    // The first Ctrl-C ends the run and reports. A second does not wait.
    ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    })?;
    if args.window {
        #[cfg(feature = "window")]
        return window::run(args, &file, &sources);
        #[cfg(not(feature = "window"))]
        return Err(crate::viewer::refusal());
    }
    args.run.device.run(|device| {
        let attempt = |file: &_| {
            let mut run = Run::new(args, device, file, &sources)?;
            while !run.is_over() {
                run.frame(|rig| Ok(rig.frame(DT, Work::Draw).map(|()| true)?))?;
            }
            Ok(run)
        };
        match args.ramp {
            Some(budget) => ramp::search(&file, budget, attempt),
            None => attempt(&file)?.conclude(None),
        }
    })
}

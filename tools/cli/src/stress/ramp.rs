//! `--ramp`: the most particles that fit a frame budget.

use anyhow::{Result, bail};
use serde_json::json;
use spindrift::effect::EffectFile;

use super::is_interrupted;
use super::run::Run;
use crate::effects;

/// The search ends when what fits and what does not are this close.
const PRECISION: f64 = 1.1;

/// Scales the effect up or down by fours until the budget lies between two tries, then halves the gap.
pub fn search<'a>(
    file: &EffectFile,
    budget: f64,
    attempt: impl Fn(&EffectFile) -> Result<Run<'a>>,
) -> Result<()> {
    let smallest = 1.0 / f64::from(file.system.capacity);
    let (mut best, mut too_much): (Option<(f64, Run)>, Option<f64>) = (None, None);
    let (mut factor, mut tries, mut limit) =
        ((4096.0 * smallest).min(1.0), Vec::new(), "the budget".to_owned());
    loop {
        let mut scaled = file.clone();
        effects::scale(&mut scaled, factor);
        match attempt(&scaled) {
            Ok(run) if run.failed() => return run.conclude(None),
            Ok(run) => {
                let alive = run.record.alive;
                let ms = run.record.median();
                eprintln!("{alive} particles: {ms:.2} ms");
                tries.push(json!({ "capacity": scaled.system.capacity, "alive": alive, "ms": ms }));
                if ms <= budget {
                    best = Some((factor, run))
                } else {
                    too_much = Some(factor);
                    limit = "the budget".to_owned();
                }
            }
            // More than the device or the library holds.
            Err(error) if best.is_some() && is_too_large(&error) => {
                too_much = Some(factor);
                limit = format!("this limit: {error:#}");
            }
            Err(error) => return Err(error),
        }
        factor = match (best.as_ref().map(|best| best.0), too_much) {
            _ if is_interrupted() => break,
            (Some(fits), Some(over)) if over / fits < PRECISION => break,
            (Some(fits), Some(over)) => (fits * over).sqrt(),
            (Some(fits), None) => fits * 4.0,
            (None, _) if factor <= smallest => break,
            (None, _) => (factor / 4.0).max(smallest),
        };
    }
    let Some((_, run)) = best else { bail!("no number of particles was found that fits {budget} ms") };
    let particles = run.record.alive;
    let verdict = format!("{particles} particles fit {budget} ms a frame; more are kept out by {limit}.\n");
    run.conclude(Some((verdict, json!({ "budget_ms": budget, "particles": particles, "tries": tries }))))
}

fn is_too_large(error: &anyhow::Error) -> bool {
    use spindrift_host::Error as Host;
    matches!(error.downcast_ref(), Some(Host::Spindrift(_) | Host::Memory(_)))
}

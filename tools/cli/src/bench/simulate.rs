//! How close the simulation comes to the cost of its memory traffic alone.

use anyhow::Result;
use serde_json::json;
use spindrift_host::{CopyKernel, Use, Work, barrier};

use super::{Findings, Lab, Trial, frames};

/// The copy runs in each of these shapes, and the fastest counts.
const COPY_ROWS: [u32; 3] = [1, 4, 32];

pub(super) fn against_copy(lab: &Lab) -> Result<Findings> {
    let mut rows = Vec::new();
    for (name, changes, bytes) in [
        ("pool", &["system.source=pool"][..], 32),
        ("stream", &["system.source=stream"], 16),
        ("stream, fill", &["system.source=stream", "emitter.0.rate=fill"], 16),
    ] {
        let mut rig = lab.rig("cone", changes)?;
        let alive = rig.system.statistics().alive;
        // A pool visits its live particles, a stream all its slots.
        let visited = if name == "pool" { alive } else { rig.file.system.capacity };
        let mut trials =
            COPY_ROWS.iter().map(|&rows| copying(lab, visited, bytes, rows)).collect::<Result<Vec<_>>>()?;
        trials.push(frames(rig, Work::Simulate));
        let times = lab.race(&mut trials)?;
        let (copy, simulate) =
            (times[..COPY_ROWS.len()].iter().copied().fold(f64::MAX, f64::min), times[COPY_ROWS.len()]);
        rows.push(vec![json!(name), json!(alive), json!(simulate), json!(copy), json!(simulate / copy)]);
    }
    Ok(Findings {
        title: "Simulating `cone`, against a kernel that only reads and writes the same particles",
        columns: &["source", "alive", "simulate_ms", "copy_ms", "ratio"],
        rows,
    })
}

fn copying<'a>(lab: &'a Lab, count: u32, bytes: u32, rows: u32) -> Result<Trial<'a>> {
    // 65,535 workgroups is all that a device must offer.
    let kernel = CopyKernel::new(lab.device, count, bytes, rows.max(count.div_ceil(64 * 65535)))?;
    lab.commands(
        lab.context()?,
        |_| {},
        move |cmd| unsafe {
            kernel.record(cmd);
            barrier(lab.device, cmd, Use::COMPUTE, Use::COMPUTE);
            Ok(())
        },
    )
}

//! The draw paths against one another.

use anyhow::Result;
use serde_json::json;
use spindrift_host::Work;

use super::{Findings, Lab, frames};

pub(super) fn tiled_against_quads(lab: &Lab) -> Result<Findings> {
    let mut rows = Vec::new();
    let small = ["emitter.0.size=0.128", "system.capacity=131072", "emitter.0.bursts.0.count=131072"];
    for (name, effect, changes) in [
        ("overdraw", "overdraw", &[][..]),
        ("alpha 0.02, no early exit", "overdraw", &["emitter.0.color.3=0.02"]),
        ("131,072 sprites of 4 px", "overdraw", &small),
        ("cone: additive, 2 px", "cone", &[]),
    ] {
        let paths = [
            &["system.draw=quads"][..],
            &["system.draw=tiled"],
            &["system.draw=quads", "system.half_resolution=true"],
        ];
        let trial = |path: &&[&str]| Ok(frames(lab.rig(effect, &[changes, path].concat())?, Work::Draw));
        let times = lab.race(&mut paths.iter().map(trial).collect::<Result<Vec<_>>>()?)?;
        rows.push(vec![
            json!(name),
            json!(times[0]),
            json!(times[1]),
            json!(times[0] / times[1]),
            json!(times[2]),
        ]);
    }
    Ok(Findings {
        title: "The whole frame: quads, sorted if they need it, against tiled",
        columns: &["scene", "quads_ms", "tiled_ms", "times_quads", "half_resolution_quads_ms"],
        rows,
    })
}

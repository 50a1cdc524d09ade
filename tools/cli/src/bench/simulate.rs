//! The cost of the simulation.

use anyhow::Result;
use spindrift_host::{CopyKernel, Use, Work, barrier};

use super::findings::{Findings, row};
use super::lab::{DT, Lab, Trial, frames};

const STREAM: &str = "system.source=stream";
/// Spares the pipelines of the other paths where nothing is drawn.
const QUADS: &str = "system.draw=quads";
/// The copy runs in each of these shapes, which include those of the library, and the fastest counts.
const COPY_SHAPES: [[u32; 2]; 4] = [[1, 64], [4, 64], [32, 64], [32, 8]];

pub(super) fn against_copy(lab: &Lab) -> Result<Findings> {
    let mut rows = Vec::new();
    for (name, changes, bytes) in [
        ("pool", &["system.source=pool"][..], 32),
        ("stream", &[STREAM], 16),
        ("stream, fill", &[STREAM, "emitter.0.rate=fill"], 16),
    ] {
        let mut rig = lab.rig("cone", &[changes, &[QUADS]].concat())?;
        let alive = rig.system.statistics().alive;
        // A pool visits its live particles, a stream all its slots.
        let visited = if name == "pool" { alive } else { rig.file.system.capacity };
        let mut trials = COPY_SHAPES
            .iter()
            .map(|&shape| copying(lab, visited, bytes, shape))
            .collect::<Result<Vec<_>>>()?;
        trials.push(frames(&mut rig, Work::Simulate));
        let times = lab.race(&mut trials)?;
        let (copy, simulate) =
            (times[..COPY_SHAPES.len()].iter().copied().fold(f64::MAX, f64::min), times[COPY_SHAPES.len()]);
        rows.push(row![name, alive, simulate, copy, simulate / copy]);
    }
    Ok(Findings::timed(&["source", "alive", "simulate_ms", "copy_ms", "ratio"], rows))
}

fn copying<'a>(lab: &'a Lab, count: u32, bytes: u32, [rows, row]: [u32; 2]) -> Result<Trial<'a>> {
    // 65,535 workgroups is all that a device must offer.
    let kernel = CopyKernel::new(lab.device, count, bytes, [rows.max(count.div_ceil(64 * 65535)), row])?;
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

pub(super) fn scaling(lab: &Lab) -> Result<Findings> {
    const COUNTS: [u32; 2] = [400_000, 4_000_000];
    let mut rows = Vec::new();
    for source in ["pool", "stream"] {
        let rig = |&count| lab.rig_of("cone", &[format!("system.source={source}")], count);
        let mut rigs = COUNTS.iter().map(rig).collect::<Result<Vec<_>>>()?;
        for (name, work) in [("simulation", Work::Simulate), ("whole frame", Work::Draw)] {
            let times = lab.race_rigs(&mut rigs, work)?;
            let mut bytes = Vec::new();
            for rig in &mut rigs {
                let view =
                    if work == Work::Draw { rig.system.view_statistics(rig.view)?.memory_bytes } else { 0 };
                bytes.push((rig.system.statistics().memory_bytes + view) as f64);
            }
            let name =
                format!("{source}, {name}: {} to {} slots", lab.scaled(COUNTS[0]), lab.scaled(COUNTS[1]));
            rows.push(row![name, times[0], times[1], times[1] / times[0], bytes[1] / bytes[0]]);
        }
    }

    // Lives average 1.5 s, and the rate is scaled with the capacity.
    let few = format!("emitter.0.rate={}", 1000.0 / 1.5 * 1_153_434.0 / f64::from(COUNTS[1]));
    let mut rigs = [lab.rig_of("cone", &[QUADS], COUNTS[1])?, lab.rig_of("cone", &[QUADS, &few], COUNTS[1])?];
    let times = lab.race_rigs(&mut rigs, Work::Simulate)?;
    let [full, few] = rigs.map(|mut rig| rig.system.statistics().clone());
    let name = format!("pool, simulation: {} to {} alive", full.alive, few.alive);
    rows.push(row![
        name,
        times[0],
        times[1],
        times[1] / times[0],
        few.memory_bytes as f64 / full.memory_bytes as f64
    ]);
    Ok(Findings::timed(&["change", "before_ms", "after_ms", "time_ratio", "memory_ratio"], rows))
}

pub(super) fn costly_keys(lab: &Lab) -> Result<Findings> {
    let curve = "[{ at = 0, value = 1 }, { at = 0.3, value = 0.5 }, { at = 1, value = 0 }]";
    let slowing = format!("emitter.0.speed_over_life={curve}");
    let fading = format!("force.0.over_life={curve}");
    // A step in each frame, which is the most that interpolation costs.
    let fixed = format!("system.fixed_step={DT}");
    let cases: [(&str, &[&str]); 5] = [
        ("none", &[]),
        (
            "launch outward from a torus",
            &["emitter.0.launch=outward", "emitter.0.shape={ type = 'torus', radius = 1, thickness = 1 }"],
        ),
        ("follow", &["emitter.0.follow=1", "preview.motion.angular_velocity=[0, 90, 0]"]),
        ("speed_over_life and over_life", &[&slowing, &fading]),
        ("interpolate", &[&fixed, "system.interpolate=true"]),
    ];
    let rigs = cases.iter().map(|(_, changes)| lab.rig("cone", &[changes, &[QUADS][..]].concat()));
    let times = lab.race_rigs(&mut rigs.collect::<Result<Vec<_>>>()?, Work::Simulate)?;
    let rows = cases.iter().zip(&times).map(|((name, _), ms)| row![name, ms, ms / times[0]]);
    Ok(Findings::timed(&["keys", "simulate_ms", "over_none"], rows.collect()))
}

pub(super) fn half_against_full(lab: &Lab) -> Result<Findings> {
    let mut rigs = [lab.rig("cone", &[QUADS, STREAM])?, lab.rig("cone", &[QUADS])?];
    let times = lab.race_rigs(&mut rigs, Work::Simulate)?;
    let rows =
        ["half (stream)", "full (pool)"].iter().zip(&times).map(|(name, ms)| row![name, ms, ms / times[0]]);
    Ok(Findings::timed(&["precision", "simulate_ms", "over_half"], rows.collect()))
}

/// A slow cloud of 128K particles, 8 m wide, in a field of 128³ texels. The smaller the field's box, the
/// more texels lie between neighbours.
pub(super) fn cache_coherence(lab: &Lab) -> Result<Findings> {
    const BOXES: [f64; 3] = [128.0, 16.0, 4.0];
    const PASSES: [u32; 4] = [0, 1, 3, 8];
    let rig = |passes: u32, side: f64| {
        let mut changes = [
            STREAM,
            QUADS,
            "system.prewarm=0",
            "emitter.0.rate=fill",
            "emitter.0.shape={ type = 'box', size = [8, 8, 8] }",
            "emitter.0.speed=0.02",
            "emitter.0.life=[20, 60]",
        ]
        .map(str::to_owned)
        .to_vec();
        changes.push(format!(
            "force.0={{ type = 'turbulence', resolution = 128, strength = 0.05, min = [0, 0, 0], max = {:?} }}",
            [side; 3]
        ));
        if passes > 0 {
            changes.extend(["system.sort_by=cell".to_owned(), "system.sort_direct=true".to_owned()]);
            changes.push(format!("system.sort_passes={passes}"));
            changes.push(format!("system.cell_size={:?}", [side / 32.0; 3]));
        }
        let mut rig = lab.rig_of("cone", &changes, 1 << 17)?;
        // Twice through the network, so that the order is as good as it will get.
        let network = spindrift::SortStep::new(rig.file.system.capacity).pass_count();
        (0..(2 * network).checked_div(passes).unwrap_or(1))
            .try_for_each(|_| rig.frame(DT, Work::Simulate))?;
        Ok(rig)
    };
    let rigs = PASSES.iter().flat_map(|&passes| BOXES.map(|side| rig(passes, side)));
    let times = lab.race_rigs(&mut rigs.collect::<Result<Vec<_>>>()?, Work::Simulate)?;
    let rows =
        PASSES.iter().zip(times.chunks(BOXES.len())).map(|(passes, ms)| row![passes, ms[0], ms[1], ms[2]]);
    Ok(Findings::timed(&["passes", "coarse_field_ms", "medium_field_ms", "fine_field_ms"], rows.collect()))
}

//! The draw paths against one another.

use anyhow::Result;
use spindrift::{PassTime, Stage};
use spindrift_host::{Rig, Work};

use super::findings::{Findings, row};
use super::lab::{Lab, Trial, breakdown, frames};

/// The system of the thesis's charts: `cone` as a filled stream of points.
const THESIS: [&str; 3] = ["system.source=stream", "emitter.0.rate=fill", "system.draw=points"];
const THESIS_COUNTS: [u32; 4] = [250_000, 500_000, 1_000_000, 2_000_000];
const QUADS: &str = "system.draw=quads";
const TILED: &str = "system.draw=tiled";
/// Enough for `auto` to try each of its strategies.
const TRIAL_FRAMES: u32 = 20;

fn rigs(lab: &Lab, effect: &str, changes: &[&str], paths: &[&[&str]]) -> Result<Vec<Rig>> {
    paths.iter().map(|path| lab.rig(effect, &[changes, path].concat())).collect()
}

pub(super) fn tiled_against_quads(lab: &Lab) -> Result<Findings> {
    let mut rows = Vec::new();
    let small = ["emitter.0.size=0.128", "system.capacity=131072", "emitter.0.bursts.0.count=131072"];
    for (name, effect, changes) in [
        ("overdraw", "overdraw", &[][..]),
        ("alpha 0.02, no early exit", "overdraw", &["emitter.0.color.3=0.02"]),
        ("131,072 sprites of 4 px", "overdraw", &small),
        ("cone: additive, 2 px", "cone", &[]),
        ("smoke: lit, textured and soft", "smoke", &[]),
    ] {
        let paths = [&[QUADS][..], &[TILED], &[QUADS, "system.half_resolution=true"]];
        let times = lab.race_rigs(&mut rigs(lab, effect, changes, &paths)?, Work::Draw)?;
        rows.push(row![name, times[0], times[1], times[0] / times[1], times[2]]);
    }
    Ok(Findings::timed(&["scene", "quads_ms", "tiled_ms", "times_quads", "half_resolution_quads_ms"], rows))
}

pub(super) fn auto_against_fixed(lab: &Lab) -> Result<Findings> {
    let fading =
        ["emitter.0.color=[{ at = 0, value = [1, 0.5, 0.15, 0.1] }, { at = 1, value = [1, 0, 0, 0.1] }]"];
    let paths = [&[][..], &[QUADS], &["system.draw=points"], &[TILED], &["system.draw=splat"]];
    let mut rows = Vec::new();
    for (name, effect, changes, paths) in [
        ("cone", "cone", &[][..], &paths[..]),
        ("cone, changing colour", "cone", &fading, &paths),
        // Alpha blending cannot be splatted.
        ("overdraw", "overdraw", &[], &paths[..4]),
    ] {
        let mut rigs = rigs(lab, effect, changes, paths)?;
        for _ in 0..TRIAL_FRAMES {
            frames(&mut rigs[0], Work::Draw)()?;
        }
        let times = lab.race_rigs(&mut rigs, Work::Draw)?;
        let (best, auto) = (times[1..].iter().copied().fold(f64::MAX, f64::min), &mut rigs[0]);
        let chose = auto.system.view_statistics(auto.view)?.draw.to_string();
        rows.push(row![name, times[1], times[2], times[3], times.get(4), times[0], chose, times[0] / best]);
    }
    let columns = &[
        "scene",
        "quads_ms",
        "points_ms",
        "tiled_ms",
        "splat_ms",
        "auto_ms",
        "auto_chose",
        "auto_over_best",
    ];
    Ok(Findings::timed(columns, rows))
}

fn simulation_or_drawing(pass: &PassTime) -> Option<usize> {
    Some(usize::from(pass.stage != Stage::Simulate))
}

pub(super) fn frame_by_count(lab: &Lab) -> Result<Findings> {
    let measure = |count| {
        let mut rig = lab.rig_of("cone", &THESIS, count)?;
        let [simulate, draw] = breakdown(lab, &mut rig, Work::Draw, simulation_or_drawing)?;
        Ok(row![lab.scaled(count), simulate, draw, simulate + draw, simulate / (simulate + draw)])
    };
    let rows = THESIS_COUNTS.into_iter().map(measure).collect::<Result<_>>()?;
    Ok(Findings::timed(&["particles", "simulate_ms", "draw_ms", "frame_ms", "simulation_share"], rows))
}

/// The thesis's system as it is, and with a change.
fn thesis_pair(lab: &Lab, count: u32, change: &str) -> Result<[Rig; 2]> {
    Ok([lab.rig_of("cone", &THESIS, count)?, lab.rig_of("cone", &[&THESIS[..], &[change]].concat(), count)?])
}

pub(super) fn fused_against_separate(lab: &Lab) -> Result<Findings> {
    let measure = |count| {
        let mut rigs = thesis_pair(lab, count, "system.fused=true")?;
        let times = lab.race_rigs(&mut rigs, Work::Draw)?;
        let [_, fused] = &mut rigs;
        // A device without vertex stores has no such time.
        let fused = fused.system.view_statistics(fused.view)?.fused.then_some(times[1]);
        Ok(row![lab.scaled(count), times[0], fused, fused.map(|fused| times[0] / fused)])
    };
    let rows = THESIS_COUNTS.into_iter().map(measure).collect::<Result<_>>()?;
    Ok(Findings::timed(&["particles", "separate_ms", "fused_ms", "speedup"], rows))
}

pub(super) fn points_against_quads(lab: &Lab) -> Result<Findings> {
    let measure = |count| {
        let drawing = |mut rig: Rig| -> Trial {
            Box::new(move || {
                frames(&mut rig, Work::Draw)()?;
                Ok(rig.times()?.draw)
            })
        };
        let times = lab.race(&mut thesis_pair(lab, count, QUADS)?.map(drawing))?;
        Ok(row![lab.scaled(count), times[0], times[1], times[1] / times[0]])
    };
    let rows = THESIS_COUNTS.into_iter().map(measure).collect::<Result<_>>()?;
    Ok(Findings::timed(&["particles", "points_ms", "quads_ms", "quads_over_points"], rows))
}

pub(super) fn amd_tables(lab: &Lab) -> Result<Findings> {
    let part = |pass: &PassTime| match (pass.stage, pass.label.as_str()) {
        (Stage::Simulate, _) => Some(0),
        (Stage::Cull, label) if label.starts_with("sprites") || label == "coarse bins" => Some(1),
        (Stage::Cull | Stage::Sort, _) => Some(2),
        (Stage::Draw, _) => Some(3),
        _ => None,
    };
    let measure = |effect| {
        let rig = |path| lab.rig_with(effect, &[path], [1920, 1080], None);
        let mut rigs = [rig(QUADS)?, rig(TILED)?];
        let times = lab.race_rigs(&mut rigs, Work::Draw)?;
        let parts: [f64; 4] = breakdown(lab, &mut rigs[1], Work::Draw, part)?;
        let [simulate, coarse, tiles, render] = parts.map(|part| part / parts.iter().sum::<f64>());
        Ok(row![effect, times[0], times[1], times[0] / times[1], simulate, coarse, tiles, render])
    };
    let rows = ["smoke", "overdraw"].into_iter().map(measure).collect::<Result<_>>()?;
    let columns = &[
        "scene",
        "quads_ms",
        "tiled_ms",
        "times_quads",
        "simulation_share",
        "coarse_culling_share",
        "tile_culling_share",
        "render_share",
    ];
    Ok(Findings::timed(columns, rows))
}

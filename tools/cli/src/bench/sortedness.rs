//! How well a few passes a frame keep a fountain in order.

use anyhow::Result;
use glam::Vec3;
use spindrift::SortStep;
use spindrift_host::Work;

use super::findings::{Findings, row};
use super::lab::{DT, Lab};

/// Samples are this many frames apart, which shares no factor with the lengths of the usual networks.
const FRAMES_APART: u32 = 11;

pub(super) fn by_passes(lab: &Lab) -> Result<Findings> {
    let measure = |passes| Ok(row![passes, disorder(lab, passes, 0.0)?, disorder(lab, passes, 0.5)?]);
    let rows = [1, 2, 5, 10, 20, 40].into_iter().map(measure).collect::<Result<_>>()?;
    Ok(Findings { columns: &["passes", "plain_percent", "settled_percent"], charted: "percent", rows })
}

/// The mean percentage of the pairs of visible particles that are drawn near before far. Shuffled, it is 50.
fn disorder(lab: &Lab, passes: u32, settle: f32) -> Result<f64> {
    let changes = [
        "system.source=stream".to_owned(),
        "emitter.0.rate=fill".to_owned(),
        format!("system.sort_passes={passes}"),
        format!("system.settle={settle}"),
    ];
    let mut rig = lab.rig_with("fountain", &changes, [320, 180], None)?;
    let forward = Vec3::from(rig.file.preview.look_at) - Vec3::from(rig.file.preview.eye);
    let network = SortStep::new(rig.file.system.capacity).pass_count();
    let mut sum = 0.0;
    for sample in 0..lab.frames {
        let frames = if sample == 0 { 2 * network / passes } else { FRAMES_APART - 1 };
        (0..frames).try_for_each(|_| rig.frame(DT, Work::Prepare))?;
        let particles = rig.frame_with_particles(DT, Work::Prepare)?;
        let visible = particles.iter().filter(|particle| particle.visible);
        let mut nearness: Vec<f32> =
            visible.map(|particle| -Vec3::from(particle.position).dot(forward)).collect();
        let pairs = (nearness.len() * nearness.len().saturating_sub(1) / 2).max(1);
        sum += sort_and_count_inversions(&mut nearness) as f64 / pairs as f64;
    }
    Ok(100.0 * sum / f64::from(lab.frames))
}

fn sort_and_count_inversions(values: &mut [f32]) -> usize {
    if values.len() < 2 {
        return 0;
    }
    let (front, back) = values.split_at_mut(values.len() / 2);
    let within = sort_and_count_inversions(front) + sort_and_count_inversions(back);
    let across: usize = front.iter().map(|value| back.partition_point(|later| later < value)).sum();
    values.sort_by(f32::total_cmp);
    within + across
}

#[test]
fn inversions_are_the_pairs_out_of_order() {
    assert_eq!(sort_and_count_inversions(&mut [3.0, 1.0, 2.0, 2.0, 0.0]), 7);
}

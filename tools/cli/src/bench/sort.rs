//! The cost of the sorts.

use std::time::Instant;

use anyhow::Result;

use spindrift::ash::vk;
use spindrift::{PairBuffer, Sort, SortStep, Sorter, Stage};
use spindrift_host::{Buffer, Use, Work, barrier};

use super::findings::{Findings, row};
use super::lab::{DT, Lab, Trial, breakdown};

const NETWORK_COUNTS: [u32; 4] = [1 << 14, 1 << 16, 1 << 18, 1 << 20];

pub(super) fn full_sorts(lab: &Lab) -> Result<Findings> {
    let pairs = random_pairs(lab.scaled(1 << 20));
    let sorts = [Sort::OddEven, Sort::Bitonic, Sort::Radix];
    let mut trials =
        sorts.iter().map(|&sort| sorting(lab, &pairs, sort, u32::MAX)).collect::<Result<Vec<_>>>()?;
    trials.push(Box::new(|| {
        let mut copy = pairs.clone();
        let start = Instant::now();
        std::hint::black_box(&mut copy).sort_unstable_by_key(|pair| pair[0]);
        Ok(start.elapsed().as_secs_f64() * 1e3)
    }));
    let times = lab.race(&mut trials)?;
    let names = sorts.iter().map(Sort::to_string).chain(["sort_unstable, one CPU core".to_owned()]);
    let rows = names.zip(&times).map(|(name, ms)| row![name, pairs.len(), ms, times[0] / ms]);
    Ok(Findings::timed(&["sort", "pairs", "ms", "times_odd_even"], rows.collect()))
}

/// For each count: that, the passes of its network, and the time of so many of them as `passes` says.
fn networks(lab: &Lab, passes: u32) -> Result<Vec<(u32, u32, f64)>> {
    let counts = NETWORK_COUNTS.map(|count| lab.scaled(count));
    let trials = counts.iter().map(|&count| sorting(lab, &random_pairs(count), Sort::OddEven, passes));
    let times = lab.race(&mut trials.collect::<Result<Vec<_>>>()?)?;
    Ok(counts
        .into_iter()
        .zip(times)
        .map(|(count, ms)| (count, SortStep::new(count).pass_count(), ms))
        .collect())
}

pub(super) fn one_pass(lab: &Lab) -> Result<Findings> {
    const PASSES: u32 = 15;
    let rows = networks(lab, PASSES)?.into_iter().map(|(count, _, ms)| {
        let each = ms / f64::from(PASSES);
        row![count, each, each * 1e6 / f64::from(count)]
    });
    Ok(Findings::timed(&["pairs", "pass_ms", "ns_a_pair"], rows.collect()))
}

pub(super) fn whole_network(lab: &Lab) -> Result<Findings> {
    let rows = (networks(lab, u32::MAX)?.into_iter())
        .map(|(count, passes, ms)| row![count, passes, ms, ms * 1e6 / f64::from(count) / f64::from(passes)]);
    Ok(Findings::timed(&["pairs", "passes", "sort_ms", "ns_a_pair_and_pass"], rows.collect()))
}

pub(super) fn direct_against_pairs(lab: &Lab) -> Result<Findings> {
    let part = |pass: &spindrift::PassTime| match pass.stage {
        Stage::Simulate => Some(0),
        Stage::Sort if pass.label.starts_with("odd-even") => Some(1),
        Stage::Sort => Some(2),
        Stage::Cull => Some(3),
        _ => None,
    };
    let measure = |(name, method)| {
        let changes = [
            "system.source=stream",
            "emitter.0.rate=fill",
            "system.sort=odd-even",
            "system.draw=points",
            method,
        ];
        let mut rig = lab.rig_of("cone", &changes, 1 << 18)?;
        // Once through the network, so that the pairs no longer follow the storage.
        let network = SortStep::new(rig.file.system.capacity).pass_count();
        (0..network / 5).try_for_each(|_| rig.frame(DT, Work::Prepare))?;
        let [simulate, passes, rewrite, sprites] = breakdown(lab, &mut rig, Work::Prepare, part)?;
        Ok(row![name, simulate, passes, rewrite, sprites, simulate + passes + rewrite + sprites])
    };
    let methods = [
        ("direct", "system.sort_direct=true"),
        ("pairs, then a rewrite", "system.sort_rewrite=true"),
        ("pairs that the view keeps", "system.sort_direct=false"),
    ];
    let rows = methods.into_iter().map(measure).collect::<Result<_>>()?;
    Ok(Findings::timed(
        &["method", "simulate_ms", "passes_ms", "keys_and_rewrite_ms", "sprites_ms", "total_ms"],
        rows,
    ))
}

fn random_pairs(count: u32) -> Vec<[u32; 2]> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).map(|value| [random.u32(..), value]).collect()
}

/// Each turn starts from the same shuffled pairs. The odd-even network runs its next `passes`.
fn sorting<'a>(lab: &'a Lab, pairs: &[[u32; 2]], sort: Sort, passes: u32) -> Result<Trial<'a>> {
    let (device, bytes, context) = (lab.device, size_of_val(pairs), lab.context()?);
    let (shuffled, work) = (Buffer::holding(device, pairs)?, Buffer::on_device(device, bytes)?);
    let pairs = PairBuffer::new(work.handle(), pairs.len() as u32);
    let mut sorter = Sorter::new(&context, pairs.count)?;
    let mut step = SortStep::new(pairs.count);
    let refill = move |cmd| unsafe {
        barrier(device, cmd, Use::COMPUTE, Use::DESTINATION);
        device.raw.cmd_copy_buffer(
            cmd,
            shuffled.handle(),
            work.handle(),
            &[vk::BufferCopy::default().size(bytes as u64)],
        );
        barrier(device, cmd, Use::DESTINATION, Use::COMPUTE);
    };
    lab.commands(context, refill, move |cmd| unsafe {
        Ok(match sort {
            Sort::Bitonic => sorter.cmd_bitonic(cmd, &pairs),
            Sort::Radix => sorter.cmd_radix(cmd, &pairs),
            _ => sorter.cmd_odd_even(cmd, &pairs, &mut step, passes),
        }?)
    })
}

//! Full sorts of random pairs.

use std::time::Instant;

use anyhow::Result;
use serde_json::json;
use spindrift::ash::vk;
use spindrift::{PairBuffer, Sort, SortStep, Sorter};
use spindrift_host::{Buffer, Use, barrier};

use super::{Findings, Lab, Trial};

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
    Ok(Findings {
        title: "Sorting random key-value pairs in full",
        columns: &["sort", "pairs", "ms", "times_odd_even"],
        rows: names
            .zip(&times)
            .map(|(name, ms)| vec![json!(name), json!(pairs.len()), json!(ms), json!(times[0] / ms)])
            .collect(),
    })
}

pub(super) fn random_pairs(count: u32) -> Vec<[u32; 2]> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).map(|value| [random.u32(..), value]).collect()
}

/// Each turn starts from the same shuffled pairs. The odd-even network runs its next `passes`.
pub(super) fn sorting<'a>(lab: &'a Lab, pairs: &[[u32; 2]], sort: Sort, passes: u32) -> Result<Trial<'a>> {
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

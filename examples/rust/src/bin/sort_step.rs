//! Spreads a sort of the caller's own buffer over frames, with `SortStep`.

use anyhow::{Result, ensure};
use clap::Parser;
use spindrift::{PairBuffer, SortStep, Sorter};
use spindrift_host::{Buffer, Frames, Use, barrier};

/// Sorts random key-value pairs on the GPU, a few passes a frame.
#[derive(Parser)]
struct Args {
    /// How many pairs
    #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u32).range(2..))]
    count: u32,
    /// Passes a frame
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    passes: u32,
    /// Runs under the validation layer, and fails on any message
    #[arg(long)]
    validate: bool,
}

fn main() -> Result<()> {
    let Args { count, passes, validate } = Args::parse();
    spindrift_examples::with_device(validate, |device, context| {
        let mut sorter = Sorter::new(context, count)?;
        let mut random = fastrand::Rng::with_seed(1);
        let mut expected: Vec<[u32; 2]> = (0..count).map(|value| [random.u32(..), value]).collect();
        let mut buffer = Buffer::holding(device, &expected)?;
        let pairs = PairBuffer::new(buffer.handle(), count);
        let mut frames = Frames::new(device, 1)?;
        expected.sort_unstable();
        println!("start: {}", describe(buffer.contents(), &expected));

        let mut step = SortStep::new(count);
        for (frame, done) in (0..step.pass_count()).step_by(passes as usize).enumerate() {
            let passes = passes.min(step.pass_count() - done);
            // A copy of the state machine tells what the GPU is about to do.
            let ahead = step;
            ahead.take(passes as usize).for_each(|pass| println!("  {pass}"));

            let cmd = frames.begin(context)?;
            let recorded = unsafe { sorter.cmd_odd_even(cmd, &pairs, &mut step, passes) };
            unsafe { barrier(device, cmd, Use::COMPUTE, Use::HOST) };
            frames.submit(Default::default())?;
            recorded?;
            // The wait is only for the report: the next frame's passes need none.
            frames.finish(context)?;
            println!("frame {frame}: {}", describe(buffer.contents(), &expected));
        }
        ensure!(step.is_at_start(), "the network has passes left");
        ensure!(buffer.contents::<[u32; 2]>() == expected, "the GPU's order differs from the CPU's");
        println!("{count} pairs are sorted");
        Ok(())
    })
}

/// How near to `sorted` the pairs are.
fn describe(pairs: &[[u32; 2]], sorted: &[[u32; 2]]) -> String {
    let rising = pairs.windows(2).filter(|two| two[0] <= two[1]).count();
    let distance = |(index, pair)| sorted.partition_point(|other| other < pair).abs_diff(index);
    let total: usize = pairs.iter().enumerate().map(distance).sum();
    format!(
        "{:.1}% of neighbours in order, {:.1} places from home on average",
        100.0 * rising as f64 / (pairs.len() - 1) as f64,
        total as f64 / pairs.len() as f64
    )
}

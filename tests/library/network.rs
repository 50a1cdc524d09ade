//! The odd-even merge network, on the CPU and on the GPU.

use std::collections::HashSet;

use spindrift::{PairBuffer, SortPass, SortStep, Sorter};
use spindrift_host::{Buffer, Frames, Options, Use, barrier};

use crate::support::{context, open};

fn whole_sort(count: u32) -> Vec<SortPass> {
    let step = SortStep::new(count);
    step.take(step.pass_count() as usize).collect()
}

fn apply<T: Ord>(pass: &SortPass, items: &mut [T]) {
    for (low, high) in pass.pairs() {
        if items[low as usize] > items[high as usize] {
            items.swap(low as usize, high as usize);
        }
    }
}

#[test]
fn sorts_every_input_of_zeros_and_ones() {
    for count in 0..=16 {
        let passes = whole_sort(count);
        for bits in 0..1_u32 << count {
            let mut items: Vec<u32> = (0..count).map(|index| bits >> index & 1).collect();
            passes.iter().for_each(|pass| apply(pass, &mut items));
            assert!(items.is_sorted(), "{bits:b} of {count}");
        }
    }
}

#[test]
fn has_the_known_schedule_and_counts() {
    let labels: Vec<String> = whole_sort(8).iter().map(ToString::to_string).collect();
    let expected = ["base 2", "base 4", "merge 4, 1", "base 8", "merge 8, 2", "merge 8, 1"];
    assert_eq!(
        labels,
        (1..).zip(expected).map(|(n, name)| format!("odd-even {n} of 6: {name}")).collect::<Vec<_>>()
    );
    for (count, comparisons) in [(8, 19), (16, 63), (1024, 24_063)] {
        assert_eq!(whole_sort(count).iter().map(SortPass::comparisons).sum::<u32>(), comparisons);
    }
    assert_eq!(SortStep::new(1 << 20).pass_count(), 210);
}

#[test]
fn any_length_is_the_next_power_of_two_without_the_pairs_past_the_end() {
    for count in (2..140_u32).chain([1000, 1025]) {
        for (pass, full) in whole_sort(count).iter().zip(whole_sort(count.next_power_of_two())) {
            assert!(pass.pairs().eq(full.pairs().filter(|pair| pair.1 < count)), "{pass} of {count}");
            let indices: HashSet<u32> = pass.pairs().flat_map(<[u32; 2]>::from).collect();
            assert_eq!(
                indices.len() as u32,
                2 * pass.comparisons(),
                "an index is twice in {pass} of {count}"
            );
        }
    }
}

#[test]
fn starts_over_after_the_last_pass_and_never_adds_an_inversion() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut items: Vec<u8> = (0..100).map(|_| random.u8(..)).collect();
    let inversions = |items: &[u8]| {
        (0..100).map(|i| items[i..].iter().filter(|&&later| later < items[i]).count()).sum::<usize>()
    };
    let mut step = SortStep::new(100);
    for number in 1..=2 * step.pass_count() {
        let before = inversions(&items);
        apply(&step.next().unwrap(), &mut items);
        assert!(inversions(&items) <= before);
        assert_eq!(step.is_at_start(), number % step.pass_count() == 0);
    }
    assert!(items.is_sorted());
}

#[test]
fn the_gpu_equals_the_cpu_after_every_pass() {
    let (_silence, device) = open(Options::default());
    let context = context(&device);
    let mut sorter = Sorter::new(&context, 5000).unwrap();
    let mut random = fastrand::Rng::with_seed(2);
    for count in [2, 3, 255, 1024, 4097] {
        let mut expected: Vec<[u32; 2]> = (0..count).map(|value| [random.u32(..500) << 23, value]).collect();
        let mut buffer = Buffer::holding(&device, &expected).unwrap();
        let mut frames = Frames::new(&device, 1).unwrap();
        let mut step = SortStep::new(count);
        for pass in whole_sort(count) {
            let cmd = frames.begin(&context).unwrap();
            unsafe {
                sorter.cmd_odd_even(cmd, &PairBuffer::new(buffer.handle(), count), &mut step, 1).unwrap();
                barrier(&device, cmd, Use::COMPUTE, Use::HOST);
            }
            frames.submit(Default::default()).unwrap();
            frames.finish(&context).unwrap();
            apply(&pass, &mut expected);
            assert!(buffer.contents::<[u32; 2]>() == expected, "{pass} of {count}");
        }
        assert!(expected.is_sorted());
    }
}

//! Trials with made-up times.

use std::collections::VecDeque;

use super::*;

const QUADS: Strategy = Strategy { splats: false, tiles: false };
const TILES: Strategy = Strategy { splats: false, tiles: true };
const SPLATS: Strategy = Strategy { splats: true, tiles: false };

/// A device whose times arrive some frames late.
struct Device {
    trials: Trials,
    candidates: Candidates,
    in_flight: VecDeque<(Pick, f64)>,
    delay: usize,
}

impl Device {
    fn new(all: &[Strategy], delay: usize) -> Self {
        let candidates = Candidates { favourite: all[0], all: all.to_vec(), load: 1.0 };
        Self { trials: Trials::default(), candidates, in_flight: VecDeque::new(), delay }
    }

    fn run(&mut self, frames: usize, mut time: impl FnMut(Strategy) -> f64) -> Vec<Strategy> {
        let frame = |_| {
            let pick = self.trials.next(&self.candidates);
            self.in_flight.push_back((pick, time(pick.strategy)));
            if self.in_flight.len() > self.delay {
                let (pick, milliseconds) = self.in_flight.pop_front().unwrap();
                self.trials.report(pick, milliseconds);
            }
            pick.strategy
        };
        (0..frames).map(frame).collect()
    }
}

fn count(frames: &[Strategy], wanted: Strategy) -> usize {
    frames.iter().filter(|&&strategy| strategy == wanted).count()
}

#[test]
fn the_fastest_wins_whatever_the_thresholds_expect_and_however_late_the_times_come() {
    for delay in [0, 1, 3, 8] {
        for fastest in [QUADS, TILES, SPLATS] {
            let mut device = Device::new(&[QUADS, TILES, SPLATS], delay);
            let frames = device.run(100, |strategy| if strategy == fastest { 1.0 } else { 1.3 });
            // A second round may fall among these, with up to six frames for the others.
            assert_eq!(
                (frames[0], count(&frames[70..], fastest) >= 24),
                (QUADS, true),
                "{delay}: {frames:?}"
            );
        }
    }
}

#[test]
fn a_slow_challenger_gets_two_frames_a_round_and_rounds_grow_rare() {
    let frames =
        Device::new(&[QUADS, TILES], 3).run(30_000, |strategy| if strategy == TILES { 5.0 } else { 1.0 });
    assert_eq!(count(&frames[..60], TILES), 2);
    assert_eq!(count(&frames[20_000..][..4_100], TILES), 2);
    assert!(frames.windows(2).all(|pair| pair != [TILES; 2]));
}

#[test]
fn noise_and_small_gains_do_not_flip_the_path() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut time = |strategy| (if strategy == TILES { 0.97 } else { 1.0 }) * (1.0 + 0.05 * random.f64());
    let frames = Device::new(&[QUADS, TILES], 2).run(20_000, &mut time);
    assert!(count(&frames, TILES) < 40, "{}", count(&frames, TILES));
}

#[test]
fn a_first_frame_that_compiles_is_not_held_against_a_path() {
    let mut is_first = true;
    let time = |strategy| match strategy {
        TILES if std::mem::take(&mut is_first) => 900.0,
        TILES => 0.5,
        _ => 1.0,
    };
    assert_eq!(Device::new(&[QUADS, TILES], 2).run(40, time)[30..], [TILES; 10]);
}

#[test]
fn a_new_load_is_soon_tried_again_also_after_a_long_calm() {
    let mut device = Device::new(&[QUADS, TILES], 2);
    device.run(9_000, |strategy| if strategy == TILES { 0.5 } else { 1.0 });
    let reversed = |strategy| if strategy == TILES { 2.0 } else { 1.0 };
    assert_eq!(count(&device.run(200, reversed), QUADS), 0);
    device.candidates.load = 3.0;
    assert_eq!(device.run(30, reversed)[20..], [QUADS; 10]);
}

#[test]
fn a_strategy_that_leaves_the_field_is_dropped_at_once() {
    // In the middle of its trial, and as the winner.
    for frames in [3, 40] {
        let mut device = Device::new(&[QUADS, TILES], 2);
        let time = |strategy| if strategy == TILES { 0.5 } else { 1.0 };
        assert!(count(&device.run(frames, time), TILES) > 0);
        device.candidates.all = vec![QUADS];
        assert_eq!(count(&device.run(500, time), TILES), 0);
    }
}

#[test]
fn without_any_times_it_keeps_to_the_favourite() {
    let frames = Device::new(&[TILES, QUADS], usize::MAX).run(10_000, |_| 1.0);
    assert!((1..10).contains(&count(&frames, QUADS)), "{}", count(&frames, QUADS));
}

#[test]
fn a_rising_load_is_not_held_against_the_challenger() {
    let mut load = 1.0;
    let time = |strategy| {
        load *= 1.1;
        load * if strategy == TILES { 0.7 } else { 1.0 }
    };
    assert_eq!(Device::new(&[QUADS, TILES], 3).run(30, time)[20..], [TILES; 10]);
}

#[test]
fn a_new_favourite_takes_over_at_once_from_the_winner_of_another_scene() {
    let mut device = Device::new(&[QUADS, TILES], 2);
    assert_eq!(device.run(30, |strategy| if strategy == TILES { 2.0 } else { 1.0 })[29], QUADS);
    device.candidates.favourite = TILES;
    assert_eq!(device.run(10, |_| 1.0), [TILES; 10]);
}

//! Long runs.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::collections::VecDeque;

use spindrift::ash::vk;
use spindrift::{Placement, Step};
use spindrift_host::{Device, Options, Rig, Work};

use crate::spy::{self, spy};
use crate::support::*;
use crate::varied;

/// Counts the bytes that each thread holds.
struct Heap;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
}

unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get() + layout.size() as isize);
        std::alloc::System.alloc(layout)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        std::alloc::System.dealloc(block, layout);
    }
}

#[global_allocator]
static HEAP: Heap = Heap;

/// Every frame plays, stops, resizes and simulates, and every 25th draws. The validation layer is off, since
/// it would take five times as long; `hosts` does the same under it for a few frames.
#[test]
#[ignore = "slow: tools/test-long runs it"]
fn heavy_a_hundred_thousand_frames_of_play_stop_and_resize_keep_memory_flat() {
    let device = Device::new(&Options::default()).unwrap();
    let text = "[system]\ncapacity = 300\ndraw = 'tiled'\n[[emitter]]\nbursts = [{ count = 3 }]\nlife = 0.1";
    let mut rig = spy::rig(&device, &parse(text, &[])).unwrap();
    let (mut playing, mut held) = (VecDeque::new(), Vec::with_capacity(10));
    for frame in 1..=100_000_u32 {
        playing.push_back(rig.system.play(rig.effect, Placement::default()).unwrap());
        if playing.len() > 4 {
            let instance = playing.pop_front().unwrap();
            if frame % 2 == 0 { rig.system.stop(instance) } else { rig.system.kill(instance) }.unwrap();
        }
        let mut target = rig.canvas.desc.target();
        target.area.extent = vk::Extent2D { width: frame * 7 % 65, height: frame % 49 };
        rig.system.set_target(rig.view, &target).unwrap();
        rig.frame(1.0 / 60.0, if frame % 25 == 0 { Work::Draw } else { Work::Simulate }).unwrap();
        spy(|spy| spy.barriers.clear());
        if frame % 10_000 == 0 {
            let bytes = rig.system.statistics().memory_bytes
                + rig.system.view_statistics(rig.view).unwrap().memory_bytes;
            held.push((bytes, spy(|spy| spy.live.len()), HELD.get()));
        }
    }
    // A leak of one byte a frame would show.
    let is_flat =
        |now: &(u64, usize, isize)| (now.0, now.1) == (held[0].0, held[0].1) && now.2 < held[0].2 + 20_000;
    assert!(held.iter().all(is_flat), "{held:?}");
    rig.finish().unwrap();
    assert_eq!((rig.system.statistics().born, rig.system.statistics().dropped), (300_003, 0));
}

/// Loads, replaces, plays and removes at random, with a frame after each, and then removes all.
fn churn(rig: &mut Rig, random: &mut fastrand::Rng, actions: u32) {
    let mut loaded = Vec::new();
    for action in 0..actions {
        let effect = varied::effect(random.u32(..), 8 << random.u32(..4));
        let chosen = random.usize(..12);
        match (loaded.get(chosen).copied(), random.u32(..4)) {
            (None, _) => loaded.push(rig.system.add_effect(&effect).unwrap()),
            (Some(_), 0) => rig.system.remove_effect(loaded.swap_remove(chosen)).unwrap(),
            (Some(id), 1) => rig.system.replace_effect(id, &effect).unwrap(),
            (Some(id), _) => _ = rig.system.play(id, Placement::default()).unwrap(),
        }
        rig.frame(0.05, if action % 4 == 0 { Work::Draw } else { Work::Simulate }).unwrap();
        // The spy's own records are on the heap that is measured.
        spy(|spy| spy.barriers.clear());
        spy(|spy| spy.named.clear());
    }
    loaded.into_iter().for_each(|id| rig.system.remove_effect(id).unwrap());
    (0..=Rig::IN_FLIGHT).for_each(|_| rig.frame(0.05, Work::Draw).and_then(|()| rig.finish()).unwrap());
}

const CHURNED: &str = "[system]\ncapacity = 500\ndraw = 'quads'";

#[test]
fn heavy_four_hundred_random_loads_plays_and_removals_satisfy_the_layer() {
    let mut scene = Scene::spied(CHURNED, &[]);
    churn(&mut scene, &mut fastrand::Rng::with_seed(1), 400);
    let statistics = scene.statistics();
    assert!(statistics.born > 1000 && statistics.alive == 0, "{statistics:?}");
}

#[test]
fn heavy_ten_thousand_random_loads_plays_and_removals_keep_memory_flat() {
    let device = Device::new(&Options::default()).unwrap();
    let mut rig = spy::rig(&device, &parse(CHURNED, &[])).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    // The tables and their staging keep the size of their fullest moment, so that comes first.
    let crowd: Vec<_> =
        (0..30).map(|number| rig.system.add_effect(&varied::effect(number, 8)).unwrap()).collect();
    for &effect in crowd.iter().cycle().take(8 * crowd.len()) {
        rig.system.play(effect, Placement::default()).unwrap();
    }
    for _ in 0..8 {
        rig.system.shift_origin([1.0; 3]).unwrap();
        rig.frame(0.05, Work::Draw).unwrap();
    }
    crowd.into_iter().for_each(|effect| rig.system.remove_effect(effect).unwrap());

    let mut held = Vec::with_capacity(10);
    for _ in 0..10 {
        churn(&mut rig, &mut random, 1000);
        held.push((rig.system.statistics().memory_bytes, spy(|spy| spy.live.len()), HELD.get()));
    }
    // A leak of four bytes an action would show.
    let is_flat =
        |now: &(u64, usize, isize)| (now.0, now.1) == (held[0].0, held[0].1) && now.2 < held[0].2 + 30_000;
    assert!(held.iter().all(is_flat), "{held:?}");
}

#[test]
fn after_ten_weeks_births_are_as_even_as_at_first_and_the_total_has_passed_32_bits() {
    for source in ["system.source=pool", "system.source=stream", "system.source=stateless"] {
        let mut scene =
            Scene::new("[[emitter]]\nrate = 1000\nlife = 0.5\nspeed = 1", &[source, "system.capacity=1200"]);
        (0..70).for_each(|_| scene.frame(86_400.0, Work::Simulate).unwrap());
        let mut ages: Vec<_> =
            scene.run(1.0, 60.0).particles().iter().map(|particle| f64::from(particle.age)).collect();
        ages.sort_by(f64::total_cmp);
        assert_near(ages.len() as f64, 500.0, 1.0, source);
        ages.windows(2).for_each(|pair| assert_near(pair[1] - pair[0], 0.001, 1e-4, source));
        let statistics = scene.statistics();
        assert_near((statistics.born + statistics.dropped) as f64, 6_048_001_000.0, 1.0, source);
    }
}

#[test]
fn frame_numbers_may_pass_32_bits_and_reach_the_last_of_64() {
    let mut scene = Scene::new("[[emitter]]\nrate = 100\nlife = 9", &["system.capacity=999"]);
    let numbers = (0..4).map(|offset| u64::from(u32::MAX) - 1 + offset).chain(u64::MAX - 3..u64::MAX);
    for (steps, frame) in (1..).zip(numbers) {
        let recorded = scene.submit(|rig, cmd| unsafe {
            rig.context.begin_frame(frame, Some(frame - 1));
            Ok(rig.system.cmd_simulate(cmd, &Step::new(0.1))?)
        });
        recorded.and_then(|()| scene.finish()).unwrap();
        unsafe { scene.context.begin_frame(frame + 1, Some(frame)) };
        let statistics = scene.system.statistics();
        assert_eq!((statistics.frame, statistics.alive), (Some(frame), 10 * steps));
    }
}

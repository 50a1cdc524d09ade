//! A program written against the first release. `items` names all that is public, and the rest runs frames
//! and holds them against closed forms. It prints one line if all is well.

#![allow(unsafe_op_in_unsafe_fn)]

mod host;
mod items;

use std::ops::Range;

use host::{EXTENT, FORMAT, Host};
use spindrift::effect::{Burst, EffectFile, Emitter, Force, Keyframe, LoadOptions, Sprite};
use spindrift::{
    Camera, Draw, Effect, Error, FedSprite, PairBuffer, Placement, SortStep, Sorter, Source, SpriteBatch,
    Step, System, SystemDesc, TargetDesc, ViewId, ash,
};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// With gravity along +Y, which is down in the picture, a square is at (8 t, 8 t²) from where it starts.
const THROW: &str = "format = 1
[[emitter]]
name = 'ball'
bursts = [{ count = 1 }]
direction = [1, 0, 0]
speed = 8
life = 10
size = 16
sprite = 'square'
color = [0, 1, 0, 1]

[[force]]
type = 'gravity'
acceleration = [0, 16, 0]";

fn main() -> Outcome {
    check_files()?;
    unsafe {
        let entry = ash::Entry::load()?;
        let mut host = Host::new(&entry)?;
        check_throw(&mut host, Source::Pool, Draw::Auto)?;
        check_throw(&mut host, Source::Stream, Draw::Quads)?;
        check_throw(&mut host, Source::Stateless, Draw::Tiled)?;
        check_feeding(&mut host)?;
        check_sorts(&mut host)?;
        host.destroy();
    }
    println!("release 1 works");
    Ok(())
}

/// `THROW`, built in code.
fn throw() -> Effect {
    let mut emitter = Emitter::default();
    emitter.name = "ball".to_owned();
    emitter.bursts = vec![Burst::at(0.0, 1)];
    emitter.direction = [1.0, 0.0, 0.0];
    emitter.speed = 8.0.into();
    emitter.life = [10.0, 10.0].into();
    emitter.size = 16.0.into();
    emitter.sprite = Sprite::Square;
    emitter.color = vec![Keyframe { at: 0.0, value: [0.0, 1.0, 0.0, 1.0] }];
    let mut effect = Effect::default();
    effect.emitters.push(emitter);
    effect.forces.push(Force::Gravity([0.0, 16.0, 0.0]));
    effect
}

fn check_files() -> Outcome {
    let mut options = LoadOptions::default();
    options.read = &|_| Ok(THROW.into());
    let file = EffectFile::load("throw.toml", &options)?;
    assert_eq!(file.effect, throw());
    assert_eq!(file.system, SystemDesc::pool(100_000));

    let wrong = THROW.replace("life = 10", "life = -1");
    let error = EffectFile::parse(&wrong, &options).expect_err("a life below 0");
    assert_eq!((error.line, error.key.as_str()), (Some(7), "emitter.0.life"));
    Ok(())
}

unsafe fn run_frame(host: &mut Host, system: &mut System, view: ViewId, dt: f32) -> Outcome {
    host.begin_frame()?;
    system.cmd_simulate(host.cmd, &Step::new(dt))?;
    system.cmd_prepare(host.cmd, view, &Camera::pixels(EXTENT), None)?;
    host.render(|| system.cmd_draw(host.cmd, view))?;
    host.end_frame()
}

/// The picture must be black but for one rectangle. Pixels within `margin` of its edges may be anything.
unsafe fn expect_rectangle(host: &mut Host, xs: Range<i32>, ys: Range<i32>, margin: i32, color: [u8; 3]) {
    for (index, pixel) in (0..).zip(host.contents::<[u8; 4]>()) {
        let (x, y) = (index % EXTENT.width as i32, index / EXTENT.width as i32);
        let inset = (x - xs.start).min(xs.end - 1 - x).min(y - ys.start).min(ys.end - 1 - y);
        if inset >= margin {
            let is_close = pixel.iter().zip(color).all(|(got, wanted)| got.abs_diff(wanted) <= 2);
            assert!(is_close, "({x}, {y}) is {pixel:?}, not {color:?}");
        } else if inset < -margin {
            assert_eq!(pixel[..3], [0; 3], "at ({x}, {y})");
        }
    }
}

unsafe fn check_throw(host: &mut Host, source: Source, draw: Draw) -> Outcome {
    let mut desc = SystemDesc::pool(16);
    desc.source = source;
    desc.draw = draw;
    let mut system = System::new(&host.context, &desc)?;
    let effect = system.add_effect(&throw())?;
    let instance = system.play(effect, Placement::at([20.0, 12.0, 0.0]))?;
    let view = system.add_view(&TargetDesc::dynamic(FORMAT, EXTENT))?;
    for _ in 0..4 {
        run_frame(host, &mut system, view, 0.25)?;
    }
    expect_rectangle(host, 20..36, 12..28, 1, [0, 255, 0]);

    host.begin_frame()?;
    system.cmd_simulate(host.cmd, &Step::new(0.0))?;
    system.cmd_prepare(host.cmd, view, &Camera::pixels(EXTENT), None)?;
    let snapshot = system.cmd_snapshot(host.cmd, Some(view))?;
    host.end_frame()?;
    // Statistics arrive a few frames late.
    for _ in 0..8 {
        run_frame(host, &mut system, view, 0.0)?;
    }

    let particles = snapshot.particles()?;
    let [ball] = &particles[..] else { panic!("{source}: {particles:?}") };
    let tolerance = if source == Source::Stream { 0.1 } else { 1e-3 };
    let is_near =
        |got: &[f32], wanted: &[f32]| got.iter().zip(wanted).all(|(a, b)| (a - b).abs() < tolerance);
    assert!(is_near(&ball.position, &[28.0, 20.0, 0.0]), "{source}: {ball:?}");
    assert!(is_near(&ball.velocity, &[8.0, 16.0, 0.0]), "{source}: {ball:?}");
    assert!(is_near(&[ball.age, ball.life], &[1.0, 10.0]), "{source}: {ball:?}");
    assert!(ball.instance == instance && &*ball.emitter == "ball" && ball.visible, "{source}: {ball:?}");

    let statistics = system.statistics();
    assert!(statistics.frame.is_some_and(|frame| frame < host.frame), "{source}: {statistics:?}");
    assert_eq!((statistics.alive, statistics.born, statistics.dropped, statistics.instances), (1, 1, 0, 1));
    let seen = system.view_statistics(view)?;
    assert!(seen.visible == 1 && (draw == Draw::Auto || seen.draw == draw), "{source}: {seen:?}");

    system.kill(instance)?;
    assert!(!system.is_alive(instance));
    assert!(matches!(system.stop(instance), Err(Error::StaleHandle(_))));
    Ok(())
}

/// A quarter of red over blue, with the nearer sprite fed first.
unsafe fn check_feeding(host: &mut Host) -> Outcome {
    let mut system = System::new(&host.context, &SystemDesc::host_fed(16))?;
    let file = EffectFile::parse("format = 1\n[[emitter]]\nsprite = 'square'", &LoadOptions::default())?;
    let effect = system.add_effect(&file.effect)?;
    let view = system.add_view(&TargetDesc::dynamic(FORMAT, EXTENT))?;
    system.feed(&[SpriteBatch::new(effect, 2)])?[0].copy_from_slice(&[
        FedSprite::new([40.0, 20.0, 1.0], 16.0, 0.0, [1.0, 0.0, 0.0, 0.25]),
        FedSprite::new([40.0, 20.0, 0.0], 16.0, 0.0, [0.0, 0.0, 1.0, 1.0]),
    ]);
    run_frame(host, &mut system, view, 0.25)?;
    expect_rectangle(host, 32..48, 12..28, 0, [64, 0, 191]);
    Ok(())
}

unsafe fn check_sorts(host: &mut Host) -> Outcome {
    const COUNT: u32 = 1000;
    // Values rise, so to order equal keys by value is also to keep their order.
    let unsorted: Vec<[u32; 2]> = (0..COUNT).map(|index| [index * 7919 % 257, index]).collect();
    let mut sorted = unsorted.clone();
    sorted.sort();
    let mut sorter = Sorter::new(&host.context, COUNT)?;
    let pairs = PairBuffer::new(host.buffer, COUNT);
    for sort in ["odd-even", "bitonic", "radix"] {
        host.contents()[..unsorted.len()].copy_from_slice(&unsorted);
        host.begin_frame()?;
        match sort {
            "bitonic" => sorter.cmd_bitonic(host.cmd, &pairs)?,
            "radix" => sorter.cmd_radix(host.cmd, &pairs)?,
            _ => {
                // Ten stages have 1 + 2 + ... + 10 passes.
                let mut step = SortStep::new(COUNT);
                assert_eq!(step.pass_count(), 55);
                sorter.cmd_odd_even(host.cmd, &pairs, &mut step, 55)?;
                assert!(step.is_at_start());
            }
        }
        host.end_frame()?;
        assert_eq!(host.contents::<[u32; 2]>()[..sorted.len()], sorted, "{sort}");
    }
    Ok(())
}

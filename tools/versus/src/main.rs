//! Times the first release and this checkout in turn, so that a machine's drift touches both alike.

use std::io::Cursor;

use anyhow::Result;

/// Something to time, which returns its milliseconds.
type Trial = Box<dyn FnMut() -> Result<f64>>;

mod first {
    use {::first as spindrift, first_host as spindrift_host};
    const RELEASE: &str = "target/first-release";
    fn let_auto_measure(_: &mut Rig) {}
    include!("side.rs");
}

mod present {
    use {::present as spindrift, present_host as spindrift_host};
    const RELEASE: &str = ".";
    fn let_auto_measure(rig: &mut Rig) {
        rig.system.set_repeatable(false);
    }
    include!("side.rs");
}

const BENCHMARKS: [&str; 3] = ["cone", "gradient", "overdraw"];
const GALLERY: [&str; 8] = ["fire", "explosion", "fountain", "sparks", "million", "smoke", "rain", "vortex"];

/// The simulation of `million`: as it starts, once it has filled up, and then with other changes.
const FULL: &str = "system.prewarm=3";
const STEPS: [(&str, &[&str]); 7] = [
    ("hills-early", &[]),
    ("hills", &[FULL]),
    ("hills-stream", &[FULL, "system.source=stream"]),
    ("hills-rest", &[FULL, "collider.0.friction=0.9"]),
    ("hills-above", &[FULL, "emitter.0.position=[0, 40, -3]"]),
    ("plane", &[FULL, "collider=[{ type = 'plane', point = [0, 1.5, 0], bounce = 0.1, friction = 0.01 }]"]),
    ("flight", &[FULL, "collider=[]"]),
];

fn main() -> Result<()> {
    let names: Vec<String> = std::env::args().skip(1).collect();
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    let (old, new) = (first::Side::new()?, present::Side::new()?);
    println!("{}\n{:<14}{:>16}{:>12}{:>16}", new.device_name(), "", "first release", "now", "times as fast");
    for effect in BENCHMARKS.into_iter().filter(|effect| is_wanted(effect)) {
        // Quick frames that differ little need more turns to tell apart.
        race(effect, 101, [old.frames(effect)?, new.frames(effect)?])?;
    }
    let mut ratios = Vec::new();
    for effect in GALLERY.into_iter().filter(|effect| is_wanted(effect) || is_wanted("gallery")) {
        ratios.push(race(effect, 15, [old.frames(effect)?, new.frames(effect)?])?);
    }
    if ratios.len() == GALLERY.len() {
        println!("{:<42}{:>16.2}", "geometric mean", ratios.iter().product::<f64>().powf(1.0 / 8.0));
    }
    for (name, changes) in STEPS.into_iter().filter(|(name, _)| is_wanted(name)) {
        race(name, 21, [old.steps(changes)?, new.steps(changes)?])?;
    }
    if is_wanted("instances") {
        race("instances", 21, [old.still_instances()?, new.still_instances()?])?;
    }
    if is_wanted("flipbook") {
        let png = flipbook(0, 4096)?;
        race("flipbook", 5, [old.loading(vec![png.clone()], 8)?, new.loading(vec![png], 8)?])?;
    }
    if is_wanted("forty") {
        let pngs: Vec<_> = (0..40).map(|seed| flipbook(seed, 512)).collect::<Result<_>>()?;
        // The first release holds 2,048 cells.
        race("forty", 1, [old.loading(pngs.clone(), 4)?, new.loading(pngs, 4)?])?;
    }
    Ok(())
}

/// Prints the medians of so many turns, after one that does not count, and returns their ratio.
fn race(name: &str, turns: usize, mut trials: [Trial; 2]) -> Result<f64> {
    let mut samples = [Vec::new(), Vec::new()];
    for _ in 0..=turns {
        for (trial, samples) in trials.iter_mut().zip(&mut samples) {
            samples.push(trial()?);
        }
    }
    let [old, new] = samples.map(|mut samples| {
        samples[1..].sort_by(f64::total_cmp);
        samples[1 + turns / 2]
    });
    println!("{name:<14}{old:>13.2} ms{new:>9.2} ms{:>16.2}", old / new);
    Ok(old / new)
}

/// A PNG file of 8 × 8 grainy blobs.
fn flipbook(seed: u64, side: u32) -> Result<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(seed);
    let image = image::RgbaImage::from_fn(side, side, |x, y| {
        let [x, y] = [x, y].map(|pixel| (8.0 * pixel as f32 / side as f32).fract() * 2.0 - 1.0);
        let alpha = 1.0 - x * x - y * y;
        let grey = (200.0 * alpha) as u8 + random.u8(..8);
        image::Rgba([grey, grey, grey, (255.0 * alpha) as u8])
    });
    let mut png = Cursor::new(Vec::new());
    image.write_to(&mut png, image::ImageFormat::Png)?;
    Ok(png.into_inner())
}

//! What a game asks of one system: many effects side by side, loaded while it runs, and thousands of instances.

use std::io::Cursor;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use serde_json::Value;
use spindrift::assets::Asset;
use spindrift::effect::{EffectFile, Picture, Sheet, Sprite};
use spindrift::{Effect, Placement, Step};
use spindrift_host::{Rig, Work};

use super::findings::{Findings, row};
use super::lab::{DT, Lab, Trial};
use crate::stats::median;
use crate::{effects, varied};

/// Twenty sprites of about three pixels, with everything that makes a sprite costly to shade.
const LIT_SPECKS: &str = "{ name = 'specks', rate = 20, size = 0.02, speed = 1, spread = 360, spin = 90, soft = 0.1, \
    blend = 'add', lighting = 'normal-map', sprite = { file = 'sprites/smoke.png', \
    normal_map = 'sprites/smoke-normals.png', columns = 2, rows = 2, frame = 'life' } }";
const EFFECTS: u32 = 40;
const SHEET_SIDE: u32 = 512;
const INSTANCES: u32 = 4000;

pub(super) fn whole_game(lab: &Lab) -> Result<Findings> {
    let mut rows = vec![
        beside_specks(lab, "fire", "fire's flames beside lit specks")?,
        beside_specks(lab, "gradient", "gradient beside lit specks")?,
        beside_colliders(lab)?,
    ];
    rows.extend(forty_effects(lab)?);
    rows.push(large_flipbook(lab)?);
    rows.push(still_instances(lab)?);
    Ok(Findings::timed(&["case", "ms", "against", "against_ms", "ratio", "pipelines"], rows))
}

fn compared(case: &str, ms: f64, against: &str, against_ms: f64) -> Vec<Value> {
    row![case, ms, against, against_ms, ms / against_ms, None::<usize>]
}

fn milliseconds<T>(work: impl FnOnce() -> Result<T>) -> Result<(f64, T)> {
    let start = Instant::now();
    let outcome = work()?;
    Ok((start.elapsed().as_secs_f64() * 1e3, outcome))
}

/// The whole frame of an effect's first emitter, with and without a second one of a much richer look.
fn beside_specks(lab: &Lab, effect: &str, case: &str) -> Result<Vec<Value>> {
    let specks = effects::built_in("cone", &[format!("emitter.0={LIT_SPECKS}")])?.effect.emitters.remove(0);
    let mut alone = lab.file(effect, &["system.prewarm=3"], None)?;
    alone.effect.emitters.truncate(1);
    let mut beside = alone.clone();
    beside.effect.emitters.push(specks);
    beside.system.capacity += 32;
    let times = lab.race_rigs(&mut [lab.play(&beside)?, lab.play(&alone)?], Work::Draw)?;
    Ok(compared(case, times[0], "alone", times[1]))
}

/// The simulation of `cone`, with and without a few particles that need all forces and colliders.
fn beside_colliders(lab: &Lab) -> Result<Vec<Value>> {
    let mut colliding = Effect::default();
    for number in (0..varied::EVERY_FEATURE).filter(|&number| !varied::lends_a_field(number)) {
        let other = varied::effect(number, 8)?;
        colliding.forces.extend(other.forces);
        colliding.colliders.extend(other.colliders);
        colliding.emitters = other.emitters[..1].into();
    }
    let mut file = lab.file("cone", &[] as &[&str], None)?;
    file.system.capacity += 32;
    let mut rigs = [lab.play(&file)?, lab.play(&file)?];
    let colliding = rigs[0].system.add_effect(&colliding)?;
    rigs[0].system.play(colliding, Placement::at([0.0, 2.0, 0.0]))?;
    rigs[0].warm_up()?;
    let times = lab.race_rigs(&mut rigs, Work::Simulate)?;
    Ok(compared("free flight beside colliding particles", times[0], "alone", times[1]))
}

/// A system with a view, and no effect but an empty one.
fn empty_system(lab: &Lab, capacity: u32) -> Result<Rig> {
    let mut file = EffectFile::parse("format = 1", &Default::default())?;
    file.system.capacity = capacity;
    lab.play(&file)
}

/// By the wall clock. Early effects also bring new kinds, so the first and the last are timed again once all of
/// those have their pipelines.
fn forty_effects(lab: &Lab) -> Result<Vec<Vec<Value>>> {
    let effects: Vec<_> =
        (0..EFFECTS).map(|number| varied::effect(number, SHEET_SIDE)).collect::<Result<_>>()?;
    let mut rig = empty_system(lab, 100_000)?;
    let before = rig.context.pipelines().len();
    let mut rounds = Vec::new();
    for _ in 0..=lab.frames {
        let added = effects.iter().map(|effect| milliseconds(|| Ok(rig.system.add_effect(effect)?)));
        let (times, ids): (Vec<_>, Vec<_>) = added.collect::<Result<_>>()?;
        ids.into_iter().try_for_each(|id| rig.system.remove_effect(id))?;
        rig.frame(0.0, Work::Simulate)?;
        rig.finish()?;
        rounds.push(times);
    }
    let pipelines = rig.context.pipelines().len() - before;
    let typical = |effect: usize| median(rounds[1..].iter().map(|times| times[effect]));
    let [cold, warm] = [0, 1].map(|round| rounds[round].iter().sum::<f64>());
    Ok(vec![
        compared("adding the 40th effect", typical(EFFECTS as usize - 1), "the first", typical(0)),
        row!["adding 40 varied effects", cold, "again, with their pipelines", warm, cold / warm, pipelines],
    ])
}

/// What is left for the frame's thread, of loading a flipbook of 4,096 × 4,096 pixels from a PNG file.
fn large_flipbook(lab: &Lab) -> Result<Vec<Value>> {
    let side = ((4096.0 * lab.scale.sqrt()) as u32).next_power_of_two().clamp(64, 4096);
    let mut png = Cursor::new(Vec::new());
    varied::pixels(0, side).write_to(&mut png, image::ImageFormat::Png)?;
    let mut rig = empty_system(lab, 100_000)?;
    let mut effect = varied::effect(0, 8)?;
    let mut samples = Vec::new();
    for _ in 0..=lab.frames.min(5) {
        let (loading, prepared) = milliseconds(|| {
            if let (Asset::Image(image), Sprite::Sheet(Sheet { picture, .. })) =
                (Asset::decode(Path::new("flipbook.png"), png.get_ref())?, &mut effect.emitters[0].sprite)
            {
                *picture = Picture::Bitmap(image);
            }
            Ok(rig.system.loader().prepare(&effect)?)
        })?;
        let (taking_in, id) = milliseconds(|| Ok(rig.system.add_prepared(&prepared)?))?;
        drop(prepared);
        rig.system.remove_effect(id)?;
        rig.frame(0.0, Work::Simulate)?;
        rig.finish()?;
        samples.push([taking_in, loading]);
    }
    let [taking_in, loading] = [0, 1].map(|part| median(samples[1..].iter().map(|sample| sample[part])));
    Ok(compared(
        &format!("taking in a flipbook of {side} px"),
        taking_in,
        "decoding and preparing it",
        loading,
    ))
}

/// The CPU's time in `cmd_simulate`.
fn still_instances(lab: &Lab) -> Result<Vec<Value>> {
    let count = lab.scaled(INSTANCES);
    let mut file = effects::built_in("level", &["system.prewarm=0", "force.0.type=vortex"])?;
    file.system.capacity = 50 * count;
    let placement = |index: u32, frame: u32| Placement::at([index as f32, frame as f32 / 100.0, 50.0]);
    let trial = |moves: bool| -> Result<Trial> {
        let mut rig = lab.play(&file)?;
        rig.play_at(&(0..count).map(|index| placement(index, 0)).collect::<Vec<_>>())?;
        (0..8).try_for_each(|_| rig.frame(DT, Work::Simulate))?;
        let mut frame = 0;
        Ok(Box::new(move || {
            frame += u32::from(moves);
            for (index, &instance) in (0..).zip(&rig.instances) {
                rig.system.move_to(instance, placement(index, frame))?;
            }
            // A rate of 15 a second gives births in one frame of four.
            let mut total = 0.0;
            for _ in 0..if moves { 1 } else { 4 } {
                total += rig.submit(|rig, cmd| {
                    let start = Instant::now();
                    unsafe { rig.system.cmd_simulate(cmd, &Step::new(DT)) }?;
                    Ok(start.elapsed().as_secs_f64() * 1e3)
                })?;
                rig.finish()?;
            }
            Ok(if moves { total } else { total / 4.0 })
        }))
    };
    let times = lab.race(&mut [trial(false)?, trial(true)?])?;
    Ok(compared(&format!("recording {count} still instances"), times[0], "all moving", times[1]))
}

//! `spindrift render`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use spindrift::{Particle, Source, Statistics};
use spindrift_host::{Picture, Rig, Work};

use crate::args::{RunArgs, number, tone};
use crate::pictures::Destination;
use crate::{effects, output};

#[derive(clap::Parser)]
pub struct Args {
    /// An effect file, or the name of a built-in effect
    pub effect: PathBuf,
    /// Seconds to simulate
    #[arg(long, value_name = "S", default_value_t = 2.0, value_parser = number(0.0..=1e7), allow_negative_numbers = true)]
    time: f64,
    /// Steps a second
    #[arg(long, value_name = "N", default_value_t = 60.0, value_parser = number(0.001..=1e6), allow_negative_numbers = true)]
    fps: f64,
    /// Writes the last frame as .png or .exr, or every step as .gif, .apng or numbered files; for
    /// `capture`, the .rdc file
    ///
    /// A run of # or a %04d in the name stands for the step, from 1. EXR is linear, with no exposure or tone
    /// curve, and its alpha is what particles and solids cover. Without this and --dump, the effect's name serves.
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Writes the live particles as CSV; - is standard output
    #[arg(long, value_name = "FILE")]
    pub dump: Option<PathBuf>,
    #[command(flatten)]
    pub run: RunArgs,
}

impl Args {
    /// How many steps to take, and how long each is.
    pub fn steps(&self) -> (u64, f32) {
        let steps = (self.time * self.fps).round() as u64;
        (steps, if steps == 0 { 0.0 } else { (1.0 / self.fps) as f32 })
    }

    /// The effect's name with an extension, in the working directory.
    pub fn default_out(&self, extension: &str) -> PathBuf {
        Path::new(self.effect.file_name().unwrap_or_default()).with_extension(extension)
    }
}

pub fn run(args: &Args) -> Result<()> {
    let file = effects::load(&args.effect, &args.run.set)?;
    let out = args.out.clone().or_else(|| args.dump.is_none().then(|| args.default_out("png")));
    output::check_path(out.as_deref())?;
    output::check_path(args.dump.as_deref())?;
    let destination = out.as_deref().map(|out| Destination::new(out, args.fps)).transpose()?;

    args.run.device.run(|device| {
        let mut rig = args.run.rig(device, &args.effect, &file)?;
        if destination.as_ref().is_some_and(Destination::has_alpha) {
            rig.canvas.desc.background[3] = 0.0;
        }
        let (steps, dt) = args.steps();
        let pictures =
            if destination.as_ref().is_some_and(Destination::takes_every_step) { steps.max(1) } else { 1 };

        skip(&mut rig, steps.saturating_sub(pictures), dt)?;

        let mut particles = Vec::new();
        let mut step = |rig: &mut Rig, is_last: bool, work| -> Result<()> {
            if is_last && args.dump.is_some() {
                particles = rig.frame_with_particles(dt, work)?;
            } else {
                rig.frame(dt, work)?;
            }
            Ok(())
        };
        let mut last_picture = None;
        let mut has_shown_any = false;
        match &destination {
            Some(destination) => {
                destination.write(pictures, tone(&file.preview, args.run.debug_view()), |number| {
                    step(&mut rig, number == pictures, Work::Draw)?;
                    let picture = rig.picture()?;
                    if number == pictures {
                        last_picture = Some(picture.clone());
                    } else {
                        has_shown_any |= count_in_view(&mut rig)? > 0;
                    }
                    Ok(picture)
                })?;
                eprintln!("Wrote {destination} on {}", device.chosen.name);
            }
            None => step(&mut rig, true, Work::Prepare)?,
        }
        if let Some(path) = &args.dump {
            output::write(path, |file| write_csv(file, &particles))?;
        }
        warn_of_losses(&mut rig)?;
        if let Some(picture) = last_picture.filter(|_| !has_shown_any) {
            warn_if_empty(&mut rig, &picture, args.time)?;
        }
        Ok(())
    })
}

fn warn_of_losses(rig: &mut Rig) -> Result<()> {
    let dropped = rig.system.statistics().dropped;
    if dropped > 0 {
        let capacity = rig.file.system.capacity;
        eprintln!("warning: {dropped} births were dropped for lack of room; system.capacity is {capacity}");
    }
    let hidden =
        rig.system.statistics().strip_points_dropped + rig.system.view_statistics(rig.view)?.meshes_dropped;
    if hidden > 0 {
        eprintln!(
            "warning: over all steps, {hidden} meshes and points of strips found no room, and were not drawn"
        );
    }
    Ok(())
}

fn count_in_view(rig: &mut Rig) -> Result<u32> {
    let view = rig.system.view_statistics(rig.view)?;
    Ok(view.visible + view.segments + view.meshes)
}

/// Draws the scene again without the particles. If that gives the same picture, it says why.
fn warn_if_empty(rig: &mut Rig, picture: &Picture, time: f64) -> Result<()> {
    let in_view = count_in_view(rig)?;
    let Statistics { alive, born, .. } = *rig.system.statistics();
    for &instance in &rig.instances {
        rig.system.kill(instance)?;
    }
    rig.instances.clear();
    rig.frame(0.0, Work::Draw)?;
    if rig.picture()?.pixels != picture.pixels {
        return Ok(());
    }
    let reason = match (born, alive, in_view) {
        (0, 0, _) => format!("no particle is born in the first {time} s; see `rate`, `bursts` and `delay`"),
        (_, 0, _) => format!("every particle has died by {time} s; try an earlier --time"),
        (_, _, 0) => {
            format!("{alive} particles are alive, but out of view or wholly transparent; see [preview]")
        }
        _ => "the particles in view are too faint, too small, or behind a solid".to_owned(),
    };
    eprintln!("warning: nothing was drawn: {reason}");
    Ok(())
}

/// Takes steps that nobody sees.
pub fn skip(rig: &mut Rig, steps: u64, dt: f32) -> Result<()> {
    let system = &rig.file.system;
    if system.source == Source::Stateless && rig.unseen_work() == Work::Simulate && steps > 0 {
        let time = f64::from(system.prewarm) + steps as f64 * f64::from(dt);
        return Ok(rig.instances.iter().try_for_each(|&instance| rig.system.seek(instance, time))?);
    }
    for _ in output::progress("Simulating", steps).wrap_iter(0..steps) {
        rig.frame(dt, rig.unseen_work())?;
    }
    Ok(())
}

pub fn write_csv(file: &mut dyn Write, particles: &[Particle]) -> Result<()> {
    let mut csv = csv::Writer::from_writer(file);
    csv.write_record(["x", "y", "z", "vx", "vy", "vz", "age", "life", "emitter"])?;
    for particle in particles {
        // A spreadsheet would run such a name as a formula.
        let guard = if particle.emitter.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
        csv.serialize((
            particle.position,
            particle.velocity,
            particle.age,
            particle.life,
            format!("{guard}{}", particle.emitter),
        ))?;
    }
    Ok(csv.flush()?)
}

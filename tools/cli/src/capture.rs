//! `spindrift capture`

use std::ptr::null;

use anyhow::{Context, Result};
use renderdoc::{RenderDoc, V110};
use spindrift_host::{Error, Work};

use crate::exit::BadInput;
use crate::{effects, output, render};

pub fn run(args: &render::Args) -> Result<()> {
    let file = effects::load(&args.effect, &args.run.set)?;
    let out = args.out.clone().unwrap_or_else(|| args.default_out("rdc"));
    output::check_path(Some(&out))?;
    output::check_path(args.dump.as_deref())?;
    if out.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("rdc")) {
        return Err(BadInput(format!("cannot write {}: the name must end in .rdc", out.display())).into());
    }
    // This wakes RenderDoc's layer, if it is installed. No other thread has started yet.
    unsafe { std::env::set_var("ENABLE_VULKAN_RENDERDOC_CAPTURE", "1") };

    args.run.device.run(|device| {
        let missing = "RenderDoc is not installed, or its Vulkan layer is not registered; on Debian, install renderdoccmd";
        let mut renderdoc = RenderDoc::<V110>::new().map_err(|_| Error::Unavailable(missing.to_owned()))?;
        let drafts = tempfile::tempdir()?;
        renderdoc.set_log_file_path_template(drafts.path().join("frame"));

        let mut rig = args.run.rig(device, &args.effect, &file)?;
        let (steps, dt) = args.steps();
render::skip(&mut rig, steps.saturating_sub(2), dt)?;
// The first frame that is drawn also uploads images and tables, which no later one does.
if steps > 1 {
rig.frame(dt, Work::Draw)?;
}
rig.finish()?;
        renderdoc.start_frame_capture(null(), null());
rig.frame(dt, Work::Draw)?;
renderdoc.end_frame_capture(null(), null());

        let (draft, _) = renderdoc.get_capture(0).context("RenderDoc captured nothing")?;
        output::write(&out, |file| Ok(std::io::copy(&mut std::fs::File::open(&draft)?, file).map(drop)?))?;
        if let Some(path) = &args.dump {
// The captured frame has no snapshot in it, so a second run makes the dump.
let mut rig = args.run.rig(device, &args.effect, &file)?;
render::skip(&mut rig, steps.saturating_sub(1), dt)?;
let particles = rig.frame_with_particles(dt, Work::Prepare)?;
            output::write(path, |file| render::write_csv(file, &particles))?;
        }
        eprintln!("Wrote {} on {}", out.display(), device.chosen.name);
        Ok(())
    })
}

//! `spindrift check`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use spindrift::assets::Asset;
use spindrift::effect::LoadOptions;

use crate::effects::{Checked, Location};
use crate::exit::BadInput;
use crate::output;

#[derive(clap::Args)]
pub struct Args {
    /// Effect files, vector fields, distance fields, images and meshes
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Changes a key of each effect first
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let mut failed = 0;
    for path in &args.files {
        match check(path, &args.set) {
            Ok(details) => output::print(&format!("{}: ok{details}", path.display()))?,
            Err(error) => {
                eprintln!("{error:#}");
                failed += 1;
            }
        }
    }
    if failed > 0 {
        return Err(BadInput(format!("{failed} of {} files failed the check", args.files.len())).into());
    }
    Ok(())
}

/// Returns what there is to say of a good file.
fn check(path: &Path, overrides: &[String]) -> Result<String> {
    // What cannot be read here may be the name of a built-in effect.
    let bytes = (LoadOptions::default().read)(path);
    if !Asset::recognizes(path, bytes.as_deref().unwrap_or_default()) {
        let location = Location::of(path)?;
        // A pipe can be read only once.
        let bytes = match bytes {
            Ok(bytes) if !location.is_built_in => bytes,
            _ => location.read_effect()?,
        };
        let Checked { file, warnings } = Checked::new(&location, &bytes, overrides);
        if let Err(mistakes) = file {
            bail!("{}", [vec![mistakes.0], warnings].concat().join("\n"));
        }
        for warning in warnings {
            eprintln!("{warning}");
        }
        return Ok(String::new());
    }
    let bytes = bytes.with_context(|| format!("{}: cannot read the file", path.display()))?;
    let sides = |size: &[u32]| size.iter().map(u32::to_string).collect::<Vec<_>>().join("x");
    Ok(match Asset::decode_with(path, &bytes, LoadOptions::default().read)? {
        Asset::Vectors(grid, corners) => {
            let longest =
                grid.cells().iter().map(|&cell| glam::Vec3::from(cell).length()).fold(0.0, f32::max);
            let corners = corners.map(|[min, max]| format!(" from {min:?} to {max:?}")).unwrap_or_default();
            format!(", {} vectors{corners}, the longest {longest:.1}", sides(&grid.size()))
        }
        Asset::Distances(grid) if grid.cells().iter().all(|&distance| distance >= 0.0) => {
            format!(
                ", {} unsigned distances, which stop only particles with a collision_radius",
                sides(&grid.size())
            )
        }
        Asset::Distances(grid) => format!(", {} distances", sides(&grid.size())),
        Asset::Image(image) => format!(", {} pixels", sides(&image.size())),
        Asset::Mesh(mesh) => format!(", {} triangles", mesh.triangle_count()),
        _ => String::new(),
    })
}

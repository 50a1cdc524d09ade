//! `spindrift compile`

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::exit::BadInput;
use crate::output;

const SOURCES: [&str; 4] = ["pool", "stream", "stateless", "host"];

#[derive(clap::Args)]
pub struct Args {
    /// A GLSL file that defines any of spindrift_birth, spindrift_force, spindrift_light and spindrift_pixel
    hooks: PathBuf,
    /// The pack to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Builds only for systems with this source, which is faster and smaller; may be repeated
    #[arg(long, value_name = "NAME", value_parser = SOURCES)]
    source: Vec<String>,
}

impl Args {
    /// As it could be typed again.
    fn command(&self) -> String {
        let quoted = |path: &Path| match path.to_string_lossy() {
            text if text.contains([' ', '\'', '&', '(', ')', ';']) => format!("\"{text}\""),
            text => text.into_owned(),
        };
        let sources: String = self.source.iter().map(|source| format!(" --source {source}")).collect();
        format!("spindrift compile {} --out {}{sources}", quoted(&self.hooks), quoted(&self.out))
    }
}

pub fn run(args: &Args) -> Result<()> {
    output::check_path(Some(&args.out))?;
    if args.out.canonicalize().is_ok_and(|out| args.hooks.canonicalize().is_ok_and(|hooks| hooks == out)) {
        return Err(BadInput(format!("--out would overwrite {}", args.hooks.display())).into());
    }
    let is_wanted =
        |source: &&str| args.source.is_empty() || args.source.iter().any(|wanted| wanted == source);
    let sources: Vec<_> = SOURCES.into_iter().filter(is_wanted).collect();
    let pack = compile(&args.hooks, &sources, &args.command()).map_err(BadInput)?;
    output::write(&args.out, |file| Ok(file.write_all(&pack)?))?;
    eprintln!("Wrote {}", args.out.display());
    Ok(())
}

#[cfg(feature = "shaderc")]
fn compile(hooks: &Path, sources: &[&str], command: &str) -> Result<Vec<u8>, String> {
    let desc = spindrift_shaders::PackDesc { hooks, sources, command };
    spindrift_shaders::compile_pack(&desc).map_err(|error| format!("{error:#}"))
}

#[cfg(not(feature = "shaderc"))]
fn compile(_: &Path, _: &[&str], _: &str) -> Result<Vec<u8>, String> {
    Err("compile needs a program that is built with `--features shaderc`".to_owned())
}

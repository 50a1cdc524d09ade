//! `spindrift`: previews, renders and stress-tests effect files.

mod args;
mod bench;
mod capture;
mod check;
mod compile;
mod devices;
mod effects;
mod exit;
mod output;
mod pictures;
mod render;
mod screen;
mod shaders;
mod sources;
mod stats;
mod stress;
mod varied;
mod viewer;
mod warnings;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// GPU particles on Vulkan.
///
/// Exit status: 0 fine, 1 a run or self-check failed, 2 bad input, 3 no usable device.
#[derive(Parser)]
#[command(name = "spindrift", version, after_help = effects::list())]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Shows an effect in a window
    View(viewer::Args),
    /// Writes a picture or an animation of an effect, its particles, or both
    Render(render::Args),
    /// Runs an effect flat out, checks the results and reports times
    Stress(stress::Args),
    /// Runs the comparisons
    Bench(bench::Args),
    /// Writes a RenderDoc capture of the last frame
    Capture(render::Args),
    /// Reports the driver compiler's statistics for each pipeline
    Shaders(shaders::Args),
    /// Builds a host's GLSL hooks into a pack, for the library and for --hooks
    Compile(compile::Args),
    /// Validates files, without a GPU
    Check(check::Args),
    /// Lists devices, and says what each lacks
    Devices(devices::Args),
}

fn main() -> ExitCode {
    exit::report(match Cli::parse().command {
        Some(Command::View(args)) => viewer::run(args),
        Some(Command::Render(args)) => render::run(&args),
        Some(Command::Stress(args)) => stress::run(&args),
        Some(Command::Bench(args)) => bench::run(&args),
        Some(Command::Capture(args)) => capture::run(&args),
        Some(Command::Shaders(args)) => shaders::run(&args),
        Some(Command::Compile(args)) => compile::run(&args),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Devices(args)) => devices::run(&args),
        None => without_command(),
    })
}

/// A plain `cargo run` shows something: a window where there is a display, and else a picture.
fn without_command() -> anyhow::Result<()> {
    let has_display = !cfg!(target_os = "linux")
        || ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| std::env::var_os(name).is_some());
    if has_display {
        return viewer::run(viewer::Args::parse_from(["view"]));
    }
    eprintln!(
        "There is no display, so this renders the fountain to a file. See `spindrift --help` for more."
    );
    render::run(&render::Args::parse_from(["render", "fountain", "--out", "fountain.png"]))
}

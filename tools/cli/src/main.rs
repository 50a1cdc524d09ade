//! `spindrift`: previews, renders and stress-tests effect files.

mod args;
mod bench;
mod capture;
mod check;
mod compile;
mod devices;
mod effects;
mod exit;
mod findings;
mod new;
mod output;
mod pictures;
mod render;
mod schema;
#[cfg(feature = "window")]
mod screen;
mod shaders;
mod sources;
mod stats;
mod stress;
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the editor writes text"))]
mod text;
mod tree;
mod varied;
#[cfg(feature = "window")]
mod viewer;
#[cfg(not(feature = "window"))]
#[path = "no_window.rs"]
mod viewer;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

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
    /// Writes a copy of a built-in effect, with its images, to start from
    New(new::Args),
    /// Shows and edits an effect in a window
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
    /// Names every mistake in files, and warns of surprises, without a GPU
    Check(check::Args),
    /// Lists devices, and says what each lacks
    Devices(devices::Args),
    /// Prints the JSON Schema of effect files, for completion in text editors
    Schema,
    /// Prints a script that completes this program's commands and flags in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    exit::report(match Cli::parse().command {
        Some(Command::New(args)) => new::run(&args),
        Some(Command::View(args)) => viewer::run(args),
        Some(Command::Render(args)) => render::run(&args),
        Some(Command::Stress(args)) => stress::run(&args),
        Some(Command::Bench(args)) => bench::run(&args),
        Some(Command::Capture(args)) => capture::run(&args),
        Some(Command::Shaders(args)) => shaders::run(&args),
        Some(Command::Compile(args)) => compile::run(&args),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Devices(args)) => devices::run(&args),
        Some(Command::Schema) => schema::run(),
        Some(Command::Completions { shell }) => completions(shell),
        None => without_command(),
    })
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "spindrift", &mut script);
    output::print(&String::from_utf8_lossy(&script))
}

/// A plain `cargo run` shows something: a window where there is a display, and else a picture.
fn without_command() -> anyhow::Result<()> {
    let has_display = !cfg!(target_os = "linux")
        || ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| std::env::var_os(name).is_some());
    if has_display && cfg!(feature = "window") {
        return viewer::run(viewer::Args::parse_from(["view"]));
    }
    eprintln!(
        "No window can be opened, so this renders the fountain to a file. See `spindrift --help` for more."
    );
    render::run(&render::Args::parse_from(["render", "fountain", "--out", "fountain.png"]))
}

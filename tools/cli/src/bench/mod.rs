//! `spindrift bench`: comparisons, each made within one run on one device.

mod chart;
mod draw;
mod findings;
mod game;
mod kin;
mod lab;
mod simulate;
mod sort;
mod sortedness;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::{PossibleValue, PossibleValuesParser};
use serde_json::json;

use crate::args::{DeviceArgs, number};
use crate::output;
use findings::Findings;
use lab::Lab;

type Benchmark = fn(&Lab) -> Result<Findings>;

/// The charts are those of Sylvan's thesis.
const BENCHMARKS: &[(&str, &str, Benchmark)] = &[
    (
        "simulate",
        "Simulating cone, against a kernel that only reads and writes the same particles",
        simulate::against_copy,
    ),
    ("scaling", "Ten times the particles, and a pool that is nearly empty", simulate::scaling),
    (
        "keys",
        "Simulating cone with a style of birth or with guided motion, against without",
        simulate::costly_keys,
    ),
    ("sort", "Sorting random key-value pairs in full", sort::full_sorts),
    ("tiled", "The whole frame: quads, sorted if they need it, against tiled", draw::tiled_against_quads),
    ("auto", "The whole frame on each path, and auto", draw::auto_against_fixed),
    (
        "game",
        "A game's load: costly neighbours, forty effects, a large flipbook and many instances",
        game::whole_game,
    ),
    ("kin", "Trails of 16 points, and children, at two sizes ten times apart", kin::children_and_trails),
    ("chart1", "Chart 1: a frame of additive points, by their number", draw::frame_by_count),
    ("chart2", "Chart 2: simulating and drawing apart, and fused", draw::fused_against_separate),
    ("chart3", "Chart 3: drawing points, and quads of the same size", draw::points_against_quads),
    ("chart4", "Chart 4: one pass of the odd-even network", sort::one_pass),
    ("chart5", "Chart 5: the whole odd-even network", sort::whole_network),
    (
        "chart6",
        "Chart 6: simulating in turbulence and sorting by cell, by passes a frame",
        simulate::cache_coherence,
    ),
    (
        "direct",
        "Five passes a frame over a stream itself, and over key-index pairs",
        sort::direct_against_pairs,
    ),
    ("precision", "Simulating in half precision and in full", simulate::half_against_full),
    (
        "sortedness",
        "The share of a fountain's pairs that are out of order, by passes a frame",
        sortedness::by_passes,
    ),
    ("amd", "AMD's two tables: quads and tiled at 1920x1080", draw::amd_tables),
];

#[derive(clap::Args)]
pub struct Args {
    /// The benchmarks to run. By default, all of them
    #[arg(value_name = "NAME", value_parser = PossibleValuesParser::new(BENCHMARKS.iter().map(|(name, title, _)| PossibleValue::new(name).help(title))))]
    names: Vec<String>,
    /// Samples for each median
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Multiplies the particle counts: for a quick look, or to load a large GPU
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = number(0.001..=4.0))]
    scale: f64,
    /// Also writes the results as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Also writes a chart of each benchmark into this folder, as NAME.svg
    #[arg(long, value_name = "FOLDER")]
    charts: Option<PathBuf>,
    #[command(flatten)]
    device: DeviceArgs,
}

pub fn run(args: &Args) -> Result<()> {
    output::check_path(args.json.as_deref())?;
    if let Some(folder) = &args.charts {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    }
    args.device.run(|device| {
        let lab = Lab { device, frames: args.frames, scale: args.scale };
        let device_line = output::device_line(device);
        let (mut text, mut results) = (format!("{device_line}\n"), serde_json::Map::new());
        let is_wanted = |name: &str| args.names.is_empty() || args.names.iter().any(|wanted| wanted == name);
        for (name, title, benchmark) in BENCHMARKS.iter().filter(|(name, ..)| is_wanted(name)) {
            eprintln!("Running {name}");
            let findings = benchmark(&lab)?;
            text += &format!("\n{title}\n{}", findings.table());
            results.insert(name.to_string(), json!({ "title": title, "rows": findings.json() }));
            if let Some(folder) = &args.charts {
                let svg = chart::svg(title, &device_line, &findings)?;
                output::write(&folder.join(format!("{name}.svg")), |file| {
                    Ok(file.write_all(svg.as_bytes())?)
                })?;
            }
        }
        let json = json!({
            "device": device.chosen.name,
            "software": device.is_software(),
            "scale": args.scale,
            "benchmarks": results,
        });
        output::report(&text, &json, args.json.as_deref())
    })
}

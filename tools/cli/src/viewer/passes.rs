//! The times of a frame's passes, as few rows that change slowly enough to read.

use spindrift::{PassTime, Stage};

/// The share that the newest frame has in a row's time.
const BLEND: f64 = 0.1;

pub struct Row {
    pub stage: Stage,
    pub name: String,
    pub passes: u32,
    pub milliseconds: f64,
}

/// The name that a pass shares with its repeats, whose labels differ by numbers.
fn family(label: &str) -> String {
    match label.split_once(": ") {
        Some((start, part)) if start.starts_with("radix") => format!("radix {part}"),
        _ => label
            .split(|c: char| c.is_ascii_digit())
            .next()
            .unwrap_or(label)
            .trim_end()
            .trim_end_matches(" to")
            .to_owned(),
    }
}

/// The rows of a frame, smoothed with those of the frame before.
pub fn rows<'a>(passes: impl Iterator<Item = &'a PassTime>, before: &[Row]) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for pass in passes {
        let name = family(&pass.label);
        match rows.iter_mut().find(|row| row.stage == pass.stage && row.name == name) {
            Some(row) => {
                row.passes += 1;
                row.milliseconds += pass.milliseconds;
            }
            None => rows.push(Row { stage: pass.stage, name, passes: 1, milliseconds: pass.milliseconds }),
        }
    }
    for row in &mut rows {
        if let Some(old) = before.iter().find(|old| old.stage == row.stage && old.name == row.name) {
            row.milliseconds = old.milliseconds + BLEND * (row.milliseconds - old.milliseconds);
        }
    }
    rows
}

#[test]
fn repeated_passes_share_a_name() {
    let labels = [
        "radix 2 of 4: scan",
        "odd-even 7 of 91: merge 8",
        "bitonic merge 4096, 1024",
        "merge deep tiles to 1024",
        "emit",
    ];
    assert_eq!(labels.map(family), ["radix scan", "odd-even", "bitonic merge", "merge deep tiles", "emit"]);
}

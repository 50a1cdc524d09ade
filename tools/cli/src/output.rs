//! Files and progress bars.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};

use crate::exit::BadInput;

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Finds a mistyped path before the work that would fill it.
pub fn check_path(path: Option<&Path>) -> Result<(), BadInput> {
    match path {
        Some(path) if path.is_dir() => {
            Err(BadInput(format!("cannot write {}: it is a folder", path.display())))
        }
        Some(path) if !folder_of(path).is_dir() => Err(BadInput(format!(
            "cannot write {}: there is no folder {}",
            path.display(),
            folder_of(path).display()
        ))),
        _ => Ok(()),
    }
}

/// Writes a file whole or not at all. `-` is standard output.
pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let fill = |file: &mut dyn Write| {
        let mut buffered = BufWriter::new(file);
        fill(&mut buffered)?;
        Ok(buffered.flush()?)
    };
    let written: Result<()> = (|| {
        if path == Path::new("-") {
            return fill(&mut io::stdout().lock());
        }
        // A link is followed, and a device or a pipe is written as it is.
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return fill(&mut File::create(path)?);
        }
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let mut draft = tempfile::Builder::new()
            .prefix(".spindrift")
            .make_in(folder_of(&path), |path| File::create_new(path))?;
        fill(draft.as_file_mut())?;
        old.map_or(Ok(()), |old| draft.as_file().set_permissions(old.permissions()))?;
        draft.as_file().sync_all()?;
        draft.persist(&path)?;
        Ok(())
    })();
    written.with_context(|| format!("cannot write {}", path.display()))
}

/// Prints a report for people, and writes its JSON if asked to. JSON on standard output stands alone there.
pub fn report(text: &str, json: &serde_json::Value, path: Option<&Path>) -> Result<()> {
    if path != Some(Path::new("-")) {
        print(text)?;
    }
    path.map_or(Ok(()), |path| write(path, |file| Ok(writeln!(file, "{json:#}")?)))
}

/// Prints a line. A reader that has left, such as `head`, is no error.
pub fn print(text: &str) -> Result<()> {
    match writeln!(io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot write to standard output")
        }
        _ => Ok(()),
    }
}

/// Lines up rows: the first column to the left, the others to the right.
pub fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let cell = |(column, cell): (usize, &String)| match column {
        0 => format!("{cell:<0$}", width(0)),
        _ => format!("  {cell:>0$}", width(column)),
    };
    rows.iter()
        .map(|row| row.iter().enumerate().map(cell).collect::<String>().trim_end().to_owned() + "\n")
        .collect()
}

/// A bar on standard error, shown only on a terminal.
pub fn progress(label: &str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len} {eta}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length)
        .with_style(style)
        .with_message(label.to_owned())
        .with_finish(indicatif::ProgressFinish::AndClear)
}

/// The device's name, with a warning if it is no GPU.
pub fn device_line(device: &spindrift_host::Device) -> String {
    let warning =
        if device.is_software() { ": a software driver, whose times say nothing of a GPU" } else { "" };
    format!("{}{warning}", device.chosen.name)
}

//! Where `--out` puts pictures, and in what form.

mod encode;

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::Result;
use spindrift_host::{Picture, Tone};

use crate::exit::BadInput;
use crate::output;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Png,
    Exr,
    Gif,
    Apng,
}

const FORMATS: [(&str, Format); 4] =
    [("png", Format::Png), ("exr", Format::Exr), ("gif", Format::Gif), ("apng", Format::Apng)];
/// A GIF counts delays in 16 bits of hundredths of a second.
const SLOWEST_GIF: f64 = 0.002;
/// Browsers stretch a delay of under two hundredths to ten.
const FASTEST_GIF: f64 = 50.0;

pub struct Destination {
    path: PathBuf,
    format: Format,
    numbering: Option<Numbering>,
    fps: f64,
}

/// A file name around its frame number.
struct Numbering {
    before: String,
    digits: usize,
    after: String,
}

impl Numbering {
    /// Finds the last run of `#`, or else a `%d` or `%04d`.
    fn find(name: &str) -> Option<Self> {
        let new =
            |before: &str, digits, after: &str| Self { before: before.into(), digits, after: after.into() };
        if let Some((start, after)) = name.rsplit_once('#') {
            let before = start.trim_end_matches('#');
            return Some(new(before, start.len() - before.len() + 1, after));
        }
        name.rmatch_indices('%').find_map(|(at, _)| {
            let (width, after) = name[at + 1..].split_once('d')?;
            let digits = if width.is_empty() { 1 } else { width.strip_prefix('0')?.parse::<u8>().ok()? };
            Some(new(&name[..at], digits.into(), after))
        })
    }
}

impl Destination {
    /// A name with no extension, such as `-`, gets a PNG.
    pub fn new(path: &Path, fps: f64) -> Result<Self, BadInput> {
        let refuse = |why: &str| BadInput(format!("cannot write {}: {why}", path.display()));
        let extension = path.extension().unwrap_or("png".as_ref());
        let Some(&(_, format)) = FORMATS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known))
        else {
            let known = FORMATS.map(|(known, _)| format!(".{known}")).join(", ");
            return Err(refuse(&format!("the name must end in one of {known}")));
        };
        let numbering = path.file_name().and_then(|name| Numbering::find(name.to_str()?));
        if numbering.is_some() && matches!(format, Format::Gif | Format::Apng) {
            return Err(refuse("an animation is one file; numbered frames must be .png or .exr"));
        }
        if format == Format::Gif && fps < SLOWEST_GIF {
            return Err(refuse(&format!("a GIF needs an --fps of at least {SLOWEST_GIF}")));
        }
        if format == Format::Gif && fps > FASTEST_GIF {
            eprintln!(
                "warning: browsers slow down a GIF of over {FASTEST_GIF} frames a second; lower --fps, or write .apng"
            );
        }
        Ok(Self { path: path.to_owned(), format, numbering, fps })
    }

    pub fn has_alpha(&self) -> bool {
        self.format == Format::Exr
    }

    pub fn takes_every_step(&self) -> bool {
        self.numbering.is_some() || matches!(self.format, Format::Gif | Format::Apng)
    }

    /// Writes `count` pictures as `draw` makes them, numbered from 1. Only one is held at a time.
    pub fn write(&self, count: u64, tone: Tone, draw: impl FnMut(u64) -> Result<Picture>) -> Result<()> {
        let pictures = output::progress("Rendering", count).wrap_iter(1..=count).map(draw);
        match self.format {
            Format::Gif => output::write(&self.path, |file| encode::gif(file, pictures, tone, self.fps)),
            Format::Apng => {
                output::write(&self.path, |file| encode::apng(file, pictures, count, tone, self.fps))
            }
            Format::Png | Format::Exr => pictures.zip(1..).try_for_each(|(picture, number)| {
                let picture = picture?;
                output::write(&self.path_of(number), |file| match self.format {
                    Format::Exr => encode::exr(file, &picture),
                    _ => encode::png(file, &picture, tone),
                })
            }),
        }
    }

    fn path_of(&self, number: u64) -> PathBuf {
        match &self.numbering {
            Some(Numbering { before, digits, after }) => {
                self.path.with_file_name(format!("{before}{number:0digits$}{after}"))
            }
            None => self.path.clone(),
        }
    }
}

impl fmt::Display for Destination {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.path.display().fmt(f)
    }
}

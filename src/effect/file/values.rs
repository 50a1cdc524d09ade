//! How each value that is no table is written in format 1.

use super::reader::{Entry, FromEntry, Parsed, Section};
use super::tree::Value;
use crate::assets::{Asset, Bitmap, Grid, Mesh};
use crate::effect::keys::{Keyword, Word};
use crate::effect::values::constant;
use crate::effect::{Aspect, Between, Frame, Keyframe, Picture, Rate, SortPasses, Vectors};

macro_rules! from_entry {
    ($($($type:ty),+ = |$entry:ident| $read:expr;)*) => {$($(
        impl FromEntry for $type {
            fn from_entry($entry: &Entry) -> Parsed<Self> {
                $read
            }
        }
    )+)*};
}
pub(super) use from_entry;

from_entry! {
    Between = |entry| match entry.value() {
        Value::Number(_) => entry.read::<f32>().map(Self::from),
        _ if entry.holds_tables() => Err(entry.error("takes no curve, only a number or [min, max]; see the keys that end in _over_life")),
        Value::List(items) if items.len() == 2 => entry.read::<[f32; 2]>().map(Self::from),
        _ => entry.expected("a number or [min, max]"),
    };
    SortPasses = |entry| match entry.value() {
        Value::Number(_) => entry.read().map(Self::PerFrame),
        _ if entry.is("all") => Ok(Self::All),
        _ => entry.expected("a number or \"all\""),
    };
    Rate = |entry| match entry.value() {
        Value::Number(_) => entry.read().map(Self::PerSecond),
        _ if entry.is("fill") => Ok(Self::Fill),
        _ => entry.expected("a number or \"fill\""),
    };
    Aspect = |entry| match entry.value() {
        Value::Number(_) | Value::List(_) => entry.read().map(Self::Ratio),
        _ if entry.is("image") => Ok(Self::Image),
        _ => entry.expected("a number, [min, max] or \"image\""),
    };
    Frame = |entry| match entry.value() {
        Value::Number(_) => entry.read().map(Self::Cell),
        _ if entry.is("random") => Ok(Self::Random),
        _ if entry.is("life") => Ok(Self::Life),
        _ => entry.expected("a number, \"random\" or \"life\""),
    };

    Bitmap = |entry| match entry.read()? {
        Asset::Image(bitmap) => Ok(bitmap),
        _ => entry.expected("an image"),
    };
    Picture = |entry| entry.read().map(Self::Bitmap);
    Mesh = |entry| match entry.read()? {
        Asset::Mesh(mesh) => Ok(mesh),
        _ => Err(entry.error("a mesh needs triangles: a .gltf, .glb or .obj file")),
    };
    Vectors = |entry| match entry.read()? {
        Asset::Vectors(grid, _) => Ok(Self::Grid(grid)),
        _ => Err(entry.error("a field needs vectors: a .fga file, or a .vf file that starts with VF_V")),
    };
    Grid<f32> = |entry| match entry.read()? {
        Asset::Distances(distances) => Ok(distances),
        _ => Err(entry.error("an sdf needs distances: a .vf file that starts with VF_F")),
    };
}

/// A curve is a list of keyframes, or one value for the whole of it.
impl<T: FromEntry> FromEntry for Vec<Keyframe<T>> {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        let keyframe = |table: &mut Section| {
            Ok(Keyframe {
                at: table.needed("at", "A keyframe is { at = 0.5, value = ... }.")?.read()?,
                value: table.needed("value", "A keyframe is { at = 0.5, value = ... }.")?.read()?,
            })
        };
        match entry.value() {
            _ if entry.holds_tables() => {
                entry.list(|item| item.table_like("{ at = 0.5, value = ... }", keyframe))
            }
            Value::List(_) if !entry.holds_colors => {
                entry.expected("a number, or a curve such as [{ at = 0, value = 1 }, { at = 1, value = 0 }]")
            }
            _ => entry.read().map(constant),
        }
    }
}

impl<T: Keyword> FromEntry for T {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        let is_written =
            |word: &&Word<T>| entry.is(word.word) || word.synonyms.iter().any(|other| entry.is(other));
        let words = || T::WORDS.iter().map(|word| word.word).collect::<Vec<_>>();
        T::WORDS.iter().find(is_written).map(|word| word.value).ok_or_else(|| entry.none_of(&words()))
    }
}

impl FromEntry for f32 {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        match *entry.value() {
            Value::Number(number) => Ok(number as f32),
            _ => entry.expected("a number"),
        }
    }
}

impl FromEntry for u32 {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        match *entry.value() {
            Value::Number(number) if f64::from(number as u32) == number => Ok(number as u32),
            _ => entry.expected(&format!("a whole number from 0 to {}", u32::MAX)),
        }
    }
}

impl FromEntry for Asset {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        let name: String = entry.read()?;
        if name.contains(char::is_control) {
            let hint = "a backslash in \"double quotes\" starts an escape, so write paths with / or in 'single quotes'";
            return Err(entry.error(format!("the path {name:?} holds a control character; {hint}")));
        }
        entry.load(&name.replace('\\', "/"))
    }
}

impl FromEntry for bool {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        match *entry.value() {
            Value::Flag(flag) => Ok(flag),
            _ => entry.expected("true or false"),
        }
    }
}

impl FromEntry for String {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        match entry.value() {
            Value::Text(text) => Ok(text.clone()),
            _ => entry.expected("text in quotes"),
        }
    }
}

impl<T: FromEntry> FromEntry for Option<T> {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        entry.read().map(Some)
    }
}

impl<T: FromEntry> FromEntry for Vec<T> {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        entry.list(Entry::read)
    }
}

impl<const N: usize> FromEntry for [f32; N] {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        let numbers: Vec<f32> = match entry.value() {
            _ if entry.holds_tables() => Vec::new(),
            _ if entry.holds_colors => super::color::read(entry, N)?,
            Value::List(_) => entry.read()?,
            _ => Vec::new(),
        };
        numbers.try_into().or_else(|_| entry.expected(&format!("a list of {N} numbers")))
    }
}

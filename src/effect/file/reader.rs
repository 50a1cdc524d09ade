//! Typed values from the tree, with errors that name the key.

use std::fmt::Display;

use super::tree::{Node, Value};
use crate::EffectError;
use crate::assets::Asset;
use crate::effect::keys::limits::MAX_LIST;

pub(crate) type Parsed<T> = Result<T, EffectError>;

pub(crate) trait FromEntry: Sized {
    fn from_entry(entry: &Entry) -> Parsed<Self>;
}

/// Loads a file that the effect names, or says why not.
pub(super) type Files<'a> = &'a dyn Fn(&str) -> Result<Asset, String>;

/// A value, and the path of keys that leads to it.
pub(crate) struct Entry<'a> {
    node: &'a Node,
    path: String,
    files: Files<'a>,
    /// Whether the vectors in it are colours, which have more forms.
    pub(super) holds_colors: bool,
}

impl<'a> Entry<'a> {
    pub(super) fn root(node: &'a Node, files: Files<'a>) -> Self {
        Self { node, path: String::new(), files, holds_colors: false }
    }

    pub(super) fn value(&self) -> &'a Value {
        &self.node.value
    }

    pub fn read<T: FromEntry>(&self) -> Parsed<T> {
        T::from_entry(self)
    }

    fn path_to(&self, key: impl Display) -> String {
        if self.path.is_empty() { key.to_string() } else { format!("{}.{key}", self.path) }
    }

    fn below(&self, key: impl Display, node: &'a Node) -> Self {
        Self { node, path: self.path_to(key), files: self.files, holds_colors: self.holds_colors }
    }

    pub fn error(&self, message: impl Into<String>) -> EffectError {
        EffectError::new(&self.path, message)
    }

    pub fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        let found = match self.value() {
            Value::Number(number) => number.to_string(),
            Value::Text(text) => format!("{text:?}"),
            Value::Flag(flag) => flag.to_string(),
            Value::List(items) => format!("a list of {}", items.len()),
            Value::Table(_) => "a table".to_owned(),
            Value::Date => "a date".to_owned(),
        };
        Err(self.error(format!("expected {wanted}, not {found}")))
    }

    /// Whether this is the word, in any letter case.
    pub fn is(&self, word: &str) -> bool {
        matches!(self.value(), Value::Text(text) if text.trim().replace('_', "-").eq_ignore_ascii_case(word))
    }

    pub fn one_of<T: Display + Copy>(&self, choices: &[T]) -> Parsed<T> {
        match choices.iter().find(|choice| self.is(&choice.to_string())) {
            Some(&choice) => Ok(choice),
            None => self.expected(&format!("one of {}", listed(choices))),
        }
    }

    pub fn list<T>(&self, read: impl Fn(&Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        match self.value() {
            // The length is checked before the entries are read, since each of them may load a file.
            Value::List(items) if items.len() > MAX_LIST => {
                Err(self.error(format!("has {} entries, and the limit is {MAX_LIST}", items.len())))
            }
            Value::List(items) => {
                items.iter().enumerate().map(|(index, item)| read(&self.below(index, item))).collect()
            }
            Value::Table(_) => self.expected("a list; a table that can repeat takes [[double brackets]]"),
            _ => self.expected("a list"),
        }
    }

    /// Reads a table. Any key that `read` does not ask for is an error.
    pub(super) fn table<T>(&self, read: impl FnOnce(&mut Section<'_, 'a>) -> Parsed<T>) -> Parsed<T> {
        let Value::Table(entries) = self.value() else { return self.expected("a table") };
        let mut section = Section { table: self, entries, known: Vec::new() };
        let result = read(&mut section)?;
        match entries.iter().find(|(key, _)| !section.known.contains(&key.as_str())) {
            Some((key, _)) => Err(section.unknown(key)),
            None => Ok(result),
        }
    }
}

/// A table being read.
pub(super) struct Section<'s, 'a> {
    table: &'s Entry<'a>,
    entries: &'a [(String, Node)],
    known: Vec<&'static str>,
}

impl<'a> Section<'_, 'a> {
    pub fn entry(&mut self, key: &'static str) -> Option<Entry<'a>> {
        self.known.push(key);
        self.table.node.child(key).map(|node| self.table.below(key, node))
    }

    pub fn has_read(&self, key: &str) -> bool {
        self.known.contains(&key)
    }

    /// `help` says what a missing key is for.
    pub fn needed(&mut self, key: &'static str, help: &str) -> Parsed<Entry<'a>> {
        self.entry(key).ok_or_else(|| {
            let misspelt = |name: &&String| !self.known.contains(&name.as_str()) && is_near(name, key);
            match self.entries.iter().map(|entry| &entry.0).find(misspelt) {
                Some(name) => self.unknown(name),
                None => EffectError::new(self.table.path_to(key), format!("this key is missing. {help}")),
            }
        })
    }

    fn unknown(&self, key: &str) -> EffectError {
        let message = match self.known.iter().min_by_key(|known| distance(key, known)) {
            Some(nearest) if is_near(key, nearest) => format!("unknown key; did you mean `{nearest}`?"),
            _ => format!("unknown key; the keys here are {}", listed(&self.known)),
        };
        EffectError::new(self.table.path_to(key), message)
    }
}

fn listed(items: &[impl Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

fn distance(written: &str, key: &str) -> usize {
    strsim::osa_distance(&written.to_lowercase(), key)
}

fn is_near(written: &str, key: &str) -> bool {
    distance(written, key) <= key.len().div_ceil(3)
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
        (entry.files)(&name.replace('\\', "/")).map_err(|message| entry.error(message))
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
            _ if entry.holds_colors => super::color::read(entry, N)?,
            Value::List(_) => entry.read()?,
            _ => Vec::new(),
        };
        numbers.try_into().or_else(|_| entry.expected(&format!("a list of {N} numbers")))
    }
}

//! Typed values from the tree, with errors that name the key.

use std::fmt::Display;

use super::hints;
use super::tree::{Node, Value};
use crate::EffectError;
use crate::assets::Asset;
use crate::effect::keys::limits::MAX_LIST;

pub(crate) type Parsed<T> = Result<T, Misread>;

/// A mistake at a key.
pub(crate) struct Misread {
    pub path: Vec<String>,
    pub message: String,
    pub remedy: Remedy,
    /// Whether it only follows from a mistake that a review has already named.
    pub is_consequence: bool,
}

/// How a review gets past a mistake, to look for more.
pub(crate) enum Remedy {
    /// Goes on without the key.
    Excuse,
    /// Takes the key for this one.
    Rename(&'static str),
    /// Takes the value for this word.
    Reword(&'static str),
    /// Takes the table for a list that holds it.
    PutInList,
    GiveUp,
}

impl Misread {
    pub fn error(&self) -> EffectError {
        EffectError::new(self.path.join("."), &self.message)
    }

    pub fn with(self, remedy: Remedy) -> Self {
        Self { remedy, ..self }
    }
}

pub(crate) trait FromEntry: Sized {
    fn from_entry(entry: &Entry) -> Parsed<Self>;
}

/// Loads a file that the effect names, or says why not.
pub(super) type Files<'a> = &'a dyn Fn(&str) -> Result<Asset, String>;

/// A value, and the path of keys that leads to it.
pub(crate) struct Entry<'a> {
    node: &'a Node,
    path: Vec<String>,
    files: Files<'a>,
    /// Whether the vectors in it are colours, which have more forms.
    pub(super) holds_colors: bool,
}

impl<'a> Entry<'a> {
    pub(super) fn root(node: &'a Node, files: Files<'a>) -> Self {
        Self { node, path: Vec::new(), files, holds_colors: false }
    }

    pub(super) fn value(&self) -> &'a Value {
        &self.node.value
    }

    pub fn read<T: FromEntry>(&self) -> Parsed<T> {
        T::from_entry(self)
    }

    fn below(&self, key: impl Display, node: &'a Node) -> Self {
        let path = [&self.path[..], &[key.to_string()]].concat();
        Self { node, path, files: self.files, holds_colors: self.holds_colors }
    }

    /// Loads a file that the effect names.
    pub(super) fn load(&self, name: &str) -> Parsed<Asset> {
        (self.files)(name).map_err(|message| self.error(message))
    }

    pub fn error(&self, message: impl Into<String>) -> Misread {
        Misread {
            path: self.path.clone(),
            message: message.into(),
            remedy: Remedy::Excuse,
            is_consequence: false,
        }
    }

    pub fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        Err(self.unexpected(wanted))
    }

    fn unexpected(&self, wanted: &str) -> Misread {
        let found = match self.value() {
            Value::Number(number) => number.to_string(),
            Value::Text(text) => format!("{text:?}"),
            Value::Flag(flag) => flag.to_string(),
            Value::List(items) => format!("a list of {}", items.len()),
            Value::Table(_) => "a table".to_owned(),
            Value::Date => "a date".to_owned(),
            Value::Excused => "nothing".to_owned(),
        };
        self.error(format!("expected {wanted}, not {found}"))
    }

    pub(super) fn holds_tables(&self) -> bool {
        matches!(self.value(), Value::List(items) if items.iter().any(|item| matches!(item.value, Value::Table(_))))
    }

    /// Whether this is the word, in any letter case.
    pub fn is(&self, word: &str) -> bool {
        matches!(self.value(), Value::Text(text) if text.trim().replace('_', "-").eq_ignore_ascii_case(word))
    }

    /// The error for a value that is none of these words.
    pub fn none_of(&self, words: &[&'static str]) -> Misread {
        let mut misread = self.unexpected(&format!("one of {}", words.join(", ")));
        if let Value::Text(text) = self.value()
            && let Some(word) = hints::meant(text, words.iter().copied())
        {
            misread.message += &format!("; did you mean \"{word}\"?");
            misread.remedy = Remedy::Reword(word);
        }
        misread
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
            Value::Table(_) => {
                let message = "expected a list of tables: write [[double brackets]], or [{ ... }]";
                Err(self.error(message).with(Remedy::PutInList))
            }
            _ => self.expected("a list"),
        }
    }

    /// As [`table`](Self::table), with an example for those who write something else.
    pub(super) fn table_like<T>(
        &self,
        example: &str,
        read: impl FnOnce(&mut Section<'_, 'a>) -> Parsed<T>,
    ) -> Parsed<T> {
        match self.value() {
            Value::Table(_) => self.table(read),
            _ => self.expected(&format!("a table such as {example}")),
        }
    }

    /// Reads a table. Any key that `read` does not ask for is an error.
    pub(super) fn table<T>(&self, read: impl FnOnce(&mut Section<'_, 'a>) -> Parsed<T>) -> Parsed<T> {
        let Value::Table(entries) = self.value() else { return self.expected("a table") };
        let mut section = Section { table: self, entries, known: Vec::new() };
        let result = read(&mut section)?;
        let first_unread = section.unread().next();
        first_unread.map_or(Ok(result), |key| Err(section.unknown(key)))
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
        self.table.node.child(key).filter(|node| !node.is_excused()).map(|node| self.table.below(key, node))
    }

    /// Whether a review has already complained of a key, and goes on without it.
    pub fn is_excused(&self, key: &str) -> bool {
        self.table.node.child(key).is_some_and(Node::is_excused)
    }

    fn unread(&self) -> impl Iterator<Item = &'a str> {
        let unread = self.entries.iter().filter(|(key, node)| !self.has_read(key) && !node.is_excused());
        unread.map(|(key, _)| key.as_str())
    }

    fn error(&self, key: &str, message: String) -> Misread {
        self.table.below(key, self.table.node).error(message)
    }

    pub fn has_read(&self, key: &str) -> bool {
        self.known.contains(&key)
    }

    /// `help` says what a missing key is for.
    pub fn needed(&mut self, key: &'static str, help: &str) -> Parsed<Entry<'a>> {
        self.entry(key).ok_or_else(|| {
            let is_misspelling = |name: &&str| hints::meant(name, [key].into_iter()).is_some();
            match self.unread().find(is_misspelling) {
                Some(name) if !self.is_excused(key) => self.unknown(name),
                _ => self.error(key, format!("this key is missing. {help}")),
            }
        })
    }

    fn unknown(&self, key: &str) -> Misread {
        let absent = self.known.iter().copied().filter(|known| self.table.node.child(known).is_none());
        let is_emitter_or_top = match &self.table.path[..] {
            [list, _] => list == "emitter",
            path => path.is_empty(),
        };
        match (hints::home_of(key).filter(|_| is_emitter_or_top), hints::meant(key, absent)) {
            (Some(home), _) => self.error(key, format!("unknown key; {home}")),
            (None, Some(meant)) => {
                self.error(key, format!("unknown key; did you mean `{meant}`?")).with(Remedy::Rename(meant))
            }
            (None, None) => {
                let mut known = self.known.clone();
                known.sort_unstable();
                known.dedup();
                self.error(key, format!("unknown key; the keys here are {}", known.join(", ")))
            }
        }
    }
}

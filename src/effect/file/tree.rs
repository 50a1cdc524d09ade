//! A TOML document with the origin of each value, and overrides applied to it.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::syntax;
use crate::EffectError;

/// The most parts in an override's key. No key of the format has as many.
const MAX_OVERRIDE_DEPTH: usize = 16;

pub(super) struct Node {
    pub value: Value,
    origin: Origin,
    /// Its index in its list as the file has it, once a review has taken another item out.
    pub written_index: Option<usize>,
}

#[derive(Clone)]
enum Origin {
    Line(usize),
    Override(String),
}

pub(super) enum Value {
    Number(f64),
    Text(String),
    Flag(bool),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
    Date,
    /// What a review leaves of a key that it has complained of.
    Excused,
}

impl Node {
    fn new(value: Value, origin: Origin) -> Self {
        Self { value, origin, written_index: None }
    }

    /// A node that counts as written where this one is.
    pub fn beside(&self, value: Value) -> Self {
        Self::new(value, self.origin.clone())
    }

    pub fn is_excused(&self) -> bool {
        matches!(self.value, Value::Excused)
    }

    /// Returns what could be made of the text, and its errors of syntax.
    pub fn parse(text: &str) -> (Self, Vec<EffectError>) {
        let (table, errors) = DeTable::parse_recoverable(text);
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let origin = |offset: usize| Origin::Line(1 + line_ends.partition_point(|&end| end < offset));
        (
            Self::convert(&Spanned::new(0..0, DeValue::Table(table.into_inner())), &origin),
            syntax::errors(text, &errors),
        )
    }

    fn convert(parsed: &Spanned<DeValue>, origin: &dyn Fn(usize) -> Origin) -> Self {
        let value = match parsed.get_ref() {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(whole) => Value::Number(
                i128::from_str_radix(whole.as_str(), whole.radix()).map_or(f64::INFINITY, |n| n as f64),
            ),
            DeValue::Float(number) => Value::Number(number.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(_) => Value::Date,
            DeValue::Array(items) => {
                Value::List(items.iter().map(|item| Self::convert(item, origin)).collect())
            }
            DeValue::Table(table) => {
                let mut entries: Vec<_> = table.iter().collect();
                entries.sort_by_key(|(key, _)| key.span().start);
                let mut children = Vec::new();
                for (key, value) in entries {
                    children.push((key.get_ref().to_string(), Self::convert(value, origin)));
                }
                Value::Table(children)
            }
        };
        Self::new(value, origin(parsed.span().start))
    }

    pub fn child(&self, key: &str) -> Option<&Node> {
        match &self.value {
            Value::Table(entries) => entries.iter().find(|entry| entry.0 == key).map(|entry| &entry.1),
            Value::List(items) => items.get(key.parse::<usize>().ok()?),
            _ => None,
        }
    }

    /// Applies `KEY=VALUE`. A value that is not TOML is taken as text, so that words need no quotes.
    pub fn set(&mut self, assignment: &str) -> Result<(), EffectError> {
        let refuse = |problem: &str| EffectError::new("", format!("cannot set {assignment}: {problem}"));
        let (path, text) = assignment.split_once('=').ok_or_else(|| refuse("write it as KEY=VALUE"))?;
        let origin = Origin::Override(assignment.to_owned());
        let keys: Vec<&str> = path.trim().split('.').collect();
        if keys.len() > MAX_OVERRIDE_DEPTH || keys.contains(&"") {
            return Err(refuse("that is no key"));
        }
        let mut node = self;
        for (depth, key) in keys.iter().enumerate() {
            let holds_list = keys.get(depth + 1).is_some_and(|next| next.parse::<usize>().is_ok());
            let empty = if holds_list { Value::List(Vec::new()) } else { Value::Table(Vec::new()) };
            let parent = keys[..depth].join(".");
            node = node
                .child_or(key, Node::new(empty, origin.clone()))
                .ok_or_else(|| refuse(&format!("{parent} has no entry {key}")))?;
        }
        *node = match DeValue::parse(text.trim()) {
            Ok(parsed) => Self::convert(&parsed, &|_| origin.clone()),
            Err(_) => Node::new(Value::Text(text.trim().to_owned()), origin),
        };
        Ok(())
    }

    /// The child under `key`, which becomes `missing` if there is none. In a list, `key` is the `name` of an
    /// entry or an index, and the index just past the end appends.
    fn child_or(&mut self, key: &str, missing: Node) -> Option<&mut Node> {
        match &mut self.value {
            Value::Table(entries) => {
                if !entries.iter().any(|entry| entry.0 == key) {
                    entries.push((key.to_owned(), missing));
                }
                entries.iter_mut().find(|entry| entry.0 == key).map(|entry| &mut entry.1)
            }
            Value::List(items) => {
                let is_named = |item: &Node| matches!(item.child("name"), Some(Node { value: Value::Text(name), .. }) if name == key);
                let index = key.parse().ok().or_else(|| items.iter().position(is_named))?;
                if index == items.len() {
                    items.push(missing);
                }
                items.get_mut(index)
            }
            _ => None,
        }
    }

    /// Adds where the error's key was written, or else the nearest table around it.
    pub fn locate(&self, mut error: EffectError) -> EffectError {
        let mut node = self;
        let mut keys: Vec<String> = error.key.split('.').map(str::to_owned).collect();
        for key in &mut keys {
            let Some(child) = node.child(key) else { break };
            node = child;
            if let Some(index) = node.written_index {
                *key = index.to_string();
            }
        }
        error.key = keys.join(".");
        match &node.origin {
            Origin::Line(line) => error.line = Some(*line),
            Origin::Override(assignment) => error.message += &format!(" (set by {assignment})"),
        }
        error
    }
}

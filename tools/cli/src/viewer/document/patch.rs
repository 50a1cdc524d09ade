//! Writes an edited tree back into its TOML text. Whatever has not changed keeps its place, spelling and comments.

use anyhow::{Context, Result};
use serde_json::{Map, Value as Json};
use toml_edit::visit_mut::{self, VisitMut};
use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, RawString, Table, TableLike, Value};

use crate::tree;

/// A new list of tables that is longer than this gets a line for each.
const LONGEST_INLINE_LIST: usize = 90;

pub fn tree_of(text: &str) -> Option<Json> {
    text.parse::<DocumentMut>().ok().map(|document| tree::of_table(document.as_table()))
}

pub fn apply(text: &str, new: &Json) -> Result<String> {
    let mut document: DocumentMut = text.parse()?;
    let reprinted = document.to_string();
    let mut patch = Patch::default();
    if let (Json::Object(old), Json::Object(new)) = (&tree::of_table(document.as_table()), new) {
        patch.table(document.as_table_mut(), old, new, section);
    }
    patch.rehome_comments(&mut document);
    let edited = document.to_string();

    // `toml_edit` moves scattered dotted keys together, and ends the last line. The first two take that back.
    let candidates = [
        replace_lines(&reprinted, &edited, text),
        diffy::merge(&reprinted, &edited, text).ok(),
        Some(edited),
    ];
    let faithful =
        candidates.into_iter().flatten().find(|candidate| tree_of(candidate).as_ref() == Some(new));
    faithful.context("this change cannot be written into the file's text")
}

/// If `after` has only replaced lines of `before`, does the same to those lines of `text`, wherever they stand.
fn replace_lines(before: &str, after: &str, text: &str) -> Option<String> {
    let [before, after] = [before, after].map(|text| text.lines().collect::<Vec<_>>());
    if before.len() != after.len() {
        return None;
    }
    let mut lines: Vec<&str> = text.split('\n').collect();
    for index in (0..before.len()).rev().filter(|&index| before[index] != after[index]) {
        let twins_above = before[..index].iter().filter(|line| **line == before[index]).count();
        *lines.iter_mut().filter(|line| **line == before[index]).nth(twins_above)? = after[index];
    }
    Some(lines.join("\n"))
}

#[derive(Default)]
struct Patch {
    /// Comments that stood apart above a table that has gone, each with that table's position.
    orphans: Vec<(isize, String)>,
}

impl Patch {
    /// `make` gives the form of a new key's value.
    fn table(
        &mut self,
        table: &mut dyn TableLike,
        old: &Map<String, Json>,
        new: &Map<String, Json>,
        make: fn(&Json) -> Item,
    ) {
        for key in old.keys().filter(|key| !new.contains_key(*key)) {
            match table.remove(key) {
                Some(Item::Table(gone)) => self.keep_comments_of(&gone),
                Some(Item::ArrayOfTables(gone)) => gone.iter().for_each(|gone| self.keep_comments_of(gone)),
                _ => {}
            }
        }
        for (key, value) in new {
            match (old.get(key), table.get_mut(key)) {
                (Some(old), _) if old == value => {}
                (Some(old), Some(item)) => self.item(item, old, value),
                _ => {
                    table.insert(key, make(value));
                }
            }
        }
    }

    fn item(&mut self, item: &mut Item, old: &Json, new: &Json) {
        match (item, old, new) {
            (Item::Value(value), ..) => self.value(value, old, new),
            (Item::Table(table), Json::Object(old), Json::Object(new)) => self.table(table, old, new, inline),
            (Item::ArrayOfTables(tables), Json::Array(old), Json::Array(new)) if !new.is_empty() => {
                self.tables(tables, old, new);
            }
            (item, ..) => *item = inline(new),
        }
    }

    fn tables(&mut self, tables: &mut ArrayOfTables, old: &[Json], new: &[Json]) {
        let mut old = old.to_vec();
        while old.len() > new.len() {
            let index = first_gone(&old, new);
            self.keep_comments_of(&tables.remove(index));
            old.remove(index);
        }
        for (index, new) in new.iter().enumerate() {
            match (tables.get_mut(index), old.get(index), new) {
                (Some(table), Some(Json::Object(old)), Json::Object(new)) => {
                    self.table(table, old, new, inline)
                }
                _ => tables.push(table_of(new)),
            }
        }
    }

    fn value(&mut self, value: &mut Value, old: &Json, new: &Json) {
        match (value, old, new) {
            _ if old == new => {}
            (Value::InlineTable(table), Json::Object(old), Json::Object(new)) => {
                self.table(table, old, new, inline);
                if !old.keys().eq(new.keys()) && !table.to_string().contains('\n') {
                    table.fmt();
                }
            }
            (Value::Array(array), Json::Array(old), Json::Array(new))
                if holds_tables(old) == holds_tables(new) =>
            {
                self.array(array, old, new);
            }
            (value, ..) => {
                let decor = value.decor().clone();
                *value = value_of(new);
                *value.decor_mut() = decor;
            }
        }
    }

    fn array(&mut self, array: &mut Array, old: &[Json], new: &[Json]) {
        let mut old = old.to_vec();
        while old.len() > new.len() {
            let index = first_gone(&old, new);
            remove_item(array, index);
            old.remove(index);
        }
        while old.len() < new.len() {
            let index = first_gone(new, &old);
            insert_item(array, index, value_of(&new[index]));
            old.insert(index, new[index].clone());
        }
        for ((value, old), new) in array.iter_mut().zip(&old).zip(new) {
            self.value(value, old, new);
        }
    }

    /// The comment right above a table is about it, and goes with it. One before a blank line is about something else.
    fn keep_comments_of(&mut self, gone: &Table) {
        let apart =
            text_of(gone.decor().prefix()).rsplit_once("\n\n").filter(|(apart, _)| apart.contains('#'));
        if let Some(((apart, _), position)) = apart.zip(gone.position()) {
            self.orphans.push((position, format!("{apart}\n")));
        }
    }

    fn rehome_comments(mut self, document: &mut DocumentMut) {
        self.orphans.sort();
        for (position, comment) in self.orphans.into_iter().rev() {
            let mut positions = Vec::new();
            EachTable(|table: &mut Table| positions.extend(table.position())).visit_document_mut(document);
            let Some(next) = positions.into_iter().filter(|&other| other > position).min() else {
                document.set_trailing(comment + text_of(Some(document.trailing())));
                continue;
            };
            let mut prepend = EachTable(|table: &mut Table| {
                if table.position() == Some(next) {
                    let prefix = comment.clone() + text_of(table.decor().prefix());
                    table.decor_mut().set_prefix(prefix);
                }
            });
            prepend.visit_document_mut(document);
        }
    }
}

struct EachTable<F>(F);

impl<F: FnMut(&mut Table)> VisitMut for EachTable<F> {
    fn visit_table_mut(&mut self, table: &mut Table) {
        (self.0)(table);
        visit_mut::visit_table_mut(self, table);
    }
}

/// The index of the item of `longer` that `shorter` most likely lacks.
fn first_gone(longer: &[Json], shorter: &[Json]) -> usize {
    let kept_without = |index: &usize| {
        let others = longer[..*index].iter().chain(&longer[index + 1..]);
        others.zip(shorter).filter(|(one, other)| one == other).count()
    };
    (0..longer.len()).max_by_key(kept_without).unwrap_or(0)
}

fn holds_tables(items: &[Json]) -> bool {
    items.iter().any(Json::is_object)
}

fn text_of(raw: Option<&RawString>) -> &str {
    raw.and_then(RawString::as_str).unwrap_or_default()
}

/// What stands before an item of an array, or before its closing bracket. It has the comment of the line above.
fn gap_before(array: &Array, index: usize) -> String {
    text_of(array.get(index).map_or(Some(array.trailing()), |item| item.decor().prefix())).to_owned()
}

fn set_gap_before(array: &mut Array, index: usize, gap: String) {
    match array.get_mut(index) {
        Some(item) => item.decor_mut().set_prefix(gap),
        None => array.set_trailing(gap),
    }
}

/// Splits a gap into its comments, and its last line break with the indent.
fn split_gap(gap: &str) -> (&str, &str) {
    gap.split_at(gap.rfind('\n').unwrap_or(0))
}

fn remove_item(array: &mut Array, index: usize) {
    let [own, next] = [index, index + 1].map(|index| gap_before(array, index));
    array.remove(index);
    let is_last = index == array.len();
    let indent = if is_last { split_gap(&next).1 } else { split_gap(&own).1 };
    set_gap_before(array, index, format!("{}{indent}", split_gap(&own).0));
}

fn insert_item(array: &mut Array, index: usize, mut item: Value) {
    let gap = gap_before(array, index);
    let (comments, own_indent) = split_gap(&gap);
    let last = gap_before(array, array.len().saturating_sub(1));
    let indent = if last.contains('\n') { split_gap(&last).1 } else { " " };
    let is_last = index == array.len();
    let before = if index == 0 { gap.clone() } else { format!("{comments}{indent}") };
    item.decor_mut().set_prefix(before);
    array.insert_formatted(index, item);
    set_gap_before(array, index + 1, if is_last { own_indent } else { indent }.to_owned());
}

/// A value at the top of a file: a table is a `[section]`, and a list of them `[[sections]]`.
fn section(value: &Json) -> Item {
    match value {
        Json::Object(_) => table_of(value).into(),
        Json::Array(items) if holds_tables(items) => {
            items.iter().map(table_of).collect::<ArrayOfTables>().into()
        }
        _ => inline(value),
    }
}

fn table_of(value: &Json) -> Table {
    value.as_object().into_iter().flatten().map(|(key, value)| (key, inline(value))).collect()
}

fn inline(value: &Json) -> Item {
    Item::Value(value_of(value))
}

fn value_of(value: &Json) -> Value {
    match value {
        Json::Null => f64::NAN.into(),
        Json::Bool(flag) => (*flag).into(),
        Json::Number(number) => {
            number.as_i64().map_or_else(|| number.as_f64().unwrap_or_default().into(), Value::from)
        }
        Json::String(text) => text.into(),
        Json::Object(keys) => {
            keys.iter().map(|(key, value)| (key, value_of(value))).collect::<InlineTable>().into()
        }
        Json::Array(items) => {
            let mut array: Array = items.iter().map(value_of).collect();
            if holds_tables(items) && array.to_string().len() > LONGEST_INLINE_LIST {
                array.iter_mut().for_each(|item| item.decor_mut().set_prefix("\n    "));
                array.set_trailing("\n");
                array.set_trailing_comma(true);
            }
            array.into()
        }
    }
}

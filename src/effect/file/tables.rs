//! Reads a table by its declared keys.

use super::reader::{Entry, Parsed, Section};
use crate::effect::keys::limits::Limits;
use crate::effect::keys::{Table, Typed, help_in};

impl<'a> Section<'_, 'a> {
    /// Reads the keys of `table` that have not been read by hand. Those that the file lacks keep their values.
    pub fn fill<T: Table>(&mut self, table: T) -> Parsed<T> {
        self.fill_without(table, &[])
    }

    /// The same, where some keys do not apply.
    pub fn fill_without<T: Table>(&mut self, mut table: T, left_out: &[&str]) -> Parsed<T> {
        for (key, value) in table.keys_mut() {
            if self.has_read(key.name) || left_out.contains(&key.name) {
                continue;
            }
            let entry = if key.is_required && !self.is_excused(key.name) {
                Some(self.needed(key.name, &help_in(key.doc))?)
            } else {
                self.entry(key.name)
            };
            if let Some(mut entry) = entry {
                entry.holds_colors = matches!(key.limits, Limits::Color);
                value.read(&entry)?;
            }
        }
        Ok(table)
    }

    /// One of the keys of `table`, to be read by hand.
    pub fn needed_of(&mut self, table: &impl Table, name: &'static str) -> Parsed<Entry<'a>> {
        let key = table.keys().into_iter().find(|(key, _)| key.name == name);
        self.needed(name, &key.map(|(key, _)| help_in(key.doc)).unwrap_or_default())
    }

    /// Reads the table's `type`. Returns that word, and the defaults that go with it.
    pub fn typed<T: Typed>(&mut self) -> Parsed<(&'static str, T)> {
        let mut words: Vec<&str> = T::TYPES.iter().flat_map(|&(words, _)| words).copied().collect();
        words.dedup();
        let entry = self.needed("type", &format!("It is one of {}.", words.join(", ")))?;
        let word = *words.iter().find(|word| entry.is(word)).ok_or_else(|| entry.none_of(&words))?;
        Ok((word, T::of_type(word).expect("the word is one of the types")))
    }
}

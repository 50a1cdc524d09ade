//! Changes to a tree that take a mistake out of a review's way. Each returns whether it could be made.

use super::tree::{Node, Value};

impl Node {
    fn descendant(&mut self, path: &[String]) -> Option<&mut Node> {
        path.iter().try_fold(self, |node, key| match &mut node.value {
            Value::Table(entries) => {
                entries.iter_mut().find(|entry| entry.0 == *key).map(|entry| &mut entry.1)
            }
            Value::List(items) => items.get_mut(key.parse::<usize>().ok()?),
            _ => None,
        })
    }

    pub fn rename(&mut self, path: &[String], key: &str) -> bool {
        let Some((old, table)) = path.split_last() else { return false };
        let Some(Node { value: Value::Table(entries), .. }) = self.descendant(table) else { return false };
        entries.iter_mut().find(|entry| entry.0 == *old).map(|entry| entry.0 = key.to_owned()).is_some()
    }

    pub fn reword(&mut self, path: &[String], word: &str) -> bool {
        self.descendant(path).map(|node| node.value = Value::Text(word.to_owned())).is_some()
    }

    pub fn put_in_list(&mut self, path: &[String]) -> bool {
        let Some(node) = self.descendant(path) else { return false };
        let table = std::mem::replace(&mut node.value, Value::Excused);
        node.value = Value::List(vec![node.beside(table)]);
        true
    }

    /// Has a key count as absent, and the checks say no more of it. If it is excused already, its table cannot do
    /// without it, and is excused in turn.
    pub fn excuse(&mut self, path: &[String]) -> bool {
        let Some((key, rest)) = path.split_first() else { return false };
        let new_table = self.beside(Value::Table(Vec::new()));
        match &mut self.value {
            Value::Table(entries) => {
                if !entries.iter().any(|entry| entry.0 == *key) {
                    entries.push((key.clone(), new_table));
                }
                let Some(node) = self.descendant(&path[..1]) else { return false };
                node.excuse(rest)
                    || !matches!(std::mem::replace(&mut node.value, Value::Excused), Value::Excused)
            }
            Value::List(items) => {
                let Some(index) = key.parse().ok().filter(|&index: &usize| index < items.len()) else {
                    return false;
                };
                // A list of numbers is one value, and goes whole.
                let holds_tables = items.iter().any(|item| matches!(item.value, Value::Table(_)));
                if holds_tables && !items[index].excuse(rest) {
                    for (index, item) in items.iter_mut().enumerate() {
                        item.written_index.get_or_insert(index);
                    }
                    items.remove(index);
                    return !items.is_empty();
                }
                holds_tables
            }
            _ => false,
        }
    }

    /// Their paths, as in `emitter.0.life`.
    pub fn excused_keys(&self) -> Vec<String> {
        let within = |key: String, node: &Node| match node.value {
            Value::Excused => vec![key],
            _ => node.excused_keys().iter().map(|rest| format!("{key}.{rest}")).collect(),
        };
        match &self.value {
            Value::Table(entries) => {
                entries.iter().flat_map(|(key, node)| within(key.clone(), node)).collect()
            }
            Value::List(items) => {
                items.iter().enumerate().flat_map(|(index, node)| within(index.to_string(), node)).collect()
            }
            _ => Vec::new(),
        }
    }
}

//! What sets one pipeline of a shader apart from another.

use std::collections::BTreeMap;

/// Specialization constants under their GLSL names. A kernel takes those that it declares.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Constants {
    pub(super) values: BTreeMap<&'static str, u32>,
    /// Words for the pipeline's name, so that tools can tell it from the others of its shader.
    pub(super) tags: Vec<&'static str>,
}

impl Constants {
    /// Adds a constant, or replaces one of the same name.
    pub fn with(mut self, name: &'static str, value: impl Into<u32>) -> Self {
        self.values.insert(name, value.into());
        self
    }

    pub fn tagged(mut self, tag: &'static str) -> Self {
        self.tags.push(tag);
        self
    }

    pub fn and(mut self, others: &Self) -> Self {
        self.values.extend(&others.values);
        self.tags.extend(&others.tags);
        self
    }
}

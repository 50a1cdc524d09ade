use std::collections::BTreeMap;

use crate::gpu::Texture;

/// The images that the host has lent, by the names that effects give them.
#[derive(Default)]
pub(crate) struct HostImages {
    images: BTreeMap<String, HostImage>,
    /// The number of calls of `set` so far.
    pub(super) calls: u64,
}

#[derive(Clone, Copy)]
pub(super) struct HostImage {
    pub texture: Texture,
    /// The call that set it.
    pub call: u64,
}

impl HostImages {
    pub fn set(&mut self, name: &str, texture: Texture) {
        self.calls += 1;
        self.images.insert(name.to_owned(), HostImage { texture, call: self.calls });
    }

    /// Goes up with each new name.
    pub fn count(&self) -> u64 {
        self.images.len() as u64
    }

    pub fn has(&self, name: &str) -> bool {
        self.images.contains_key(name)
    }

    pub(super) fn get(&self, name: &str) -> Option<HostImage> {
        self.images.get(name).copied()
    }
}

//! Lets effects that name equal images or fields share one copy of each.

use std::ops::Deref;
use std::sync::{Arc, Mutex, Weak};

use crate::Result;
use crate::gpu::lock;

/// A value, and what it was made from.
pub(crate) struct Shared<K, V> {
    key: K,
    value: V,
}

impl<K, V> Deref for Shared<K, V> {
    type Target = V;
    fn deref(&self) -> &V {
        &self.value
    }
}

/// The values that are still in use somewhere.
pub(super) struct Sharing<K, V>(Mutex<Vec<Weak<Shared<K, V>>>>);

impl<K, V> Default for Sharing<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V> Sharing<K, V> {
    /// No lock is held while it compares or makes, so two threads that race may each make their own.
    pub fn get_or_make(&self, key: K, make: impl FnOnce(&K) -> Result<V>) -> Result<Arc<Shared<K, V>>> {
        let known = lock(&self.0).clone();
        if let Some(found) = known.iter().filter_map(Weak::upgrade).find(|shared| shared.key == key) {
            return Ok(found);
        }
        let made = Arc::new(Shared { value: make(&key)?, key });
        let mut known = lock(&self.0);
        known.retain(|shared| shared.strong_count() > 0);
        known.push(Arc::downgrade(&made));
        Ok(made)
    }
}

//! Values by handle, in the order that they were added.

use std::ops::{Index, IndexMut};

use crate::handle::Handle;
use crate::{Error, Result};

/// They lie side by side, because a step walks all instances with cold caches.
#[derive(Clone)]
pub(crate) struct Registry<H, T> {
    /// Handles only rise, so these are sorted.
    handles: Vec<H>,
    /// A removal leaves a gap, until half are gaps.
    values: Vec<Option<T>>,
    len: usize,
}

impl<H, T> Default for Registry<H, T> {
    fn default() -> Self {
        Self { handles: Vec::new(), values: Vec::new(), len: 0 }
    }
}

impl<H: Handle, T> Registry<H, T> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn add(&mut self, value: T) -> H {
        let handle = H::fresh();
        self.handles.push(handle);
        self.values.push(Some(value));
        self.len += 1;
        handle
    }

    pub fn get(&self, handle: H) -> Result<&T> {
        self.values[self.place_of(handle)?].as_ref().ok_or_else(Self::stale)
    }

    pub fn get_mut(&mut self, handle: H) -> Result<&mut T> {
        let place = self.place_of(handle)?;
        self.values[place].as_mut().ok_or_else(Self::stale)
    }

    pub fn remove(&mut self, handle: H) -> Result<T> {
        let place = self.place_of(handle)?;
        let value = self.values[place].take().ok_or_else(Self::stale)?;
        self.len -= 1;
        if 2 * self.len < self.values.len() {
            self.handles = self.iter().map(|(handle, _)| handle).collect();
            self.values.retain(Option::is_some);
        }
        Ok(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (H, &T)> {
        self.handles.iter().zip(&self.values).filter_map(|(&handle, value)| Some((handle, value.as_ref()?)))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (H, &mut T)> {
        self.handles
            .iter()
            .zip(&mut self.values)
            .filter_map(|(&handle, value)| Some((handle, value.as_mut()?)))
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.values.iter().flatten()
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.values.iter_mut().flatten()
    }

    fn place_of(&self, handle: H) -> Result<usize> {
        self.handles.binary_search(&handle).map_err(|_| Self::stale())
    }

    fn stale() -> Error {
        Error::StaleHandle(H::NAME)
    }
}

/// For a handle that the library has kept, and knows to be good.
impl<H: Handle, T> Index<H> for Registry<H, T> {
    type Output = T;
    fn index(&self, handle: H) -> &T {
        self.get(handle).expect("the library drops a handle with its value")
    }
}

impl<H: Handle, T> IndexMut<H> for Registry<H, T> {
    fn index_mut(&mut self, handle: H) -> &mut T {
        self.get_mut(handle).expect("the library drops a handle with its value")
    }
}

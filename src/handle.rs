//! Handles that cannot be mistaken for one another, however long a program runs.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Error, Result};

pub(crate) trait Handle: Copy + Ord {
    const NAME: &str;
    fn fresh() -> Self;
}

static NEXT: AtomicU64 = AtomicU64::new(1);

macro_rules! handle {
    ($(#[$doc:meta])* $type:ident, $name:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $type(u64);

        impl $type {
            /// The handle as a number that is never 0, to keep in a script or pass through C.
            pub fn to_bits(self) -> u64 {
                self.0
            }

            /// The reverse of [`to_bits`](Self::to_bits). Any other number makes a stale handle.
            pub fn from_bits(bits: u64) -> Self {
                Self(bits)
            }
        }

        impl Handle for $type {
            const NAME: &str = $name;
            fn fresh() -> Self {
                Self(NEXT.fetch_add(1, Ordering::Relaxed))
            }
        }
    };
}

handle!(
    /// An effect that was added to a system.
    EffectId, "effect"
);
handle!(
    /// One playing of an effect.
    InstanceId, "instance"
);
handle!(
    /// One camera's picture of a system.
    ViewId, "view"
);

/// Values by handle, in the order that they were added.
pub(crate) struct Registry<H, T>(pub BTreeMap<H, T>);

impl<H, T> Default for Registry<H, T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<H: Handle, T> Registry<H, T> {
    pub fn add(&mut self, value: T) -> H {
        let handle = H::fresh();
        self.0.insert(handle, value);
        handle
    }

    pub fn get(&self, handle: H) -> Result<&T> {
        self.0.get(&handle).ok_or(Error::StaleHandle(H::NAME))
    }

    pub fn get_mut(&mut self, handle: H) -> Result<&mut T> {
        self.0.get_mut(&handle).ok_or(Error::StaleHandle(H::NAME))
    }

    pub fn remove(&mut self, handle: H) -> Result<T> {
        self.0.remove(&handle).ok_or(Error::StaleHandle(H::NAME))
    }
}

//! Handles that cannot be mistaken for one another, however long a program runs.

use std::sync::atomic::{AtomicU64, Ordering};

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

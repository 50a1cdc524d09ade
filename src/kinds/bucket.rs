//! The groups that particles are kept in.

use super::{LookKind, MotionKind};
use crate::effect::Blend;
use crate::gpu::constants::{BUCKET_MULTIPLY, BUCKET_WARMING, BUCKETS, LIST_BITS, LISTS, MOTIONS};

/// Particles that are drawn alike: there are seven buckets for the kinds of look, and two more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Bucket(u8);

impl Bucket {
    /// Sprites that multiply, whatever their look.
    pub const MULTIPLY: Self = Self(BUCKET_MULTIPLY as u8);
    /// Particles of instances in their prewarm, which are never drawn.
    pub const WARMING: Self = Self(BUCKET_WARMING as u8);

    pub fn of(look: LookKind, blend: Blend) -> Self {
        // Each bucket takes an alive list for each kind of motion, so kinds of about the same cost share one.
        Self(match look {
            _ if blend == Blend::Multiply => return Self::MULTIPLY,
            LookKind::Flat => 0,
            LookKind::Fading => 1,
            LookKind::Round => 2,
            LookKind::Turned | LookKind::Stretched | LookKind::Posed => 3,
            LookKind::Textured => 4,
            LookKind::Lit => 5,
            LookKind::Layered | LookKind::Lent => 6,
        })
    }

    /// For a pass's label. `look` is the kind that draws it.
    pub fn name(self, look: LookKind) -> &'static str {
        if self == Self::MULTIPLY { "multiply" } else { look.name() }
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..BUCKETS as u8).map(Self)
    }

    pub fn index(self) -> u32 {
        self.0.into()
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct BucketSet(u32);

impl BucketSet {
    pub fn contains(self, bucket: Bucket) -> bool {
        self.0 >> bucket.0 & 1 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn bits(self) -> u32 {
        self.0
    }
}

impl FromIterator<Bucket> for BucketSet {
    fn from_iter<I: IntoIterator<Item = Bucket>>(buckets: I) -> Self {
        Self(buckets.into_iter().fold(0, |bits, bucket| bits | 1 << bucket.0))
    }
}

/// One of a pool's alive lists.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct List {
    pub bucket: Bucket,
    pub motion: MotionKind,
}

impl List {
    pub fn index(self) -> u32 {
        self.bucket.index() * MOTIONS + self.motion.index()
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct ListSet(u128);

const _: () = assert!(LISTS < 1 << LIST_BITS);

impl ListSet {
    pub const ALL: Self = Self((1 << LISTS) - 1);

    pub fn insert(&mut self, list: List) {
        self.0 |= 1 << list.index();
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The buckets that have a list with this motion.
    pub fn buckets_with(self, motion: MotionKind) -> BucketSet {
        Bucket::all().filter(|&bucket| self.0 >> List { bucket, motion }.index() & 1 != 0).collect()
    }

    pub fn has_motion(self, motion: MotionKind) -> bool {
        !self.buckets_with(motion).is_empty()
    }

    pub fn words(self) -> [u32; 4] {
        [0, 32, 64, 96].map(|shift| (self.0 >> shift) as u32)
    }
}

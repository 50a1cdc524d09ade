//! The groups that particles are kept in.

use super::{Form, LookKind, MotionKind, MotionSet};
use crate::effect::Blend;
use crate::gpu::constants::*;
use crate::gpu::shared_struct;

/// Particles that are drawn alike: there are seven buckets for the kinds of look, and four more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Bucket(u8);

impl Bucket {
    /// Sprites that multiply, whatever their look.
    pub const MULTIPLY: Self = Self(BUCKET_MULTIPLY as u8);
    /// The particles of ribbons. A view counts the trails among them.
    pub const STRIPS: Self = Self(BUCKET_STRIPS as u8);
    pub const MESHES: Self = Self(BUCKET_MESHES as u8);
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

    pub fn of_form(form: Form, look: LookKind, blend: Blend) -> Self {
        match form {
            Form::Ribbon | Form::Trail => Self::STRIPS,
            Form::Mesh => Self::MESHES,
            Form::Sprite => Self::of(look, blend),
        }
    }

    pub fn has_sprites(self) -> bool {
        self <= Self::MULTIPLY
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

shared_struct! {
    #[derive(PartialEq)]
    struct ListSet {
        words: [u32; LIST_WORDS as usize],
    }
}

const _: () = assert!(LISTS < 1 << LIST_BITS && LISTS <= 32 * LIST_WORDS);

impl ListSet {
    pub const ALL: Self = {
        let mut words = [u32::MAX; LIST_WORDS as usize];
        words[LIST_WORDS as usize - 1] >>= 32 * LIST_WORDS - LISTS;
        Self { words }
    };

    pub fn insert(&mut self, list: List) {
        self.words[list.index() as usize / 32] |= 1 << (list.index() % 32);
    }

    fn contains(self, list: List) -> bool {
        self.words[list.index() as usize / 32] >> (list.index() % 32) & 1 != 0
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// The buckets that have a list with this motion.
    pub fn buckets_with(self, motion: MotionKind) -> BucketSet {
        Bucket::all().filter(|&bucket| self.contains(List { bucket, motion })).collect()
    }

    /// The kinds that its lists are moved by, without the frozen and the watched.
    pub fn motions(self) -> MotionSet {
        MotionKind::all().filter(|&motion| !self.buckets_with(motion).is_empty()).collect()
    }

    pub fn with_all_watched(mut self) -> Self {
        Bucket::all().for_each(|bucket| self.insert(List { bucket, motion: MotionKind::WATCHED }));
        self
    }
}

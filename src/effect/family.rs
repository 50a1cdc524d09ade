//! Emitters that give birth at the particles of others, and the events that the host hears of.

use super::keys::limits::{ABOVE_ZERO, SHARE};
use super::keys::{Blank, table};
use super::{Effect, keyword_enum};

/// Children, their children, and so on.
pub(crate) const GENERATIONS: usize = 4;
/// With the most events that a particle can have in a step, its children still fit 32 bits.
const MOST_AT_ONE_EVENT: u32 = 1_000_000;

table! {
    /// The particles at which an emitter gives birth, and when: an emitter's `from`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Parent {
        /// The name of another emitter of the effect.
        emitter: String;
        /// What must happen to one of its particles.
        on: Trigger;
        /// For `time` and `distance`: the seconds or the metres from one event to the next.
        every: Option<f32> = None, ABOVE_ZERO;
        /// Births at each event, or with `max_count` the fewest.
        count: u32 = 1, 0..=MOST_AT_ONE_EVENT;
        /// If set, each event draws its count evenly, up to and including this.
        max_count as "count": Option<u32> = None, 0..=MOST_AT_ONE_EVENT;
        /// The share of events that give birth.
        chance: f32 = 1.0, SHARE;
        /// The share of the parent's velocity that a child is born with.
        inherit_velocity: f32 = 0.0, -1e3..=1e3;
        /// Whether a child's colour is multiplied by the one that its parent had then.
        inherit_color: bool = false;
    }
}

impl Parent {
    /// One child at each such event of an emitter's particles.
    pub fn new(emitter: impl Into<String>, on: Trigger) -> Self {
        Self { emitter: emitter.into(), on, ..Self::blank() }
    }

    pub(crate) fn most(&self) -> u32 {
        self.max_count.unwrap_or(self.count)
    }
}

keyword_enum! {
    /// What makes a particle give birth.
    Trigger {
        /// Its own birth.
        Birth = "birth",
        /// Its death, of age or on a collider that kills.
        #[default]
        Death = "death",
        /// Each impact on a collider.
        Collision = "collision",
        /// The passing of `every` seconds.
        Time = "time",
        /// Its moving by `every` metres.
        Distance = "distance",
    }
}

impl Blank for Trigger {
    fn blank() -> Self {
        Self::default()
    }
}

keyword_enum! {
    /// What an emitter can [report](crate::System::events) of its particles.
    EventKind {
        /// A death, of age or on a collider that kills.
        #[default]
        Death = "death",
        /// An impact on a collider.
        Collision = "collision",
    }
}

impl Effect {
    /// The index of the emitter that one gives birth from.
    pub(crate) fn parent_of(&self, index: usize) -> Option<usize> {
        let name = &self.emitters[index].from.as_ref()?.emitter;
        (0..self.emitters.len()).find(|&other| self.emitters[other].name_at(other) == *name)
    }

    /// An emitter, its parent, and so on. It has no end if they form a circle.
    pub(crate) fn line_of(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&child| self.parent_of(child))
    }

    /// The longest from the birth of an emitter's first ancestor to the death of one of its own particles.
    pub(crate) fn span_of_line(&self, index: usize) -> f32 {
        let line = self.line_of(index).take(GENERATIONS + 1);
        line.map(|emitter| self.emitters[emitter].shown_life().max).sum()
    }
}

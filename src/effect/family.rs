//! Emitters that give birth at the particles of others, and the events that the host hears of.

use super::Effect;
use super::keys::limits::{ABOVE_ZERO, SHARE};
use super::keys::{Blank, keyword_enum, table};

/// Children, their children, and so on.
pub(crate) const GENERATIONS: usize = 4;
/// With the most events that a particle can have in a step, its children still fit 32 bits.
const MOST_AT_ONE_EVENT: u32 = 1_000_000;

table! {
    /// The particles at which an emitter gives birth, and when: an emitter's `from`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Parent {
        /// The name of the parents' emitter, in the same effect.
        emitter: String;
        /// The event that gives birth. With `every` it may be left out, and is then `"time"`.
        on: Trigger;
        /// For `time` and `distance`, the seconds or the metres from one event to the next. `every = { distance =
        /// 0.1 }` is short for `on = "distance", every = 0.1`.
        every: Option<f32> = None, ABOVE_ZERO;
        /// Births at each event. An instance's level of detail does not scale it.
        ///
        /// In Rust this is the fewest, and `max_count` the most.
        count: u32 = 1, 0..=MOST_AT_ONE_EVENT;
        /// If set, each event draws its count evenly, up to and including this.
        max_count as "count": Option<u32> = None, 0..=MOST_AT_ONE_EVENT;
        /// The share of events that give birth.
        chance: f32 = 1.0, SHARE;
        /// The share of the parent's velocity that a child is born with. On a collision it is the velocity after
        /// the bounce, or before it if the collider kills.
        inherit_velocity: f32 = 0.0, -1e3..=1e3;
        /// Multiplies a child's colour, but not its opacity, by the colour that its parent had at the event.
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
        /// The parent is born.
        Birth = "birth",
        /// The parent dies of age, or on a collider that kills. There is no event when its instance is killed, or
        /// when it gives way to a higher priority.
        #[default]
        Death = "death",
        /// The parent hits a collider at more than 0.25 m/s, or touches one that kills. Resting and sliding are no
        /// events.
        Collision = "collision",
        /// The parent has lived for another `every` seconds.
        Time = "time",
        /// The parent has travelled another `every` metres, which scale with the instance.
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

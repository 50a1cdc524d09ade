//! How an effect's emitters hang together: parents, children and trails.

use super::cells::Listed;
use crate::effect::Effect;

/// One emitter's ties. All numbers are indices of emitters.
#[derive(Default)]
pub(crate) struct Ties {
    pub parent: Option<usize>,
    pub first_child: Option<usize>,
    pub next_sibling: Option<usize>,
    /// The one that holds the looks of its trails.
    pub trail: Option<usize>,
    /// Whether anything hangs on what happens to its particles.
    pub has_events: bool,
    /// Its `color` and its `tint`, if a child inherits them.
    pub colors: Listed,
    pub tints: Listed,
}

impl Ties {
    /// For each emitter of an effect, without their colours.
    pub(super) fn of(effect: &Effect) -> Vec<Self> {
        let mut all: Vec<Self> = effect.emitters.iter().map(|_| Self::default()).collect();
        let mut trails = all.len()..;
        for (index, emitter) in effect.emitters.iter().enumerate() {
            if emitter.trail.is_some() {
                all[index].trail = trails.next();
            }
            all[index].has_events |= !emitter.report.is_empty();
        }
        for child in (0..all.len()).rev() {
            if let Some(parent) = effect.parent_of(child) {
                all[child].parent = Some(parent);
                all[child].next_sibling = all[parent].first_child.replace(child);
                all[parent].has_events = true;
            }
        }
        all
    }

    /// See `shaders/simulate/kin/watched.glsl`.
    pub fn is_watched(&self) -> bool {
        self.has_events || self.trail.is_some()
    }
}

/// The indices of an effect's emitters, with each parent before its children.
pub(super) fn parents_first(effect: &Effect) -> Vec<usize> {
    let mut order: Vec<_> = (0..effect.emitters.len()).collect();
    order.sort_by_cached_key(|&index| effect.line_of(index).count());
    order
}

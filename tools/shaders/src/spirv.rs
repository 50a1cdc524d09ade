//! The little that must be read or changed in a compiled module.

use std::ops::Range;

const HEADER_WORDS: usize = 5;
const OP_DECORATE: u32 = 71;
const DECORATION_BINDING: u32 = 33;
const DECORATION_SET: u32 = 34;

/// The place of the value of each such decoration, with the id that it is on.
fn decorations(words: &[u32], decoration: u32) -> Vec<(u32, usize)> {
    let next = |last: &Range<usize>| Some(last.end..last.end + (*words.get(last.end)? >> 16).max(1) as usize);
    let instructions = std::iter::successors(Some(0..HEADER_WORDS), next).skip(1);
    let matching = instructions.filter_map(|range| match words[range.clone()] {
        [head, id, found, _] if head & 0xffff == OP_DECORATE && found == decoration => {
            Some((id, range.end - 1))
        }
        _ => None,
    });
    matching.collect()
}

/// The descriptor set of each resource.
pub fn sets(words: &[u32]) -> impl Iterator<Item = u32> {
    decorations(words, DECORATION_SET).into_iter().map(|(_, place)| words[place])
}

/// Adds to the number of each binding in set 0. The compiler's own option would move a host's too.
pub fn shift_bindings(words: &mut [u32], by: u32) {
    let in_other_sets: Vec<_> = decorations(words, DECORATION_SET)
        .into_iter()
        .filter_map(|(id, place)| (words[place] != 0).then_some(id))
        .collect();
    for (id, place) in decorations(words, DECORATION_BINDING) {
        if !in_other_sets.contains(&id) {
            words[place] += by;
        }
    }
}

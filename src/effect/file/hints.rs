//! Guesses at what an author meant. A wrong guess costs more than none, so each must be likely.

/// What other tools call our keys.
const SYNONYMS: &[(&str, &str)] = &[
    ("alpha", "opacity"),
    ("amount", "count"),
    ("blending", "blend"),
    ("blend_mode", "blend"),
    ("camera", "eye"),
    ("cols", "columns"),
    ("damping", "coefficient"),
    ("emission_rate", "rate"),
    ("life_time", "life"),
    ("lifespan", "life"),
    ("max_particles", "capacity"),
    ("parent", "from"),
    ("path", "file"),
    ("restitution", "bounce"),
    ("spawn_rate", "rate"),
    ("texture", "sprite"),
    ("color_over_life", "color"),
    ("opacity_over_life", "opacity"),
];

/// Keys that are often put into an emitter or at the top of a file, and where they belong.
const STRAYS: &[(&[&str], &str)] = &[
    (&["gravity", "drag", "wind", "turbulence"], "it is a force: add a [[force]] with type = \"KEY\""),
    (&["capacity", "prewarm", "sort", "draw", "source"], "it belongs in [system]"),
    (&["eye", "look_at", "fov", "background", "tone_map", "exposure"], "it belongs in [preview]"),
    (
        &["columns", "rows", "fps", "frame"],
        "it belongs in a sheet: sprite = { file = \"name.png\", KEY = ... }",
    ),
    (&["radius"], "it belongs in a shape: shape = { type = \"sphere\", radius = ... }"),
    (&["count"], "it belongs in a burst: bursts = [{ count = ... }]"),
];

/// Without capitals and separators, so that `sizeOverLife` is `size_over_life`.
fn letters(word: &str) -> String {
    word.chars().filter(|letter| !matches!(letter, '_' | '-' | ' ')).flat_map(char::to_lowercase).collect()
}

/// The one of `known` that was most likely meant, if any was.
pub(super) fn meant(written: &str, known: impl Iterator<Item = &'static str>) -> Option<&'static str> {
    let written = letters(written);
    let synonym = SYNONYMS.iter().find(|(theirs, _)| letters(theirs) == written).map(|&(_, ours)| ours);
    let slips = |word: &str| {
        let word_letters = letters(word);
        // One slip turns a very short word into any other.
        let allowed = match word_letters.len() {
            ..3 => 0,
            3..10 => 1,
            10.. => 2,
        };
        let slips = if synonym == Some(word) { 0 } else { strsim::osa_distance(&written, &word_letters) };
        (slips <= allowed).then_some(slips)
    };
    known.filter_map(|word| Some((slips(word)?, word))).min_by_key(|&(slips, _)| slips).map(|(_, word)| word)
}

/// Where a key belongs that stands in an emitter or at the top of a file.
pub(super) fn home_of(key: &str) -> Option<String> {
    STRAYS.iter().find(|(keys, _)| keys.contains(&key)).map(|(_, home)| home.replace("KEY", key))
}

//! Keys of an emitter that are probably slips.

use crate::EffectError;
use crate::effect::{Effect, Trigger};

/// Light this strong is rare, and a paint program's numbers are not.
const LIKE_A_BYTE: std::ops::RangeInclusive<f32> = 100.0..=255.0;

pub(super) fn warn(effect: &Effect, index: usize) -> Vec<EffectError> {
    let emitter = &effect.emitters[index];
    let has_births = emitter.flows() || !emitter.bursts.is_empty() || emitter.from.is_some();
    let is_in_bytes = |&[red, green, blue, _]: &[f32; 4]| {
        [red, green, blue].iter().all(|part| part.fract() == 0.0)
            && LIKE_A_BYTE.contains(&red.max(green).max(blue))
    };
    let waits_for_collision = emitter.from.as_ref().is_some_and(|from| from.on == Trigger::Collision);
    let slips = [
        (
            "",
            !has_births,
            "it has no `rate`, `rate_per_metre`, `bursts` or `from`, so it gives birth only when the host asks",
        ),
        (
            ".color",
            emitter.color.iter().any(|key| is_in_bytes(&key.value)),
            "white is [1, 1, 1], and this is over 100 times as bright; write a colour from a paint program as \"#ff8000\"",
        ),
        (
            ".from",
            waits_for_collision && effect.colliders.is_empty(),
            "the effect has no [[collider]], so its parents collide only with those of the host's world",
        ),
    ];
    let found = slips.into_iter().filter(|&(_, is_found, _)| is_found);
    found.map(|(key, _, message)| EffectError::new(format!("emitter.{index}{key}"), message)).collect()
}

//! The ways to write a colour: three or four linear numbers, or sRGB as `"#rrggbb"` or `"#rrggbbaa"`.

use super::reader::{Entry, Parsed};
use super::tree::Value;
use crate::assets::srgb;

const FORMS: &str = "a colour: a list of 3 or 4 numbers, \"#rrggbb\" or \"#rrggbbaa\"";

/// The first `channels` numbers of a colour, which are 3 or 4.
pub(super) fn read(entry: &Entry, channels: usize) -> Parsed<Vec<f32>> {
    let numbers = match entry.value() {
        Value::Text(text) => from_hex(text),
        Value::List(_) => Some(entry.read::<Vec<f32>>()?),
        _ => None,
    };
    let Some(mut numbers) = numbers.filter(|numbers| matches!(numbers.len(), 3 | 4)) else {
        return entry.expected(FORMS);
    };
    if let Some(alpha) = numbers.get(channels).filter(|&&alpha| alpha != 1.0) {
        return Err(
            entry.error(format!("this colour has no alpha, so a fourth number must be 1, not {alpha}"))
        );
    }
    numbers.resize(channels, 1.0);
    Ok(numbers)
}

fn from_hex(text: &str) -> Option<Vec<f32>> {
    let digits = text.trim().strip_prefix('#')?.chars().map(|digit| digit.to_digit(16));
    let digits: Vec<u32> = digits.collect::<Option<_>>()?;
    let (bytes, []) = digits.as_chunks() else { return None };
    let number = |(channel, [high, low]): (usize, &[u32; 2])| {
        let share = (16 * high + low) as f32 / 255.0;
        if channel < 3 { srgb::to_linear(share) } else { share }
    };
    Some(bytes.iter().enumerate().map(number).collect())
}

//! Mistakes and warnings, each above the line that it is about.

use spindrift::EffectError;
use spindrift::effect::Review;

/// A longer line is cut short.
const MOST_COLUMNS: usize = 120;

/// `text` is that of the file that was reviewed.
pub fn mistakes(review: &Review, text: &str) -> Vec<String> {
    review.mistakes.iter().map(|mistake| with_line(mistake, text)).collect()
}

pub fn warnings(review: &Review, text: &str) -> Vec<String> {
    let labelled = |warning: &EffectError| {
        let mut warning = warning.clone();
        warning.key.insert_str(0, "warning: ");
        with_line(&warning, text)
    };
    review.warnings.iter().map(labelled).collect()
}

fn with_line(finding: &EffectError, text: &str) -> String {
    let line = finding.line.and_then(|number| Some((number, text.lines().nth(number - 1)?)));
    let is_about_line = |&(_, line): &(usize, &str)| !line.trim().is_empty();
    let Some((number, line)) = line.filter(is_about_line) else { return finding.to_string() };
    // A file's text must not steer the terminal.
    let printable = |letter: char| if letter.is_control() && letter != '\t' { '\u{fffd}' } else { letter };
    let mut letters = line.trim_end().chars().map(printable);
    let shown: String = letters.by_ref().take(MOST_COLUMNS).collect();
    let more = if letters.next().is_some() { "…" } else { "" };
    format!("{finding}\n{number:>5} | {shown}{more}")
}

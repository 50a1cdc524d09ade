//! The TOML parser's errors, as an author needs them.

use crate::EffectError;
use crate::assets::text::line_at;

const MOST_ERRORS: usize = 100;
const OPEN_BRACKET: &str = "a bracket that is opened above this line is not closed";

/// One for each line. They end at a bracket that is left open, since the parser takes all the rest for its contents.
pub(super) fn errors(text: &str, of_parser: &[toml::de::Error]) -> Vec<EffectError> {
    let mut errors: Vec<_> = of_parser.iter().take(MOST_ERRORS).map(|error| explain(text, error)).collect();
    errors.sort_by_key(|error| error.line);
    errors.dedup_by_key(|error| error.line);
    if let Some(last) = errors.iter().position(swallows_the_rest) {
        errors.truncate(last + 1);
    }
    errors
}

/// Whether what the parser has made of the text after this error is worthless.
pub(super) fn swallows_the_rest(error: &EffectError) -> bool {
    error.message == OPEN_BRACKET
}

fn explain(text: &str, error: &toml::de::Error) -> EffectError {
    let offset = error.span().map(|span| span.start);
    let line = offset.map(|offset| line_at(text.as_bytes(), offset));
    let source = line.and_then(|line| text.lines().nth(line - 1)).unwrap_or_default().trim();
    let key: String = source.split_once('=').map_or("", |(key, _)| key.trim()).chars().take(40).collect();

    let starts_anew = source.trim_start_matches('[').starts_with(char::is_alphabetic);
    let is_at_start =
        offset.and_then(|offset| text.get(offset..)).is_some_and(|rest| rest.starts_with(source));
    let message = error.message();
    let error = if message.starts_with("missing comma") && starts_anew && is_at_start {
        EffectError::new("", OPEN_BRACKET)
    } else if source.contains('\\') {
        let hint =
            "a backslash in \"double quotes\" starts an escape, so write paths with / or in 'single quotes'";
        EffectError::new(key, format!("{message}; {hint}"))
    } else if message.contains("mantissa") {
        EffectError::new(key, "a number needs a digit before its point, as in 0.5")
    } else {
        EffectError::new(key, message)
    };
    EffectError { line, ..error }
}

//! Text as editors save it.

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. An error gives the line and the cause.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, (usize, String)> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err((1, "the file is UTF-32; save it as UTF-8".to_owned()))
        }
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
            let line = line_at(bytes, error.valid_up_to());
            (line, "the text is not UTF-8, and its code page cannot be guessed; save it as UTF-8".to_owned())
        }),
    }?;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, (usize, String)> {
    let (units, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    let decoded =
        char::decode_utf16(units.iter().copied().map(unit)).try_for_each(|c| c.map(|c| text.push(c)));
    match decoded {
        Ok(()) if odd_byte.is_empty() => Ok(text),
        _ => {
            Err((line_at(text.as_bytes(), text.len()), "the UTF-16 text is cut short or damaged".to_owned()))
        }
    }
}

/// The line that holds a byte, counted from 1.
pub(crate) fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + bytes.iter().take(offset).filter(|&&byte| byte == b'\n').count()
}

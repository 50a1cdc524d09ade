//! The text of an effect file, and the way that it was stored, so that saving changes only what was edited.

/// How a text is turned into bytes.
#[derive(Clone, Copy, Default)]
pub struct Encoding {
    units: Units,
    has_mark: bool,
    line_end: LineEnd,
}

#[derive(Clone, Copy, Default)]
enum Units {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
}

#[derive(Clone, Copy, Default)]
enum LineEnd {
    #[default]
    Lf,
    CrLf,
    Cr,
}

const MARK: char = '\u{feff}';

/// Reads what the library reads: UTF-8 or UTF-16, with any line ends. The text has `\n` alone.
pub fn decode(bytes: &[u8]) -> Option<(String, Encoding)> {
    let utf16 = |unit: fn([u8; 2]) -> u16| match bytes.as_chunks() {
        (units, []) => {
            char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<String, _>>().ok()
        }
        _ => None,
    };
    let (units, text) = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => (Units::Utf16Le, utf16(u16::from_le_bytes)?),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => (Units::Utf16Be, utf16(u16::from_be_bytes)?),
        _ => (Units::Utf8, String::from_utf8(bytes.to_vec()).ok()?),
    };
    let line_end = match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => LineEnd::CrLf,
        Some([b'\r', ..]) => LineEnd::Cr,
        _ => LineEnd::Lf,
    };
    let encoding = Encoding { units, has_mark: text.starts_with(MARK), line_end };
    Some((text.trim_start_matches(MARK).replace("\r\n", "\n").replace('\r', "\n"), encoding))
}

impl Encoding {
    /// All lines end as the file's first did.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mut text = match self.line_end {
            LineEnd::Lf => text.to_owned(),
            LineEnd::CrLf => text.replace('\n', "\r\n"),
            LineEnd::Cr => text.replace('\n', "\r"),
        };
        if self.has_mark {
            text.insert(0, MARK);
        }
        match self.units {
            Units::Utf8 => text.into_bytes(),
            Units::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Units::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

#[test]
fn a_text_is_stored_as_it_was_found() {
    let files: [&[u8]; 5] = [
        b"a\n\xc3\xa9\n",
        b"\xef\xbb\xbfa\r\n\xc3\xa9\r\n",
        b"a\r\xc3\xa9\r",
        b"\xff\xfea\0\n\0\xe9\0\n\0",
        b"\0a\0\n\0\xe9\0\n",
    ];
    for bytes in files {
        let (text, encoding) = decode(bytes).expect("it is text");
        assert_eq!((text.as_str(), encoding.encode(&text).as_slice()), ("a\né\n", bytes));
    }
}

//! From the bytes that an editor saved to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// `bytes` as text, with no byte-order mark, `\n` line ends, and plain spaces for no-break ones.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        _ => match Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0)) {
            (encoding, mark) if encoding == UTF_8 => mostly_utf8(&bytes[mark..]),
            (encoding, mark) => encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned(),
        },
    };
    let odd = ['\r', '\u{A0}', '\u{2007}', '\u{202F}'];
    if !text.contains(odd) {
        return text;
    }
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").replace(odd, " ")
}

/// UTF-16 with no mark gives itself away: every other byte of its ASCII is zero.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros =
        |first: usize| sample.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if even.max(odd) * 8 <= sample.len() => UTF_8,
        (even, odd) if even > odd => UTF_16BE,
        _ => UTF_16LE,
    }
}

/// What is not UTF-8 is taken for Windows-1252, so a file may mix the two.
fn mostly_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().map(|bytes| char::from_u32(unit(*bytes)));
    units.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

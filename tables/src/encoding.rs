//! Text as editors and shells save it.

use crate::{Invalid, error::require};

/// Decodes UTF-8 or UTF-16 of either byte order, with or without a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, Invalid> {
    // JSON starts with an ASCII character, so a zero byte gives unmarked UTF-16 away.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => None,
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).ok(),
    };
    let text = text.ok_or_else(|| {
        Invalid("the file is not whole UTF-8 or UTF-16 text; save it as UTF-8".to_owned())
    })?;
    let text = text.trim_start_matches('\u{FEFF}');
    require!(!text.trim().is_empty(), "the file is empty; write a table with `slerp-fit`");
    Ok(text.to_owned())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

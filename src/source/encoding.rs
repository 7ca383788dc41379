//! Bytes to text and back, so that a file is saved the way it was found.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::WINDOWS_1252;

pub const MAX_FILE_BYTES: u64 = 8 << 20;
const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithBom,
    Utf16 {
        big_endian: bool,
        bom: bool,
    },
    /// Whatever is not valid UTF-8. Each byte maps to one character and back, so none is lost.
    Windows1252,
}

/// A file's text without its byte-order mark. Line ends are as they were.
#[derive(Clone, Debug, Default)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

/// The error is the cause, worded to follow the file's name.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let unreadable = |error: std::io::Error| format!("it cannot be read: {error}");
    // Opening a pipe would wait for ever.
    let metadata = std::fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() {
        return Err("it is not a regular file".into());
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)).map_err(unreadable)?;
    Ok(bytes)
}

pub fn read(path: &Path) -> Result<Decoded, String> {
    decode(&read_bytes(path)?)
}

/// Empty for a file that cannot be read.
pub fn text_of(path: &Path) -> String {
    read(path).unwrap_or_default().text
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let utf16 = |body: &[u8], big_endian: bool, bom: bool| {
        let units = body.chunks_exact(2).map(|pair| match big_endian {
            true => u16::from_be_bytes([pair[0], pair[1]]),
            false => u16::from_le_bytes([pair[0], pair[1]]),
        });
        match char::decode_utf16(units).collect() {
            Ok(text) if body.len().is_multiple_of(2) => {
                Ok(Decoded { text, encoding: Encoding::Utf16 { big_endian, bom } })
            }
            _ => Err("it looks like UTF-16, but is not valid UTF-16".to_string()),
        }
    };
    match bytes {
        [0xFF, 0xFE, body @ ..] => utf16(body, false, true),
        [0xFE, 0xFF, body @ ..] => utf16(body, true, true),
        [1..=0x7F, 0, 1..=0x7F, 0, ..] => utf16(bytes, false, false),
        [0, 1..=0x7F, 0, 1..=0x7F, ..] => utf16(bytes, true, false),
        [0xEF, 0xBB, 0xBF, body @ ..] => match std::str::from_utf8(body) {
            Ok(text) => Ok(Decoded { text: text.into(), encoding: Encoding::Utf8WithBom }),
            Err(_) => Err("it is marked as UTF-8, but is not valid UTF-8".into()),
        },
        _ => Ok(match std::str::from_utf8(bytes) {
            Ok(text) => Decoded { text: text.into(), encoding: Encoding::Utf8 },
            Err(_) => Decoded {
                text: WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(),
                encoding: Encoding::Windows1252,
            },
        }),
    }
}

impl Encoding {
    pub fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        match self {
            Self::Utf8 => Ok(text.as_bytes().to_vec()),
            Self::Utf8WithBom => Ok([UTF8_BOM, text.as_bytes()].concat()),
            Self::Utf16 { big_endian, bom } => Ok(bom
                .then_some(0xFEFF)
                .into_iter()
                .chain(text.encode_utf16())
                .flat_map(|unit| if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() })
                .collect()),
            Self::Windows1252 => match WINDOWS_1252.encode(text) {
                (bytes, _, false) => Ok(bytes.into_owned()),
                _ => Err("the new text has a character that its encoding, Windows-1252, lacks".into()),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn whatever_decodes_encodes_to_the_same_bytes(
            mark in proptest::sample::select(vec![&b""[..], UTF8_BOM, b"\xFF\xFE", b"\xFE\xFF", b"a\0b\0"]),
            body in proptest::collection::vec(proptest::num::u8::ANY, 0..24),
        ) {
            let bytes = [mark, &body].concat();
            if let Ok(decoded) = decode(&bytes) {
                proptest::prop_assert_eq!(decoded.encoding.encode(&decoded.text), Ok(bytes));
            }
        }
    }

    #[test]
    fn a_byte_order_mark_is_no_part_of_the_text() {
        assert_eq!(decode(b"\xEF\xBB\xBFa").unwrap().text, "a");
        assert_eq!(decode(b"\xFF\xFEa\0").unwrap().text, "a");
        assert_eq!(decode(b"caf\xE9").unwrap().text, "café");
    }
}

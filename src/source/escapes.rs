//! The escapes in JavaScript's strings.

pub(super) fn unescape(body: &str) -> String {
    let body = body.replace("\r\n", "\n");
    let mut units: Vec<u16> = Vec::with_capacity(body.len());
    let mut rest = body.as_str();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let mut characters = escaped.chars();
        let letter = characters.next().unwrap_or('\\');
        rest = characters.as_str();
        let (digits, after) = match letter {
            'u' if rest.starts_with('{') => rest[1..].split_once('}'),
            'u' => rest.split_at_checked(4),
            'x' => rest.split_at_checked(2),
            _ => None,
        }
        .unwrap_or(("", rest));
        rest = after;
        let character = match (u32::from_str_radix(digits, 16), letter) {
            (Ok(code @ ..=0xFFFF), _) => {
                units.push(code as u16);
                continue;
            }
            (Ok(code), _) => char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER),
            (_, '\n') => continue,
            (_, 'n') => '\n',
            (_, 'r') => '\r',
            (_, 't') => '\t',
            (_, 'b') => '\u{8}',
            (_, 'f') => '\u{c}',
            (_, 'v') => '\u{b}',
            (_, '0') => '\0',
            (_, other) => other,
        };
        units.extend(character.encode_utf16(&mut [0; 2]).iter());
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units)
}

//! The order in which both runners save keys. A file in another order is saved anew on the next run.

/// Punctuation comes before digits, then capitals, then small letters. Numbers compare by their value.
pub fn natural(key: &str) -> Vec<(u32, u64)> {
    let mut ranks: Vec<(u32, u64)> = Vec::with_capacity(key.len());
    let mut is_in_number = false;
    for character in key.chars() {
        match (character.to_digit(10).map(u64::from), ranks.last_mut()) {
            (Some(digit), Some((_, number))) if is_in_number => {
                *number = number.saturating_mul(10).saturating_add(digit)
            }
            (Some(digit @ 1..), _) => ranks.push((rank('1'), digit)),
            _ => ranks.push((rank(character), 0)),
        }
        is_in_number = character.is_ascii_digit() && (is_in_number || character != '0');
    }
    ranks
}

fn rank(character: char) -> u32 {
    let class = match character {
        '-' => 1,
        '0'..='9' => 2,
        'A'..='Z' => 3,
        'a'..='z' => 4,
        _ if character.is_ascii() => 0,
        _ => 5,
    };
    (class << 24) + u32::from(character)
}

//! The hash that stored files use to tell whether a text has changed.

/// FNV-1a: unlike the standard hashers, it is the same in every release.
pub fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xCBF2_9CE4_8422_2325, |hash, byte| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01B3))
}

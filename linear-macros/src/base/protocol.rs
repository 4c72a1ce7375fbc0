//! What generated code and `linear-core` must agree on.

/// The kinds of drop, as bits. `linear-core` uses the same ones.
pub mod kinds {
    pub const ERROR: u8 = 1;
    pub const CANCEL: u8 = 2;
    pub const SCOPE_END: u8 = 4;
    pub const FORGET: u8 = 8;
}

/// The 32-bit FNV-1a hash of a name. `linear-core` computes the same for std's variants.
pub fn hash(name: &str) -> u32 {
    name.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// What a consuming method is recorded under. One that is not async is also recorded as `is_discarded`,
/// for a call whose result is thrown away.
pub fn method_hash(name: &str, is_discarded: bool) -> u32 {
    hash(name) ^ u32::from(is_discarded)
}

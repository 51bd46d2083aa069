//! How hard the encoder tries.

/// A compression level, from 0 (stored as it is) to 9 (smallest). The default is 6.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(u8);

impl Level {
    /// Level 0: no compression.
    pub const NONE: Self = Self(0);
    /// Level 1: the fastest that compresses.
    pub const FAST: Self = Self(1);
    /// Level 9: the smallest output.
    pub const BEST: Self = Self(9);

    /// The level with this number, if it is from 0 to 9.
    pub const fn new(level: u32) -> Option<Self> {
        if level <= 9 { Some(Self(level as u8)) } else { None }
    }

    /// Its number.
    pub const fn get(self) -> u32 {
        self.0 as u32
    }
}

impl Default for Level {
    fn default() -> Self {
        Self(6)
    }
}

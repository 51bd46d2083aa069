//! The constants of the format.
//!
//! ```text
//! file   = stream, then any more streams
//! stream = "BZh", level digit, blocks, END_MARKER, CRC of the block CRCs, padding to a byte
//! block  = BLOCK_MARKER, CRC, randomised bit, origin, byte map, selectors, code lengths, symbols
//! ```
//!
//! Bits go high bit first, and nothing between a stream's header and its end is aligned.

pub const MAGIC: &[u8; 3] = b"BZh";
/// The digits of π.
pub const BLOCK_MARKER: u64 = 0x3141_5926_5359;
/// The digits of √π.
pub const END_MARKER: u64 = 0x1772_4538_5090;
pub const MARKER_BITS: u32 = 48;
pub const CRC_BITS: u32 = 32;
pub const ORIGIN_BITS: u32 = 24;
pub const TABLE_COUNT_BITS: u32 = 3;
pub const SELECTOR_COUNT_BITS: u32 = 15;
pub const FIRST_LENGTH_BITS: u32 = 5;

/// What each level adds to the size of a block, counted before its runs are expanded.
pub const BLOCK_LEN_PER_LEVEL: usize = 100_000;
pub const MAX_BLOCK_LEN: usize = 9 * BLOCK_LEN_PER_LEVEL;

/// A selector chooses the Huffman table for this many symbols.
pub const GROUP_LEN: usize = 50;
pub const MIN_TABLES: usize = 2;
pub const MAX_TABLES: usize = 6;
/// Two run digits, 255 places and the end of the block.
pub const MAX_SYMBOLS: usize = 258;
pub const MAX_CODE_LEN: u32 = 20;

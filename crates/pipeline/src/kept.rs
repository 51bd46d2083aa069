//! The working memory that a thread's stages keep from one block to the next.

use bitpress_dictionary::internal::{Links, LzwTables};
use bitpress_transform::bwt::Forward;
use bitpress_transform::internal::LfTable;

/// The longest input for which a stage keeps tables that grow with it: a default block, and what
/// earlier stages may add. A longer one hides the cost of fresh memory, and its tables would add
/// too much to those of the next stage.
pub const MAX_KEPT_LEN: usize = 5 << 18;

/// The tables that are dear to make anew. The others have to be cleared for each block anyway.
#[derive(Debug, Default)]
pub struct Kept {
    pub(crate) sorter: Forward,
    pub(crate) rows: LfTable,
    pub(crate) links: Option<Links>,
    pub(crate) lzw: LzwTables,
}

/// Lends `tables` to `work`, and frees them afterwards if the input is long.
pub fn with<T: Default, R>(tables: &mut T, input_len: usize, work: impl FnOnce(&mut T) -> R) -> R {
    if input_len <= MAX_KEPT_LEN {
        return work(tables);
    }
    *tables = T::default();
    work(&mut T::default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_input_neither_gets_nor_leaves_any_tables() {
        let mut tables = Vec::new();
        let mut count_uses = |input_len| {
            with(&mut tables, input_len, |tables| {
                tables.push(());
                tables.len()
            })
        };
        let input_lens = [1, MAX_KEPT_LEN, MAX_KEPT_LEN + 1, 1];
        assert_eq!(input_lens.map(&mut count_uses), [1, 2, 1, 1]);
    }
}

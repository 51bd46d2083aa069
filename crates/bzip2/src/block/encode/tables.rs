//! Choosing the Huffman tables, and the table for each group of 50 symbols.
//!
//! This is clustering by Lloyd's method: give each group the table that codes it shortest, fit
//! each table to its groups, and repeat. The first rounds only have to find the clusters roughly,
//! so they look at a sample of the groups.

use alloc::vec::Vec;

use bitpress_entropy::huffman::LengthBuilder;

use crate::format::{GROUP_LEN, MAX_SYMBOLS, MAX_TABLES, MIN_TABLES};

/// The longest code that we write, as in bzip2 itself; the format allows 20 bits.
pub const MAX_WRITTEN_LEN: u32 = 17;
/// Arrays by symbol have a power of two of slots, so that a mask replaces the bounds check.
pub const SYMBOL_SLOTS: usize = MAX_SYMBOLS.next_power_of_two();

/// A group's cost under every table is one sum, with a field of this many bits for each.
const COST_BITS: usize = 10;
const _: () = assert!(GROUP_LEN * (MAX_WRITTEN_LEN as usize) < 1 << COST_BITS);

/// The tables of a block, and which one each group uses.
#[derive(Clone)]
pub struct Plan {
    pub table_count: usize,
    pub selectors: Vec<u8>,
    symbol_count: usize,
    lengths: [[u8; MAX_SYMBOLS]; MAX_TABLES],
}

impl Plan {
    /// The code lengths of each table.
    pub fn tables(&self) -> impl Iterator<Item = &[u8]> {
        self.lengths[..self.table_count].iter().map(|lengths| &lengths[..self.symbol_count])
    }
}

pub struct Planner {
    plan: Plan,
    counts: [[u32; SYMBOL_SLOTS]; MAX_TABLES],
    builder: LengthBuilder,
    seeds: Vec<u32>,
}

impl Default for Planner {
    fn default() -> Self {
        let lengths = [[0; MAX_SYMBOLS]; MAX_TABLES];
        Self {
            plan: Plan { table_count: 0, selectors: Vec::new(), symbol_count: 0, lengths },
            counts: [[0; SYMBOL_SLOTS]; MAX_TABLES],
            builder: LengthBuilder::new(),
            seeds: Vec::new(),
        }
    }
}

impl Planner {
    /// Plans the coding of `symbols`, of which the last is the end mark and the largest.
    pub fn plan(&mut self, symbols: &[u16], extreme: bool) -> &Plan {
        let group_count = symbols.len().div_ceil(GROUP_LEN);
        self.plan.symbol_count = usize::from(symbols[symbols.len() - 1]) + 1;
        self.plan.table_count = table_count(symbols.len(), self.plan.symbol_count);
        self.plan.selectors.resize(group_count, 0);
        let stride = if extreme { 1 } else { (group_count / 1000).max(1) };
        self.seed(symbols, stride);
        for _ in 0..if extreme { 20 } else { 3 } {
            self.refine(symbols, stride);
        }
        self.refine(symbols, 1);
        &self.plan
    }

    /// Starts from the groups ranked by how large their symbols are, in equal shares.
    fn seed(&mut self, symbols: &[u16], stride: usize) {
        self.seeds.clear();
        for (index, group) in symbols.chunks(GROUP_LEN).enumerate().step_by(stride) {
            let size: u16 = group.iter().map(|&symbol| symbol.min(24)).sum();
            self.seeds.push(u32::from(size) << 16 | index as u32);
        }
        self.seeds.sort_unstable();
        self.clear_counts();
        for (rank, &seed) in self.seeds.iter().enumerate() {
            let group =
                symbols.chunks(GROUP_LEN).nth(seed as usize % (1 << 16)).unwrap_or_default();
            count(group, &mut self.counts[rank * self.plan.table_count / self.seeds.len()]);
        }
        self.fit_tables();
    }

    /// One round, on every `stride`-th group.
    fn refine(&mut self, symbols: &[u16], stride: usize) {
        let mut costs = [0u64; SYMBOL_SLOTS];
        for (table, lengths) in self.plan.tables().enumerate() {
            for (cost, &len) in costs.iter_mut().zip(lengths) {
                *cost |= u64::from(len) << (COST_BITS * table);
            }
        }
        self.clear_counts();
        let groups = symbols.chunks(GROUP_LEN).zip(&mut self.plan.selectors).step_by(stride);
        for (group, selector) in groups {
            let sum: u64 =
                group.iter().map(|&symbol| costs[usize::from(symbol) % SYMBOL_SLOTS]).sum();
            let keyed =
                |table: usize| (sum >> (COST_BITS * table)) as usize % (1 << COST_BITS) * 8 + table;
            let table = (0..self.plan.table_count).map(keyed).min().unwrap_or(0) % 8;
            *selector = table as u8;
            count(group, &mut self.counts[table]);
        }
        self.fit_tables();
    }

    fn clear_counts(&mut self) {
        for counts in &mut self.counts[..self.plan.table_count] {
            counts[..self.plan.symbol_count].fill(0);
        }
    }

    /// Every symbol must have a code in every table, so one that is absent counts as rare.
    fn fit_tables(&mut self) {
        let Plan { table_count, symbol_count, lengths, .. } = &mut self.plan;
        for (counts, lengths) in self.counts.iter().zip(&mut lengths[..*table_count]) {
            let mut weights = [0; MAX_SYMBOLS];
            let weights = &mut weights[..*symbol_count];
            weights.iter_mut().zip(counts).for_each(|(weight, &count)| *weight = count.max(1));
            self.builder
                .build(weights, MAX_WRITTEN_LEN, &mut lengths[..*symbol_count])
                .expect("258 symbols fit 17 bits");
        }
    }
}

fn table_count(len: usize, symbol_count: usize) -> usize {
    (len / (8 * symbol_count)).isqrt().clamp(MIN_TABLES, MAX_TABLES)
}

#[inline(always)]
fn count(group: &[u16], counts: &mut [u32; SYMBOL_SLOTS]) {
    group.iter().for_each(|&symbol| counts[usize::from(symbol) % SYMBOL_SLOTS] += 1);
}

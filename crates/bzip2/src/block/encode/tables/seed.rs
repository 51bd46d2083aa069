//! The first tables. Lloyd's method finds only the optimum nearest to its start, so the start
//! decides more than the number of rounds does.
//!
//! A sample of the groups is cut into more clusters than there are tables: by how large their
//! symbols are, and then by how many are run digits. The most alike clusters are then merged.

use super::{Planner, group};
use crate::format::MAX_TABLES;

const MAX_CLUSTERS: usize = 2 * (MAX_TABLES + 2);

/// A histogram of symbols: one bin for each below 16, then two for each power of two.
type Profile = [f32; 24];

fn bin(symbol: u16) -> usize {
    let symbol = usize::from(symbol).min(255);
    let bits = (symbol | 16).ilog2() as usize;
    if symbol < 16 { symbol } else { 6 + 2 * bits + (symbol >> (bits - 1)) }
}

impl Planner {
    /// Fits the first tables to every `stride`-th group.
    pub(super) fn seed(&mut self, symbols: &[u16], stride: usize) {
        self.ranked.clear();
        for index in (0..self.plan.selectors.len()).step_by(stride) {
            let group = group(symbols, index);
            let size = group.iter().map(|&symbol| symbol.min(24)).sum();
            let below = |bound| group.iter().map(|&symbol| u16::from(symbol < bound)).sum::<u16>();
            self.ranked.push((size, 100 * below(2) / (1 + below(5)), index as u16));
        }
        self.ranked.sort_unstable();
        let slice_count = (self.ranked.len() / 8).clamp(1, self.plan.table_count + 2);
        let cluster_len = self.ranked.len().div_ceil(2 * slice_count);
        for slice in self.ranked.chunks_mut(2 * cluster_len) {
            slice.sort_unstable_by_key(|&(_, runs, index)| (runs, index));
        }

        let clusters = self.ranked.chunks(cluster_len);
        let mut profiles = [Profile::default(); MAX_CLUSTERS];
        for (cluster, profile) in clusters.clone().zip(&mut profiles) {
            let mut counts = [0u32; 24];
            for &(.., index) in cluster {
                group(symbols, index.into()).iter().for_each(|&symbol| counts[bin(symbol)] += 1);
            }
            *profile = counts.map(|count| count as f32);
        }
        let tables = merge(&mut profiles[..clusters.len()], self.plan.table_count);
        self.counts.clear(&self.plan);
        for (cluster, table) in clusters.zip(tables) {
            cluster
                .iter()
                .for_each(|&(.., index)| self.counts.add(table, group(symbols, index.into())));
        }
        self.counts.fit(&mut self.plan);
    }
}

/// Merges the nearest two profiles until `table_count` are left. Returns where each has ended.
fn merge(profiles: &mut [Profile], table_count: usize) -> [usize; MAX_CLUSTERS] {
    let mut homes = core::array::from_fn(|cluster| cluster);
    for last in (table_count..profiles.len()).rev() {
        let pairs = (1..=last).flat_map(|gone| (0..gone).map(move |kept| (kept, gone)));
        // The bits of floats that are not negative sort as the floats do.
        let key =
            |&(kept, gone): &(usize, usize)| distance(&profiles[kept], &profiles[gone]).to_bits();
        let (kept, gone) = pairs.min_by_key(key).unwrap_or((0, last));
        profiles[kept] = core::array::from_fn(|bin| profiles[kept][bin] + profiles[gone][bin]);
        profiles[gone] = profiles[last];
        for home in &mut homes {
            *home = if *home == gone {
                kept
            } else if *home == last {
                gone
            } else {
                *home
            };
        }
    }
    homes
}

/// Pearson's χ², which is close to proportional to the bits that one table for both would lose.
/// It needs no logarithm, so every machine rounds it alike.
fn distance(a: &Profile, b: &Profile) -> f32 {
    let [a_total, b_total] = [a, b].map(|profile| profile.iter().sum::<f32>());
    let terms: Profile = core::array::from_fn(|bin| {
        let excess = a[bin] * b_total - b[bin] * a_total;
        excess * excess / (a[bin] + b[bin]).max(1.0)
    });
    terms.iter().sum::<f32>() / (a_total * b_total)
}

//! Compression stages chained by name, and the .bp container.

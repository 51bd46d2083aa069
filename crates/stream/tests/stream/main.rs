//! What is built on the trait `Codec`.

mod adapters;
mod pool;

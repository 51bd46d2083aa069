//! The Burrows-Wheeler transform.

mod forward;

pub use forward::Forward;

//! What the other Bitpress crates use of this one. No part of the API: any release may change it.

pub mod trace;

#[cfg(feature = "std")]
pub use crate::frame::bgzf_member::starts_as_bgzf;

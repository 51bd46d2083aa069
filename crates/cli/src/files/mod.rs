//! Moving bytes from a [`Source`] through a codec to a [`Sink`].
//!
//! Whatever happens midway, the input stays, and no partial output stands under a final name.

mod hidden;
pub mod names;
mod os;
pub mod progress;
mod pump;
pub mod signals;
mod sink;
mod source;

pub use pump::{Direction, Pump, Totals};
pub use sink::{Durability, Existing, Sink};
pub use source::Source;

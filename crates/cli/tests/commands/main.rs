//! Both commands, run as a user runs them.

mod archives;
mod bp;
mod bzpress;
mod compress;
mod deflate;
mod drop_in;
mod faults;
mod help;
mod lzw;
mod sandbox;

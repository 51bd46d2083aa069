//! Both commands, run as a user runs them.

mod archives;
mod bp;
mod bzpress;
mod compare;
mod compress;
mod deflate;
mod drop_in;
mod explain;
mod faults;
mod help;
mod lzw;
mod picture;
mod sandbox;

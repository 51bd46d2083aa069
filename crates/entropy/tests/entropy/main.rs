//! The entropy coders, through their public API.

mod canonical;
mod cm;
mod measures;
mod properties;
mod textbook;

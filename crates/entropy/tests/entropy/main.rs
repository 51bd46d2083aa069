//! The entropy coders, through their public API.

mod canonical;
mod measures;
mod properties;
mod textbook;

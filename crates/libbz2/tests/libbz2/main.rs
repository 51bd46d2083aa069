//! Our library and the reference, driven through the same calls.
//!
//! The reference is the crate `libbz2-rs-sys`, or the C library that `BITPRESS_REFERENCE` names.
//! `BITPRESS_CASES` multiplies the number of cases.
#![allow(unsafe_code)]

mod arguments;
mod differential;

use std::sync::{Mutex, PoisonError};
use std::{env, panic};

use bitpress_samples::Rng;

/// Tests take turns, since they set the environment.
fn alone(test: impl FnOnce()) {
    static ENVIRONMENT: Mutex<()> = Mutex::new(());
    let _lock = ENVIRONMENT.lock().unwrap_or_else(PoisonError::into_inner);
    test();
}

/// Runs `count` seeded cases, a third of them with threads.
fn each_case(count: u64, case: impl Fn(&mut Rng) + panic::RefUnwindSafe) {
    alone(|| {
        let fails = |&seed: &u64| {
            // SAFETY: no other test is running.
            unsafe { env::set_var("BITPRESS_THREADS", if seed % 3 == 2 { "3" } else { "" }) };
            panic::catch_unwind(|| case(&mut Rng::with_seed(seed))).is_err()
        };
        let factor = env::var("BITPRESS_CASES").map_or(1.0, |it| it.parse().unwrap());
        let count = (count as f64 * factor).ceil() as u64;
        let failed: Vec<_> = (0..count).filter(fails).take(10).collect();
        assert!(failed.is_empty(), "the cases of these seeds fail: {failed:?}");
    });
}

fn each_text(count: u64, case: fn(&mut Rng, &[u8])) {
    each_case(count, |rng| {
        let plain = differential::plain(rng);
        case(rng, &plain);
    });
}

#[test]
fn streams_decompress_alike() {
    each_text(900, differential::decompress);
}

#[test]
fn streams_compress_alike() {
    each_text(300, differential::compress);
}

#[test]
fn buffers_convert_alike() {
    each_text(300, differential::one_shot);
}

#[test]
fn files_are_read_alike() {
    each_text(300, differential::read_file);
}

#[test]
fn files_are_written_alike() {
    each_text(200, differential::write_file);
}

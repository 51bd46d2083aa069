//! Each large buffer is refused in turn.

use bitpress_bzip2::{DecodeOptions, Encoder, Error, Level, Options, compress, decompress_with};
use bitpress_samples as samples;
use bitpress_samples::memory::{Watched, starve};
use bitpress_stream::process_all;

/// Each thread has its own accounts, so the other tests do not notice it.
#[global_allocator]
static ALLOCATOR: Watched = Watched;

fn check_starved(work: impl Fn() -> Result<Vec<u8>, Error>, expected: &[u8]) {
    let short_runs = starve(work, |result| match result {
        Ok(output) => assert!(output == expected),
        Err(error) => assert!(error.is_out_of_memory() && !error.reason().contains("damaged")),
    });
    assert!(short_runs > 0);
}

#[test]
fn a_refusal_of_memory_is_reported_as_that() {
    let mut near_repeats = samples::periodic(300_000, &samples::letters(90, b"ab", 1));
    near_repeats.iter_mut().step_by(1013).for_each(|byte| *byte ^= 3);
    let long_runs = samples::periodic(3_000_000, &[[7; 40], [8; 40]].concat());
    for (plain, extreme) in
        [(samples::noise(450_000, 1), true), (near_repeats, false), (long_runs, false)]
    {
        let options = Options::from(Level::BEST).extreme(extreme);
        let packed = compress(&plain, options);
        check_starved(|| process_all(&mut Encoder::new(options), &plain), &packed);
        for small in [false, true] {
            check_starved(
                || decompress_with(&packed, DecodeOptions::default().small(small)),
                &plain,
            );
        }
    }
}

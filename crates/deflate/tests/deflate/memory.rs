//! Each large buffer is refused in turn.

use bitpress_deflate::{Codec, Error, Input, Level, gzip};
use bitpress_samples as samples;
use bitpress_samples::memory::{Watched, peak_of, starve};
use bitpress_stream::process_all;

/// Each thread has its own accounts, so the other tests do not notice it.
#[global_allocator]
static ALLOCATOR: Watched = Watched;

fn check_starved(work: impl Fn() -> Result<Vec<u8>, Error>) {
    let expected = work().unwrap();
    let short_runs = starve(work, |result| match result {
        Ok(output) => assert!(output == expected),
        Err(error) => assert!(error.is_out_of_memory(), "{error}"),
    });
    assert!(short_runs > 0);
}

#[test]
fn a_refusal_of_memory_is_reported_as_that() {
    let plain = [samples::noise(540_000, 1), samples::text(40_000, 2)].concat();
    let extreme = gzip::Options::default().extreme(true);
    for (options, len) in
        [(Level::NONE.into(), 100_000), (Level::FAST.into(), plain.len()), (extreme, 20_000)]
    {
        let plain = &plain[plain.len() - len..];
        check_starved(|| process_all(&mut gzip::Encoder::new(options.clone()), plain));
        let packed = gzip::compress(plain, options);
        check_starved(|| gzip::decompress(&packed));
    }
    check_starved(|| {
        let mut encoder = gzip::Encoder::new(Level::default());
        encoder.process(&plain[..60_000], &mut [0; 10], Input::Flush)?;
        process_all(&mut encoder, &[])
    });
}

/// The pool counts on 6 MiB for a thread with two chunks, and a connection stays small.
#[test]
fn memory_stays_within_what_is_promised() {
    let (plain, mut output) = (samples::noise(2 << 20, 3), vec![0; 3 << 20]);
    let mut peak = |step: usize, more| {
        let work = || {
            let mut encoder = gzip::Encoder::new(Level::default());
            plain
                .chunks(step)
                .for_each(|piece| _ = encoder.process(piece, &mut output, more).unwrap());
        };
        peak_of(work).1
    };
    assert!(peak(1 << 16, Input::More) < 6 << 20);
    assert!(peak(1000, Input::Flush) < 1100 << 10);
}

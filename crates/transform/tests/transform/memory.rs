//! Each large buffer of the sorters is refused in turn.

use bitpress_samples as samples;
use bitpress_samples::memory::starve;
use bitpress_transform::suffix::suffix_array;

#[test]
fn a_refusal_of_the_buckets_of_a_shorter_text_is_reported() {
    // Every other position is LMS, so the suffix array has no room left for their many names.
    let mut text = samples::noise(100_000, 1);
    text.iter_mut().enumerate().for_each(|(at, byte)| *byte = *byte / 2 + 128 * (at % 2) as u8);
    let expected = suffix_array(&text).unwrap();
    let short_runs = starve(
        || suffix_array(&text),
        |result| assert!(result.map_or_else(|error| error.is_out_of_memory(), |it| it == expected)),
    );
    assert_eq!(short_runs, 2);
}

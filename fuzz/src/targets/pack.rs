//! Unix `pack`.

use bitpress_entropy::pack::{DecodeOptions, Decoder, Encoder, WithOptions};

use crate::case::Case;
use crate::{damage, drive, plain, record};

fn damaged_file(case: &mut Case) -> Vec<u8> {
    let max_len = if case.affords(10) { 1 << 20 } else { 5000 };
    let plain = plain::up_to(case, max_len);
    record::input(&plain, "pack");
    let mut packed = drive::encode(case, [Encoder::new(), Encoder::new()], &plain);
    drive::assert_decodes(case, Decoder::new(), &packed, &plain);

    if case.one_in(4) {
        packed = packed.repeat(2);
    }
    if case.bool() {
        let header_len = packed.len().min(32);
        damage::overwrite(case, &mut packed[..header_len]);
    } else {
        damage::mangle(case, &mut packed);
    }
    packed
}

pub fn damaged(case: &mut Case) {
    let packed = case.coded(damaged_file);
    let max_output = case.max_output();
    let options = DecodeOptions::default().max_output(max_output).one_stream(case.bool());
    record::input(&packed, options);
    let ours =
        drive::decode_both_ways(case, [options; 2].map(Decoder::with_options), &packed, max_output);
    assert!(ours.output.len() <= 8 * packed.len(), "a symbol took less than a bit");
}

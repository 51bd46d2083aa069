//! `compress -p`, and reading `.bp` files.

use crate::sandbox::Sandbox;

#[test]
fn a_pipeline_writes_a_bp_file_that_is_recognised_by_content() {
    let (sandbox, plain) = (Sandbox::new(), bitpress_samples::text(30_000, 1));
    sandbox.write("text", &plain).ok("bitpress compress text -p LZW:bits=12,huffman,block=8k -T3");
    let packed = sandbox.read("text.bp");
    let stream = &bitpress_pipeline::inspect(&packed[..]).unwrap()[0];
    assert_eq!((&*stream.pipeline, stream.block_count), ("lzw:bits=12,huffman,block=8k", 4));

    sandbox.write("joined", packed).ok("bitpress compress -F bp <text >joined");
    sandbox.ok("bitpress test text.bp joined");
    assert!(sandbox.ok("bitpress decompress <joined") == plain.repeat(2));
    sandbox.exits(1, "bitpress decompress -c --max-output 29K text.bp");
}

#[test]
fn a_wrong_pipeline_is_a_usage_error() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "abc");
    for (flags, message) in [
        ("-p bwt,hufman", "did you mean 'huffman'?"),
        ("-p rle,block=1G", "the block size must be from 1 to 256m"),
        ("-p rle -F bzip2", "--pipeline does not apply to the format bzip2"),
        ("-p rle -l 9", "--level does not apply to the format bp"),
    ] {
        assert!(sandbox.exits(1, &format!("bitpress compress text {flags}")).contains(message));
    }
    assert_eq!(sandbox.names(), ["text"]);
}

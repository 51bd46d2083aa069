//! Refused threads and damaged files: the input stays, and no partial output does.

use std::fs;

use bitpress_formats::{Decoder, ErrorKind, process_all};

use crate::sandbox::Sandbox;

#[test]
fn a_thread_that_cannot_start_only_slows_the_work() {
    // No system can map stacks of this size.
    const NO_THREADS: &str = "RUST_MIN_STACK=4000000000000000000";
    let (sandbox, plain) = (Sandbox::new(), bitpress_samples::text(600_000, 1));
    sandbox.write("text", &plain);
    for format in ["-p lzw,block=100k", "-F gzip -l1", "-F bzip2 -l1"] {
        sandbox.ok(&format!("{NO_THREADS} bitpress compress -T4 {format} text -fo packed"));
        let with_threads = sandbox.ok(&format!("bitpress compress -T4 {format} text -c"));
        assert!(sandbox.read("packed") == with_threads, "{format}");
        assert!(sandbox.ok(&format!("{NO_THREADS} bitpress decompress -T4 -c packed")) == plain);
    }
    for line in
        ["bzcat -n4 packed", "bitpress recover -T4 -c packed", "bitpress cat -T4 packed --split 0:"]
    {
        assert!(sandbox.ok(&format!("{NO_THREADS} {line}")) == plain, "{line}");
    }
}

#[test]
fn every_cut_and_flipped_bit_gives_status_2_and_a_place_or_the_right_output() {
    const PLAIN: &[u8] = b"abracadabra, abracadabra, aaaaaaaaaaaaaaaaaaaah";
    for format in ["-F bzip2", "-F gzip", "-p lzss"] {
        let line = format!("bitpress compress -c {format} text");
        check_all_damage(&Sandbox::new().write("text", PLAIN).ok(&line), PLAIN);
    }
}

/// One run takes all the files, since starting the command is most of its time.
fn check_all_damage(packed: &[u8], plain: &[u8]) {
    let cuts = (0..packed.len()).map(|len| packed[..len].to_vec());
    let flips = (0..8 * packed.len()).map(|bit| {
        let mut bytes = packed.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    });
    let (sandbox, files) = (Sandbox::new(), Vec::from_iter(cuts.chain(flips).enumerate()));
    let mut line = String::from("bitpress decompress -T1");
    for (index, bytes) in &files {
        sandbox.write(index.to_string(), bytes);
        line += &format!(" {index}");
    }
    let (messages, mut output_count) = (sandbox.exits(2, &line), 0);
    let mut messages = messages.lines();
    for (index, bytes) in &files {
        if let Ok(output) = fs::read(sandbox.path(format!("{index}.out"))) {
            assert!(*index >= packed.len(), "a cut file passed for a whole one");
            assert_eq!(output, plain);
            output_count += 1;
        } else {
            let start = format!("bitpress: {index}: ");
            let message = messages.find(|message| message.starts_with(&start)).expect(&start);
            assert!(message.contains("(at byte "), "{message}");
            // The run's status is only the worst. These are the errors that have status 2.
            let kind = process_all(&mut Decoder::new(), bytes).unwrap_err().kind();
            assert!(matches!(kind, ErrorKind::InvalidData | ErrorKind::UnexpectedEof), "{message}");
        }
    }
    assert_eq!(sandbox.names().len(), files.len() + output_count);
    // The last cut, alone.
    sandbox.exits(2, &format!("bitpress decompress {}", packed.len() - 1));
}

//! Many files in one run. Threads and batches must change nothing but the time.

use std::collections::BTreeMap;
use std::fs::{self, File, FileTimes};
use std::process::Output;
use std::sync::LazyLock;
use std::time::{Duration, UNIX_EPOCH};

use bitpress_bzip2::Level;
use bitpress_formats::Format;
use bitpress_samples::mix;

use crate::sandbox::{Sandbox, bz2, text, unbz2};

/// The lengths of `f00`, `f01` and so on. One is too long to be coded ahead.
fn lengths() -> impl Iterator<Item = usize> {
    (0..24).map(|index| if index == 11 { 2_200_000 } else { index * index * 20 })
}

fn contents(index: usize, len: usize) -> Vec<u8> {
    bitpress_samples::periodic(len, &mix(2000, index as u64))
}

/// Plain files, their compressed twins as `g00.bz2` and so on, and some odd ones.
fn furnished() -> Sandbox {
    static TWINS: LazyLock<Vec<(Vec<u8>, Vec<u8>)>> = LazyLock::new(|| {
        let plains = lengths().enumerate().map(|(index, len)| contents(index, len));
        // libbz2 is slow on a long text that repeats.
        plains.map(|plain| (bitpress_bzip2::compress(&plain, Level::BEST), plain)).collect()
    });
    let sandbox = Sandbox::new();
    for (index, (packed, plain)) in TWINS.iter().enumerate() {
        sandbox.write(format!("f{index:02}"), plain).write(format!("g{index:02}.bz2"), packed);
    }
    let packed = bz2(b"one");
    sandbox.write("junk.bz2", [&packed[..], b"junk"].concat()).write("cut.bz2", &packed[..30]);
    sandbox.write("n.bz2", &packed).write("n.bz2.bz2", bz2(&bz2(b"two"))).write("plain.bz2", "x");
    sandbox
}

/// All that `line` prints and leaves.
fn outcome(line: &str) -> (Output, BTreeMap<String, Vec<u8>>) {
    let sandbox = furnished();
    let output = sandbox.run_expanded(line);
    let files = sandbox.names().into_iter().map(|it| (it.display().to_string(), sandbox.read(it)));
    (output, files.collect())
}

#[test]
fn a_run_is_that_of_one_file_after_the_other() {
    for line in [
        "bzpress -v f0* missing f09 f1* f2*",
        "bzpress -dv g0* junk.bz2 plain.bz2 g1* cut.bz2 g2*",
        "bzpress -dcf g0* junk.bz2 plain.bz2 g1* cut.bz2 g2*",
        "bzpress -t g0* cut.bz2 g1*",
        "bzpress -d g0* n.bz2 n.bz2.bz2",
        "bzpress -df g0* n.bz2.bz2 n.bz2",
        "bitpress compress -v --rm f0* missing f09 f1*",
        "bitpress decompress -v --rm g0* n.bz2 n.bz2.bz2 junk.bz2 cut.bz2 g1*",
        "bitpress cat --max-output 5000 g*",
        "bitpress test g0* - cut.bz2 g1* <n.bz2",
    ] {
        let [one, four] = [1, 4].map(|threads| outcome(&format!("{line} -T{threads}")));
        assert_eq!(text(&one.0.stderr), text(&four.0.stderr), "{line}");
        assert!(one == four, "{line}");
    }
}

#[test]
fn an_input_that_waits_in_a_batch_is_in_no_later_files_way() {
    for command in ["bzpress -d", "bzpress -df", "bitpress decompress --rm"] {
        let sandbox = Sandbox::new();
        sandbox.write("a.bz2", bz2(b"1")).write("n.bz2", bz2(b"2")).write("n.bz2.bz2", bz2(b"3"));
        sandbox.ok(&format!("{command} a.bz2 n.bz2 n.bz2.bz2"));
        assert_eq!(sandbox.names(), ["a", "n", "n.bz2"], "{command}");
        assert_eq!(sandbox.read("n.bz2"), b"3");
    }
    for command in ["bzpress", "bitpress compress --rm"] {
        let sandbox = Sandbox::new();
        let message = sandbox.write("a", "1").write("b", "2").exits(1, &format!("{command} a b b"));
        assert!(message.contains("b: ") && message.contains("No such file"), "{message}");
    }
}

#[test]
fn every_format_takes_many_files_there_and_back() {
    for format in Format::all() {
        let sandbox = Sandbox::new();
        let files =
            || lengths().enumerate().take(10).map(|(index, len)| (index, contents(index, len)));
        for (index, plain) in files() {
            sandbox.write(format!("f{index}"), plain);
        }
        sandbox.ok(&format!("bitpress compress -T3 -r --rm -F {format} ."));
        assert!(sandbox.names().iter().all(|name| Format::from_suffix(name) == Some(format)));
        sandbox.ok("bitpress decompress -T3 -r --rm .");
        assert_eq!(sandbox.names().len(), 10, "{format}");
        assert!(
            files().all(|(index, plain)| sandbox.read(format!("f{index}")) == plain),
            "{format}"
        );
    }
}

#[test]
#[cfg_attr(windows, ignore = "under Wine even a look at a file reads it")]
fn reading_ahead_does_not_show_in_the_outputs_times() {
    let (sandbox, then) = (Sandbox::new(), UNIX_EPOCH + Duration::from_secs(1_000_000));
    for name in ["a", "b", "c", "d"] {
        let file = File::options().write(true).open(sandbox.write(name, name).path(name)).unwrap();
        file.set_times(FileTimes::new().set_accessed(then)).unwrap();
    }
    sandbox.ok("bzpress -T4 a b c d");
    for name in sandbox.names() {
        assert_eq!(fs::metadata(sandbox.path(&name)).unwrap().accessed().unwrap(), then);
    }
    assert_eq!(unbz2(&sandbox.read("d.bz2")).unwrap(), b"d");
}

//! What `bzpress` adds to bzip2, and where it differs on purpose.

use std::io::{Read, Write};
use std::process::Stdio;

use crate::sandbox::{Sandbox, bz2, unbz2};

#[test]
fn every_way_to_give_threads_gives_the_same_bytes() {
    let (sandbox, plain) = (Sandbox::new(), bitpress_samples::mix(350_000, 1));
    let packed = sandbox.write("a", &plain).ok("bzpress -1c a");
    assert!(unbz2(&packed).unwrap() == plain);
    sandbox.write("a.bz2", &packed);
    for flags in ["-n1 -c", "-n 3 -c", "-cn2", "-cn 2", "-p4c", "-p 0 -c"] {
        assert!(sandbox.ok(&format!("bzpress -1 {flags} a")) == packed, "{flags}");
        assert!(sandbox.ok(&format!("bzpress -d {flags} a.bz2")) == plain, "{flags}");
    }
    assert!(sandbox.ok("bzpress -dsc a.bz2") == plain);
}

#[test]
fn extreme_is_read_by_libbz2_and_is_no_larger() {
    let (sandbox, plain) = (Sandbox::new(), bitpress_samples::mix(60_000, 2));
    let packed = sandbox.write("a", &plain).ok("bzpress --extreme -c a");
    assert!(unbz2(&packed).unwrap() == plain);
    assert!(packed.len() <= sandbox.ok("bzpress -c a").len());
}

#[test]
fn verbose_gives_the_figures_in_bzip2s_layout() {
    // bzip2 1.0.8 prints this line, and a stream of one byte leaves an encoder no choice of size.
    assert_eq!(
        Sandbox::new().write("a", "x").exits(0, "bzpress -v a"),
        "  a:        0.027:1, 296.000 bits/byte, -3600.00% saved, 1 in, 37 out.\n"
    );
}

#[test]
fn an_input_with_trailing_data_is_kept_and_even_quiet_says_so() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bz2", [&bz2(b"one")[..], b"?Zh9"].concat());
    assert!(sandbox.exits(0, "bzpress -dq a.bz2").contains("a.bz2: not removed"));
    assert_eq!(sandbox.names(), ["a", "a.bz2"]);
    assert_eq!(sandbox.ok("bzpress -dcfq a.bz2"), b"one");
}

#[test]
fn an_input_with_padding_is_replaced_like_any_other() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bz2", [&bz2(b"one")[..], &[0; 9]].concat());
    let mode = |name| sandbox.path(name).metadata().unwrap().permissions();
    let before = mode("a.bz2");
    sandbox.ok("bzpress -dq a.bz2");
    assert_eq!(sandbox.names(), ["a"]);
    assert_eq!(mode("a"), before);
}

#[test]
fn force_keeps_the_old_output_until_the_new_one_is_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "old").write("a.bz2", &bz2(b"new")[..30]).exits(2, "bzpress -df a.bz2");
    assert_eq!(sandbox.read("a"), b"old");
}

#[test]
fn force_passes_a_pipe_through_whole() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("bzcat -f").stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"BZip, but not quite").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"BZip, but not quite");
}

#[test]
fn what_an_idle_pipe_has_sent_is_decoded_without_waiting_for_more() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("bzcat -n2").stdin(Stdio::piped()).spawn().unwrap();
    for seed in 0..2 {
        let plain = bitpress_samples::text(150_000, seed);
        child.stdin.as_mut().unwrap().write_all(&bz2(&plain)).unwrap();
        let mut decoded = vec![0; plain.len()];
        child.stdout.as_mut().unwrap().read_exact(&mut decoded).unwrap();
        assert!(decoded == plain);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn messages() {
    let (sandbox, packed) = (Sandbox::new(), bz2(b"packed"));
    sandbox.write("cut.bz2", &packed[..30]).write("junk.bz2", [&packed[..], b"junk"].concat());
    insta::assert_snapshot!(sandbox.write("good.bz2", packed).transcript(&[
        "bzpress -n",
        "bzpress -n good.bz2",
        "bzpress -pk",
        "bzpress -n99999",
        "bzpress -d cut.bz2 good.bz2",
        "bzpress -tv cut.bz2 good.bz2",
        "bzpress -d junk.bz2",
    ]));
}

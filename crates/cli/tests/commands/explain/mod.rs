//! `bitpress explain`.

mod coders;
mod guide;
mod textbook;

use std::ffi::OsStr;
use std::process::Output;

use crate::sandbox::{Sandbox, text};

fn run(arguments: &[impl AsRef<OsStr>]) -> Output {
    Sandbox::new().command("bitpress explain").args(arguments).output().unwrap()
}

/// The words of a line, of which those in single quotes may hold spaces.
fn words(line: &str) -> Vec<&str> {
    let split = |(index, part)| {
        if index % 2 == 1 { vec![part] } else { str::split_whitespace(part).collect() }
    };
    line.split('\'').enumerate().flat_map(split).collect()
}

/// A command line, what it prints, and its status unless that is 0.
fn transcript(line: &str) -> String {
    let Output { status, stdout, stderr } = run(&words(line));
    let status = if status.success() { String::new() } else { format!("[{status}]\n") };
    format!("$ bitpress explain {line}\n{}{}{status}", text(&stdout), text(&stderr))
}

/// Holds each command line to its expected lines, and all their output to a snapshot.
#[track_caller]
fn check(name: &str, cases: &[(&str, &[&str])]) {
    let transcripts = cases.iter().map(|(line, expected)| {
        let transcript = transcript(line);
        for wanted in *expected {
            assert!(
                transcript.lines().any(|line| line == *wanted),
                "no `{wanted}` in\n{transcript}"
            );
        }
        transcript
    });
    insta::assert_snapshot!(name, transcripts.collect::<Vec<_>>().join("\n"));
}

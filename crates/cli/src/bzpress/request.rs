//! Reading a command line by bzip2's rules.
//!
//! Flags and files come in any order, until `--`. All short flags take effect before any long
//! one, so `--fast -9` means level 1. A lone `-` is a group of no flags, and a second `--` is
//! skipped: neither names a file.

use std::ffi::OsString;
use std::path::PathBuf;

use bitpress_bzip2::Level;
use bitpress_formats::internal::parse_size;

use super::flags::{self, Effect, Mode, Setting};
use crate::console::say;
use crate::failure::Failure;
use crate::files::names;
use crate::machine;

/// Why a command line leads to no work.
pub enum Stop {
    Help,
    Version,
    BadFlag(String),
    Refused(String),
}

/// The work that a command line asks for.
pub struct Request {
    pub mode: Mode,
    /// None means standard input.
    pub files: Vec<PathBuf>,
    pub stdout: bool,
    pub keep: bool,
    pub force: bool,
    pub quiet: bool,
    pub verbose: bool,
    pub small: bool,
    pub extreme: bool,
    pub syncs: bool,
    /// Whether bytes after the last stream are damage.
    pub refuses_trailing: bool,
    level: u32,
    threads: Option<u16>,
    memory: Option<u64>,
}

impl Request {
    /// Reads the `arguments` of a program that was called by the name `program`.
    pub fn parse(program: &str, arguments: impl Iterator<Item = OsString>) -> Result<Self, Stop> {
        let is_named = |parts: &[&str]| parts.iter().any(|part| program.contains(part));
        let is_cat = is_named(&["zcat", "ZCAT", "z2cat", "Z2CAT"]);
        let decompresses = is_cat || is_named(&["unzip", "UNZIP"]);
        let mut request = Self {
            mode: if decompresses { Mode::Decompress } else { Mode::Compress },
            files: Vec::new(),
            stdout: false,
            keep: false,
            force: false,
            quiet: false,
            verbose: false,
            small: false,
            extreme: false,
            syncs: true,
            level: Level::BEST.get(),
            refuses_trailing: false,
            threads: None,
            memory: None,
        };

        for (flag, value) in request.take_short_flags_and_files(arguments)? {
            let effect = flags::long(&flag[2..]).ok_or_else(|| Stop::BadFlag(flag.clone()))?;
            if let Effect::Set(setting) = effect {
                request.set(&flag, setting, &value)?;
            }
            if effect == Effect::Redundant {
                say(format_args!("{program}: {flag} is redundant in versions 0.9.5 and above\n"));
            }
            request.apply(effect)?;
        }

        request.stdout |= is_cat && !request.files.is_empty();
        if request.stdout && request.mode == Mode::Test {
            return Err(Stop::Refused("-c and -t cannot be used together.".into()));
        }
        Ok(request)
    }

    pub fn level(&self) -> Level {
        Level::new(if self.small { self.level.min(2) } else { self.level }).unwrap_or(Level::BEST)
    }

    /// Sets the budget of memory, and gives the threads for a codec.
    pub fn allot(&self) -> Result<usize, Failure> {
        machine::allot(self.threads.or(self.small.then_some(1)), self.memory)
    }

    /// The first pass. It returns the long flags, each with its value if it takes one.
    fn take_short_flags_and_files(
        &mut self,
        mut arguments: impl Iterator<Item = OsString>,
    ) -> Result<Vec<(String, String)>, Stop> {
        let mut long_flags = Vec::new();
        while let Some(argument) = arguments.next() {
            match argument.as_encoded_bytes() {
                b"--" => {
                    let names = arguments.by_ref().filter(|name| name != "--");
                    self.files.extend(names.map(PathBuf::from));
                }
                [b'-', b'-', ..] => {
                    long_flags.push(with_value(names::shown(argument), &mut arguments))
                }
                [b'-', ..] => self.take_group(&names::shown(&argument), &mut arguments)?,
                _ => self.files.push(argument.into()),
            }
        }
        Ok(long_flags)
    }

    /// Takes a group such as `-dkv`. A value is the digits after its letter or, at the end of the
    /// group, the next argument.
    fn take_group(
        &mut self,
        group: &str,
        following: &mut impl Iterator<Item = OsString>,
    ) -> Result<(), Stop> {
        let mut letters = group[1..].chars();
        while let Some(letter) = letters.next() {
            let effect = flags::short(letter).ok_or_else(|| Stop::BadFlag(group.into()))?;
            self.apply(effect)?;
            let (rest, flag) = (letters.as_str(), format!("-{letter}"));
            let after = rest.trim_start_matches(|letter: char| letter.is_ascii_digit());
            // In `-m500k` and `-m500t` the last letter is a flag, and in `-m2G` a unit.
            let has_unit = parse_size(rest).is_ok() && !matches!(after, "k" | "t");
            match effect {
                Effect::Set(setting) if rest.is_empty() => {
                    self.set(&flag, setting, &next(following))?
                }
                Effect::Set(Setting::Megabytes) if has_unit => {
                    return self.set(&flag, Setting::Megabytes, rest);
                }
                Effect::Set(setting) => {
                    self.set(&flag, setting, &rest[..rest.len() - after.len()])?
                }
                Effect::IgnoredWithDigits => {}
                _ => continue,
            }
            letters = after.chars();
        }
        Ok(())
    }

    fn set(&mut self, flag: &str, setting: Setting, value: &str) -> Result<(), Stop> {
        let needs = |what: &str| Stop::Refused(format!("{flag} needs {what}."));
        let size = || parse_size(value).map_err(|_| needs("a size, such as 500M"));
        match (setting, value.parse::<u64>()) {
            (Setting::Threads, _) => {
                let refusal = |_| needs(&format!("a number of threads, up to {}", u16::MAX));
                self.threads = Some(value.parse().map_err(refusal)?);
            }
            (Setting::Megabytes, Ok(count)) => self.memory = Some(count.saturating_mul(1_000_000)),
            (Setting::Memory | Setting::Megabytes, _) => self.memory = Some(size()?),
            (Setting::IgnoresTrailing, Ok(truth @ (0 | 1))) => self.refuses_trailing = truth == 0,
            (Setting::IgnoresTrailing, _) => return Err(needs("0 or 1")),
        }
        Ok(())
    }

    fn apply(&mut self, effect: Effect) -> Result<(), Stop> {
        match effect {
            Effect::Mode(mode) => self.mode = mode,
            Effect::Stdout => self.stdout = true,
            Effect::Keep => self.keep = true,
            Effect::Force => self.force = true,
            Effect::Quiet => self.quiet = true,
            Effect::Verbose => self.verbose = true,
            Effect::Small => self.small = true,
            Effect::Level(level) => self.level = level,
            Effect::Extreme => self.extreme = true,
            Effect::NoSync => self.syncs = false,
            Effect::Help => return Err(Stop::Help),
            Effect::Version => return Err(Stop::Version),
            Effect::Set(_) | Effect::Redundant | Effect::Ignored | Effect::IgnoredWithDigits => {}
        }
        Ok(())
    }
}

/// A long flag, and its value if it takes one: what follows `=`, or else the next argument.
fn with_value(flag: String, following: &mut impl Iterator<Item = OsString>) -> (String, String) {
    let takes_value = |flag: &str| matches!(flags::long(&flag[2..]), Some(Effect::Set(_)));
    match flag.split_once('=') {
        Some((name, value)) if takes_value(name) => (name.into(), value.into()),
        None if takes_value(&flag) => (flag, next(following)),
        _ => (flag, String::new()),
    }
}

fn next(arguments: &mut impl Iterator<Item = OsString>) -> String {
    arguments.next().map(names::shown).unwrap_or_default()
}

//! A flag for each option in the table of formats.

use bitpress_formats::internal::{Kind, Setting, parse_size, row};
use bitpress_formats::{Format, Options};
use bitpress_pipeline::Pipeline;
use clap::builder::TypedValueParser;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use crate::failure::Failure;

/// gzip's and xz's flags for a level: the letter, and the long name if there is one.
const LEVEL_FLAGS: [(&str, Option<&str>); 10] = [
    ("0", None),
    ("1", Some("fast")),
    ("2", None),
    ("3", None),
    ("4", None),
    ("5", None),
    ("6", None),
    ("7", None),
    ("8", None),
    ("9", Some("best")),
];

/// The options that were given for encoding or for decoding, and their values.
#[derive(Clone)]
pub struct Settings<const ENCODE: bool>(Vec<(&'static str, String)>);

impl<const ENCODE: bool> Settings<ENCODE> {
    pub fn options(&self) -> Options {
        self.0.iter().fold(Options::default(), |options, (name, value)| options.set(name, value))
    }

    /// Whether they name a pipeline with blocks of several megabytes.
    pub fn has_large_blocks(&self) -> bool {
        const LARGE_BLOCK_LEN: usize = 4 << 20;
        let pipelines = self.0.iter().filter(|(name, _)| *name == "pipeline");
        let mut pipelines = pipelines.filter_map(|(_, list)| list.parse::<Pipeline>().ok());
        pipelines.any(|pipeline| pipeline.block_len() >= LARGE_BLOCK_LEN)
    }

    /// Refuses the flags of other formats, by their names on the command line.
    pub fn check(&self, format: Format) -> Result<(), Failure> {
        let is_own = |name| Self::of(format).iter().any(|own| own.name == name);
        self.0.iter().find(|(name, _)| !is_own(*name)).map_or(Ok(()), |(name, _)| {
            Err(Failure::usage(format_args!("--{name} does not apply to the format {format}")))
        })
    }

    fn of(format: Format) -> &'static [Setting] {
        if ENCODE { row(format).encode_settings } else { row(format).decode_settings }
    }

    /// Those of all formats, each once.
    fn all() -> Vec<&'static Setting> {
        let mut all: Vec<&Setting> = Vec::new();
        for setting in Format::all().flat_map(Self::of) {
            if all.iter().all(|known| known.name != setting.name) {
                all.push(setting);
            }
        }
        all
    }
}

impl<const ENCODE: bool> Args for Settings<ENCODE> {
    fn augment_args(command: Command) -> Command {
        Self::all().into_iter().fold(command, |command, setting| match setting.kind {
            Kind::Level => command.arg(flag(setting)).args(level_flags(setting.name)),
            _ => command.arg(flag(setting)),
        })
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const ENCODE: bool> FromArgMatches for Settings<ENCODE> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let value = |setting: &Setting| {
            let text = || matches.get_one::<String>(setting.name).cloned();
            let mut digits = LEVEL_FLAGS.iter().map(|flag| flag.0);
            match setting.kind {
                Kind::Switch => matches.get_flag(setting.name).then(|| true.to_string()),
                Kind::Level => digits.find(|id| matches.get_flag(id)).map(Into::into).or_else(text),
                _ => text(),
            }
        };
        let given = Self::all().into_iter().filter_map(|it| Some((it.name, value(it)?)));
        Ok(Self(given.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|settings| *self = settings)
    }
}

/// Its value is checked at once, and kept as text.
fn flag(setting: &Setting) -> Arg {
    let Setting { name, letter, help, .. } = *setting;
    let flag = Arg::new(name).short(letter).long(name).help(help);
    let numbers = |parser: clap::builder::RangedI64ValueParser<u32>| parser.map(|n| n.to_string());
    match &setting.kind {
        Kind::Switch => flag.action(ArgAction::SetTrue),
        Kind::Level => flag.value_name("LEVEL").value_parser(numbers(value_parser!(u32))),
        Kind::Number(range) => {
            let range = i64::from(*range.start())..=i64::from(*range.end());
            let flag = flag.value_name(if range == (0..=1) { "0|1" } else { "N" });
            flag.value_parser(numbers(value_parser!(u32).range(range)))
        }
        Kind::Size => flag.value_name("SIZE").value_parser(parse_size.map(|n| n.to_string())),
        &Kind::Text { placeholder, check, details } => flag
            .value_name(placeholder)
            .value_parser(move |text: &str| check(text).map(|()| text.to_owned()))
            .long_help(format!("{help}\n\n{}", details())),
    }
}

/// Of these and the flag `level`, the last one counts.
fn level_flags(level: &'static str) -> impl Iterator<Item = Arg> {
    LEVEL_FLAGS.into_iter().map(move |(digit, name)| {
        let flag = Arg::new(digit).short(digit.chars().next()).long(name).hide(true);
        let rivals = LEVEL_FLAGS.iter().map(|flag| flag.0).chain([level]);
        flag.action(ArgAction::SetTrue).overrides_with_all(rivals)
    })
}

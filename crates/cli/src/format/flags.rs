//! The flags that choose a format and set up its codec, gathered from the table of formats.

use bitpress_stream::Codec;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::{FAMILIES, Flag, Format};
use crate::failure::Failure;
use crate::files::Source;
use crate::size;

/// What the user asked of a codec. The default is all cores, no limit and no flags.
#[derive(Clone, Default)]
pub struct Settings {
    /// Zero means all cores.
    pub threads: usize,
    pub max_output: Option<u64>,
    matches: ArgMatches,
}

impl Settings {
    /// The value of the flag `id`, of the type that its parser gives.
    pub fn value<T: Clone + Send + Sync + 'static>(&self, id: &str) -> Option<T> {
        self.is_given(id).then(|| self.matches.get_one(id).cloned()).flatten()
    }

    /// Whether the flag `id` is on the command line.
    pub fn is_given(&self, id: &str) -> bool {
        self.matches.try_contains_id(id).unwrap_or(false)
            && self.matches.value_source(id) == Some(ValueSource::CommandLine)
    }

    /// Refuses the flags of other formats, which would otherwise be ignored in silence.
    fn check(&self, format: &Format, flags_of: FlagsOf) -> Result<(), Failure> {
        let is_own =
            |flag: &Arg| flags_of(format).iter().any(|own| own().get_id() == flag.get_id());
        let flags = union(flags_of);
        match flags.iter().find(|flag| self.is_given(flag.get_id().as_str()) && !is_own(flag)) {
            Some(flag) => Err(Failure::usage(format_args!(
                "--{} does not apply to the format {}",
                flag.get_long().unwrap_or(flag.get_id().as_str()),
                format.name
            ))),
            None => Ok(()),
        }
    }
}

/// `--level`, a `u32` with the id `level`, for the formats that have levels.
pub fn level() -> Arg {
    Arg::new("level")
        .short('l')
        .long("level")
        .value_name("LEVEL")
        .value_parser(value_parser!(u32))
        .help("From 1 (fastest) to 9 (smallest)")
}

/// `--extreme`, with the id `extreme`, for the formats that can try harder.
pub fn extreme() -> Arg {
    Arg::new("extreme")
        .long("extreme")
        .action(ArgAction::SetTrue)
        .help("Spend more time for a slightly smaller output")
}

/// The flags of a command that encodes.
#[derive(Args)]
pub struct EncodeFlags {
    /// The format to write [default: bzip2]
    #[arg(short = 'F', long, value_parser = super::parser(), ignore_case = true)]
    format: Option<&'static Format>,
    #[command(flatten)]
    table: TableFlags<true>,
}

impl EncodeFlags {
    /// The chosen format, and its encoder.
    pub fn encoder(&self) -> Result<(&'static Format, Box<dyn Codec>), Failure> {
        let settings = &self.table.0;
        let is_implied =
            |format: &&Format| format.implied_by.is_some_and(|id| settings.is_given(id));
        let format = self.format.or_else(|| super::all().find(is_implied));
        let format = format.unwrap_or(&FAMILIES[0][0]);
        settings.check(format, ENCODE_FLAGS)?;
        Ok((format, (format.encoder)(settings)?))
    }
}

/// The flags of a command that decodes.
#[derive(Args)]
pub struct DecodeFlags {
    /// The format to read [default: recognised by content]
    #[arg(short = 'F', long, value_parser = super::parser(), ignore_case = true)]
    format: Option<&'static Format>,
    /// Fail if a file decodes to more than SIZE bytes (K, M and G are powers of 1024)
    #[arg(long, value_name = "SIZE", value_parser = size::parse)]
    max_output: Option<u64>,
    #[command(flatten)]
    table: TableFlags<false>,
}

impl DecodeFlags {
    /// The format of `source`, and its decoder.
    pub fn decoder(
        &self,
        source: &mut Source,
    ) -> Result<(&'static Format, Box<dyn Codec>), Failure> {
        if source.is_terminal() {
            return Err(Failure::usage("compressed data is not read from a terminal: name a file"));
        }
        let format = self.format.map_or_else(|| super::recognise(source), Ok)?;
        let settings = self.settings();
        settings.check(format, DECODE_FLAGS)?;
        Ok((format, (format.decoder)(&settings)?))
    }

    pub fn settings(&self) -> Settings {
        Settings { max_output: self.max_output, ..self.table.0.clone() }
    }
}

type FlagsOf = fn(&Format) -> &'static [Flag];
const ENCODE_FLAGS: FlagsOf = |format| format.encode_flags;
const DECODE_FLAGS: FlagsOf = |format| format.decode_flags;

/// The flags of all formats, each once.
fn union(flags_of: FlagsOf) -> Vec<Arg> {
    let mut flags: Vec<Arg> = Vec::new();
    for flag in super::all().flat_map(flags_of).map(|declare| declare()) {
        if flags.iter().all(|known| known.get_id() != flag.get_id()) {
            flags.push(flag);
        }
    }
    flags
}

/// `--threads`, and the flags that the table declares for one direction.
struct TableFlags<const ENCODE: bool>(Settings);

impl<const ENCODE: bool> Args for TableFlags<ENCODE> {
    fn augment_args(command: Command) -> Command {
        let threads = Arg::new("threads")
            .short('T')
            .long("threads")
            .value_name("THREADS")
            .value_parser(value_parser!(u16))
            .help("How many threads to use [default: 0, one for each core]");
        command.arg(threads).args(union(if ENCODE { ENCODE_FLAGS } else { DECODE_FLAGS }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const ENCODE: bool> FromArgMatches for TableFlags<ENCODE> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let threads = matches.get_one::<u16>("threads").map_or(0, |&count| count.into());
        Ok(Self(Settings { threads, max_output: None, matches: matches.clone() }))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

//! A list of stages, and the size of the blocks that go through it.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::spelling::{Settings, Spelling, normalise, parse_number, refused, spell_number};
use crate::stages::TABLE;
use crate::vocabulary::{means, unknown};
use crate::{Error, Stage};

const DEFAULT_BLOCK_LEN: usize = 1 << 20;
const MAX_NAME_LEN: usize = 255;

/// Names for whole pipelines. A file records the stages, never the preset.
const PRESETS: &[(&str, &str)] = &[("best", "filter,lzp,bwt,lfcm,block=16m")];

/// Stages that came after the first release. A program may have had one of its own by such a name.
const LATER_STAGES: &[&str] = &["ans", "filter", "lfcm", "lzp"];

/// A stage with its name.
#[derive(Clone)]
pub struct Link {
    pub spelling: Spelling,
    pub stage: Arc<dyn Stage>,
}

impl Link {
    /// A stage of the caller's own.
    pub fn own(name: &str, stage: impl Stage) -> Self {
        Self { spelling: Spelling::of(&normalise(name)), stage: Arc::new(stage) }
    }

    fn built_in(item: &str) -> Result<Self, Error> {
        let mut parts = item.split(':');
        let name = parts.next().unwrap_or_default();
        let Some(info) = TABLE.iter().find(|info| info.name() == name) else {
            if PRESETS.iter().any(|preset| preset.0 == name) {
                return Err(refused(format!("the preset '{name}' takes no options")));
            }
            return Err(unknown("a stage", name, &built_in_names()));
        };
        let mut settings = Settings::new(name, parts);
        let stage = info.build(&mut settings)?;
        Ok(Self { spelling: settings.finish()?, stage })
    }
}

impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelling.full)
    }
}

fn built_in_names() -> Vec<&'static str> {
    TABLE.iter().map(|info| info.name()).chain(PRESETS.iter().map(|preset| preset.0)).collect()
}

/// Stages that are applied in turn to each block.
///
/// It is parsed from a list with commas, in which letter case and spaces do not matter. An item is
/// a stage with its options, the preset `best`, or the block size (1 MiB unless given). It prints
/// in a form that parses to the same pipeline.
///
/// ```
/// use bitpress_pipeline::Pipeline;
///
/// let pipeline: Pipeline = "RLE, lzw:bits=12:full=lru, block=4096K".parse()?;
/// assert_eq!(pipeline.to_string(), "rle,lzw:bits=12:full=lru,block=4m");
///
/// let error = "bwt,hufman".parse::<Pipeline>().unwrap_err();
/// assert_eq!(error.to_string(), "'hufman' is not a stage; did you mean 'huffman'?");
/// # Ok::<(), bitpress_pipeline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pipeline {
    /// Never empty once it leaves this file.
    links: SmallVec<[Link; 4]>,
    block_len: usize,
}

impl Pipeline {
    /// The most stages that a pipeline may have.
    pub const MAX_STAGES: usize = 16;
    /// The largest block, in bytes: 256 MiB.
    pub const MAX_BLOCK_LEN: usize = 256 << 20;

    /// A pipeline that starts with a stage of your own. See [`then_stage`](Self::then_stage).
    ///
    /// # Errors
    /// As for `then_stage`.
    pub fn from_stage(name: &str, stage: impl Stage) -> Result<Self, Error> {
        Self::empty().then_stage(name, stage)
    }

    /// Adds the items of a list such as `mtf,huffman`.
    ///
    /// # Errors
    /// `InvalidInput` for an unknown stage, a wrong option or block size, or more than
    /// [`MAX_STAGES`](Self::MAX_STAGES) stages.
    pub fn then(mut self, list: &str) -> Result<Self, Error> {
        for item in normalise(list).split(',') {
            if let Some(size) = item.strip_prefix("block=") {
                self.block_len = parse_number("the block size", size, 1..=Self::MAX_BLOCK_LEN)?;
            } else if let Some(preset) = PRESETS.iter().find(|preset| preset.0 == item) {
                self = self.then(preset.1)?;
            } else if item.is_empty() {
                return Err(refused("a stage's name is missing from the pipeline".to_owned()));
            } else {
                // Only here are synonyms understood: in a file, such a name is a caller's own
                // stage.
                let (typed, options) = item.split_at(item.find(':').unwrap_or(item.len()));
                let name = TABLE.iter().map(|info| info.name()).find(|name| means(typed, name));
                self.push(Link::built_in(&format!("{}{options}", name.unwrap_or(typed)))?)?;
            }
        }
        Ok(self)
    }

    /// Adds a stage of your own. Files record `name`, and open only with a decoder that was given
    /// [a stage of that name](crate::DecodeOptions::stage).
    ///
    /// # Errors
    /// `InvalidInput` unless the name has 1 to 255 letters, digits and `-_.:=` and is not that of a
    /// stage that the first release had, or if the pipeline is full.
    pub fn then_stage(mut self, name: &str, stage: impl Stage) -> Result<Self, Error> {
        let link = Link::own(name, stage);
        let name = &link.spelling.full;
        let stem = name.split([':', '=']).next().unwrap_or_default();
        if stem == "block" || built_in_names().contains(&stem) && !LATER_STAGES.contains(&stem) {
            return Err(refused(format!("the name '{stem}' is taken")));
        }
        if !Self::is_name(name.as_bytes()) {
            let name = name.escape_debug();
            let rule = format!("1 to {MAX_NAME_LEN} letters, digits and -_.:=");
            return Err(refused(format!("'{name}' cannot name a stage: use {rule}")));
        }
        self.push(link)?;
        Ok(self)
    }

    /// Each stage's name, with the options that differ from their defaults.
    pub fn stage_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.links.iter().map(|link| link.spelling.short.as_str())
    }

    /// How many bytes of the input go into each block.
    pub fn block_len(&self) -> usize {
        self.block_len
    }

    /// The pipeline that a file's header names. The caller's `own` stages go before the built-in
    /// ones, so that a later release cannot take a name away.
    pub(crate) fn from_header(
        names: &[String],
        block_len: usize,
        own: &[Link],
    ) -> Result<Self, Error> {
        let mut pipeline = Self { block_len, ..Self::empty() };
        for name in names {
            let own = own.iter().rfind(|link| link.spelling.full == *name);
            pipeline.push(own.cloned().map_or_else(|| Link::built_in(name), Ok)?)?;
        }
        Ok(pipeline)
    }

    pub(crate) fn is_name(name: &[u8]) -> bool {
        (1..=MAX_NAME_LEN).contains(&name.len())
            && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_.:=".contains(byte))
    }

    pub(crate) fn links(&self) -> &[Link] {
        &self.links
    }

    fn empty() -> Self {
        Self { links: SmallVec::new(), block_len: DEFAULT_BLOCK_LEN }
    }

    fn push(&mut self, link: Link) -> Result<(), Error> {
        if self.links.len() == Self::MAX_STAGES {
            return Err(refused(format!("a pipeline has at most {} stages", Self::MAX_STAGES)));
        }
        self.links.push(link);
        Ok(())
    }
}

impl Default for Pipeline {
    /// The stages at the heart of bzip2: `bwt,mtf,zero-rle,huffman`.
    fn default() -> Self {
        "bwt,mtf,zero-rle,huffman".parse().expect("these stages are built in")
    }
}

impl FromStr for Pipeline {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let pipeline = Self::empty().then(list)?;
        if pipeline.links.is_empty() {
            return Err(refused("a pipeline needs at least one stage".to_owned()));
        }
        Ok(pipeline)
    }
}

impl fmt::Display for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&spell_list(self.stage_names(), self.block_len))
    }
}

/// The shortest list that stands for these stages and this block size.
pub fn spell_list<'a>(names: impl Iterator<Item = &'a str>, block_len: usize) -> String {
    let mut list = names.collect::<Vec<_>>().join(",");
    if block_len != DEFAULT_BLOCK_LEN {
        list += &format!(",block={}", spell_number(block_len));
    }
    PRESETS.iter().find(|preset| preset.1 == list).map_or(list, |preset| preset.0.to_owned())
}

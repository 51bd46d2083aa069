//! Measuring several tools on one file.
//!
//! Each setting first runs untimed, with its output checked. Then the tools take turns, round
//! after round, so that a slow spell of the machine falls on all of them.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use super::process::{self, Cost};
use super::suites::Tool;

/// A tool that is installed.
pub struct Entrant {
    pub tool: &'static Tool,
    pub program: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Encode,
    Decode,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Encode, Self::Decode];

    pub fn name(self) -> &'static str {
        match self {
            Self::Encode => "Compress",
            Self::Decode => "Decompress",
        }
    }

    pub fn arguments(self, tool: &Tool) -> Option<&'static str> {
        match self {
            Self::Encode => tool.encode,
            Self::Decode => tool.decode,
        }
    }
}

/// One tool's best time and highest memory at one setting.
pub struct Score {
    pub direction: Direction,
    pub threads: usize,
    pub cost: Cost,
}

/// One tool's results.
pub struct Row {
    pub name: &'static str,
    pub packed_len: Option<u64>,
    pub scores: Vec<Score>,
}

/// All results on one file. The first row is ours.
pub struct Results {
    pub file_name: String,
    pub plain_len: u64,
    /// The tool that checked the encoders, and wrote what the decoders read.
    pub reference: &'static str,
    /// One, and the number of cores if that is more.
    pub thread_counts: Vec<usize>,
    pub rows: Vec<Row>,
}

impl Results {
    /// In MB/s of plain data.
    pub fn speed(&self, row: &Row, direction: Direction, threads: usize) -> Option<f64> {
        let mut scores = row.scores.iter();
        let score =
            scores.find(|score| (score.direction, score.threads) == (direction, threads))?;
        Some(self.plain_len as f64 / 1e6 / score.cost.seconds)
    }
}

/// Measures `entrants`, of which the first is ours, on the file `plain`.
pub fn run(
    entrants: &[Entrant],
    plain: &Path,
    cores: &[usize],
    rounds: u32,
    scratch: &Path,
) -> Result<Results> {
    let works_both_ways = |rival: &&Entrant| rival.tool.encode.and(rival.tool.decode).is_some();
    let reference = entrants[1..].iter().find(works_both_ways).unwrap_or(&entrants[0]);
    let track = Track { plain, packed: scratch.join("packed"), cores, reference, scratch };
    track.launch(reference, Direction::Encode, cores.len(), plain, Some(&track.packed))?;

    let mut thread_counts = vec![1, cores.len()];
    thread_counts.dedup();
    let check = |entrant| track.check(entrant, &thread_counts);
    let mut rows = entrants.iter().map(check).collect::<Result<Vec<_>>>()?;
    for round in 1..=rounds {
        eprintln!("{}: round {round} of {rounds}", plain.display());
        for (entrant, row) in entrants.iter().zip(&mut rows) {
            for Score { direction, threads, cost: best } in &mut row.scores {
                let cost =
                    track.launch(entrant, *direction, *threads, track.input(*direction), None)?;
                best.seconds = best.seconds.min(cost.seconds);
                best.peak_bytes = best.peak_bytes.max(cost.peak_bytes);
            }
        }
    }
    Ok(Results {
        file_name: plain.file_name().unwrap_or_default().to_string_lossy().into(),
        plain_len: fs::metadata(plain)?.len(),
        reference: reference.tool.name,
        thread_counts,
        rows,
    })
}

/// What all runs on one file share.
struct Track<'a> {
    plain: &'a Path,
    /// The reference's encoding of it.
    packed: PathBuf,
    cores: &'a [usize],
    reference: &'a Entrant,
    scratch: &'a Path,
}

impl Track<'_> {
    fn input(&self, direction: Direction) -> &Path {
        if direction == Direction::Encode { self.plain } else { &self.packed }
    }

    /// Checks the output of every setting that the tool has, and returns a row without times.
    fn check(&self, entrant: &Entrant, thread_counts: &[usize]) -> Result<Row> {
        let name = entrant.tool.name;
        let [encoded, decoded] = ["encoded", "decoded"].map(|file| self.scratch.join(file));
        let mut row = Row { name, packed_len: None, scores: Vec::new() };
        for direction in Direction::BOTH {
            let Some(arguments) = direction.arguments(entrant.tool) else { continue };
            let settings = if arguments.contains("{threads}") { thread_counts } else { &[1] };
            for &threads in settings {
                if direction == Direction::Encode {
                    self.launch(entrant, direction, threads, self.plain, Some(&encoded))?;
                    row.packed_len.get_or_insert(fs::metadata(&encoded)?.len());
                    let all = self.cores.len();
                    self.launch(self.reference, Direction::Decode, all, &encoded, Some(&decoded))?;
                } else {
                    self.launch(entrant, direction, threads, &self.packed, Some(&decoded))?;
                }
                let task = direction.name().to_lowercase();
                ensure!(are_equal(&decoded, self.plain)?, "{name} does not {task} correctly");
                let cost = Cost { seconds: f64::INFINITY, peak_bytes: 0 };
                row.scores.push(Score { direction, threads, cost });
            }
        }
        Ok(row)
    }

    fn launch(
        &self,
        entrant: &Entrant,
        direction: Direction,
        threads: usize,
        input: &Path,
        output: Option<&Path>,
    ) -> Result<Cost> {
        let arguments = direction.arguments(entrant.tool).unwrap_or_default();
        let mut command = Command::new(&entrant.program);
        command.args(arguments.replace("{threads}", &threads.to_string()).split_whitespace());
        command.stdin(File::open(input)?);
        command.stdout(output.map(File::create).transpose()?.map_or_else(Stdio::null, Stdio::from));
        // The first core takes most interrupts, so a lone thread gets the last.
        process::measure(&mut command, &self.cores[self.cores.len() - threads..])
    }
}

/// Compares piece by piece: memory that we hold would count towards our children's peaks.
fn are_equal(left: &Path, right: &Path) -> Result<bool> {
    let [mut left, mut right] = [File::open(left)?, File::open(right)?].map(BufReader::new);
    loop {
        let (ours, theirs) = (left.fill_buf()?, right.fill_buf()?);
        let len = ours.len().min(theirs.len());
        if len == 0 || ours[..len] != theirs[..len] {
            return Ok(ours.is_empty() && theirs.is_empty());
        }
        left.consume(len);
        right.consume(len);
    }
}

//! Removing inputs, each only once its output is on the disk.
//!
//! Two waits for the disk take far longer than a small file does to code. So a small output gets
//! its name at once, and its input joins a batch, whose waits are made side by side. Batches start
//! with one file and double, so a fault that all files share is met at once.

use std::path::{Path, PathBuf};
use std::{io, mem};

use bitpress_stream::internal::threads_that_fit;
use bitpress_stream::{Job, Pool};

use super::draft::Durability;
use super::names;
use super::pump::Totals;
use super::sink::Sink;
use super::source::{Source, is_unchanged};
use crate::failure::Failure;
use crate::os::{self, Metadata};

const MAX_BATCH_FILES: usize = 256;
/// Inputs and outputs together: what a batch may take of the disk beyond its due.
const MAX_BATCH_LEN: u64 = 16 << 20;
/// These threads only wait: for the disk, which merges their requests, or for a file server.
const WAITING_THREADS: usize = 16;
/// Far more than they take, so that a small limit on memory is left to the codecs.
const BYTES_PER_THREAD: u64 = 32 << 20;

/// The inputs that are to go.
pub struct Removals {
    program: String,
    syncs: bool,
    batch: Vec<Waiting>,
    batch_len: u64,
    batch_files: usize,
    pool: Pool<Chore>,
    has_failed: bool,
}

struct Waiting {
    input: PathBuf,
    /// As it was read, if it is a regular file.
    metadata: Option<Metadata>,
    output: Committed,
}

/// An output that has its name.
pub struct Committed {
    /// Its path, unless nothing more is to be waited for.
    unsynced: Option<PathBuf>,
    byte_len: u64,
}

impl Removals {
    /// Faults are reported as they are met, in the name of `program`.
    pub fn new(program: &str, syncs: bool) -> Self {
        let (program, batch) = (program.to_owned(), Vec::new());
        Self {
            program,
            syncs,
            batch,
            batch_len: 0,
            batch_files: 1,
            pool: Pool::new(1),
            has_failed: false,
        }
    }

    /// Whether an output could not be synced, or an input not removed.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// To be called before work on a file that is to give `output`. If that name is taken, it may
    /// be by an input that should have gone by now.
    pub fn make_way(&mut self, output: &Path) {
        if !self.batch.is_empty() && output.symlink_metadata().is_ok() {
            self.settle();
        }
    }

    /// Commits an output that is to take its input's place.
    pub fn commit(&self, sink: Sink, totals: Totals) -> Result<Committed, Failure> {
        let byte_len = totals.bytes_in + totals.bytes_out;
        let is_batched = os::SYNCS_CLOSED_FILES && self.batch_files > 1 && byte_len < MAX_BATCH_LEN;
        // An old file gives way only to one that is safe.
        let unsynced = sink.fresh_path().filter(|_| self.syncs && is_batched).map(Path::to_owned);
        let waits_now = self.syncs && unsynced.is_none();
        sink.commit(if waits_now { Durability::OnDisk } else { Durability::Cached })?;
        Ok(Committed { unsynced, byte_len })
    }

    /// Removes `source`, now or with its batch.
    pub fn remove(&mut self, source: Source, output: Committed) {
        let (input, metadata) = (source.path().map(Path::to_owned), source.regular_file().cloned());
        // Some systems remove no open file.
        drop(source);
        self.batch_len += output.byte_len;
        self.batch.extend(input.map(|input| Waiting { input, metadata, output }));
        if self.batch.len() >= self.batch_files || self.batch_len >= MAX_BATCH_LEN {
            self.settle();
            self.batch_files = MAX_BATCH_FILES.min(2 * self.batch_files);
        }
    }

    /// Syncs the outputs of the batch and their folders, and removes its inputs.
    pub fn settle(&mut self) {
        let mut batch = mem::take(&mut self.batch);
        self.batch_len = 0;
        if batch.len() > 1 && self.pool.threads() == 1 {
            self.pool = Pool::new(WAITING_THREADS.min(threads_that_fit(BYTES_PER_THREAD)));
        }
        let outputs = batch.iter().filter_map(|waiting| waiting.output.unsynced.clone());
        let failed = self.run(outputs.map(Task::Sync));
        batch.retain(|waiting| {
            waiting.output.unsynced.as_ref().is_none_or(|it| !failed.contains(it))
        });

        let mut folders = Vec::from_iter(batch.iter().filter_map(Waiting::unsynced_folder));
        folders.dedup();
        let failed = self.run(folders.into_iter().map(Task::SyncFolder));
        batch.retain(|waiting| waiting.unsynced_folder().is_none_or(|it| !failed.contains(&it)));

        self.run(batch.into_iter().map(|it| Task::Remove(it.input, it.metadata)));
    }

    /// Does `tasks` side by side, reports their failures in order, and gives the paths of those.
    fn run(&mut self, tasks: impl Iterator<Item = Task>) -> Vec<PathBuf> {
        tasks.for_each(|task| self.pool.push(Chore { task, outcome: Ok(()) }));
        let mut failed = Vec::new();
        while let Some(Chore { task, outcome }) = self.pool.pop() {
            let Err(error) = outcome else { continue };
            let (path, action) = match task {
                Task::Sync(path) | Task::SyncFolder(path) => (path, "write"),
                Task::Remove(path, _) => (path, "remove"),
            };
            Failure::io(&names::shown(&path), action, error).report(&self.program);
            failed.push(path);
            self.has_failed = true;
        }
        failed
    }
}

impl Waiting {
    fn unsynced_folder(&self) -> Option<PathBuf> {
        self.output.unsynced.as_deref().map(|output| names::folder_of(output).into())
    }
}

enum Task {
    Sync(PathBuf),
    SyncFolder(PathBuf),
    Remove(PathBuf, Option<Metadata>),
}

struct Chore {
    task: Task,
    outcome: io::Result<()>,
}

impl Job for Chore {
    type Scratch = ();

    fn run(&mut self, (): &mut ()) {
        self.outcome = match &self.task {
            // What the disk did not take must not stand under its name.
            Task::Sync(output) => os::sync_named(output, names::folder_of(output))
                .inspect_err(|_| drop(os::remove_file(output))),
            Task::SyncFolder(folder) => os::sync_folder(folder),
            // A link holds no data, and its target may be going too.
            Task::Remove(input, Some(old)) if !input.is_symlink() && !is_unchanged(input, old) => {
                Err(io::Error::other("it has changed since it was read"))
            }
            Task::Remove(input, _) => os::remove_file(input),
        };
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;

    use super::*;
    use crate::files::draft::Existing;

    #[test]
    fn a_waiting_input_goes_only_if_it_is_unchanged_and_its_output_is_synced() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let mut removals = Removals { batch_files: 9, ..Removals::new("test", true) };
        let inputs = ["sound", "fetched", "changed", "broken"];
        for name in inputs {
            fs::write(path(name), "one").unwrap();
            let sink = Sink::create(&path(&format!("{name}.out")), Existing::Keep, None).unwrap();
            let output = removals.commit(sink, Totals::default()).unwrap();
            removals.remove(Source::open(&path(name)).unwrap(), output);
        }
        assert_eq!(inputs.map(|name| path(name).exists()), [true; 4]);
        fs::write(path("changed"), "one more").unwrap();
        fs::rename(path("fetched.out"), path("elsewhere")).unwrap();
        fs::remove_file(path("broken.out")).unwrap();
        std::os::unix::fs::symlink("broken.out", path("broken.out")).unwrap();
        removals.settle();
        assert_eq!(inputs.map(|name| path(name).exists()), [false, false, true, true]);
        assert!(removals.has_failed());
    }
}

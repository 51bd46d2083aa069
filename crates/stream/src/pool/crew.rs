//! The threads behind a pool, and the board on which they find and leave their jobs.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use super::Job;

pub(super) struct Crew<J> {
    shared: Arc<Shared<J>>,
    workers: Vec<JoinHandle<()>>,
}

struct Shared<J> {
    board: Mutex<Board<J>>,
    job_given: Condvar,
    oldest_finished: Condvar,
}

struct Board<J> {
    /// The jobs that were started, oldest first: `None` while one runs.
    started: VecDeque<Option<thread::Result<J>>>,
    /// The jobs after those.
    queued: VecDeque<J>,
    /// How many jobs have left, which is the serial number of the first in `started`.
    taken: u64,
    dismissed: bool,
}

impl<J> Shared<J> {
    /// Jobs run outside the lock, so no panic can leave the board half changed.
    fn lock(&self) -> MutexGuard<'_, Board<J>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<J: Job> Crew<J> {
    pub fn new() -> Self {
        let board =
            Board { started: VecDeque::new(), queued: VecDeque::new(), taken: 0, dismissed: false };
        let shared = Shared {
            board: Mutex::new(board),
            job_given: Condvar::new(),
            oldest_finished: Condvar::new(),
        };
        Self { shared: Arc::new(shared), workers: Vec::new() }
    }

    pub fn size(&self) -> usize {
        self.workers.len()
    }

    /// Starts one more thread, and says whether the system allowed it.
    pub fn hire(&mut self, scratch: Option<J::Scratch>) -> bool {
        let shared = Arc::clone(&self.shared);
        let builder = thread::Builder::new().name("bitpress".into());
        let spawned = builder.spawn(move || work(&shared, scratch.unwrap_or_default()));
        spawned.map(|worker| self.workers.push(worker)).is_ok()
    }

    pub fn give(&self, job: J) {
        self.shared.lock().queued.push_back(job);
        self.shared.job_given.notify_one();
    }

    pub fn oldest_is_finished(&self) -> bool {
        matches!(self.shared.lock().started.front(), Some(Some(_)))
    }

    /// Waits for the oldest job, if there is one.
    pub fn take_oldest(&self) -> Option<J> {
        let unfinished = |board: &mut Board<J>| match board.started.front() {
            Some(outcome) => outcome.is_none(),
            None => !board.queued.is_empty(),
        };
        let waited = self.shared.oldest_finished.wait_while(self.shared.lock(), unfinished);
        let mut board = waited.unwrap_or_else(PoisonError::into_inner);
        let outcome = board.started.pop_front()??;
        board.taken += 1;
        drop(board);
        Some(outcome.unwrap_or_else(|payload| panic::resume_unwind(payload)))
    }
}

fn work<J: Job>(shared: &Shared<J>, mut scratch: J::Scratch) {
    let mut board = shared.lock();
    while !board.dismissed {
        let Some(mut job) = board.queued.pop_front() else {
            board = shared.job_given.wait(board).unwrap_or_else(PoisonError::into_inner);
            continue;
        };
        let serial = board.taken + board.started.len() as u64;
        board.started.push_back(None);
        drop(board);

        // A panic is carried to the owner, who would otherwise wait for this job for ever.
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| job.run(&mut scratch)));

        board = shared.lock();
        let place = (serial - board.taken) as usize;
        board.started[place] = Some(outcome.map(|()| job));
        if place == 0 {
            shared.oldest_finished.notify_one();
        }
    }
}

impl<J> Drop for Crew<J> {
    fn drop(&mut self) {
        self.shared.lock().dismissed = true;
        self.shared.job_given.notify_all();
        for worker in self.workers.drain(..) {
            // The panic of a job that nobody collects has nowhere to go.
            let _ = worker.join();
        }
    }
}

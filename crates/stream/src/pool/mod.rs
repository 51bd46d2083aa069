//! Jobs that run on several threads and come back in the order in which they went in.

#[cfg(feature = "std")]
mod crew;

use alloc::collections::VecDeque;
use core::fmt;

/// A piece of work for a [`Pool`].
///
/// A job holds both its input and its output, and comes back whole, so its buffers can be used
/// again for a later one.
pub trait Job: Send + 'static {
    /// Working memory, of which each thread has one.
    type Scratch: Default + Send + 'static;

    /// Does the work.
    fn run(&mut self, scratch: &mut Self::Scratch);
}

/// An ordered worker pool.
///
/// Threads start only when a second job is waiting, so a short input pays for none. With one
/// thread, without the `std` feature, or when the system refuses every thread, a job runs on the
/// caller's thread when it is [popped](Self::pop). Dropping the pool ends its threads.
///
/// ```
/// use bitpress_stream::{Job, Pool};
///
/// struct Square(u32);
///
/// impl Job for Square {
///     type Scratch = ();
///     fn run(&mut self, _: &mut ()) {
///         self.0 *= self.0;
///     }
/// }
///
/// let mut pool = Pool::new(2);
/// (1..=3).for_each(|n| pool.push(Square(n)));
/// let squares: Vec<u32> = std::iter::from_fn(|| pool.pop()).map(|job| job.0).collect();
/// assert_eq!(squares, [1, 4, 9]);
/// ```
pub struct Pool<J: Job> {
    threads: usize,
    /// The oldest jobs: those that were finished when the threads were stopped.
    finished: VecDeque<J>,
    /// The jobs after those, while threads run.
    #[cfg(feature = "std")]
    crew: Option<crew::Crew<J>>,
    /// The jobs after those, while no thread runs.
    waiting: VecDeque<J>,
    scratch: Option<J::Scratch>,
    len: usize,
}

impl<J: Job> Pool<J> {
    /// More threads than this only cost memory.
    const MAX_THREADS: usize = 1024;

    /// A pool of up to `threads` threads, and at most 1,024. Zero means one for each core.
    pub fn new(threads: usize) -> Self {
        #[cfg(feature = "std")]
        let threads = match threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            _ => threads,
        };
        Self {
            threads: if cfg!(feature = "std") { threads.min(Self::MAX_THREADS) } else { 1 },
            finished: VecDeque::new(),
            #[cfg(feature = "std")]
            crew: None,
            waiting: VecDeque::new(),
            scratch: None,
            len: 0,
        }
    }

    /// The most threads that it will use.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// How many jobs were pushed and not yet popped.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether every job that was pushed has been popped.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether there are enough jobs to keep every thread busy. Pushing only while this is false
    /// bounds the memory: two jobs a thread, or one job if there is one thread.
    pub fn is_full(&self) -> bool {
        self.len >= if self.threads == 1 { 1 } else { 2 * self.threads }
    }

    /// Adds a job. It never waits.
    pub fn push(&mut self, job: J) {
        self.len += 1;
        self.waiting.push_back(job);
        #[cfg(feature = "std")]
        self.hand_over();
    }

    /// The oldest job, once it has run; `None` if the pool is empty.
    ///
    /// # Panics
    /// If the job panicked.
    pub fn pop(&mut self) -> Option<J> {
        self.len = self.len.checked_sub(1)?;
        if let Some(job) = self.finished.pop_front() {
            return Some(job);
        }
        #[cfg(feature = "std")]
        if let Some(crew) = &self.crew {
            return crew.take_oldest();
        }
        let mut job = self.waiting.pop_front()?;
        job.run(self.scratch.get_or_insert_default());
        Some(job)
    }

    /// The oldest job, if a worker thread has finished it.
    ///
    /// # Panics
    /// If the job panicked.
    pub fn try_pop(&mut self) -> Option<J> {
        let is_ready = !self.finished.is_empty();
        #[cfg(feature = "std")]
        let is_ready = is_ready || self.crew.as_ref().is_some_and(crew::Crew::oldest_is_finished);
        if is_ready { self.pop() } else { None }
    }

    /// Drops all jobs, and ends the threads.
    pub fn clear(&mut self) {
        #[cfg(feature = "std")]
        drop(self.crew.take());
        self.finished.clear();
        self.waiting.clear();
        self.len = 0;
    }

    /// Lets the threads finish the jobs that they were given, and ends them. No job is lost.
    ///
    /// # Panics
    /// If one of those jobs panicked.
    pub fn stop_threads(&mut self) {
        #[cfg(feature = "std")]
        if let Some(crew) = self.crew.take() {
            self.finished.extend(core::iter::from_fn(|| crew.take_oldest()));
        }
    }

    /// Gives the waiting jobs to the threads, and starts more of those if there is work for them.
    #[cfg(feature = "std")]
    fn hand_over(&mut self) {
        if self.crew.is_none() && (self.threads == 1 || self.len == 1) {
            return;
        }
        let crew = self.crew.get_or_insert_with(crew::Crew::new);
        while crew.size() < self.threads.min(self.len) {
            if !crew.hire(self.scratch.take()) {
                self.threads = crew.size().max(1);
                break;
            }
        }
        if crew.size() == 0 {
            self.crew = None;
        } else {
            self.waiting.drain(..).for_each(|job| crew.give(job));
        }
    }
}

impl<J: Job> fmt::Debug for Pool<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pool").field("threads", &self.threads).field("jobs", &self.len).finish()
    }
}

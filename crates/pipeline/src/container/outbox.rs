//! What stands between a codec's input and its output: blocks in flight, and finished bytes.

use std::collections::VecDeque;
use std::fmt;

use bitpress_stream::{Job, Pool};

pub struct Outbox<J: Job> {
    pool: Pool<J>,
    ready: VecDeque<Vec<u8>>,
    /// How much of the first ready piece has been handed over.
    sent: usize,
}

impl<J: Job> Outbox<J> {
    pub fn new(threads: usize) -> Self {
        Self { pool: Pool::new(threads), ready: VecDeque::new(), sent: 0 }
    }

    pub fn start(&mut self, job: J) {
        self.pool.push(job);
    }

    /// The oldest job, if it is finished. It is waited for if `must_wait`, or if there are enough
    /// in flight: blocks can be large, so that is only one more than there are threads.
    pub fn finished(&mut self, must_wait: bool) -> Option<J> {
        let is_full = self.pool.is_full() || self.pool.len() > self.pool.threads();
        if must_wait || is_full { self.pool.pop() } else { self.pool.try_pop() }
    }

    pub fn post(&mut self, bytes: Vec<u8>) {
        self.ready.push_back(bytes);
    }

    /// Copies ready bytes to `output[*produced..]`, and says whether that was all of them.
    pub fn hand_over(&mut self, output: &mut [u8], produced: &mut usize) -> bool {
        while let Some(piece) = self.ready.front() {
            let len = (piece.len() - self.sent).min(output.len() - *produced);
            output[*produced..][..len].copy_from_slice(&piece[self.sent..][..len]);
            *produced += len;
            self.sent += len;
            if self.sent < piece.len() {
                return false;
            }
            self.ready.pop_front();
            self.sent = 0;
        }
        true
    }

    pub fn stop_threads(&mut self) {
        self.pool.stop_threads();
    }

    pub fn clear(&mut self) {
        self.pool.clear();
        self.ready.clear();
        self.sent = 0;
    }
}

impl<J: Job> fmt::Debug for Outbox<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pool.fmt(f)
    }
}

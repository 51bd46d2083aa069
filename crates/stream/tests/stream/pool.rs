//! The ordered worker pool.

use std::sync::Arc;
use std::time::Duration;

use bitpress_stream::{Job, Pool};

struct Nap {
    serial: u64,
    ran: bool,
    _alive: Arc<()>,
}

impl Job for Nap {
    type Scratch = ();

    fn run(&mut self, (): &mut ()) {
        assert!(self.serial != u64::MAX, "the job panics");
        std::thread::sleep(Duration::from_micros(self.serial * 7919 % 500));
        self.ran = true;
    }
}

fn nap(serial: u64, alive: &Arc<()>) -> Nap {
    Nap { serial, ran: false, _alive: Arc::clone(alive) }
}

#[test]
fn jobs_come_back_in_order_even_when_the_threads_are_stopped() {
    let kinds =
        |threads| [Pool::new(threads), Pool::shared(threads, 1), Pool::reading_ahead(threads, 1)];
    for mut pool in [0, 1, 2, 7].into_iter().flat_map(kinds) {
        let mut done = Vec::new();
        for serial in 0..100 {
            done.extend(if pool.is_full() { pool.pop() } else { pool.try_pop() });
            pool.push(nap(serial, &Arc::new(())));
            if serial % 17 == 0 {
                pool.stop_threads();
            }
        }
        done.extend(std::iter::from_fn(|| pool.pop()));
        assert!(done.iter().all(|job| job.ran) && pool.is_empty());
        assert!(done.iter().map(|job| job.serial).eq(0..100));
    }
}

#[test]
fn dropping_the_pool_leaves_no_job_behind() {
    let alive = Arc::new(());
    let mut pool = Pool::new(3);
    (0..20).for_each(|serial| pool.push(nap(serial, &alive)));
    drop(pool);
    assert_eq!(Arc::strong_count(&alive), 1);
}

#[test]
#[should_panic(expected = "the job panics")]
fn a_panic_reaches_the_owner() {
    let mut pool = Pool::new(2);
    [1, u64::MAX].into_iter().for_each(|serial| pool.push(nap(serial, &Arc::new(()))));
    while pool.pop().is_some() {}
}

#[test]
fn reading_ahead_grows_with_use() {
    let mut pool = Pool::reading_ahead(5, 1);
    let lens = [(); 6].map(|()| {
        while !pool.is_full() {
            pool.push(nap(0, &Arc::new(())));
        }
        let len = pool.len();
        pool.pop();
        len
    });
    assert_eq!(lens, [2, 2, 5, 8, 10, 10]);
}

#[cfg(target_os = "linux")]
#[test]
fn jobs_that_fill_the_memory_run_one_at_a_time() {
    let mut pool = Pool::shared(8, u64::MAX / 2);
    pool.push(nap(0, &Arc::new(())));
    assert_eq!((pool.threads(), pool.is_full()), (1, true));
}

/// Sums the leaves of a tree, with a pool for each node.
struct Tree {
    depth: u32,
    sum: u32,
}

impl Job for Tree {
    type Scratch = ();

    fn run(&mut self, (): &mut ()) {
        let Some(depth) = self.depth.checked_sub(1) else { return };
        let mut pool = Pool::shared(2, 1);
        (0..3).for_each(|_| pool.push(Tree { depth, sum: 1 }));
        self.sum = std::iter::from_fn(|| pool.pop()).map(|tree| tree.sum).sum();
    }
}

#[test]
fn a_job_may_use_a_pool_itself() {
    let mut tree = Tree { depth: 3, sum: 1 };
    tree.run(&mut ());
    assert_eq!(tree.sum, 27);
}

#[test]
fn pools_on_many_threads_survive_each_other_and_the_hooks_of_a_fork() {
    std::thread::scope(|scope| {
        for threads in 2..8 {
            scope.spawn(move || {
                for round in 0..20 {
                    let mut pool = Pool::shared(threads, 1);
                    (0..9).for_each(|serial| pool.push(nap(serial, &Arc::new(()))));
                    if round % threads == 0 {
                        bitpress_stream::internal::before_fork();
                        bitpress_stream::internal::after_fork();
                    }
                    assert!((0..round.min(9)).all(|_| pool.pop().unwrap().ran));
                }
            });
        }
    });
}

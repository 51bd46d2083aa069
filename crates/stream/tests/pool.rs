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
    for threads in [0, 1, 2, 7] {
        let (mut pool, mut done) = (Pool::new(threads), Vec::new());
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

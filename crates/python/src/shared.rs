//! State that Python's threads share, and that `fork` copies without its worker threads.
//!
//! Just before a fork, [`stop_threads`] ends the workers of every object that is not in use, and
//! they start again when needed, in parent and child alike. An object that another thread is using
//! cannot be waited for, since that thread may be blocked on a pipe. The child gets an error from
//! such an object, and never a deadlock.
//!
//! The counters and the list are touched only under the GIL, which the forking thread holds.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};
use std::sync::{Arc, LazyLock, Mutex, PoisonError, Weak};
use std::{mem, process, thread};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// Something that may have worker threads.
pub trait Threaded: Send + 'static {
    fn stop_threads(&mut self);
}

/// `threads`, or the number of cores if that is 0. They are counted once, since that reads several
/// files and takes longer than coding a short message.
pub fn thread_count(threads: usize) -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    if threads == 0 { *CORES } else { threads }
}

pub struct Shared<T>(Arc<Slot<T>>);

struct Slot<T: ?Sized> {
    users: AtomicUsize,
    /// The process in which it may have threads or be locked, or 0 if there is none.
    busy_in: AtomicU32,
    value: Mutex<T>,
}

static ALL: Mutex<Vec<Weak<Slot<dyn Threaded>>>> = Mutex::new(Vec::new());

impl<T: ?Sized> Slot<T> {
    fn is_orphan(&self) -> bool {
        ![0, process::id()].contains(&self.busy_in.load(Relaxed))
    }
}

impl<T: Threaded> Shared<T> {
    pub fn new(_: Python<'_>, value: T) -> Self {
        let slot = Arc::new(Slot { users: 0.into(), busy_in: 0.into(), value: Mutex::new(value) });
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        if all.len() == all.capacity() {
            all.retain(|slot| slot.strong_count() > 0);
            // Room for as many again, so that sweeping costs each new object a constant.
            let live = all.len();
            all.reserve(live);
        }
        all.push(Arc::downgrade(&slot) as Weak<Slot<dyn Threaded>>);
        Self(slot)
    }

    /// Does `work` without the GIL, once no other thread has the value.
    pub fn with<R: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut T) -> PyResult<R> + Send,
    ) -> PyResult<R> {
        let slot = &*self.0;
        if slot.is_orphan() {
            return Err(PyRuntimeError::new_err(
                "another thread was using this object at the fork",
            ));
        }
        slot.busy_in.store(process::id(), Relaxed);
        slot.users.fetch_add(1, Relaxed);
        let result = py.detach(|| match slot.value.lock() {
            Ok(mut value) => work(&mut value),
            Err(_) => Err(PyRuntimeError::new_err("an earlier call on this object panicked")),
        });
        slot.users.fetch_sub(1, Relaxed);
        result
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        // Dropping the value would wait for threads that this process does not have.
        if self.0.is_orphan() {
            mem::forget(Arc::clone(&self.0));
        }
    }
}

/// Ends the worker threads of all objects that are not in use. Nothing is lost.
#[pyfunction]
pub fn stop_threads() {
    let all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
    for slot in all.iter().filter_map(Weak::upgrade) {
        if slot.users.load(Relaxed) == 0
            && !slot.is_orphan()
            && let Ok(mut value) = slot.value.lock()
        {
            value.stop_threads();
            slot.busy_in.store(0, Relaxed);
        }
    }
}

//! An allocator that watches and refuses, for tests of memory. Each thread has its own accounts.
//!
//! A test program installs it with `#[global_allocator] static ALLOCATOR: Watched = Watched;`.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// A request of this many bytes or more is *large*: the code under test must outlive its refusal.
pub const LARGE: usize = 48 << 10;

thread_local! {
    /// Memory may be freed on another thread than the one that took it, so this can be negative.
    static IN_USE: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
    /// How many more large requests are granted. It is negative once one was refused.
    static GRANTS: Cell<i64> = const { Cell::new(i64::MAX) };
}

/// The result of `work`, and the most bytes that it held at once.
pub fn peak_of<R>(work: impl FnOnce() -> R) -> (R, usize) {
    IN_USE.set(0);
    PEAK.set(0);
    (work(), PEAK.get() as usize)
}

/// Runs `work` with every large request refused, then with all but the first, all but the first
/// two, and so on until none is refused. `check` gets each result. Returns how many runs were
/// short.
pub fn starve<R>(work: impl Fn() -> R, mut check: impl FnMut(R)) -> usize {
    let is_short = |&grants: &i64| {
        GRANTS.set(grants);
        let result = work();
        let was_refused = GRANTS.replace(i64::MAX) < 0;
        check(result);
        was_refused
    };
    (0..).take_while(is_short).count()
}

/// The system's allocator, with the accounts of this module.
#[derive(Debug)]
pub struct Watched;

/// Calls `allocate`, unless growing from `old_len` to `new_len` bytes is refused.
fn watched(old_len: usize, new_len: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    // A failed assertion must be able to report itself.
    let is_large = new_len >= LARGE && new_len > old_len && !std::thread::panicking();
    if is_large && GRANTS.replace(GRANTS.get() - 1) <= 0 {
        return ptr::null_mut();
    }
    IN_USE.set(IN_USE.get().wrapping_add(new_len as isize - old_len as isize));
    PEAK.set(PEAK.get().max(IN_USE.get()));
    allocate()
}

// SAFETY: every request goes unchanged to the system's allocator, or is refused with null.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc`.
        watched(0, layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc_zeroed`.
        watched(0, layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_len: usize) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `realloc`, and the pointer came from `System`.
        watched(layout.size(), new_len, || unsafe { System.realloc(pointer, layout, new_len) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.set(IN_USE.get().wrapping_sub(layout.size() as isize));
        // SAFETY: the pointer came from `System` with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

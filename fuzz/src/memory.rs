//! An allocator that counts the bytes in use, and refuses to pass a limit.
//!
//! Bytes count when they are asked for, touched or not, and a leak adds up over the cases.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);
static IN_USE: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Sets the limit to `mib` MiB more than are in use.
pub fn allow(mib: usize) {
    LIMIT.store(IN_USE.load(Relaxed) + (mib << 20), Relaxed);
}

/// A refusal aborts the process, unless our code turns it into an error. This tells of those.
pub fn was_refused() -> bool {
    LIMIT.load(Relaxed) == usize::MAX
}

struct Counting;

/// Calls `allocate` if the limit has room for `byte_len` more bytes.
fn counted(byte_len: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let in_use = IN_USE.fetch_add(byte_len, Relaxed).saturating_add(byte_len);
    // Reporting the refusal may allocate, so the limit is lifted.
    if in_use > LIMIT.load(Relaxed) {
        LIMIT.store(usize::MAX, Relaxed);
        return ptr::null_mut();
    }
    allocate()
}

// SAFETY: a request either goes unchanged to the system's allocator, or fails with a null pointer.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc`.
        counted(layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc_zeroed`.
        counted(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the pointer came from the system's allocator, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

//! The `tfsmc` program: the library's command line, on an allocator that turns a lack of memory into a verdict.
//!
//! Rust aborts when an allocation fails. Here the thread that failed raises a flag and sleeps for good instead. The
//! main thread, which only watches and prints, sees the flag and reports what was decided so far, with memory that
//! was set aside for it.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{ptr, thread};

use tfsmc::Counting;

static OUT_OF_MEMORY: AtomicBool = AtomicBool::new(false);

/// Address space that the main thread gives back when it finds no other. It is never touched, so it costs nothing.
const RESERVE_LAYOUT: Layout = Layout::new::<[u8; 4 << 20]>();

thread_local! {
    static IS_MAIN: Cell<bool> = const { Cell::new(false) };
    static RESERVE: Cell<*mut u8> = const { Cell::new(ptr::null_mut()) };
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

#[inline]
fn allocate(attempt: impl Fn() -> *mut u8) -> *mut u8 {
    // Once the flag is up, no other thread may take what the main thread frees.
    let block = if OUT_OF_MEMORY.load(Ordering::Relaxed) { ptr::null_mut() } else { attempt() };
    if block.is_null() { run_out(&attempt) } else { block }
}

#[cold]
fn run_out(attempt: &dyn Fn() -> *mut u8) -> *mut u8 {
    OUT_OF_MEMORY.store(true, Ordering::Relaxed);
    while !IS_MAIN.get() {
        thread::sleep(Duration::from_secs(3600));
    }
    let reserve = RESERVE.replace(ptr::null_mut());
    if !reserve.is_null() {
        // SAFETY: `main` took the reserve from `Counting` with this layout, and its only pointer is now cleared.
        unsafe { Counting.dealloc(reserve, RESERVE_LAYOUT) };
    }
    attempt()
}

// SAFETY: every method hands its arguments to `Counting` unchanged. An attempt that fails changes nothing, so it may be
// made again.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        allocate(|| unsafe { Counting.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        allocate(|| unsafe { Counting.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        allocate(|| unsafe { Counting.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { Counting.dealloc(block, layout) }
    }
}

fn main() {
    IS_MAIN.set(true);
    // SAFETY: the layout's size is not zero.
    RESERVE.set(unsafe { Counting.alloc(RESERVE_LAYOUT) });
    tfsmc::command_line(&OUT_OF_MEMORY)
}

//! Counts what each thread allocates, so that a part of a job can be held to a size.
//!
//! The count is the same on every run and every machine of one word size, which the size of the process is not.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static BALANCE: Cell<Option<isize>> = const { Cell::new(None) };
}

/// The bytes that this thread has allocated, less those that it has freed. `None` under any other allocator.
pub(crate) fn balance() -> Option<isize> {
    BALANCE.get()
}

/// The system's allocator, with a count for each thread.
pub struct Counting;

#[cfg(test)]
#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[inline]
fn count(block: *mut u8, freed: usize, allocated: usize) -> *mut u8 {
    if !block.is_null() {
        BALANCE.set(Some(BALANCE.get().unwrap_or(0).wrapping_add_unsigned(allocated).wrapping_sub_unsigned(freed)));
    }
    block
}

// SAFETY: every method hands its arguments to `System` unchanged, and counting allocates nothing.
unsafe impl GlobalAlloc for Counting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(unsafe { System.alloc(layout) }, 0, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(unsafe { System.alloc_zeroed(layout) }, 0, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(unsafe { System.realloc(block, layout, size) }, layout.size(), size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(block, layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}

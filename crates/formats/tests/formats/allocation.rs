//! Measures the most memory that a call holds at once, whether or not it ever touches it.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

// SAFETY: every call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get().saturating_add_unsigned(layout.size()));
        PEAK.set(PEAK.get().max(HELD.get()));
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get().saturating_sub_unsigned(layout.size()));
        unsafe { System.dealloc(block, layout) }
    }
}

pub fn peak_during<T>(work: impl FnOnce() -> T) -> (T, usize) {
    HELD.set(0);
    PEAK.set(0);
    (work(), PEAK.get().unsigned_abs())
}

#[test]
fn untouched_blocks_are_seen_and_add_up() {
    let reserve = || std::hint::black_box(Vec::<u8>::with_capacity(1 << 24));
    let twice_two = || (0..2).for_each(|_| drop([reserve(), reserve()]));
    assert_eq!(peak_during(twice_two).1, 2 << 24);
}

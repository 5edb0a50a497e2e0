//! The time as CBC reads it.
//!
//! CBC keeps its limit by `gettimeofday`, which runs on through a suspension or a sleep and can be
//! stepped, and it has no hook for another clock. So this file defines that function. In a child
//! that runs CBC it tells the time that the parent has counted, and elsewhere the system's.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::io;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicPtr, AtomicU64};
use std::time::{Duration, SystemTime};

/// Null, except in a child.
static FOLLOWED: AtomicPtr<AtomicU64> = AtomicPtr::new(std::ptr::null_mut());

/// A clock that a parent winds and its child reads.
pub(crate) struct SharedClock {
    /// It starts at the system's time, since Clp may have read that before the fork.
    start: Duration,
    microseconds: &'static AtomicU64,
}

impl SharedClock {
    pub fn new() -> io::Result<Self> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let sharing = libc::MAP_SHARED | libc::MAP_ANONYMOUS;
        // SAFETY: a new mapping is aligned and zeroed, and lasts until the drop.
        let microseconds = unsafe {
            let page =
                libc::mmap(std::ptr::null_mut(), size_of::<AtomicU64>(), access, sharing, -1, 0);
            if page == libc::MAP_FAILED {
                return Err(io::Error::last_os_error());
            }
            AtomicU64::from_ptr(page.cast())
        };
        let clock = Self { start: system_time(), microseconds };
        clock.wind_to(Duration::ZERO);
        Ok(clock)
    }

    pub fn wind_to(&self, elapsed: Duration) {
        self.microseconds.store((self.start + elapsed).as_micros() as u64, Relaxed);
    }

    pub fn elapsed(&self) -> Duration {
        Duration::from_micros(self.microseconds.load(Relaxed)).saturating_sub(self.start)
    }

    /// Makes this the clock of the whole process.
    ///
    /// # Safety
    /// The process must end without dropping it.
    pub unsafe fn follow(&self) {
        FOLLOWED.store(std::ptr::from_ref(self.microseconds).cast_mut(), Relaxed);
    }
}

impl Drop for SharedClock {
    fn drop(&mut self) {
        // SAFETY: nothing else in this process refers to the mapping.
        unsafe { libc::munmap(self.microseconds.as_ptr().cast(), size_of::<AtomicU64>()) };
    }
}

/// Since 1970.
fn now() -> Duration {
    // SAFETY: a clock that is followed is never dropped.
    let followed = unsafe { FOLLOWED.load(Relaxed).as_ref() };
    followed.map_or_else(system_time, |clock| Duration::from_micros(clock.load(Relaxed)))
}

/// This asks `clock_gettime`, and so does not come back here.
fn system_time() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// Takes the place of the C library's. The time zone is obsolete, and is left as it is.
#[unsafe(no_mangle)]
unsafe extern "C" fn gettimeofday(time: *mut libc::timeval, _zone: *mut c_void) -> c_int {
    let now = now();
    if !time.is_null() {
        let told = libc::timeval { tv_sec: now.as_secs() as _, tv_usec: now.subsec_micros() as _ };
        // SAFETY: the caller gives room for one.
        unsafe { time.write(told) };
    }
    0
}

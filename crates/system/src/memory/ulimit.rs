//! Life under a limit on address space or data, where an allocation can be refused.
#![allow(unsafe_code)]

use std::ffi::c_int;

/// The address space that the allocator reserves for each further thread.
const ARENA: libc::rlim_t = 64 << 20;
/// Together those may take one part in so many of the limit.
const ARENA_PARTS: libc::rlim_t = 16;
const REMEDY: &str = "error: the memory that `ulimit -v` or `ulimit -d` allows has run out: raise \
                      the limit, or ask for fewer threads, cuts, rotations or sites\n";

pub(crate) fn mind() {
    let limit = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: it fills plain data.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur
    };
    let least = limit(libc::RLIMIT_AS).min(limit(libc::RLIMIT_DATA));
    if least == libc::RLIM_INFINITY {
        return;
    }
    // Or else threads would reserve what was counted as free.
    let arenas = (1 + least / ARENA_PARTS / ARENA).min(1024) as c_int;
    // SAFETY: no other thread allocates yet, and the handler makes only calls that a handler may.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, arenas);
        libc::signal(libc::SIGABRT, explain as extern "C" fn(c_int) as libc::sighandler_t);
    }
}

/// Rust and C++ both abort when an allocation fails. Any other abort goes on.
extern "C" fn explain(_signal: c_int) {
    // SAFETY: `write` and `_exit` are safe in a handler.
    unsafe {
        if *libc::__errno_location() == libc::ENOMEM {
            libc::write(libc::STDERR_FILENO, REMEDY.as_ptr().cast(), REMEDY.len());
            libc::_exit(1);
        }
        libc::signal(libc::SIGABRT, libc::SIG_DFL);
        libc::raise(libc::SIGABRT);
    }
}

//! Runs someone else's program so that nothing of it outlives its caller.
//!
//! A keeper process stands between the two. It adopts every orphan, also one that has left the
//! process group, and it is still there to kill them when the caller has been killed.
#![allow(unsafe_code)]

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, ChildStderr, ChildStdout, Command, ExitStatus};
use std::{fmt, io, mem, ptr};

use crate::process::family::Running;

/// Asks the keeper to end it all.
const STOP: libc::c_int = libc::SIGUSR2;
/// The keeper passes on a death by signal as a shell does.
const SIGNALLED: i32 = 128;
const LAST_SIGNAL: i32 = 31;

/// A running program. Dropping it kills the program and all that it started.
pub struct Kept(Child);

/// How a program ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// With this exit status.
    Exit(i32),
    /// By this signal.
    Signal(i32),
}

impl Kept {
    /// The folder `scratch` is removed when the program ends. The program also ends with the
    /// calling thread.
    pub fn spawn(mut command: Command, scratch: &Path) -> io::Result<Self> {
        let scratch = std::path::absolute(scratch)?;
        let caller = std::process::id();
        // SAFETY: the keeper only makes system calls and allocates, which the C library makes safe
        // after a fork. It leaves by `_exit` without running any destructor.
        unsafe { command.pre_exec(move || fork_under_keeper(caller, &scratch)) };
        command.spawn().map(Self)
    }

    /// The program's standard output, if it was piped.
    pub fn stdout(&mut self) -> Option<ChildStdout> {
        self.0.stdout.take()
    }

    /// The same for its standard error.
    pub fn stderr(&mut self) -> Option<ChildStderr> {
        self.0.stderr.take()
    }

    /// How it ended, if it has. Its descendants have then been killed.
    pub fn ending(&mut self) -> Option<Ending> {
        self.0.try_wait().ok()?.map(Ending::of)
    }

    /// Kills it with its descendants, and waits for that.
    pub fn stop(&mut self) {
        if self.ending().is_none() {
            let keeper = self.0.id() as libc::pid_t;
            // SAFETY: the keeper has not been reaped, so the id is still its own.
            unsafe {
                libc::kill(keeper, STOP);
                libc::kill(keeper, libc::SIGCONT);
            }
            let _ = self.0.wait();
        }
    }
}

impl Drop for Kept {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Ending {
    fn of(status: ExitStatus) -> Self {
        match status.code() {
            Some(code) if (1..=LAST_SIGNAL).contains(&(code - SIGNALLED)) => {
                Self::Signal(code - SIGNALLED)
            }
            Some(code) => Self::Exit(code),
            None => Self::Signal(status.signal().unwrap_or_default()),
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exit(code) => write!(f, "exit status {code}"),
            Self::Signal(signal) => ExitStatus::from_raw(signal).fmt(f),
        }
    }
}

/// Returns only in the process that is to become the program.
fn fork_under_keeper(caller: u32, scratch: &Path) -> io::Result<()> {
    // SAFETY: the sets are plain data, and each call changes only this process.
    unsafe {
        let mut all: libc::sigset_t = mem::zeroed();
        let mut before: libc::sigset_t = mem::zeroed();
        libc::sigfillset(&mut all);
        libc::sigprocmask(libc::SIG_BLOCK, &all, &mut before);
        libc::signal(libc::SIGCHLD, libc::SIG_DFL);
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1);
        libc::prctl(libc::PR_SET_PDEATHSIG, STOP);
        if libc::getppid() as u32 != caller {
            libc::_exit(1);
        }
        match libc::fork() {
            -1 => Err(io::Error::last_os_error()),
            0 => {
                libc::sigprocmask(libc::SIG_SETMASK, &before, ptr::null_mut());
                Ok(())
            }
            program => {
                // A kill of the caller's whole group must spare the keeper.
                libc::setpgid(0, 0);
                // The caller waits for the pipes among these to close.
                for file in open_files() {
                    libc::close(file);
                }
                let code = wait_for(program);
                kill_descendants();
                let _ = std::fs::remove_dir_all(scratch);
                libc::_exit(code)
            }
        }
    }
}

fn open_files() -> Vec<libc::c_int> {
    let files = procfs::process::Process::myself().and_then(|process| process.fd());
    files.into_iter().flatten().flatten().map(|file| file.fd).collect()
}

/// The status to pass on, once the program has ended or is to be stopped.
fn wait_for(program: libc::pid_t) -> i32 {
    // SAFETY: the calls only fill plain data.
    unsafe {
        let mut awaited: libc::sigset_t = mem::zeroed();
        libc::sigemptyset(&mut awaited);
        libc::sigaddset(&mut awaited, libc::SIGCHLD);
        libc::sigaddset(&mut awaited, STOP);
        while libc::sigwaitinfo(&awaited, ptr::null_mut()) != STOP {
            let mut status = 0;
            while let child @ 1.. = libc::waitpid(-1, &mut status, libc::WNOHANG) {
                if child == program {
                    let status = ExitStatus::from_raw(status);
                    return status.code().unwrap_or(SIGNALLED + status.signal().unwrap_or(0));
                }
            }
        }
    }
    SIGNALLED + libc::SIGKILL
}

/// A generation at a time, since the children of each fall to the keeper.
fn kill_descendants() {
    loop {
        let children = Running::look_up(std::process::id()).map(|keeper| keeper.children());
        let mut has_killed = false;
        for child in children.into_iter().flatten() {
            let child = child as libc::pid_t;
            // SAFETY: a child that has not been reaped keeps its id.
            unsafe {
                if libc::kill(child, libc::SIGKILL) == 0 {
                    libc::waitpid(child, ptr::null_mut(), 0);
                    has_killed = true;
                }
            }
        }
        if !has_killed {
            return;
        }
    }
}

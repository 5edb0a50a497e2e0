//! Runs a job in a forked process, since only a kill bounds the time of CBC's root LP.
//! That also keeps CBC's global lock, signal handlers and chatter out of the caller.
#![allow(unsafe_code)]

use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use crate::wall_clock::SharedClock;

/// How often the caller is asked whether to give up.
const POLL: Duration = Duration::from_millis(20);

/// Kills and reaps the child, however the wait ends.
struct Child(libc::pid_t);

impl Child {
    fn has_ended(&self) -> bool {
        // SAFETY: `waitid` fills plain data. With WNOWAIT the child stays ours until the drop.
        unsafe {
            let mut info: libc::siginfo_t = std::mem::zeroed();
            let options = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
            libc::waitid(libc::P_PID, self.0 as libc::id_t, &mut info, options) != 0
                || info.si_signo != 0
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // SAFETY: the child has not been reaped, so the id is still its own.
        unsafe {
            libc::kill(self.0, libc::SIGKILL);
            libc::waitpid(self.0, std::ptr::null_mut(), 0);
        }
    }
}

/// Makes this process die with its parent, and leaves the signals that reach a whole job for the
/// parent to answer. Clp would catch Ctrl-C and return from a half-solved program.
fn tie_to_parent() {
    // SAFETY: the set is plain data, and each call changes only this process's own signals.
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
        let mut signals: libc::sigset_t = std::mem::zeroed();
        libc::sigemptyset(&mut signals);
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            libc::sigaddset(&mut signals, signal);
        }
        libc::sigprocmask(libc::SIG_BLOCK, &signals, std::ptr::null_mut());
    }
}

/// The job's answer, or `None` once `give_up` says so. In the child, the time of day advances as
/// `elapsed` does here, and the job is given that clock too.
pub(super) fn run(
    job: impl FnOnce(&dyn Fn() -> Duration) -> Vec<u8>,
    elapsed: impl Fn() -> Duration,
    mut give_up: impl FnMut() -> bool,
) -> io::Result<Option<Vec<u8>>> {
    let (mut reader, mut writer) = UnixStream::pair()?;
    let silence = std::fs::OpenOptions::new().write(true).open("/dev/null")?;
    reader.set_read_timeout(Some(POLL))?;
    let clock = SharedClock::new()?;
    let job = || job(&|| clock.elapsed());
    // SAFETY: the child only reads shared data, allocates (which the C library makes safe after
    // a fork), writes to its socket, and leaves by `_exit` without running any destructor.
    let child = unsafe {
        let parent = libc::getpid();
        match libc::fork() {
            -1 => return Err(io::Error::last_os_error()),
            0 => {
                tie_to_parent();
                clock.follow();
                libc::dup2(silence.as_raw_fd(), libc::STDOUT_FILENO);
                if libc::getppid() == parent
                    && let Ok(answer) = catch_unwind(AssertUnwindSafe(job))
                {
                    let _ = writer.write_all(&[&answer.len().to_le_bytes()[..], &answer].concat());
                }
                libc::_exit(0)
            }
            id => Child(id),
        }
    };
    // The answer is counted, because another thread's child may hold the socket open.
    let (mut received, mut buffer) = (Vec::new(), [0; 1 << 14]);
    loop {
        if let Some((length, answer)) = received.split_first_chunk()
            && answer.len() == usize::from_le_bytes(*length)
        {
            return Ok(Some(answer.to_vec()));
        }
        if give_up() {
            return Ok(None);
        }
        clock.wind_to(elapsed());
        let ended = child.has_ended();
        match reader.read(&mut buffer) {
            Ok(count) => received.extend(&buffer[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) if !matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => {
                return Err(error);
            }
            Err(_) if ended => {
                return Err(io::Error::other(
                    "CBC ended without an answer; it may have run out of memory",
                ));
            }
            Err(_) => {}
        }
    }
}

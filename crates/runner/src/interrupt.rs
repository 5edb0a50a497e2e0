//! The signals by which a terminal, Slurm, `timeout` or a container asks a program to end.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::RunError;

/// Tells whether the program has been asked to end. It hears nothing until [`Self::catch`].
#[derive(Debug, Default)]
pub struct Interrupt {
    raised: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
    catching: AtomicBool,
    /// A handler cannot be taken away again, only told to do what the system would.
    released: Arc<AtomicBool>,
}

impl Interrupt {
    /// From now on SIGINT, SIGTERM and SIGHUP raise the flag instead of ending the process.
    /// Under `nohup`, SIGHUP stays ignored.
    pub fn catch(&self) -> Result<(), RunError> {
        if self.catching.swap(true, Ordering::SeqCst) {
            return Ok(());
        }
        for signal in [SIGINT, SIGTERM].into_iter().chain((!ignores_hangup()).then_some(SIGHUP)) {
            flag::register_conditional_default(signal, Arc::clone(&self.released))
                .and_then(|_| flag::register_usize(signal, Arc::clone(&self.signal), signal as _))
                .and_then(|_| flag::register(signal, Arc::clone(&self.raised)))
                .map_err(RunError::failed)?;
        }
        Ok(())
    }

    /// The flag, for a solver's monitor.
    pub fn flag(&self) -> &AtomicBool {
        &self.raised
    }

    /// The name of the signal, if one has come.
    pub fn signal(&self) -> Option<&'static str> {
        low_level::signal_name(self.signal.load(Ordering::SeqCst) as _)
    }

    /// Lets the signals end the process again. If one has come, it ends the process now, so
    /// that a calling script stops too.
    pub fn release(self) {
        self.released.store(true, Ordering::SeqCst);
        match self.signal.load(Ordering::SeqCst) as i32 {
            0 => {}
            // No signal ends a container's first process, so it gives the status that a shell would.
            signal if std::process::id() == 1 => std::process::exit(128 + signal),
            signal => drop(low_level::emulate_default_handler(signal)),
        }
    }
}

#[allow(unsafe_code)]
fn ignores_hangup() -> bool {
    // SAFETY: without a new action, `sigaction` only fills plain data.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(SIGHUP, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

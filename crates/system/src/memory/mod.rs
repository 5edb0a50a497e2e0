//! How much memory this process may take, where the system says.

mod room;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod ulimit;

pub use room::free;

/// Prepares a program to run under `ulimit -v` or `-d`, if it does. Call it before any thread starts.
pub fn mind_ulimit() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    ulimit::mind();
}

//! Exit statuses, which outside scripts rely on, and the two output streams.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

use calvaria_formats::FileError;

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    Failed = 1,
    BadInput = 2,
    Infeasible = 3,
    NoPlan = 4,
    /// A plan that was checked breaks a limit.
    Broken = 5,
}

/// An error to print, with the status to exit with.
#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    pub message: String,
}

impl Failure {
    /// The user can mend the cause by changing a file or a flag.
    pub fn bad_input(error: impl Display) -> Self {
        Self { exit: Exit::BadInput, message: error.to_string() }
    }

    /// The input was fine, but the work could not be done.
    pub fn failed(error: impl Display) -> Self {
        Self { exit: Exit::Failed, message: error.to_string() }
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        if error.is_disk_at_fault() { Self::failed(error) } else { Self::bad_input(error) }
    }
}

/// Prints a line to standard output. Unlike `println!`, it survives a reader that has left.
pub fn print(text: impl Display) -> Result<(), Failure> {
    match writeln!(std::io::stdout().lock(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::failed(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a line to standard error. Unlike `eprintln!`, it survives the loss of the terminal.
pub fn note(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

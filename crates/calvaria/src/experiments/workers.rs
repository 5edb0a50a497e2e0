//! What a command needs to start workers.

use std::path::PathBuf;

use calvaria_runner::{Interrupt, RunError};

use crate::exit::{Failure, note};

/// A signal ends the program, once `run` has stopped its workers and stored why.
pub fn until_interrupted<T>(
    run: impl FnOnce(&Interrupt) -> Result<T, RunError>,
) -> Result<T, RunError> {
    let interrupt = Interrupt::default();
    interrupt.catch()?;
    let result = run(&interrupt);
    if let Some(signal) = interrupt.signal() {
        note(format!(
            "Interrupted by {signal}. The next `calvaria run` does the unfinished cells."
        ));
    }
    interrupt.release();
    result
}

pub fn this_program() -> Result<PathBuf, Failure> {
    std::env::current_exe()
        .map_err(|error| Failure::failed(format!("cannot find this program's own file: {error}")))
}

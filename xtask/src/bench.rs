//! `bench`.

use std::ffi::OsString;
use std::process::{Command, ExitCode};

use crate::workspace::{self, build};

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Bench {
    /// Passed on to the benchmark program; try --help.
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    arguments: Vec<OsString>,
}

impl Bench {
    pub fn run(self) -> Result<ExitCode, String> {
        workspace::run(Command::new(build("calvaria-benches")?).args(self.arguments))
    }
}

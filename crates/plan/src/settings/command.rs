//! The program that the solver `external` runs.

use std::fmt;
use std::str::FromStr;

use serde_with::{DeserializeFromStr, SerializeDisplay};

use crate::SettingError;

/// A program and its arguments. Quotes group words as in a shell, but no shell is run, and nothing
/// is expanded.
#[derive(Clone, Debug, PartialEq, Eq, SerializeDisplay, DeserializeFromStr)]
pub struct CommandLine(Vec<String>);

impl CommandLine {
    /// The first word is the program.
    pub fn new(words: Vec<String>) -> Result<Self, SettingError> {
        let cause = match words.first() {
            _ if words.iter().any(|word| word.contains('\0')) => "holds a zero byte; remove it",
            Some(program) if !program.is_empty() => return Ok(Self(words)),
            _ => "is empty; give one such as \"python3 solver.py\"",
        };
        Err(SettingError(format!("the command {cause}")))
    }

    /// The program, then its arguments.
    pub fn words(&self) -> &[String] {
        &self.0
    }
}

impl FromStr for CommandLine {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let open = || SettingError("the command ends inside a quotation; close it".into());
        Self::new(shlex::split(text).ok_or_else(open)?)
    }
}

impl fmt::Display for CommandLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only a zero byte cannot be quoted, and there is none.
        f.write_str(&shlex::try_join(self.0.iter().map(String::as_str)).unwrap_or_default())
    }
}

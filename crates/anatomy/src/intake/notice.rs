//! Messages about input that was accepted.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

use crate::Level;

/// Something the user should know about how an input was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notice {
    /// How much attention it needs.
    pub level: Level,
    /// The file's name, then what was found.
    pub message: String,
}

impl Notice {
    pub(crate) fn new(level: Level, file: impl Display, message: impl Display) -> Self {
        Self { level, message: format!("{file}: {message}") }
    }

    /// This, said of a file or a head.
    pub fn of_file(&self, name: impl Display) -> Self {
        Self::new(self.level, name, &self.message)
    }
}

impl Display for Notice {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.level, self.message)
    }
}

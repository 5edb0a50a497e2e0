//! Where a mesh comes from.

use std::fmt::{self, Display, Formatter};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde_with::{DeserializeFromStr, SerializeDisplay};

use crate::Synthetic;
use crate::intake::InputError;

const PREFIX: &str = "synthetic:";

/// A path, or a synthetic skull such as `synthetic:sagittal,severity=0.5,seed=3`.
#[derive(Clone, Debug, PartialEq, SerializeDisplay, DeserializeFromStr)]
pub enum MeshSource {
    /// A mesh file, or a library of normal heads.
    File(PathBuf),
    /// A built-in skull.
    Synthetic(Synthetic),
}

impl MeshSource {
    /// Its path, if it has one.
    pub fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    /// The skull, if it is a built-in one.
    pub fn synthetic(&self) -> Option<Synthetic> {
        if let Self::Synthetic(skull) = self { Some(*skull) } else { None }
    }
}

impl FromStr for MeshSource {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        match text.split_at_checked(PREFIX.len()) {
            Some((prefix, skull)) if prefix.eq_ignore_ascii_case(PREFIX) => {
                skull.parse().map(Self::Synthetic).map_err(|error| InputError::new(text, error))
            }
            _ if text.is_empty() => Err(InputError::new("mesh", "give a file or synthetic:KIND")),
            _ => Ok(Self::File(text.into())),
        }
    }
}

impl Display for MeshSource {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(out),
            Self::Synthetic(skull) => write!(out, "{PREFIX}{skull}"),
        }
    }
}

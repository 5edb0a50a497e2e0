//! The file of a library of normal heads.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use calvaria_formats::{FileError, read_text, write_atomically};
use serde::{Deserialize, Serialize};

use crate::Library;
use crate::intake::{Head, HeadInput, InputError, StoredMesh};

const FORMAT: u32 = 1;
/// Tells a library from any other JSON.
const KIND: &str = "calvaria-library";
/// A file is judged by so many of its first bytes.
const BEGINNING: u64 = 4096;

#[derive(Serialize)]
struct Written<'a> {
    kind: &'static str,
    format: u32,
    #[serde(flatten)]
    library: &'a Library,
}

#[derive(Deserialize)]
struct Label {
    kind: Option<String>,
    format: Option<u32>,
}

/// Whether a file says that it is a library, sound or not, in any Unicode encoding. A pipe is
/// none, since a look would use it up.
pub fn is_library(path: &Path) -> bool {
    is_of_kind(path, KIND)
}

pub(crate) fn is_of_kind(path: &Path, kind: &str) -> bool {
    let mut bytes = Vec::new();
    let is_read = path.is_file()
        && File::open(path).and_then(|file| file.take(BEGINNING).read_to_end(&mut bytes)).is_ok();
    let text: String = bytes.into_iter().filter(u8::is_ascii_graphic).map(char::from).collect();
    is_read && text.starts_with('{') && text.contains(&format!("\"kind\":\"{kind}\""))
}

/// Reads what [`write_library`] wrote.
pub fn read_library(path: &Path) -> Result<Library, InputError> {
    let refuse = |problem: &str| InputError::new(path.display(), problem);
    let stranger = || refuse("it is not a library; make one from meshes with `calvaria library`");
    let damaged = |cause: &dyn std::fmt::Display| {
        refuse(&format!(
            "this library is damaged ({cause}); copy it again, or make it again with \
             `calvaria library`"
        ))
    };
    if path.is_file() && !is_library(path) && File::open(path).is_ok() {
        return Err(stranger());
    }
    let text = read_text(path)?;
    let label: Label = serde_json::from_str(&text).map_err(|error| damaged(&error))?;
    match label.format {
        _ if label.kind.as_deref() != Some(KIND) => return Err(stranger()),
        Some(FORMAT) => {}
        Some(format) if format > FORMAT => {
            return Err(refuse(&format!(
                "this library is of format {format}, and this Calvaria reads format {FORMAT}; \
                 install a newer Calvaria"
            )));
        }
        _ => return Err(damaged(&"it states no format")),
    }
    let library: Library = serde_json::from_str(&text).map_err(|error| damaged(&error))?;
    if library.is_sound() { Ok(library) } else { Err(damaged(&"its numbers do not fit together")) }
}

/// Writes a library as JSON.
pub fn write_library(path: &Path, library: &Library) -> Result<(), FileError> {
    write_atomically(path, library_text(library))
}

pub(crate) fn library_text(library: &Library) -> String {
    let written = Written { kind: KIND, format: FORMAT, library };
    serde_json::to_string(&written).expect("every key is text") + "\n"
}

impl HeadInput {
    /// Its file, if that is a library and no mesh.
    pub fn library_file(&self) -> Option<&Path> {
        self.mesh.file().filter(|path| is_library(path))
    }

    /// Refuses what only an ideal may be.
    pub fn check_as_skull(&self) -> Result<(), InputError> {
        let Some(path) = self.library_file() else { return Ok(()) };
        Err(InputError::new(path.display(), "a library is no skull; give it as the ideal"))
    }

    /// As [`Self::read`], but a library gives its mean, and a stored vault its surface.
    pub fn read_surface(&self) -> Result<StoredMesh, InputError> {
        let Some(head) = self.ready_made()? else { return self.read() };
        let format = if head.library.is_some() { "library" } else { "stored vault" };
        Ok(StoredMesh::made(head.vault.mesh().clone(), format))
    }

    /// The head that it names, if that needs no reading: a library's mean, or a stored vault.
    pub(crate) fn ready_made(&self) -> Result<Option<Head>, InputError> {
        match self.library()? {
            Some(library) => Ok(Some(Head::mean_of(library, self.mesh.to_string()))),
            None => self.stored_vault(),
        }
    }

    /// The library that it names, if it does. A setting that would be ignored is a mistake.
    fn library(&self) -> Result<Option<Library>, InputError> {
        let library = self.library_file().map(read_library).transpose()?;
        let plain = Self { shape: self.shape, ..Self::new(self.mesh.clone()) };
        let shape = self.shape;
        let problem = match &library {
            None if !shape.is_mean() => format!(
                "only a library has the shape `{shape}`; make one with `calvaria library`, or \
                 leave out --ideal-shape, or `shape` in a spec"
            ),
            Some(_) if *self != plain => "a library is in the head frame already; leave out its \
                                          axes, units, landmarks, base offset and regions"
                .into(),
            Some(library) if !shape.is_mean() && library.own_scores().is_none() => format!(
                "the shape `{shape}` needs a library of at least {} heads, and this has {}; add \
                 heads, or take its mean",
                Library::LEAST_HEADS,
                library.heads()
            ),
            _ => return Ok(library),
        };
        Err(InputError::new(&self.mesh, problem))
    }
}

//! The meshes that the arguments name, each with its own landmark file.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::{MeshSource, is_library};

use crate::exit::Failure;

/// What is taken from a folder.
const MESH_ENDINGS: [&str; 5] = ["ply", "stl", "obj", "vtk", "vtp"];
/// In order of preference.
const LANDMARK_ENDINGS: [&str; 6] = ["mrk.json", "fcsv", "csv", "tsv", "pp", "json"];

/// One head, not yet read.
pub struct Listed {
    pub mesh: MeshSource,
    /// The landmark files with its stem, the preferred one first.
    pub landmarks: Vec<PathBuf>,
}

/// A folder stands for the meshes in it. A pattern such as `heads/*` brings landmark files and
/// perhaps an earlier `out` with it, which are no heads.
pub fn list(arguments: &[MeshSource], out: &Path) -> Result<Vec<Listed>, Failure> {
    let mut folders = Folders::default();
    let mut meshes = Vec::new();
    for argument in arguments {
        match argument {
            MeshSource::File(folder) if folder.is_dir() => meshes.extend(meshes_in(folder)?),
            mesh => meshes.push(mesh.clone()),
        }
    }
    let with_landmarks = |mesh: MeshSource| Listed {
        landmarks: mesh.file().map(|path| folders.landmarks_of(path)).unwrap_or_default(),
        mesh,
    };
    let mut listed: Vec<Listed> = meshes.into_iter().map(with_landmarks).collect();
    let landmarks: HashSet<PathBuf> =
        listed.iter().flat_map(|head| head.landmarks.clone()).collect();
    let is_out = |path: &Path| {
        path.canonicalize().is_ok_and(|path| out.canonicalize().is_ok_and(|out| out == path))
    };
    listed.retain(|head| !head.mesh.file().is_some_and(|p| landmarks.contains(p) || is_out(p)));
    Ok(listed)
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|own| endings.iter().any(|end| own.eq_ignore_ascii_case(end)))
}

/// In order, so that the same folder gives the same library.
fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(Path::new(".").join(folder))?;
    let paths = entries.map(|entry| Ok(folder.join(entry?.file_name())));
    let mut paths = paths.collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn meshes_in(folder: &Path) -> Result<Vec<MeshSource>, Failure> {
    let refuse = |cause: String| Failure::bad_input(format!("{}: {cause}", folder.display()));
    let mut paths = entries(folder)
        .map_err(|error| refuse(format!("cannot list it: {error}; check its permissions")))?;
    let is_hidden =
        |path: &Path| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'));
    paths.retain(|path| has_ending(path, &MESH_ENDINGS) && !is_hidden(path));
    if paths.is_empty() {
        let endings = MESH_ENDINGS.join(", .");
        return Err(refuse(format!("it holds no .{endings} file; name the meshes themselves")));
    }
    Ok(paths.into_iter().map(MeshSource::File).collect())
}

/// Each folder is listed once, however many heads it holds.
#[derive(Default)]
struct Folders(HashMap<PathBuf, Vec<PathBuf>>);

impl Folders {
    fn landmarks_of(&mut self, mesh: &Path) -> Vec<PathBuf> {
        let Some((folder, stem)) = mesh.parent().zip(mesh.file_stem()) else { return Vec::new() };
        if has_ending(mesh, &LANDMARK_ENDINGS) {
            return Vec::new();
        }
        let beside = self.0.entry(folder.to_owned());
        let beside = beside.or_insert_with(|| entries(folder).unwrap_or_default());
        let is_named = |path: &Path, ending: &str| {
            let name = path.file_name().unwrap_or_default().as_encoded_bytes();
            let rest = name.strip_prefix(stem.as_encoded_bytes()).unwrap_or_default();
            rest.strip_prefix(b".").is_some_and(|own| own.eq_ignore_ascii_case(ending.as_bytes()))
        };
        let mut found = Vec::new();
        for ending in LANDMARK_ENDINGS {
            found.extend(beside.iter().filter(|path| is_named(path, ending)).cloned());
        }
        found.retain(|path| !is_library(path));
        found
    }
}

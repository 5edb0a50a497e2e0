//! Reads a plan made in another program: each piece where it was, and where it goes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use calvaria_formats::{FrameOverride, SaidBy, Units, read_mesh};
use calvaria_geometry::Mesh;

use crate::intake::{Head, HeadInput, InputError};

const EXTENSIONS: [&str; 5] = ["stl", "ply", "obj", "vtk", "vtp"];
/// Where Calvaria puts them in a plan's folder.
const SUBFOLDER: &str = "pieces";

/// The two files of one piece.
#[derive(Clone, Debug)]
pub struct PieceFiles {
    /// Where the bone was.
    pub before: PathBuf,
    /// Where it goes.
    pub after: PathBuf,
}

/// One piece, in the head frame.
#[derive(Clone, Debug)]
pub struct OwnPiece {
    /// Its outer wall, where the bone was.
    pub wall: Mesh,
    /// All of it, as saved.
    pub before: Mesh,
    /// The same where it goes.
    pub after: Mesh,
}

impl PieceFiles {
    /// The meshes named `*-before` and `*-after` in a folder, in the order of their names.
    pub fn in_folder(folder: &Path) -> Result<Vec<Self>, InputError> {
        let before = meshes(folder, "-before")?;
        if before.is_empty() && folder.join(SUBFOLDER).is_dir() {
            return Self::in_folder(&folder.join(SUBFOLDER));
        }
        let mut after = meshes(folder, "-after")?;
        let lone = |path: &Path, other: &str| {
            let remedy = "give each piece both files, and neither for bone that is left out";
            let cause = format!("there is no `{other}` file to go with it; {remedy}");
            InputError::new(path.display(), cause)
        };
        let mut pairs = Vec::new();
        for (name, before) in before {
            let after = after.remove(&name).ok_or_else(|| lone(&before, "-after"))?;
            pairs.push(Self { before, after });
        }
        if let Some(path) = after.values().next() {
            return Err(lone(path, "-before"));
        } else if pairs.is_empty() {
            let cause =
                "it holds no piece; name two meshes for each, such as 1-before.stl and 1-after.stl";
            return Err(InputError::new(folder.display(), cause));
        }
        Ok(pairs)
    }
}

/// A piece's name. A shorter one comes first, so that 2 is before 10.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Name {
    length: usize,
    text: String,
}

fn meshes(folder: &Path, ending: &str) -> Result<BTreeMap<Name, PathBuf>, InputError> {
    let entries = std::fs::read_dir(folder).map_err(|error| {
        let cause = format!("cannot read it as a folder ({}); check the path", error.kind());
        InputError::new(folder.display(), cause)
    })?;
    let mut found = BTreeMap::new();
    for path in entries.flatten().map(|entry| entry.path()).filter(|path| path.is_file()) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let Some((stem, extension)) = name.rsplit_once('.') else { continue };
        let Some(text) = stem.strip_suffix(ending) else { continue };
        if name.starts_with('.') || !EXTENSIONS.contains(&extension) {
            continue;
        }
        let name = Name { length: text.len(), text: text.into() };
        if let Some(twin) = found.insert(name, path.clone()) {
            let cause = format!("{} is the same piece; keep one of the two", twin.display());
            return Err(InputError::new(path.display(), cause));
        }
    }
    Ok(found)
}

impl Head {
    /// Reads a piece of this head, which was loaded from `input`.
    ///
    /// Another program saves a piece as the skull is saved, but Calvaria always in mm, and either
    /// may state its own axes. The reading that puts the piece on the skull is taken.
    pub fn read_piece(
        &self,
        input: &HeadInput,
        files: &PieceFiles,
    ) -> Result<OwnPiece, InputError> {
        let mut frames = Vec::new();
        for units in [input.units, None, Some(Units::Millimetres), Some(self.units)] {
            for axes in [input.axes, None] {
                let frame = FrameOverride { axes, units };
                frames.extend((!frames.contains(&frame)).then_some(frame));
            }
        }
        let mut least = f64::INFINITY;
        for frame in frames {
            let before = self.read_in_head_frame(&files.before, frame)?;
            match self.vault.outer_wall(&before) {
                Ok(wall) => {
                    let after = self.read_in_head_frame(&files.after, frame)?;
                    return Ok(OwnPiece { wall, before, after });
                }
                Err(distance) => least = least.min(distance),
            }
        }
        Err(not_from_this_skull(&files.before, least))
    }

    /// Reads a piece whose axes and units are known, and gives its outer wall.
    pub fn read_wall(&self, path: &Path, frame: FrameOverride) -> Result<Mesh, InputError> {
        let mesh = self.read_in_head_frame(path, frame)?;
        self.vault.outer_wall(&mesh).map_err(|distance| not_from_this_skull(path, distance))
    }

    /// Reads all of a mesh that is saved beside this head.
    pub fn read_in_head_frame(
        &self,
        path: &Path,
        frame: FrameOverride,
    ) -> Result<Mesh, InputError> {
        let file = read_mesh(path, frame)?;
        let to_head = self.vault.to_patient().inverse();
        let is_like_skull = file.frame.axes_basis == SaidBy::Assumed;
        let used = file.mesh.subset(|_| true);
        Ok(used
            .mapped(|&point| to_head * if is_like_skull { self.axes.to_ras(point) } else { point }))
    }
}

fn not_from_this_skull(path: &Path, distance: f64) -> InputError {
    let how_far = match distance.is_finite() {
        true => format!("it lies {distance:.1} mm from the vault on average"),
        false => "it has no surface on the vault".to_owned(),
    };
    let remedy =
        "give the skull that it was cut from, and save it in that skull's position, axes and units";
    let cause = format!("this piece is not from this skull: {how_far}; {remedy}");
    InputError::new(path.display(), cause)
}

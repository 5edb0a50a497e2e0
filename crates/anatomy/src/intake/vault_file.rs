//! A head as it was read, stored bit for bit. It stands in for the scan wherever a result goes, and
//! holds neither the scan's name nor its face.

use std::path::Path;

use calvaria_formats::{Axes, Overlay, Units, checksum_of, read_text};
use calvaria_geometry::{Mesh, Motion, Point, Vector};
use nalgebra::{Quaternion, UnitQuaternion};
use serde::{Deserialize, Serialize};

use crate::intake::library::{is_of_kind, library_text};
use crate::intake::{Head, HeadInput, InputError, MeshSource, Notice};
use crate::{Region, Vault};

const FORMAT: u32 = 1;
const KIND: &str = "calvaria-vault";

#[derive(Serialize, Deserialize)]
struct Label {
    kind: String,
    format: u32,
    /// Of the head, since the rest of the program trusts a vault to be sound.
    checksum: String,
}

#[derive(Serialize, Deserialize)]
struct VaultFile {
    #[serde(flatten)]
    label: Label,
    /// Its key comes after `kind`, which is looked for at the top, even if a tool sorts the keys.
    #[serde(rename = "reading")]
    head: StoredHead,
}

/// Its surfaces are in the head frame.
#[derive(Serialize, Deserialize)]
struct StoredHead {
    name: Option<String>,
    findings: Vec<Notice>,
    axes: Axes,
    units: Units,
    overlay: Overlay,
    base_offset: Option<f64>,
    /// From the head frame to the scan: a unit quaternion with its real part last, and then a shift.
    turn: [f64; 4],
    shift: [f64; 3],
    vault: Surface,
    base: Surface,
    regions: Vec<StoredRegion>,
}

#[derive(Serialize, Deserialize)]
struct StoredRegion {
    name: String,
    surface: Surface,
}

#[derive(Serialize, Deserialize)]
struct Surface {
    vertices: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
}

impl Surface {
    fn of(mesh: &Mesh) -> Self {
        let vertices = mesh.vertices().iter().map(|&vertex| vertex.into()).collect();
        Self { vertices, triangles: mesh.triangles().to_vec() }
    }

    fn mesh(self) -> Option<Mesh> {
        Mesh::new(self.vertices.into_iter().map(Point::from).collect(), self.triangles).ok()
    }
}

impl StoredHead {
    fn checksum(&self) -> String {
        checksum_of(&serde_json::to_vec(self).expect("every key is text"))
    }

    fn head(self, path: &Path) -> Option<Head> {
        let turn = UnitQuaternion::new_unchecked(Quaternion::from(self.turn));
        let to_patient = Motion::from_parts(Vector::from(self.shift).into(), turn);
        let region = |StoredRegion { name, surface }| Some(Region { name, mesh: surface.mesh()? });
        Some(Head {
            vault: Vault::new(self.vault.mesh()?, to_patient),
            base: self.base.mesh()?,
            notices: self.findings.iter().map(|finding| finding.of_file(path.display())).collect(),
            axes: self.axes,
            library: None,
            label: self.name,
            findings: self.findings,
            base_offset: self.base_offset,
            overlay: self.overlay,
            units: self.units,
            name: path.display().to_string(),
            own_regions: self.regions.into_iter().map(region).collect::<Option<_>>()?,
        })
    }
}

impl Head {
    /// The text of a file that loads as this head: its library, or else its vault.
    pub fn stored(&self) -> String {
        if let Some(library) = &self.library {
            return library_text(library);
        }
        let region = |region: &Region| StoredRegion {
            name: region.name.clone(),
            surface: Surface::of(&region.mesh),
        };
        let head = StoredHead {
            name: self.label.clone(),
            findings: self.findings.clone(),
            axes: self.axes,
            units: self.units,
            overlay: self.overlay,
            base_offset: self.base_offset,
            turn: self.vault.to_patient().rotation.coords.into(),
            shift: self.vault.to_patient().translation.vector.into(),
            vault: Surface::of(self.vault.mesh()),
            base: Surface::of(&self.base),
            regions: self.own_regions.iter().map(region).collect(),
        };
        let label = Label { kind: KIND.into(), format: FORMAT, checksum: head.checksum() };
        serde_json::to_string(&VaultFile { label, head }).expect("every key is text") + "\n"
    }
}

impl HeadInput {
    /// What loads the same head from `path`, once [`Head::stored`] is written there.
    pub fn stored_at(&self, path: &Path) -> Self {
        Self { shape: self.shape, ..Self::new(MeshSource::File(path.to_owned())) }
    }

    pub(crate) fn vault_file(&self) -> Option<&Path> {
        self.mesh.file().filter(|path| is_of_kind(path, KIND))
    }

    pub(crate) fn stored_vault(&self) -> Result<Option<Head>, InputError> {
        let Some(path) = self.vault_file() else { return Ok(None) };
        let refuse = |problem: &str| InputError::new(path.display(), problem);
        if *self != self.stored_at(path) {
            return Err(refuse(
                "a stored vault has been read already; leave out its axes, units, landmarks, base \
                 offset and regions, or give the scan itself",
            ));
        }
        let damaged = || refuse("this stored vault is damaged; copy it again, or give the scan");
        let text = read_text(path)?;
        let Label { format, checksum, .. } = serde_json::from_str(&text).map_err(|_| damaged())?;
        if format > FORMAT {
            return Err(refuse(&format!(
                "this vault is of format {format}, and this Calvaria reads format {FORMAT}; install \
                 a newer Calvaria"
            )));
        }
        let VaultFile { head, .. } = serde_json::from_str(&text).map_err(|_| damaged())?;
        let head = (head.checksum() == checksum).then(|| head.head(path)).flatten();
        head.map(Some).ok_or_else(damaged)
    }
}

//! The table and the integer program, as files for other people's solvers.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::path::Path;

use calvaria_formats::{Array, write_atomically_with, write_npz, write_output};
use calvaria_geometry::{Mesh, Point, Vector};
use calvaria_ip_model::{Model, PlacementId, Table, write_mps};
use calvaria_placement::Targets;
use flate2::Compression;
use flate2::write::GzEncoder;
use sha2::{Digest, Sha256};

use crate::{Limits, PlanError, Prepared};

/// Of the archive, and of the task that an external solver gets.
pub(crate) const VERSION: i32 = 1;
/// Stands for no cut, or no neighbour.
const NONE: i32 = -1;

/// Writes the whole integer program as MPS, gzipped if the name ends in `.gz`. It can run to
/// gigabytes, so it is streamed.
pub fn write_model(model: &Model<'_>, path: &Path) -> Result<(), PlanError> {
    let is_gzipped = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
    write_file(path, |file| {
        if !is_gzipped {
            return write_mps(model, file);
        }
        let mut gzipped = GzEncoder::new(file, Compression::fast());
        write_mps(model, &mut gzipped)?;
        gzipped.try_finish()
    })
}

/// What the archive of a table gives as its `checksum`.
pub fn table_checksum(table: &Table) -> String {
    checksum(&defining_arrays(table))
}

impl Prepared {
    /// Writes a table from [`Self::build_table`] as a NumPy archive, with the geometry of its faces
    /// and pieces in the head frame.
    pub fn write_table(&self, table: &Table, path: &Path) -> Result<(), PlanError> {
        let mut arrays = defining_arrays(table);
        arrays.push(Array::text("checksum", &checksum(&arrays)));
        arrays.push(Array::scalar("version", VERSION));
        arrays.extend(self.face_arrays(table));

        let poses = || table.parts().poses.iter();
        let rotations = self.settings.rotations as u32;
        let pieces = || self.placer.pieces().iter();
        let coarse = self.ideal.coarse();
        arrays.extend([
            Array::list("site", poses().map(|&pose| self.placer.site(pose) as i32)),
            Array::list("rotation", poses().map(|pose| (pose.0 % rotations) as i32)),
            Array::list("piece_area", pieces().map(|piece| piece.area())),
            points("piece_centre", pieces().map(|piece| piece.centre())),
            points("vertices", coarse.vertices().iter().copied()),
            Array::rows("triangles", 3, coarse.triangles().iter().flatten().map(|&v| v as i32)),
        ]);
        write_file(path, |file| write_npz(&arrays, file))
    }

    /// In Yeung's model the vertices take the faces' part.
    fn face_arrays(&self, table: &Table) -> [Array; 5] {
        let coarse = self.ideal.coarse();
        let count = table.weights().len();
        let on_vertices = self.settings.targets == Targets::Vertices;
        let of_faces = || (0..count).map(|face| coarse.face_normal(face)).collect();
        let normals: Vec<Vector> = if on_vertices { coarse.vertex_normals() } else { of_faces() };
        let neighbours =
            if on_vertices { vertex_neighbours(coarse) } else { face_neighbours(coarse) };
        let width = neighbours.iter().map(Vec::len).fold(3, usize::max);
        let padded = |row: Vec<i32>| row.into_iter().chain(std::iter::repeat(NONE)).take(width);
        let flags = |name, faces: Vec<u32>| {
            Array::list(name, (0..count as u32).map(|face| faces.contains(&face)))
        };
        [
            flags("sinus", self.sinus_faces()),
            flags("fixed", self.forbidden(&Limits::default())),
            points("centre", self.face_centres()),
            points("normal", normals.into_iter().map(Point::from)),
            Array::rows("neighbours", width, neighbours.into_iter().flat_map(padded)),
        ]
    }
}

/// Those that the checksum is taken of, in its order.
fn defining_arrays(table: &Table) -> Vec<Array> {
    let placements = || (0..table.placement_count() as u32).map(PlacementId);
    let width = table.weights().len().div_ceil(8);
    let cover = |placement| table.cover(placement).iter().flat_map(|word| word.to_le_bytes());
    let pieces = || table.pieces().iter();
    vec![
        Array::list("cost", table.parts().costs.iter().copied()),
        Array::list("piece", placements().map(|placement| table.piece_of(placement).0 as i32)),
        Array::rows("cover", width, placements().flat_map(|p| cover(p).take(width))),
        Array::list("piece_region", pieces().map(|piece| piece.region.0 as i32)),
        Array::list("piece_cut", pieces().map(|piece| piece.cut.map_or(NONE, |cut| cut.0 as i32))),
        Array::list("weight", table.weights().iter().copied()),
    ]
}

fn checksum(arrays: &[Array]) -> String {
    let hasher = arrays.iter().fold(Sha256::new(), |sum, array| sum.chain_update(array.bytes()));
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn points(name: &'static str, points: impl IntoIterator<Item = Point>) -> Array {
    Array::rows(name, 3, points.into_iter().flat_map(<[f64; 3]>::from))
}

fn face_neighbours(mesh: &Mesh) -> Vec<Vec<i32>> {
    let triangles = mesh.triangles();
    let beside = |own: &[u32; 3]| {
        let shares_edge = |other: &[u32; 3]| own.iter().filter(|v| other.contains(v)).count() == 2;
        (0..).zip(triangles).filter(|(_, other)| shares_edge(other)).map(|(face, _)| face).collect()
    };
    triangles.iter().map(beside).collect()
}

fn vertex_neighbours(mesh: &Mesh) -> Vec<Vec<i32>> {
    let beside = |own: u32| {
        let around = mesh.triangles().iter().filter(|corners| corners.contains(&own)).flatten();
        let others: BTreeSet<u32> = around.copied().filter(|&vertex| vertex != own).collect();
        others.into_iter().map(|vertex| vertex as i32).collect()
    };
    (0..mesh.vertices().len() as u32).map(beside).collect()
}

fn write_file(
    path: &Path,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<(), PlanError> {
    write_output(path, |path| write_atomically_with(path, write)).map_err(PlanError::of_writing)
}

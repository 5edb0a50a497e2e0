//! How far a piece is bent and stretched, from its meshes before and after.

use std::collections::BTreeMap;

use calvaria_geometry::{Mesh, Plane, Point, Vector};
use nalgebra::{Matrix2, Matrix3x2, Matrix6, Matrix6x3, Vector2, Vector6};

use crate::Bone;

/// The width of bone that a kerf scores, in mm. It folds freely, so nothing is measured there.
pub const KERF_WIDTH: f64 = 1.0;
/// Curvature is that of a quadric through the vertices within this many mm. A fold then reads as
/// its angle over 8 to 10 mm.
const REACH: f64 = 8.0;
/// Where those are too few to fix a quadric, the reach grows by this factor, so many times at most.
const FURTHER: f64 = 1.25;
const WIDENINGS: i32 = 12;
/// They fix it if the least eigenvalue of their moments, in units of the reach, exceeds this.
const DETERMINED: f64 = 1.5e-3;
/// One vertex stands for all in a cube of this side, in mm.
const CELL: f64 = 1.5;
/// A smaller change of length, in mm, is the rounding of a saved mesh.
const ROUNDING: f64 = 2e-4;
/// A triangle is a sliver if it is lower than this share of its longest side. Only its sides count.
const SLIVER: f64 = 0.25;

/// The most that any bone is strained, in percent.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Bending {
    /// At its faces: half the thickness times the change of curvature.
    pub strain: f64,
    /// Along it, longer or shorter.
    pub stretch: f64,
    /// The thickness that the strain is of, in mm.
    pub thickness: f64,
    /// The kerfs, at which neither is measured.
    pub kerfs: usize,
}

impl Bending {
    /// The thickness of an infant's vault, in mm (Igo et al. 2021).
    pub const USUAL_THICKNESS: f64 = 2.0;

    /// `None` unless some piece is bent.
    pub fn measure(placed: &[Bone<'_>], thickness: f64) -> Option<Self> {
        let mut most = Self { thickness, ..Self::default() };
        for bone in placed {
            most.strain = bone.strains(thickness).into_iter().fold(most.strain, f64::max);
            most.stretch = most.stretch.max(bone.stretch());
            most.kerfs += bone.bent.map_or(0, |bent| bent.kerfs.len());
        }
        placed.iter().any(|bone| bone.bent.is_some()).then_some(most)
    }
}

/// Which stretch between the kerfs a point is in; `None` on a kerf.
fn segment(kerfs: &[Plane], point: &Point) -> Option<usize> {
    let is_clear = |kerf: &Plane| kerf.height(point).abs() > KERF_WIDTH / 2.0 - 1e-3;
    let beyond = kerfs.iter().filter(|kerf| kerf.height(point) > 0.0).count();
    kerfs.iter().all(is_clear).then_some(beyond)
}

/// A vertex that stands for those around it.
struct Station {
    vertex: usize,
    segment: usize,
    area: f64,
    members: Vec<usize>,
}

fn stations(mesh: &Mesh, kerfs: &[Plane]) -> Vec<Station> {
    let mut areas = vec![0.0; mesh.vertices().len()];
    for (face, corners) in mesh.triangles().iter().enumerate() {
        let third = mesh.area_vector(face).norm() / 3.0;
        corners.iter().for_each(|&vertex| areas[vertex as usize] += third);
    }
    let in_cells = |vertex: usize| mesh.vertices()[vertex].coords / CELL;
    let mut cells: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (vertex, point) in mesh.vertices().iter().enumerate() {
        let Some(segment) = segment(kerfs, point) else { continue };
        let cell: [i64; 3] = in_cells(vertex).map(|x| x.round() as i64).into();
        cells.entry((segment, cell)).or_default().push(vertex);
    }
    // The choice must not depend on the order in which a file lists the vertices.
    let off_centre = |vertex: &usize| in_cells(*vertex).map(|x| x - x.round()).norm();
    let stations = cells.into_iter().filter_map(|((segment, _), members)| {
        let vertex =
            members.iter().copied().min_by(|a, b| off_centre(a).total_cmp(&off_centre(b)))?;
        let area = members.iter().map(|&member| areas[member]).sum();
        Some(Station { vertex, segment, area, members })
    });
    stations.collect()
}

impl Bone<'_> {
    /// The bending strain at each vertex, in percent.
    pub fn strains(&self, thickness: f64) -> Vec<f64> {
        let before = self.surface.mesh();
        let mut strains = vec![0.0; before.vertices().len()];
        let Some(bent) = self.bent else { return strains };
        let normals = before.vertex_normals();
        let stations = stations(before, &bent.kerfs);
        let meshes = [before, bent.surface.mesh()];
        for station in &stations {
            let change = change_of_curvature(meshes, &stations, station, normals[station.vertex]);
            station
                .members
                .iter()
                .for_each(|&vertex| strains[vertex] = 100.0 * change * thickness / 2.0);
        }
        strains
    }

    /// The greatest change of any length in it, in percent.
    pub fn stretch(&self) -> f64 {
        let Some(bent) = self.bent else { return 0.0 };
        let before = self.surface.mesh();
        let is_whole = |face: &usize| {
            let [a, b, c] = before.corners(*face).map(|corner| segment(&bent.kerfs, &corner));
            a.is_some() && a == b && b == c
        };
        let faces = (0..before.triangles().len()).filter(is_whole);
        let stretches =
            faces.map(|face| stretch(before.corners(face), bent.surface.mesh().corners(face)));
        100.0 * stretches.fold(0.0, f64::max)
    }
}

/// The greatest in any direction, as a share.
fn stretch(before: [Point; 3], after: [Point; 3]) -> f64 {
    let sides = |[a, b, c]: [Point; 3]| [b - a, c - a, c - b];
    let before = sides(before);
    let after = sides(after);
    let share = |change: f64, length: f64| {
        if change.abs() > ROUNDING { change.abs() / length.max(ROUNDING) } else { 0.0 }
    };
    let longest = before.iter().map(Vector::norm).fold(f64::MIN_POSITIVE, f64::max);
    let height = before[0].cross(&before[1]).norm() / longest;
    let metric = |sides: [Vector; 3]| {
        let frame = Matrix3x2::from_columns(&sides[..2]);
        frame.tr_mul(&frame)
    };
    match metric(before).try_inverse().filter(|_| height > SLIVER * longest) {
        Some(inverse) => {
            let factors = principal(inverse * metric(after)).map(|square| square.max(0.0).sqrt());
            factors.iter().map(|factor| share((factor - 1.0) * height, height)).fold(0.0, f64::max)
        }
        None => {
            let pairs = before.iter().zip(&after);
            pairs
                .map(|(before, after)| share(after.norm() - before.norm(), before.norm()))
                .fold(0.0, f64::max)
        }
    }
}

/// The eigenvalues of a matrix whose own are real.
fn principal(matrix: Matrix2<f64>) -> [f64; 2] {
    let mean = matrix.trace() / 2.0;
    let spread = (mean * mean - matrix.determinant()).max(0.0).sqrt();
    [mean - spread, mean + spread]
}

/// The greatest in any direction at a station, per mm.
fn change_of_curvature(
    meshes: [&Mesh; 2],
    stations: &[Station],
    at: &Station,
    normal: Vector,
) -> f64 {
    let points = meshes[0].vertices();
    let across = normal.cross(&Vector::ith(normal.iamin(), 1.0));
    let Some(across) = across.try_normalize(0.0) else { return 0.0 };
    let along = normal.cross(&across);
    let mut change = 0.0;
    for reach in (0..=WIDENINGS).map(|times| REACH * FURTHER.powi(times)) {
        let way = |station: &Station| points[station.vertex] - points[at.vertex];
        let is_near = |other: &&Station| {
            other.segment == at.segment && way(other).norm_squared() <= reach * reach
        };
        let near: Vec<&Station> = stations.iter().filter(is_near).collect();
        let area = near.iter().map(|station| station.area).sum::<f64>().max(f64::MIN_POSITIVE);
        let place = |station: &Station| {
            Vector2::new(way(station).dot(&across), way(station).dot(&along)) / reach
        };
        let middle: Vector2<f64> =
            near.iter().map(|station| place(station) * (station.area / area)).sum();

        // A little of the identity leaves flat what the vertices do not show.
        let mut moments = Matrix6::identity() * 1e-9;
        let mut sums = [Matrix6x3::zeros(); 2];
        for station in near {
            let [x, y]: [f64; 2] = (place(station) - middle).into();
            let terms = Vector6::new(1.0, x, y, x * x, x * y, y * y);
            let weighted = terms * (station.area / area);
            moments += weighted * terms.transpose();
            for (sum, mesh) in sums.iter_mut().zip(meshes) {
                *sum += weighted
                    * (mesh.vertices()[station.vertex] - mesh.vertices()[at.vertex]).transpose();
            }
        }
        let Some(factors) = moments.cholesky() else { continue };
        let [before, after] = sums.map(|sum| shape_operator(&factors.solve(&sum)));
        let [least, most] = principal((after - before).symmetric_part());
        change = most.max(-least);
        if (moments - Matrix6::identity() * DETERMINED).cholesky().is_some() {
            break;
        }
    }
    change
}

/// Of a quadric patch at its middle. The rows are the coefficients of 1, x, y, x², xy and y².
fn shape_operator(patch: &Matrix6x3<f64>) -> Matrix2<f64> {
    let term = |row: usize| patch.row(row).transpose();
    let frame = Matrix3x2::from_columns(&[term(1), term(2)]);
    let normal = term(1).cross(&term(2)).try_normalize(0.0).unwrap_or_default();
    let [xx, xy, yy] = [3, 4, 5].map(|row| term(row).dot(&normal));
    frame.tr_mul(&frame).try_inverse().unwrap_or_default()
        * Matrix2::new(2.0 * xx, xy, xy, 2.0 * yy)
}

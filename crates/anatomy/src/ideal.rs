//! The scaled ideal skull: at full resolution, and as the coarse mesh whose faces are the sites.

use calvaria_geometry::{Bvh, Mesh, Point, Ray, Vector};

use crate::dome::Dome;
use crate::regions::Borders;
use crate::vault::semi_axes;
use crate::{AnatomyError, Scaling, Vault};

const RELAXATIONS: usize = 8;
/// Moves the midline off the pole of the coarse mesh, so that rounding decides nothing.
const MIDLINE: f64 = 1e-6;

/// The target shape, I in the thesis, in the head frame.
#[derive(Clone, Debug)]
pub struct Ideal {
    scale: f64,
    vault: Vault,
    coarse: Mesh,
    centre: Point,
    borders: Borders,
    strip: Mesh,
    sinus_faces: Vec<u32>,
}

impl Ideal {
    /// Scales `ideal` to `skull` and gives it a coarse mesh of exactly `sites` faces.
    pub fn new(
        ideal: &Vault,
        skull: &Vault,
        scaling: Scaling,
        sites: usize,
        sinus_width: f64,
    ) -> Result<Self, AnatomyError> {
        let scale = scaling.factor(ideal, skull);
        Self::of_scaled(ideal.scaled(scale), scale, sites, sinus_width)
    }

    /// The same for a vault that has been enlarged by `scale` already, and perhaps adapted since.
    pub fn of_scaled(
        vault: Vault,
        scale: f64,
        sites: usize,
        sinus_width: f64,
    ) -> Result<Self, AnatomyError> {
        AnatomyError::check_range("the number of sites", sites as f64, [4.0, 100_000.0])?;
        let borders = Borders::new(&vault, sinus_width)?;
        let coarse = coarsen(vault.mesh(), sites);
        let sinus_faces = (0..sites)
            .filter(|&face| {
                borders.over_sinus(&coarse.face_centre(face))
                    || midline_edges(&coarse, face, borders).next().is_some()
            })
            .map(|face| face as u32)
            .collect();
        let strip = borders.divide(vault.mesh()).strip;
        Ok(Self { scale, centre: vault.centre(), vault, coarse, borders, strip, sinus_faces })
    }

    /// The factor by which the ideal was enlarged.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The scaled vault.
    pub fn vault(&self) -> &Vault {
        &self.vault
    }

    /// The scaled surface at full resolution.
    pub fn mesh(&self) -> &Mesh {
        self.vault.mesh()
    }

    /// The mesh whose faces are the sites, T in the thesis. Its vertices lie on [`Self::mesh`].
    pub fn coarse(&self) -> &Mesh {
        &self.coarse
    }

    /// Where the rays of the cost start: the centroid of the enclosed volume.
    pub fn centre(&self) -> Point {
        self.centre
    }

    /// The coarse faces over the sinus, ascending: those whose centre is in the strip, and those
    /// that its midline crosses, which make the band unbroken.
    pub fn sinus_faces(&self) -> &[u32] {
        &self.sinus_faces
    }

    /// The coarse vertices over the sinus, ascending: those in the strip, and the nearer end of
    /// each edge that its midline crosses.
    pub fn sinus_vertices(&self) -> Vec<u32> {
        let points = self.coarse.vertices();
        let off_midline = |vertex: u32| points[vertex as usize].x.abs();
        let mut vertices: Vec<u32> = (0..self.coarse.triangles().len())
            .flat_map(|face| midline_edges(&self.coarse, face, self.borders))
            .map(|[a, b]| if off_midline(a) < off_midline(b) + MIDLINE { a } else { b })
            .chain((0..points.len() as u32).filter(|&v| self.over_sinus(&points[v as usize])))
            .collect();
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    }

    /// The part of the full surface that lies over the sinus.
    pub fn strip(&self) -> &Mesh {
        &self.strip
    }

    /// About how far a point on the surface is from the strip; negative in it.
    pub fn off_sinus(&self, point: &Point) -> f64 {
        self.borders.off_sinus(point)
    }

    /// Whether a point on or near the surface lies in the strip.
    pub fn over_sinus(&self, point: &Point) -> bool {
        self.borders.over_sinus(point)
    }
}

/// The edges of a face that cross the midline of the strip, lower vertex index first.
fn midline_edges(mesh: &Mesh, face: usize, borders: Borders) -> impl Iterator<Item = [u32; 2]> {
    let [a, b, c] = mesh.triangles()[face];
    [[a, b], [b, c], [c, a]].into_iter().map(|[a, b]| [a.min(b), a.max(b)]).filter(move |edge| {
        let [from, to] = edge.map(|vertex| mesh.vertices()[vertex as usize]);
        (from.x > MIDLINE) != (to.x > MIDLINE)
            && from.y + (to.y - from.y) * (MIDLINE - from.x) / (to.x - from.x) < borders.coronal
    })
}

/// Lays a dome on the surface, then evens it out by moving each inner vertex to the centroid of
/// its faces.
fn coarsen(surface: &Mesh, faces: usize) -> Mesh {
    let (dome, rays, stretch) = (Dome::new(faces), Bvh::new(surface), semi_axes(surface));
    let project = |towards: Vector| {
        // A ray in the base plane would only graze the rim.
        let mut direction = towards.normalize();
        direction.z = direction.z.max(1e-9);
        let hit = rays.last_hit(&Ray::new(Point::origin(), direction), 0.0..=f64::INFINITY);
        Point::from(hit.map_or(towards, |hit| towards.normalize() * hit.distance))
    };
    let mut points: Vec<Point> =
        dome.directions.iter().map(|d| project(d.component_mul(&stretch))).collect();
    for _ in 0..RELAXATIONS {
        let mesh = dome.mesh(points.clone());
        let mut pulls = vec![(Vector::zeros(), 0.0); points.len()];
        for (face, corners) in mesh.triangles().iter().enumerate() {
            let weight = mesh.area_vector(face).norm();
            for &vertex in corners {
                pulls[vertex as usize].0 += mesh.face_centre(face).coords * weight;
                pulls[vertex as usize].1 += weight;
            }
        }
        for (point, (moment, weight)) in points.iter_mut().zip(pulls).take(dome.rim) {
            *point = project(moment / weight);
        }
    }
    dome.mesh(points)
}

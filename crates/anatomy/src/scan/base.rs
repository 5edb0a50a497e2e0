//! A band of the skull's base under the rim, for showing where pieces join it.

use calvaria_geometry::{Mesh, Point, Ray, Vector};

use super::Scan;
use crate::Vault;

/// The band has so many rows, each this deep, in mm.
pub(crate) const BASE_ROWS: usize = 5;
pub(crate) const BASE_PITCH: f64 = 3.0;
/// From one row to the next, the base comes in or stands out by no more than these, in mm. What
/// does is an orbit or an ear.
const MOST_IN: f64 = 5.0;
const MOST_OUT: f64 = 2.5;

impl Scan {
    /// In the head frame. Where the scan has no surface, the band goes straight down.
    pub(crate) fn base_under(&self, vault: &Vault) -> Mesh {
        let Some(rim) = vault.mesh().boundaries().into_iter().next() else {
            return Mesh::default();
        };
        let to_scan = vault.to_patient();
        let below = |above: &Point| {
            let axis = Point::new(0.0, 0.0, above.z - BASE_PITCH);
            let out = Vector::new(above.x, above.y, 0.0);
            let span = out.norm() - MOST_IN..=out.norm() + MOST_OUT;
            let hit = self.surface.last_hit(&Ray::new(to_scan * axis, to_scan * out), span);
            axis + hit.map_or(out, |hit| out.normalize() * hit.distance)
        };
        let round = rim.points.len() as u32;
        let mut vertices = rim.points;
        let mut triangles = Vec::new();
        for index in 0..BASE_ROWS as u32 * round {
            vertices.push(below(&vertices[index as usize]));
            let next = index - index % round + (index + 1) % round;
            triangles.extend([[next, index, index + round], [next, index + round, next + round]]);
        }
        Mesh::new(vertices, triangles).expect("each row is made from the last")
    }
}

//! Normals, extent and volume.

use crate::{Mesh, Point, Vector};

impl Mesh {
    /// The outward unit normal of a triangle; zero if it has no area.
    pub fn face_normal(&self, triangle: usize) -> Vector {
        self.area_vector(triangle).try_normalize(0.0).unwrap_or_default()
    }

    /// The unit normal at each vertex, weighted by area; zero where no triangle gives one.
    pub fn vertex_normals(&self) -> Vec<Vector> {
        let mut sums = vec![Vector::zeros(); self.vertices().len()];
        for (triangle, corners) in self.triangles().iter().enumerate() {
            let area = self.area_vector(triangle);
            corners.iter().for_each(|&vertex| sums[vertex as usize] += area);
        }
        sums.into_iter().map(|sum| sum.try_normalize(0.0).unwrap_or_default()).collect()
    }

    /// The lowest and highest corner of the box around all vertices.
    pub fn bounds(&self) -> Option<[Point; 2]> {
        let first = *self.vertices().first()?;
        Some(self.vertices().iter().fold([first; 2], |[low, high], v| [low.inf(v), high.sup(v)]))
    }

    /// The surface's centre of mass, if it has any area.
    pub fn centroid(&self) -> Option<Point> {
        let (mut moment, mut total) = (Vector::zeros(), 0.0);
        for triangle in 0..self.triangles().len() {
            let area = self.area_vector(triangle).norm();
            moment += self.face_centre(triangle).coords * area;
            total += area;
        }
        (total > 0.0).then(|| Point::from(moment / total))
    }

    /// The volume of the cones from `apex` over all triangles; negative if they face it.
    pub fn volume_about(&self, apex: &Point) -> f64 {
        let cone = |t| self.area_vector(t).dot(&(self.face_centre(t) - apex)) / 3.0;
        (0..self.triangles().len()).map(cone).sum()
    }
}

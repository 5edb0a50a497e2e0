//! Horizontal sections of a vault.

use calvaria_geometry::Mesh;
use nalgebra::Vector2;

type Flat = Vector2<f64>;

/// A closed curve around the z axis, as unordered anticlockwise segments.
pub(crate) struct Outline(Vec<[Flat; 2]>);

impl Outline {
    /// The section of an outward mesh at a height. At the height of the rim it is the rim.
    pub fn of(mesh: &Mesh, height: f64) -> Self {
        let segments = (0..mesh.triangles().len()).filter_map(|face| {
            let [a, b, c] = mesh.corners(face);
            let (mut start, mut end) = (None, None);
            for (from, to) in [(a, b), (b, c), (c, a)] {
                if (from.z > height) != (to.z > height) {
                    let point = from + (to - from) * ((height - from.z) / (to.z - from.z));
                    *(if from.z > height { &mut start } else { &mut end }) =
                        Some(point.coords.xy());
                }
            }
            Some([start?, end?])
        });
        Self(segments.collect())
    }

    pub fn perimeter(&self) -> f64 {
        self.0.iter().map(|[a, b]| (b - a).norm()).sum()
    }

    /// The centroid of the enclosed area.
    pub fn centroid(&self) -> Flat {
        let area: f64 = self.0.iter().map(|[a, b]| a.perp(b)).sum();
        self.0.iter().map(|[a, b]| (a + b) * a.perp(b)).sum::<Flat>() / (3.0 * area)
    }

    /// How far the curve is from a point inside it, at an angle anticlockwise from the x axis.
    pub fn reach(&self, from: Flat, angle: f64) -> f64 {
        let direction = Flat::new(angle.cos(), angle.sin());
        let crossings = self.0.iter().filter_map(|[a, b]| {
            let (before, after) = (direction.perp(&(a - from)), direction.perp(&(b - from)));
            ((before > 0.0) != (after > 0.0))
                .then(|| (a.lerp(b, before / (before - after)) - from).dot(&direction))
        });
        crossings.fold(0.0, f64::max)
    }
}

//! Which samples a triangle or a thick line covers. Points are (right, down, nearness) in samples.

use std::ops::Range;

use calvaria_geometry::Vector;

/// The samples along one axis that lie within `margin` of the points' range.
fn span(points: &[Vector], axis: usize, margin: f64, size: usize) -> Range<usize> {
    let along = || points.iter().map(|point| point[axis]);
    let low = along().fold(f64::INFINITY, f64::min) - margin;
    let high = along().fold(f64::NEG_INFINITY, f64::max) + margin;
    (low - 0.5).ceil() as usize..size.min((high + 0.5) as usize)
}

/// Twice the area of a triangle as drawn: positive if it runs anticlockwise to the viewer.
pub(crate) fn turn(a: &Vector, b: &Vector, c: &Vector) -> f64 {
    (b.y - a.y) * (c.x - a.x) - (b.x - a.x) * (c.y - a.y)
}

/// Visits each sample of a `size` grid within a triangle, with its barycentric weights.
pub(crate) fn triangle(
    corners: &[Vector; 3],
    size: [usize; 2],
    mut visit: impl FnMut(usize, usize, Vector),
) {
    let [a, b, c] = corners;
    let area = turn(a, b, c);
    if area == 0.0 {
        return;
    }
    let across = span(corners, 0, 0.0, size[0]);
    for y in span(corners, 1, 0.0, size[1]) {
        for x in across.clone() {
            // Measured from the sample, an edge gives its two triangles exactly opposite
            // values, so rounding leaves no crack between them.
            let at = Vector::new(x as f64 + 0.5, y as f64 + 0.5, 0.0);
            let weights = Vector::new(turn(&at, b, c), turn(&at, c, a), turn(&at, a, b)) / area;
            if weights.iter().all(|&weight| weight >= 0.0) {
                visit(x, y, weights);
            }
        }
    }
}

/// Visits each sample within `radius` of a segment, with the segment's nearness there.
pub(crate) fn segment(
    ends: &[Vector; 2],
    radius: f64,
    size: [usize; 2],
    mut visit: impl FnMut(usize, usize, f64),
) {
    let step = ends[1] - ends[0];
    let squared_length = step.xy().norm_squared().max(f64::MIN_POSITIVE);
    let across = span(ends, 0, radius, size[0]);
    for y in span(ends, 1, radius, size[1]) {
        for x in across.clone() {
            let offset = Vector::new(x as f64 + 0.5, y as f64 + 0.5, 0.0) - ends[0];
            let along = (offset.xy().dot(&step.xy()) / squared_length).clamp(0.0, 1.0);
            if (offset - step * along).xy().norm_squared() <= radius * radius {
                visit(x, y, ends[0].z + step.z * along);
            }
        }
    }
}

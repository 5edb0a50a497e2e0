//! Finds the rigid motion between two copies of a surface whose vertices are in any order.

use calvaria_geometry::{Bvh, Mesh, Motion, Point};

use crate::rigid_fit;

/// So many vertices are tried as the image of the first anchor, and for each so many as that of
/// the second. A symmetric shape has several that fit.
const FIRST_IMAGES: usize = 12;
const SECOND_IMAGES: usize = 4;
/// The vertices on which a try is judged, and those on which the best is polished and measured.
const FEW: usize = 60;
const MANY: usize = 1500;
/// Mean misfits that differ by less than this are alike: it is the rounding of a saved mesh.
const ALIKE: f64 = 2e-3;
const POLISHES: usize = 30;

/// The motion that best takes one surface onto another.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    /// The motion.
    pub motion: Motion,
    /// The furthest that either surface then lies from the other.
    pub misfit: f64,
}

/// Of motions that fit alike, it gives the one that moves the surface least. `None` if either
/// surface has no area.
pub fn match_surfaces(from: &Mesh, to: &Mesh) -> Option<Match> {
    let target = Bvh::new(to);
    let foot = |point: &Point| target.closest(point).map_or(*point, |closest| closest.point);
    let mean_misfit = |motion: &Motion, points: &[Point]| {
        mean(points.iter().map(|point| (motion * point - foot(&(motion * point))).norm()))
    };
    let few = spread(from, FEW);
    let travel = |motion: &Motion| mean(few.iter().map(|point| (motion * point - point).norm()));
    let motions = candidates(from, to)?;
    let misfits: Vec<f64> = motions.iter().map(|motion| mean_misfit(motion, &few)).collect();
    let least = misfits.iter().copied().fold(f64::INFINITY, f64::min);
    let alike = motions.into_iter().zip(misfits).filter(|(_, misfit)| *misfit <= least + ALIKE);
    let mut motion =
        alike.map(|(motion, _)| motion).min_by(|a, b| travel(a).total_cmp(&travel(b)))?;

    // A copy with other triangles has no vertex just where an anchor went.
    let many = spread(from, MANY);
    for _ in 0..if least > ALIKE { POLISHES } else { 0 } {
        let feet: Vec<Point> = many.iter().map(|point| foot(&(motion * point))).collect();
        motion = rigid_fit(&many, &feet).unwrap_or(motion);
    }
    let there = furthest(&many, &motion, &target);
    let back = furthest(&spread(to, MANY), &motion.inverse(), &Bvh::new(from));
    Some(Match { motion, misfit: there.max(back) })
}

/// The centroid and two far vertices fix a motion, and it keeps their distances from each other.
fn candidates(from: &Mesh, to: &Mesh) -> Option<Vec<Motion>> {
    let centre = from.centroid()?;
    let image_centre = to.centroid()?;
    let first = *least_by(from.vertices(), 1, |v| -(v - centre).norm()).first()?;
    let off_line = |vertex: &Point| -(vertex - centre).cross(&(first - centre)).norm();
    let second = *least_by(from.vertices(), 1, off_line).first()?;
    let stretch = |a: &Point, b: &Point, image_a: &Point, image_b: &Point| {
        ((a - b).norm() - (image_a - image_b).norm()).abs()
    };
    let mut motions = vec![Motion::identity()];
    let like_first = |image: &Point| stretch(&first, &centre, image, &image_centre);
    for first_image in least_by(to.vertices(), FIRST_IMAGES, like_first) {
        let like_second = |image: &Point| {
            stretch(&second, &centre, image, &image_centre)
                + stretch(&second, &first, image, &first_image)
        };
        for second_image in least_by(to.vertices(), SECOND_IMAGES, like_second) {
            let images = [image_centre, first_image, second_image];
            motions.extend(rigid_fit(&[centre, first, second], &images));
        }
    }
    Some(motions)
}

/// The `count` distinct points of least key.
fn least_by(points: &[Point], count: usize, key: impl Fn(&Point) -> f64) -> Vec<Point> {
    let mut least: Vec<Point> = Vec::new();
    for point in points {
        let place = least.partition_point(|other| key(other) <= key(point));
        if place < count && !least.contains(point) {
            least.insert(place, *point);
            least.truncate(count);
        }
    }
    least
}

fn spread(mesh: &Mesh, count: usize) -> Vec<Point> {
    let step = mesh.vertices().len().div_ceil(count).max(1);
    mesh.vertices().iter().step_by(step).copied().collect()
}

fn furthest(points: &[Point], motion: &Motion, surface: &Bvh) -> f64 {
    let feet = points.iter().filter_map(|point| surface.closest(&(motion * point)));
    feet.map(|foot| foot.distance).fold(0.0, f64::max)
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len().max(1) as f64;
    values.sum::<f64>() / count
}

#[cfg(test)]
mod tests {
    use calvaria_geometry::Vector;

    use super::*;

    /// A curved plate. With a skew it has no symmetry.
    fn plate(cells: u32, skew: f64) -> Mesh {
        Mesh::grid(cells, cells, |u, v| {
            let x = 40.0 * (u - 0.5) * (1.0 + skew * v);
            let y = 40.0 * (v - 0.5) + 10.0 * skew * u;
            Point::new(x, y, 60.0 - (x * x + y * y) / 120.0)
        })
    }

    fn reversed(mesh: &Mesh) -> Mesh {
        let last = mesh.vertices().len() as u32 - 1;
        let triangles = mesh.triangles().iter().map(|corners| corners.map(|vertex| last - vertex));
        Mesh::new(mesh.vertices().iter().rev().copied().collect(), triangles.collect()).unwrap()
    }

    #[test]
    fn a_motion_is_found_whatever_the_order_and_the_triangles() {
        let motion = Motion::new(Vector::new(9.0, -30.0, 4.0), Vector::new(0.4, -1.9, 2.2));
        for (cells, tolerance) in [(16, 1e-9), (23, 0.1)] {
            let found =
                match_surfaces(&plate(16, 0.4), &reversed(&plate(cells, 0.4).moved(&motion)))
                    .unwrap();
            let corner = plate(1, 0.4).vertices()[0];
            assert!(found.misfit < tolerance, "{found:?}");
            assert!((found.motion * corner - motion * corner).norm() < tolerance, "{found:?}");
        }
    }

    #[test]
    fn a_square_is_not_turned_for_nothing() {
        let motion = Motion::translation(3.0, 0.0, 0.0);
        let found = match_surfaces(&plate(16, 0.0), &reversed(&plate(16, 0.0).moved(&motion)));
        assert!(found.unwrap().motion.rotation.angle() < 1e-6);
    }

    #[test]
    fn a_stretched_bent_or_mirrored_copy_does_not_fit() {
        let changes: [fn(&Point) -> Point; 3] = [
            |p| p * 1.03,
            |p| Point::new(p.x, p.y, p.z + p.x * p.x / 400.0),
            |p| Point::new(-p.x, p.y, p.z),
        ];
        for change in changes {
            let plate = plate(16, 0.4);
            assert!(match_surfaces(&plate, &plate.mapped(change)).unwrap().misfit > 0.3);
        }
    }
}

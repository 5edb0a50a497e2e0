//! Evens out the stretch that a bend leaves in single triangles.
//!
//! A bend is smooth and bone is not, so a ridge is stretched where the bone around it is not. A few
//! hundredths of a mm along the surface take that out. A stored plan is rebuilt through here, so the
//! points that this gives must never change.

use calvaria_audit::KERF_WIDTH;
use calvaria_geometry::{Mesh, Plane, Point, Vector};
use nalgebra::{Matrix2, Vector2};

/// Lengths are brought back to within this share of what they were. It ends once none is off by more
/// than this other share, or after so many sweeps.
const SLACK: f64 = 0.0028;
const SETTLED: f64 = 0.00295;
const SWEEPS: usize = 400;
/// Each correction goes this many times as far as it must, which spreads it sooner.
const HASTE: f64 = 1.5;
/// A triangle that is lower than this share of its longest side is held by its sides alone.
const SLIVER: f64 = 0.2;
/// A side shorter than this, in mm, has no direction.
const POINT: f64 = 1e-6;

/// Weights of a triangle's corners, whose sum with them was a unit vector before bending.
type Gauge = [f64; 3];

enum Tie {
    /// Two directions that were square to each other.
    Face([Gauge; 2]),
    Side(Gauge),
}

/// `bent` has the triangles of `before`. Nothing holds it across a kerf.
pub(crate) fn relaxed(before: &Mesh, bent: &Mesh, kerfs: &[Plane]) -> Mesh {
    let is_whole = |face: &usize| {
        kerfs.iter().all(|kerf| kerf.height(&before.face_centre(*face)).abs() >= KERF_WIDTH / 2.0)
    };
    let faces = (0..before.triangles().len()).filter(is_whole);
    let ties = faces.flat_map(|face| {
        ties(before.corners(face)).into_iter().map(move |tie| (before.triangles()[face], tie))
    });
    let ties = Vec::from_iter(ties);
    let mut points = bent.vertices().to_vec();
    for _ in 0..SWEEPS {
        let stretches = ties
            .iter()
            .map(|(corners, tie)| tie.hold(corners.map(|corner| corner as usize), &mut points));
        if stretches.fold(0.0, f64::max) < SETTLED {
            break;
        }
    }
    Mesh::new(points, bent.triangles().to_vec()).unwrap_or_else(|_| bent.clone())
}

fn ties([a, b, c]: [Point; 3]) -> Vec<Tie> {
    let lengths = [b - a, c - b, a - c].map(|side| side.norm());
    let longest = lengths.into_iter().fold(POINT, f64::max);
    let doubled_area = (b - a).cross(&(c - a)).norm();
    if doubled_area > SLIVER * longest * longest {
        let height = doubled_area / lengths[0];
        let foot = (c - a).dot(&(b - a)) / lengths[0].powi(2);
        return vec![Tie::Face([
            [-1.0, 1.0, 0.0].map(|x| x / lengths[0]),
            [foot - 1.0, -foot, 1.0].map(|x| x / height),
        ])];
    }
    let sides = [[-1.0, 1.0, 0.0], [0.0, -1.0, 1.0], [1.0, 0.0, -1.0]].into_iter().zip(lengths);
    sides
        .filter(|(_, length)| *length > POINT)
        .map(|(ends, length)| Tie::Side(ends.map(|x| x / length)))
        .collect()
}

impl Tie {
    /// Moves the corners if they are stretched too far, and tells how far they were.
    fn hold(&self, corners: [usize; 3], points: &mut [Point]) -> f64 {
        let [first, second] = match *self {
            Self::Side(gauge) => return hold_along(gauge, corners, points),
            Self::Face(gauges) => gauges,
        };
        let [x, y] = [first, second].map(|gauge| read(gauge, corners, points));
        let change = Matrix2::new(x.dot(&x) - 1.0, x.dot(&y), x.dot(&y), y.dot(&y) - 1.0);
        let split = Vector2::new((change.m11 - change.m22) / 2.0, change.m12);
        let most = (change.trace().abs() / 2.0 + split.norm()) / 2.0;
        if most < SLACK {
            return most;
        }
        let (sine, cosine) = (split.y.atan2(split.x) / 2.0).sin_cos();
        let principal = [[cosine, sine], [-sine, cosine]]
            .map(|[u, v]| [0, 1, 2].map(|at| u * first[at] + v * second[at]));
        principal.into_iter().map(|gauge| hold_along(gauge, corners, points)).fold(0.0, f64::max)
    }
}

fn read(gauge: Gauge, corners: [usize; 3], points: &[Point]) -> Vector {
    let [a, b, c] = corners.map(|corner| points[corner]);
    (b - a) * gauge[1] + (c - a) * gauge[2]
}

fn hold_along(gauge: Gauge, corners: [usize; 3], points: &mut [Point]) -> f64 {
    let along = read(gauge, corners, points);
    let stretch = along.norm() - 1.0;
    let excess = stretch - stretch.clamp(-SLACK, SLACK);
    if excess != 0.0 {
        let pull = along
            * (HASTE * excess / (along.norm().max(POINT) * Vector::from(gauge).norm_squared()));
        corners.into_iter().zip(gauge).for_each(|(corner, weight)| points[corner] -= pull * weight);
    }
    stretch.abs()
}

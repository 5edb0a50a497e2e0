//! A piece in its own frame, under a tree with sixteen children a node.

use calvaria_geometry::{Mesh, Point, Vector};
use calvaria_system::simd::{Row, WIDTH};

use super::order::compact_order;

/// Every ray is tried on the top boxes, sixteen rays at once. Beyond this many, a node is cheaper.
const MOST_ROOTS: usize = 6;
/// A task is a ray of the batch in its top byte, and an entry of one level of the tree below.
pub(super) const ENTRY_BITS: u32 = 24;
/// Bounds the rounding of each test, as a share of the greatest coordinate. A test takes some
/// twenty operations, each wrong by at most half of `f32::EPSILON`.
const ROUNDING: f64 = 32.0 * f32::EPSILON as f64;

/// A box, widened by the margin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds<T> {
    pub(super) middle: [T; 3],
    pub(super) half: [T; 3],
}

/// Sixteen triangles, as the Plücker coordinates of their edges: unit direction, then moment.
#[derive(Clone, Debug, Default)]
pub(super) struct Leaf(pub(super) [[Row; 6]; 3]);

/// A triangle's plane, in double precision.
#[derive(Clone, Debug)]
pub(super) struct Facet {
    pub(super) normal: Vector,
    pub(super) offset: f64,
}

/// The children of entry `i` of any level are entries `16 i` onwards of the next.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub(super) roots: Vec<Bounds<f32>>,
    /// From the top down.
    pub(super) levels: Vec<Vec<Bounds<Row>>>,
    pub(super) leaves: Vec<Leaf>,
    pub(super) facets: Vec<Facet>,
    pub(super) corners: Vec<[Point; 3]>,
    pub(super) margin: f32,
    /// The margin holds while the piece's origin is this close to the bundle's centre.
    pub(super) range: f64,
}

impl Tree {
    /// `mesh` lies about its origin, and the probes begin within `radius` of their centre.
    pub(crate) fn new(mesh: &Mesh, radius: f64) -> Self {
        let size = radius + mesh.vertices().iter().map(|v| v.coords.norm()).fold(0.0, f64::max);
        let range = 2.0 * size;
        let margin = ROUNDING * (range + size);
        let order = compact_order((0..mesh.triangles().len()).map(|t| mesh.face_centre(t)));
        let corners: Vec<_> = order.into_iter().map(|triangle| mesh.corners(triangle)).collect();
        let facet = |&[a, b, c]: &[Point; 3]| {
            let normal = (b - a).cross(&(c - a));
            Facet { normal, offset: normal.dot(&a.coords) }
        };
        let bounds = |[low, high]: &[Point; 2]| Bounds {
            middle: low.lerp(high, 0.5).map(|x| x as f32).into(),
            half: (high - low).map(|side| (side / 2.0 + margin) as f32).into(),
        };

        let mut boxes: Vec<_> =
            corners.chunks(WIDTH).map(|leaf| enclose(leaf.as_flattened())).collect();
        let mut levels = Vec::new();
        while boxes.len() > MOST_ROOTS {
            levels.push(
                boxes.chunks(WIDTH).map(|children| node(children.iter().map(bounds))).collect(),
            );
            boxes = boxes.chunks(WIDTH).map(|children| enclose(children.as_flattened())).collect();
        }
        levels.reverse();
        Self {
            roots: boxes.iter().map(bounds).collect(),
            levels,
            leaves: corners.chunks(WIDTH).map(leaf).collect(),
            facets: corners.iter().map(facet).collect(),
            corners,
            margin: margin as f32,
            range,
        }
    }
}

fn enclose(points: &[Point]) -> [Point; 2] {
    points.iter().fold([points[0]; 2], |[low, high], point| [low.inf(point), high.sup(point)])
}

fn node(children: impl Iterator<Item = Bounds<f32>>) -> Bounds<Row> {
    // Spare lanes are inside out, so that nothing meets them.
    let mut node = Bounds { middle: [Row::default(); 3], half: [Row([-1e15; WIDTH]); 3] };
    for (lane, child) in children.enumerate() {
        for axis in 0..3 {
            node.middle[axis].0[lane] = child.middle[axis];
            node.half[axis].0[lane] = child.half[axis];
        }
    }
    node
}

fn leaf(triangles: &[[Point; 3]]) -> Leaf {
    let mut leaf = Leaf::default();
    for (lane, &[a, b, c]) in triangles.iter().enumerate() {
        for (rows, (from, to)) in leaf.0.iter_mut().zip([(a, b), (b, c), (c, a)]) {
            let along = (to - from).try_normalize(0.0).unwrap_or_default();
            let moment = from.coords.cross(&along);
            for axis in 0..3 {
                rows[axis].0[lane] = along[axis] as f32;
                rows[axis + 3].0[lane] = moment[axis] as f32;
            }
        }
    }
    leaf
}

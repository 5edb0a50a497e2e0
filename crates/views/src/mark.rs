//! The arrow and the number that a piece bears.

use calvaria_geometry::{Bvh, Mesh, Point, Vector};

/// A mark reaches at most this far from its middle, in mm, and this share of the way to the edge.
const LARGEST: f64 = 16.0;
const FILL: f64 = 0.85;
/// Bone whose normal is steeper than this, as a sine, is on top of the head.
const ON_TOP: f64 = 0.9;
/// A stroke follows the bone in this many steps.
const STEPS: usize = 6;

/// A line through points that are given across and along the mark, from −1 to 1.
type Stroke = &'static [[f64; 2]];

const ARROW: Stroke = &[[0.0, -1.0], [0.0, 1.0], [-0.22, 0.65], [0.0, 1.0], [0.22, 0.65]];
const DIGITS: [Stroke; 10] = [
    &[[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]],
    &[[-0.8, 0.6], [0.2, 1.0], [0.2, -1.0]],
    &[[-1.0, 1.0], [1.0, 1.0], [1.0, 0.2], [-1.0, -0.3], [-1.0, -1.0], [1.0, -1.0]],
    &[[-1.0, 1.0], [1.0, 1.0], [1.0, 0.0], [-0.5, 0.0], [1.0, 0.0], [1.0, -1.0], [-1.0, -1.0]],
    &[[-1.0, 1.0], [-1.0, -0.1], [1.0, -0.1], [1.0, 1.0], [1.0, -1.0]],
    &[[1.0, 1.0], [-1.0, 1.0], [-1.0, 0.0], [1.0, 0.0], [1.0, -1.0], [-1.0, -1.0]],
    &[[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0], [1.0, 0.0], [-1.0, 0.0]],
    &[[-1.0, 1.0], [1.0, 1.0], [-0.3, -1.0]],
    &[[-1.0, 0.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 0.0], [1.0, 0.0]],
    &[[1.0, 0.0], [-1.0, 0.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]],
];
/// Where a solid's arrow and number lie across the mark, and their half sizes.
const ARROW_AT: f64 = 0.58;
const ARROW_SIZE: f64 = 0.75;
const NUMBER_AT: f64 = -0.25;
const DIGIT_PITCH: f64 = 0.58;
const DIGIT_SIZE: [f64; 2] = [0.17, 0.42];

/// Where the bone was, the arrow points up the head or, on top of it, to the front.
pub(crate) struct Mark {
    surface: Bvh,
    middle: Point,
    /// As seen from outside. Each is as long as the mark reaches.
    along: Vector,
    across: Vector,
}

impl Mark {
    /// It lies where the piece has most room.
    pub fn new(piece: &Mesh) -> Self {
        let outline = Bvh::of_outline(piece);
        let room = |point: &Point| outline.closest(point).map_or(LARGEST, |on| on.distance);
        let faces = 0..piece.triangles().len();
        let rooms: Vec<f64> = faces.clone().map(|face| room(&piece.face_centre(face))).collect();
        let roomiest = faces.max_by(|&a, &b| rooms[a].total_cmp(&rooms[b]));
        let middle = roomiest.map(|face| piece.face_centre(face)).unwrap_or_default();
        let normal = roomiest.map_or(Vector::z(), |face| piece.face_normal(face));
        let towards = if normal.z.abs() > ON_TOP { Vector::y() } else { Vector::z() };
        let along = (towards - normal * normal.dot(&towards)).normalize()
            * (FILL * room(&middle)).min(LARGEST);
        Self { surface: Bvh::new(piece), middle, along, across: along.cross(&normal) }
    }

    /// The arrow alone, for a picture.
    pub fn arrow(&self) -> Vec<Point> {
        self.on_bone(ARROW, 0.0, [1.0; 2])
    }

    /// The number, and the arrow beside it.
    pub fn strokes(&self, number: usize) -> Vec<Vec<Point>> {
        let digits = number.to_string().into_bytes();
        let first = NUMBER_AT - DIGIT_PITCH * (digits.len() - 1) as f64 / 2.0;
        let digits = digits.into_iter().enumerate().map(|(place, digit)| {
            let at = first + DIGIT_PITCH * place as f64;
            self.on_bone(DIGITS[usize::from(digit - b'0')], at, DIGIT_SIZE)
        });
        digits.chain([self.on_bone(ARROW, ARROW_AT, [1.0, ARROW_SIZE])]).collect()
    }

    fn on_bone(&self, stroke: Stroke, at: f64, [width, height]: [f64; 2]) -> Vec<Point> {
        let flat = |[x, y]: [f64; 2]| {
            self.middle + self.across * (at + x * width) + self.along * (y * height)
        };
        let steps = stroke.windows(2).flat_map(|ends| {
            (1..=STEPS).map(|step| flat(ends[0]).lerp(&flat(ends[1]), step as f64 / STEPS as f64))
        });
        let points = [flat(stroke[0])].into_iter().chain(steps);
        points.filter_map(|point| Some(self.surface.closest(&point)?.point)).collect()
    }
}

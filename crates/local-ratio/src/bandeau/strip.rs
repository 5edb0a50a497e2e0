//! A deformed curve and its ideal, and what it means to lay a piece of one on the other.

use crate::bandeau::{Curve, PlanePoint, area};

/// The deformed curve f and the ideal curve g, running the same way round.
#[derive(Clone, Debug, PartialEq)]
pub struct Bandeau {
    /// The bone, which is never scaled.
    pub deformed: Curve,
    /// The ideal curve, scaled.
    pub ideal: Curve,
    /// The factor by which the ideal was scaled.
    pub scale: f64,
    /// Whether the ideal was listed the other way round.
    pub ideal_reversed: bool,
}

/// A rigid piece of the deformed curve, laid on the ideal.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct BandeauPiece {
    /// Where it begins and ends along the deformed curve.
    pub from: [f64; 2],
    /// The stretch of the ideal that it lies on.
    pub onto: [f64; 2],
    /// The angle it is turned by, anticlockwise, in degrees.
    pub turn: f64,
    /// The area between it and that stretch.
    pub area: f64,
    /// Its corners, in place.
    pub points: Vec<PlanePoint>,
}

/// The middle and the direction of a polyline's chord.
fn chord(points: &[PlanePoint]) -> (PlanePoint, f64) {
    let (a, b) = (points[0], points[points.len() - 1]);
    ([0, 1].map(|axis| f64::midpoint(a[axis], b[axis])), (b[1] - a[1]).atan2(b[0] - a[0]))
}

/// Turns points about `from` and carries that point to `to`.
fn moved(points: &[PlanePoint], from: PlanePoint, angle: f64, to: PlanePoint) -> Vec<PlanePoint> {
    let (sin, cos) = angle.sin_cos();
    let offsets = points.iter().map(|point| [point[0] - from[0], point[1] - from[1]]);
    offsets.map(|[x, y]| [to[0] + cos * x - sin * y, to[1] + sin * x + cos * y]).collect()
}

/// An angle in degrees, from −180 to 180.
pub(crate) fn wrapped(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

impl Bandeau {
    /// The curves need not share a frame. If they bulge to opposite sides, they were listed in
    /// opposite directions, and the ideal is reversed.
    pub fn new(deformed: Curve, ideal: Curve, scale: f64) -> Self {
        // A nearly straight curve has no side to go by.
        let bulges = [deformed.bulge(), ideal.bulge()];
        let ideal_reversed = bulges[0] * bulges[1] < 0.0 && bulges.iter().all(|b| b.abs() > 0.01);
        let ideal = if ideal_reversed { ideal.reversed() } else { ideal };
        Self { deformed, ideal: ideal.scaled(scale), scale, ideal_reversed }
    }

    /// The whole deformed curve on the whole ideal, neither cut nor bent.
    pub fn untouched(&self) -> BandeauPiece {
        self.lay([0.0, self.deformed.length()], [0.0, self.ideal.length()])
    }

    /// Lays a piece with its chord centred on the chord of a stretch of the ideal.
    pub(crate) fn lay(&self, from: [f64; 2], onto: [f64; 2]) -> BandeauPiece {
        let (bone, target) = (self.deformed.stretch(from), self.ideal.stretch(onto));
        let ((bone_middle, bone_angle), (middle, angle)) = (chord(&bone), chord(&target));
        // With the chords along x, an upright line meets few sides.
        let flat = moved(&bone, bone_middle, -bone_angle, [0.0; 2]);
        BandeauPiece {
            from,
            onto,
            turn: wrapped((angle - bone_angle).to_degrees()),
            area: area::between(&flat, &moved(&target, middle, -angle, [0.0; 2])),
            points: moved(&flat, [0.0; 2], angle, middle),
        }
    }
}

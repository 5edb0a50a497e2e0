//! Curves for 3D Slicer.

use std::path::Path;

use calvaria_geometry::{Point, Vector};
use serde_json::{Value, json};

use crate::{Axes, FileError, Landmarks, write_atomically};

/// Slicer reads the version of the format from this address; it does not fetch it.
const SCHEMA: &str = "https://raw.githubusercontent.com/slicer/slicer/master/Modules/Loadable/Markups/Resources/Schema/markups-schema-v1.0.3.json#";

/// How far, in millimetres, Slicer's curve may stray from the polyline: a small part of a kerf.
const TOLERANCE: f64 = 0.01;
/// Each round halves the segments at fault, so this many serve for any length.
const MOST_ROUNDS: usize = 32;
/// The points that Slicer draws for each segment.
const SAMPLES: u32 = 10;

/// A named polyline.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedCurve {
    /// The name that Slicer shows.
    pub name: String,
    /// Its points in order, in RAS and millimetres.
    pub points: Vec<Point>,
}

/// Writes a Slicer markups file (`.mrk.json`) with one locked, open curve for each polyline.
/// Points are added along its segments where Slicer would otherwise round a corner.
pub fn write_markups(path: &Path, curves: &[NamedCurve]) -> Result<(), FileError> {
    let markup = |curve: &NamedCurve| {
        let control_points = pinned(&curve.points).into_iter().enumerate().map(|(index, point)| {
            let point = Axes::LPS.from_ras(point);
            json!({
                "id": (index + 1).to_string(),
                "label": format!("{}-{}", curve.name, index + 1),
                "position": [point.x, point.y, point.z],
                "positionStatus": "defined",
            })
        });
        json!({
            "type": "Curve",
            "name": curve.name,
            "coordinateSystem": "LPS",
            "coordinateUnits": "mm",
            "locked": true,
            "controlPoints": control_points.collect::<Vec<_>>(),
            "display": { "pointLabelsVisibility": false, "glyphScale": 1.0 },
        })
    };
    let markups: Vec<_> = curves.iter().map(markup).collect();
    write_atomically(path, document(&markups))
}

/// The text of a Slicer markups file with three points that can be moved.
pub fn landmark_markups(landmarks: &Landmarks, description: &str) -> String {
    let labels = ["nasion", "left_tragus", "right_tragus"];
    let points = labels.into_iter().zip(landmarks.points()).map(|(label, point)| {
        let point = Axes::LPS.from_ras(point);
        json!({
            "id": label,
            "label": label,
            "description": description,
            "position": [point.x, point.y, point.z],
            "positionStatus": "defined",
        })
    });
    document(&[json!({
        "type": "Fiducial",
        "coordinateSystem": "LPS",
        "coordinateUnits": "mm",
        "locked": false,
        "controlPoints": Vec::from_iter(points),
    })])
}

fn document(markups: &[Value]) -> String {
    format!("{:#}\n", json!({ "@schema": SCHEMA, "markups": markups }))
}

/// Slicer draws a spline through a curve's points, and the file cannot ask for anything else.
fn pinned(polyline: &[Point]) -> Vec<Point> {
    let mut points = polyline.to_vec();
    for _ in 0..MOST_ROUNDS {
        let tangents = tangents(&points);
        let segments = points.len().saturating_sub(1);
        let length = |segment: &usize| (points[segment + 1] - points[*segment]).norm();
        let mut is_split = vec![false; points.len()];
        for at in 0..segments {
            if straying(points[at + 1] - points[at], [tangents[at], tangents[at + 1]]) > TOLERANCE {
                // A long segment swings its short neighbour out.
                let near = at.saturating_sub(1)..segments.min(at + 2);
                is_split[near.max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(at)] = true;
            }
        }
        if !is_split.contains(&true) {
            break;
        }
        let halved = points.iter().enumerate().flat_map(|(at, &point)| {
            [Some(point), is_split[at].then(|| point.lerp(&points[at + 1], 0.5))]
        });
        points = halved.flatten().collect();
    }
    points
}

/// Of the cubic spline with evenly spaced knots and level ends, which is VTK's cardinal spline.
fn tangents(points: &[Point]) -> Vec<Vector> {
    // Each tangent and its neighbours, weighted 1, 4, 1, make three times the chord around it.
    let (mut tangents, mut pivots) = (vec![Vector::zeros(); points.len()], vec![0.0; points.len()]);
    let inner = 1..points.len().saturating_sub(1);
    for at in inner.clone() {
        pivots[at] = 1.0 / (4.0 - pivots[at - 1]);
        tangents[at] = (3.0 * (points[at + 1] - points[at - 1]) - tangents[at - 1]) * pivots[at];
    }
    for at in inner.rev() {
        tangents[at] = tangents[at] - pivots[at] * tangents[at + 1];
    }
    tangents
}

/// The greatest distance from its chord of the cubic with these tangents at its ends.
fn straying(chord: Vector, [first, last]: [Vector; 2]) -> f64 {
    let distance = |t: f64| {
        let point =
            t * t * (3.0 - 2.0 * t) * chord + t * (1.0 - t) * ((1.0 - t) * first - t * last);
        let along = point.dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
        (point - along.clamp(0.0, 1.0) * chord).norm()
    };
    (1..SAMPLES).map(|step| distance(f64::from(step) / f64::from(SAMPLES))).fold(0.0, f64::max)
}

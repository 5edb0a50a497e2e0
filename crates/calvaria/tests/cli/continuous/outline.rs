//! Finds a piece's corners, notches and width again from its STL file, with none of Calvaria's code.

use std::collections::HashMap;

use nalgebra::Vector3;

use super::remeasure::{Point, Triangle, normal};

/// The outline is sampled at this pitch, in mm, and a corner's legs are so many samples long.
const PITCH: f64 = 0.1;
const LEG: usize = 20;
/// Points of a corner of 30° that are further apart along the outline are over 8 mm apart.
const CORNER_SAMPLES: usize = 320;

#[derive(Debug)]
pub struct Shape {
    /// The least and the greatest angle that the bone fills at its outline, in degrees.
    pub sharpest: f64,
    pub widest: f64,
    pub narrowest: f64,
    pub outline: Vec<Point>,
}

#[derive(Clone, Copy)]
struct Side {
    from: Point,
    to: Point,
    up: Vector3<f64>,
}

pub fn shape(faces: &[Triangle]) -> Shape {
    let mut outline = Vec::new();
    let mut ups = Vec::new();
    let mut ahead = 0.0;
    for Side { from, to, up } in ring(faces) {
        let length = (to - from).norm();
        while ahead < length {
            outline.push(from.lerp(&to, ahead / length));
            ups.push(up);
            ahead += PITCH;
        }
        ahead -= length;
    }
    let count = outline.len();
    let angles = (0..count).map(|at| {
        let next = outline[(at + LEG) % count] - outline[at];
        let last = outline[(at + count - LEG) % count] - outline[at];
        let angle = next.angle(&last).to_degrees();
        if next.cross(&last).dot(&ups[at]) < 0.0 { 360.0 - angle } else { angle }
    });
    let pairs = (0..count).step_by(5).flat_map(|at| {
        (CORNER_SAMPLES..count.saturating_sub(CORNER_SAMPLES))
            .step_by(5)
            .map(move |on| [at, (at + on) % count])
    });
    Shape {
        sharpest: angles.clone().fold(f64::MAX, f64::min),
        widest: angles.fold(0.0, f64::max),
        narrowest: pairs.map(|[a, b]| (outline[a] - outline[b]).norm()).fold(f64::MAX, f64::min),
        outline,
    }
}

/// The sides that only one face has, in order, from the one that begins highest.
fn ring(faces: &[Triangle]) -> Vec<Side> {
    let key = |point: Point| [point.x, point.y, point.z].map(f64::to_bits);
    let mut open = HashMap::new();
    for face @ &[a, b, c] in faces {
        for [from, to] in [[a, b], [b, c], [c, a]] {
            if from != to && open.remove(&[key(to), key(from)]).is_none() {
                open.insert([key(from), key(to)], Side { from, to, up: normal(face) });
            }
        }
    }
    let mut next: HashMap<_, Side> =
        open.into_values().map(|side| (key(side.from), side)).collect();
    let mut at = next.values().map(|side| side.from).max_by(|a, b| a.z.total_cmp(&b.z)).unwrap();
    let sides = std::iter::from_fn(|| next.remove(&key(at)).inspect(|side| at = side.to));
    sides.collect()
}

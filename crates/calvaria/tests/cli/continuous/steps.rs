//! Finds the steps of a written plan again from its STL files, with none of Calvaria's code.

use std::collections::HashMap;
use std::path::Path;

use nalgebra::Vector3;
use serde_json::Value;

use super::remeasure::{Point, Triangle, centre, in_head_frame, normal};

const BESIDE: f64 = 5.0;
/// A point lower than this, in mm, is on the rim or under it.
const RIM: f64 = 0.01;

#[derive(Debug, Default)]
pub struct Joins {
    pub largest_step: f64,
    /// In percent of the fixed edge.
    pub met: f64,
    pub loose_pieces: usize,
    /// That of the box round `head-after.stl` above the base plane.
    pub cephalic_index: f64,
}

/// A point of an edge, and the ideal's normal nearest to it.
struct EdgePoint {
    point: Point,
    up: Vector3<f64>,
    length: f64,
}

impl EdgePoint {
    /// The step to the point of another edge that is nearest along the surface, if that is beside it.
    fn step_to(&self, other: &[EdgePoint]) -> Option<f64> {
        let ways =
            other.iter().map(|other| other.point - self.point).filter(|way| way.norm() < 25.0);
        let along = |way: &Vector3<f64>| way.cross(&self.up).norm();
        let nearest = ways.min_by(|a, b| along(a).total_cmp(&along(b)))?;
        (along(&nearest) <= BESIDE).then(|| nearest.dot(&self.up).abs())
    }
}

pub fn joins(folder: &Path, plan: &Value) -> Joins {
    let read = |name: &str| in_head_frame(&folder.join(name), plan);
    let ideal = read("ideal-full.stl");
    let count = plan["pieces"].as_array().unwrap().len();
    let piece = |number| edge(&read(&format!("pieces/piece-{number:02}-after.stl")), &ideal);
    let pieces: Vec<Vec<EdgePoint>> = (1..=count).map(piece).collect();
    // The base and the fixed vault share the rim where they meet, so what is open is the opening's edge.
    let (base, vault): (Vec<Triangle>, Vec<Triangle>) =
        read("fixed.stl").into_iter().partition(|face| centre(face).z < 0.0);
    let vault = edge(&vault, &ideal);
    let is_under_vault = |rim: &EdgePoint| {
        vault.iter().any(|own| own.point.z < RIM && (own.point - rim.point).norm() < 0.7)
    };
    let mut fixed = edge(&base, &ideal);
    fixed.retain(|edge| edge.point.z > -RIM && !is_under_vault(edge));
    fixed.extend(vault.into_iter().filter(|edge| edge.point.z > RIM));

    let mut joins = Joins::default();
    let mut touch = |edge: &[EdgePoint], other: &[EdgePoint]| {
        let highest = edge.iter().filter_map(|point| point.step_to(other)).reduce(f64::max);
        joins.largest_step = joins.largest_step.max(highest.unwrap_or_default());
        highest.is_some()
    };
    let mut held: Vec<bool> = pieces.iter().map(|piece| touch(piece, &fixed)).collect();
    let pairs = (0..count).flat_map(|a| (0..count).map(move |b| [a, b]));
    let touching: Vec<[usize; 2]> =
        pairs.filter(|&[a, b]| a != b && touch(&pieces[a], &pieces[b])).collect();
    for &[a, b] in touching.iter().cycle().take(count * touching.len()) {
        held[a] |= held[b];
    }
    joins.loose_pieces = held.iter().filter(|held| !**held).count();
    let is_met = |edge: &&EdgePoint| pieces.iter().any(|piece| edge.step_to(piece).is_some());
    let met: f64 = fixed.iter().filter(is_met).map(|edge| edge.length).sum();
    joins.met = 100.0 * met / fixed.iter().map(|edge| edge.length).sum::<f64>();

    let head = read("head-after.stl");
    let extent = |axis: usize| {
        let above = || head.as_flattened().iter().filter(|at| at.z > -RIM).map(|at| at[axis]);
        above().fold(f64::MIN, f64::max) - above().fold(f64::MAX, f64::min)
    };
    Joins { cephalic_index: 100.0 * extent(0) / extent(1), ..joins }
}

/// The sides that only one face has, every millimetre or less.
fn edge(faces: &[Triangle], ideal: &[Triangle]) -> Vec<EdgePoint> {
    let key = |point: Point| [point.x, point.y, point.z].map(f64::to_bits);
    let mut open: HashMap<[[u64; 3]; 2], [Point; 2]> = HashMap::new();
    for [from, to] in faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
        let side = [key(from).min(key(to)), key(from).max(key(to))];
        if open.remove(&side).is_none() {
            open.insert(side, [from, to]);
        }
    }
    let points = open.into_values().flat_map(|[from, to]| {
        let nearness = |face: &&Triangle| (centre(face) - from).norm_squared();
        let under = ideal.iter().min_by(|a, b| nearness(a).total_cmp(&nearness(b))).unwrap();
        let up = normal(under).normalize();
        let parts = (to - from).norm().ceil();
        let length = (to - from).norm() / parts;
        (0..parts as usize).map(move |part| EdgePoint {
            point: from.lerp(&to, (part as f64 + 0.5) / parts),
            up,
            length,
        })
    });
    points.collect()
}

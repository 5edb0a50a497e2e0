//! Measures a written plan again from its STL files, slowly and with none of Calvaria's code.

use std::collections::HashMap;
use std::path::Path;

use nalgebra::{Matrix4, Point3, Vector3};
use serde_json::Value;

pub type Point = Point3<f64>;
pub type Triangle = [Point; 3];

/// Bone further than this from a triangle of the ideal, in mm, is not looked at from there.
const NEAR: f64 = 16.0;

#[derive(Debug, Default)]
pub struct Measured {
    pub coverage: f64,
    /// In percent of the ideal.
    pub trespass: f64,
    pub mean_distance: f64,
    pub mean_travel: f64,
    /// Never under the truth, and up to a sample's width over it on each side.
    pub widest_gap: f64,
    pub smallest_piece: f64,
    /// The length of the markups' cuts and trims.
    pub cut_length: f64,
    /// That of the trims which, once placed, run along no rim, strip or neighbour.
    pub stray_trims: f64,
}

/// Panics unless each piece is rigid and connected, and shares no bone with another.
pub fn remeasure(folder: &Path, plan: &Value) -> Measured {
    let to_head = matrix(&plan["head_frame"]).try_inverse().unwrap();
    let read = |name: &str| in_head_frame(&folder.join(name), plan);
    let count = plan["pieces"].as_array().unwrap().len();
    let pieces = |stage| -> Vec<_> {
        (1..=count).map(|number| read(&format!("pieces/piece-{number:02}-{stage}.stl"))).collect()
    };
    let (ideal, before, after) = (read("ideal-full.stl"), pieces("before"), pieces("after"));
    let motions: Vec<Matrix4<f64>> = (plan["pieces"].as_array().unwrap().iter())
        .map(|piece| to_head * matrix(&piece["refined_transform"]) * matrix(&plan["head_frame"]))
        .collect();
    for (piece, motion) in motions.iter().enumerate() {
        let turn = motion.fixed_view::<3, 3>(0, 0);
        assert!(turn.is_orthogonal(1e-9) && turn.determinant() > 0.0);
        let (from, to) = (before[piece].as_flattened(), after[piece].as_flattened());
        assert_eq!(from.len(), to.len());
        assert!(from.iter().zip(to).all(|(a, b)| (motion.transform_point(a) - b).norm() < 1e-3));
        assert!(is_connected(&before[piece]), "piece {piece} is in parts");
        let others: Vec<Triangle> = before[..piece].concat();
        let twice = before[piece].iter().filter(|face| distance(&centre(face), &others) < 1e-4);
        assert!(twice.map(area).sum::<f64>() < 0.1, "piece {piece} shares bone");
    }

    let ys = || ideal.as_flattened().iter().map(|corner| corner.y);
    let (back, front) = (ys().fold(f64::MAX, f64::min), ys().fold(f64::MIN, f64::max));
    let is_forbidden = plan["settings"]["limits"]["sinus"] == "forbidden";
    let half_width = plan["settings"]["model"]["strip_width"].as_f64().unwrap() / 2.0;
    let off_strip = |point: &Point| match is_forbidden {
        true => (point.x.abs() - half_width).max(point.y - (front - 0.27 * (front - back))),
        false => f64::MAX,
    };

    let mut fixed = read("fixed.stl");
    fixed.retain(|face| centre(face).z > 0.0);
    let mut measured = Measured::default();
    measure_bone(&ideal, &before, &after, &mut measured);
    measure_cover(&ideal, &after, &fixed, off_strip, &mut measured);
    let markups: Value =
        serde_json::from_slice(&std::fs::read(folder.join("cuts.mrk.json")).unwrap()).unwrap();
    // The curves are in LPS, and so is a mesh that does not say otherwise.
    let header = std::fs::read(folder.join("ideal-full.stl")).unwrap();
    let flip =
        if String::from_utf8_lossy(&header[..80]).contains("SPACE=RAS") { -1.0 } else { 1.0 };
    for curve in markups["markups"].as_array().unwrap() {
        let name = curve["name"].as_str().unwrap();
        let points: Vec<Point> = (curve["controlPoints"].as_array().unwrap().iter())
            .map(|point| serde_json::from_value::<[f64; 3]>(point["position"].clone()).unwrap())
            .map(|[x, y, z]| to_head.transform_point(&Point::new(flip * x, flip * y, z)))
            .collect();
        for ends in points.windows(2).filter(|_| !name.starts_with("outline")) {
            let length = (ends[1] - ends[0]).norm();
            measured.cut_length += length;
            // Only a free trim follows other bone.
            let number =
                name.strip_prefix("trim of piece ").filter(|_| plan["trimming"] != "straight");
            let Some(number) = number else { continue };
            let piece = number.parse::<usize>().unwrap() - 1;
            let point = motions[piece].transform_point(&ends[0].lerp(&ends[1], 0.5));
            assert!(distance(&point, &after[piece]) < 0.01, "{name} is not on its piece");
            // Two edges that meet over the ideal may each stand off it.
            let slack = 0.5 + distance(&point, &ideal);
            let neighbours = after.iter().enumerate().filter(|(other, _)| *other != piece);
            let is_needed = point.z < 0.1
                || off_strip(&point) < slack
                || distance(&point, &fixed) < slack + 10.0
                || neighbours.into_iter().any(|(_, other)| distance(&point, other) < slack + 4.0);
            measured.stray_trims += if is_needed { 0.0 } else { length };
        }
    }
    measured
}

fn measure_bone(
    ideal: &[Triangle],
    before: &[Vec<Triangle>],
    after: &[Vec<Triangle>],
    out: &mut Measured,
) {
    let areas = || after.iter().map(|piece| piece.iter().map(area).sum::<f64>());
    let (bone, whole) = (areas().sum::<f64>(), ideal.iter().map(area).sum::<f64>());
    out.smallest_piece = areas().fold(f64::MAX, f64::min);
    for (from, to) in before.iter().flatten().zip(after.iter().flatten()) {
        let near = within(ideal, &centre(to));
        for (start, end) in samples(from, 2).zip(samples(to, 2)) {
            let share = area(to) / 4.0;
            out.mean_distance += share * distance(&end, &near) / bone;
            out.mean_travel += share * (end - start).norm() / bone;
            out.trespass += if end.z < 0.0 { 100.0 * share / whole } else { 0.0 };
        }
    }
}

fn measure_cover(
    ideal: &[Triangle],
    after: &[Vec<Triangle>],
    fixed: &[Triangle],
    off_strip: impl Fn(&Point) -> f64,
    out: &mut Measured,
) {
    let whole: f64 = ideal.iter().map(area).sum();
    let (mut wanted, mut bare, mut taken) = (0.0, Vec::new(), Vec::new());
    for face in ideal {
        let near: Vec<_> = after.iter().map(|piece| within(piece, &centre(face))).collect();
        let fixed = within(fixed, &centre(face));
        let (up, share) = (normal(face).normalize(), area(face) / 16.0);
        for point in samples(face, 4) {
            let crosses = |face: &Triangle| is_over(&point, &up, face);
            let layers = near.iter().filter(|piece| piece.iter().any(crosses)).count();
            let on_strip = off_strip(&point) < 0.0;
            wanted += if on_strip { 0.0 } else { share };
            out.coverage += if !on_strip && layers > 0 { share } else { 0.0 };
            let is_closed = on_strip || fixed.iter().any(crosses);
            out.trespass +=
                if layers + usize::from(is_closed) > 1 { 100.0 * share / whole } else { 0.0 };
            if is_closed || layers > 0 { &mut taken } else { &mut bare }.push(point);
        }
    }
    out.coverage *= 100.0 / wanted;
    let rim = ideal.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
    let rim = rim.filter(|(a, b)| a.z.max(b.z) < 1e-3);
    taken.extend(rim.flat_map(|(a, b)| [0.0, 0.25, 0.5, 0.75].map(|share| a.lerp(&b, share))));
    let clearance = |point: &Point| {
        taken.iter().map(|other| (other - point).norm_squared()).fold(f64::MAX, f64::min).sqrt()
    };
    out.widest_gap = 2.0 * bare.iter().map(clearance).fold(0.0, f64::max);
}

pub fn in_head_frame(path: &Path, plan: &Value) -> Vec<Triangle> {
    let to_head = matrix(&plan["head_frame"]).try_inverse().unwrap();
    // The frame is for RAS, and an STL file keeps the axes of the scan.
    let is_lps = String::from_utf8_lossy(&std::fs::read(path).unwrap()[..80]).contains("SPACE=LPS");
    let flip = if is_lps && plan["axes"] == "RAS" { -1.0 } else { 1.0 };
    stl(path)
        .into_iter()
        .map(|corners| {
            corners.map(|at| to_head.transform_point(&Point::new(flip * at.x, flip * at.y, at.z)))
        })
        .collect()
}

pub fn matrix(rows: &Value) -> Matrix4<f64> {
    Matrix4::from_fn(|row, column| rows[row][column].as_f64().unwrap())
}

fn stl(path: &Path) -> Vec<Triangle> {
    let bytes = std::fs::read(path).unwrap();
    let number = |bytes: &[u8]| f64::from(f32::from_le_bytes(bytes[..4].try_into().unwrap()));
    let corner = |bytes: &[u8]| Point::from([0, 4, 8].map(|at| number(&bytes[at..])));
    bytes[84..].chunks(50).map(|facet| [12, 24, 36].map(|at| corner(&facet[at..]))).collect()
}

pub fn normal([a, b, c]: &Triangle) -> Vector3<f64> {
    (b - a).cross(&(c - a))
}

fn area(face: &Triangle) -> f64 {
    normal(face).norm() / 2.0
}

pub fn centre([a, b, c]: &Triangle) -> Point {
    ((a.coords + b.coords + c.coords) / 3.0).into()
}

/// The centres of `n`² equal parts.
fn samples(&[a, b, c]: &Triangle, n: u32) -> impl Iterator<Item = Point> {
    let cells = (0..n).flat_map(move |i| (0..n).map(move |j| [i, j].map(f64::from)));
    cells.map(move |[i, j]| {
        // The parts fill a parallelogram, whose far half is folded back.
        let [u, v] = [i, j].map(|step| (step + 1.0 / 3.0) / f64::from(n));
        let [u, v] = if u + v > 1.0 { [1.0 - u, 1.0 - v] } else { [u, v] };
        a + (b - a) * u + (c - a) * v
    })
}

fn within(faces: &[Triangle], point: &Point) -> Vec<Triangle> {
    faces.iter().filter(|face| (face[0] - point).norm_squared() < NEAR * NEAR).copied().collect()
}

/// Whether the line through `point` along `direction` crosses a face.
pub fn is_over(point: &Point, direction: &Vector3<f64>, &[a, b, c]: &Triangle) -> bool {
    [(a, b), (b, c), (c, a)]
        .iter()
        .all(|(p, q)| (p - point).cross(&(q - point)).dot(direction) > 0.0)
}

pub fn distance(point: &Point, faces: &[Triangle]) -> f64 {
    let to_face = |face: &Triangle| {
        if is_over(point, &normal(face), face) {
            return (point - face[0]).dot(&normal(face).normalize()).abs();
        }
        let edges = (0..3).map(|corner| (face[corner], face[(corner + 1) % 3] - face[corner]));
        let to_edges = edges.map(|(from, edge)| {
            let share = (point - from).dot(&edge) / edge.norm_squared();
            (from + edge * share.clamp(0.0, 1.0) - point).norm()
        });
        to_edges.fold(f64::MAX, f64::min)
    };
    within(faces, point).iter().map(to_face).fold(NEAR, f64::min)
}

/// Whether all faces hang together by edges.
fn is_connected(faces: &[Triangle]) -> bool {
    let edges = |face: &Triangle| {
        let [a, b, c] = face.map(|corner| [corner.x, corner.y, corner.z].map(f64::to_bits));
        [(a, b), (b, c), (c, a)].map(|(p, q)| (p.min(q), p.max(q)))
    };
    let mut on_edge: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, face) in faces.iter().enumerate() {
        edges(face).into_iter().for_each(|edge| on_edge.entry(edge).or_default().push(index));
    }
    let (mut reached, mut open) = (vec![false; faces.len()], vec![0]);
    while let Some(face) = open.pop() {
        if !std::mem::replace(&mut reached[face], true) {
            open.extend(edges(&faces[face]).iter().flat_map(|edge| &on_edge[edge]));
        }
    }
    reached.into_iter().all(|reached| reached)
}

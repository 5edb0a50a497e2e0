//! Measures the strain of a written plan again from its STL files, with none of Calvaria's code.

use std::path::Path;

use serde_json::Value;

use super::remeasure::{Point, Triangle, centre, in_head_frame, normal};

/// In percent, for bone that is 2 mm thick.
#[derive(Debug, Default)]
pub struct Strains {
    pub bending: f64,
    pub stretch: f64,
}

/// Each piece before and after, in the head frame.
pub fn pieces(folder: &Path, plan: &Value) -> Vec<[Vec<Triangle>; 2]> {
    let count = plan["pieces"].as_array().unwrap().len();
    let read = |number: usize, stage| {
        in_head_frame(&folder.join(format!("pieces/piece-{number:02}-{stage}.stl")), plan)
    };
    (1..=count).map(|number| ["before", "after"].map(|stage| read(number, stage))).collect()
}

/// The change of curvature is that of the turn between the normals of two faces that are 10 mm apart.
pub fn strains(folder: &Path, plan: &Value) -> Strains {
    let mut most = Strains::default();
    for ([before, after], piece) in
        pieces(folder, plan).iter().zip(plan["pieces"].as_array().unwrap())
    {
        assert_eq!(before.len(), after.len());
        let kerfs =
            plan["kerfs"].as_array().unwrap().iter().filter(|_| piece["region_name"] == "bandeau");
        let bearings =
            Vec::from_iter(kerfs.map(|kerf| kerf["bearing"].as_f64().unwrap().to_radians()));
        let sides = |point: &Point| {
            Vec::from_iter(
                bearings.iter().map(|bearing| point.x * bearing.cos() - point.y * bearing.sin()),
            )
        };
        let segment = |face: usize| {
            let sides = sides(&centre(&before[face]));
            sides
                .iter()
                .all(|side| side.abs() > 0.5)
                .then(|| sides.iter().filter(|side| **side > 0.0).count())
        };
        let faces = Vec::from_iter((0..before.len()).filter(|&face| segment(face).is_some()));
        for &face in &faces {
            for (from, to) in [(0, 1), (1, 2), (2, 0)] {
                let [was, is] =
                    [before, after].map(|mesh| (mesh[face][to] - mesh[face][from]).norm());
                most.stretch =
                    most.stretch.max(if was > 0.2 { 100.0 * (is / was - 1.0).abs() } else { 0.0 });
            }
        }
        let large =
            Vec::from_iter(faces.into_iter().filter(|&face| normal(&before[face]).norm() > 8.0));
        for (&first, &second) in
            large.iter().flat_map(|first| large.iter().map(move |second| (first, second)))
        {
            let apart = (centre(&before[first]) - centre(&before[second])).norm();
            if (9.0..12.0).contains(&apart) && segment(first) == segment(second) {
                let [was, is] = [before, after].map(|mesh| {
                    let turn = normal(&mesh[second]).normalize() - normal(&mesh[first]).normalize();
                    turn.dot(&(centre(&mesh[second]) - centre(&mesh[first]))) / apart.powi(2)
                });
                most.bending = most.bending.max(100.0 * (is - was).abs());
            }
        }
    }
    most
}

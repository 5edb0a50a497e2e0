//! The geometry as JSON for the page's script. It holds numbers only, and none of the user's text.

use calvaria_audit::Disc;
use calvaria_geometry::{Mesh, Point};
use serde_json::{Value, json};

use super::content::{BentShape, Page, Placed, Stage};
use super::packing::Lists;
use crate::render::{Colour, ColourScale};

/// In millimetres: far finer than a pixel.
const POSITION_STEP: f64 = 0.02;
const DISTANCE_STEP: f64 = 0.05;
const COVERED_SINUS: Colour = Colour(0xdd, 0x99, 0xbb);

pub(crate) fn json(pages: &[Page]) -> String {
    let mut lists = Lists::default();
    let steps: Vec<Value> = pages.iter().map(|page| step(page, &mut lists)).collect();
    let scale = ColourScale::new("", 0.0, 8.0);
    json!({
        "positionStep": POSITION_STEP,
        "distanceStep": DISTANCE_STEP,
        "ramp": (0..=8).map(|stop| scale.colour(stop.into())).collect::<Vec<_>>(),
        "colours": {
            "bone": Colour::BONE,
            "fixed": Colour::FIXED,
            "ideal": Colour::GREY,
            "sinus": Colour::SINUS,
            "coveredSinus": COVERED_SINUS,
            "gap": Colour::GAP,
            "overlap": Colour::OVERLAP,
            "kerf": Colour::KERF,
        },
        "steps": steps,
        "lists": lists.into_texts(),
    })
    .to_string()
}

fn step(page: &Page, lists: &mut Lists) -> Value {
    let pieces = page.pieces.iter().enumerate().map(|(index, piece)| {
        json!({
            "mesh": mesh(&piece.mesh, lists),
            "area": piece.mesh.area(),
            "colour": page.colour_of(index),
            "distances": distances(&piece.distances, lists),
            "arrow": lists.add(piece.arrow.iter().map(in_steps)),
        })
    });
    let pieces: Vec<Value> = pieces.collect();
    let stages: Vec<Value> = page.stages.iter().map(|one| stage(one, lists)).collect();
    json!({
        "pieces": pieces,
        "fixed": mesh(&page.fixed.mesh, lists),
        "fixedDistances": distances(&page.fixed.distances, lists),
        "base": mesh(&page.base, lists),
        "level": page.level,
        "ideal": mesh(&page.ideal, lists),
        "sinus": lists.add(page.sinus_faces.iter().map(|&face| [face as i32])),
        "stages": stages,
    })
}

fn stage(stage: &Stage, lists: &mut Lists) -> Value {
    let layers = lists.add(stage.layers.iter().map(|&count| [count.into()]));
    let edges = lists.add(stage.steps.iter().map(|step| in_steps(&step.point)));
    let heights = distances(&Vec::from_iter(stage.steps.iter().map(|step| step.height)), lists);
    let rounded =
        |values: &[f64]| values.iter().map(|x| (x * 1e6).round() / 1e6).collect::<Vec<_>>();
    let placed = stage.placed.iter().enumerate().map(|(piece, placed)| {
        let Placed { motion, distances: values, figures, bent } = placed;
        json!({
            "piece": piece,
            "figures": figures,
            "bent": bent.as_ref().map(|bent| bent_shape(bent, lists)),
            "rotation": rounded(motion.rotation.coords.as_slice()),
            "translation": rounded(motion.translation.vector.as_slice()),
            "distances": distances(values, lists),
        })
    });
    let gap = stage.widest_gap.map(|Disc { centre, normal, diameter, .. }| {
        json!({
            "centre": rounded(centre.coords.as_slice()),
            "normal": rounded(normal.as_slice()),
            "diameter": diameter,
        })
    });
    json!({
        "placed": placed.collect::<Vec<_>>(),
        "layers": layers,
        "edges": edges,
        "heights": heights,
        "gap": gap,
    })
}

fn bent_shape(bent: &BentShape, lists: &mut Lists) -> Value {
    let mut points = |points: &Vec<Point>| lists.add(points.iter().map(in_steps));
    json!({
        "vertices": points(&bent.vertices),
        "arrow": points(&bent.arrow),
        "kerfs": Vec::from_iter(bent.kerfs.iter().map(|lines| lines.each_ref().map(&mut points))),
        "strains": distances(&bent.strains, lists),
    })
}

fn in_steps(point: &Point) -> [i32; 3] {
    [point.x, point.y, point.z].map(|x| (x / POSITION_STEP).round() as i32)
}

fn mesh(mesh: &Mesh, lists: &mut Lists) -> [usize; 2] {
    [
        lists.add(mesh.vertices().iter().map(in_steps)),
        lists.add(mesh.triangles().iter().map(|corners| corners.map(|vertex| vertex as i32))),
    ]
}

/// A distance that is not finite is stored as −1, and drawn grey.
fn distances(values: &[f64], lists: &mut Lists) -> usize {
    let in_steps =
        |x: f64| if x.is_finite() { (x.abs() / DISTANCE_STEP).round() as i32 } else { -1 };
    lists.add(values.iter().map(|&value| [in_steps(value)]))
}

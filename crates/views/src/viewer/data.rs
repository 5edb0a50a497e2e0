//! The geometry as JSON for the page's script. It holds numbers only, and none of the user's text.

use calvaria_geometry::{Mesh, Point};
use serde_json::{Value, json};

use crate::render::{Colour, ColourScale};
use crate::viewer::head::{Gap, StageMeasures, WholePage};
use crate::viewer::packing::Lists;
use crate::viewer::page::{Page, Placed, Stage};

/// In millimetres: far finer than a pixel.
const POSITION_STEP: f64 = 0.02;
const DISTANCE_STEP: f64 = 0.05;
const COVERED_SINUS: Colour = Colour(0xdd, 0x99, 0xbb);

pub(crate) fn json(pages: &[WholePage]) -> String {
    let mut lists = Lists::default();
    let steps: Vec<Value> = pages.iter().map(|page| step(page, &mut lists)).collect();
    let scale = ColourScale::new("", 0.0, 8.0);
    json!({
        "positionStep": POSITION_STEP,
        "distanceStep": DISTANCE_STEP,
        "ramp": (0..=8).map(|stop| channels(scale.colour(stop.into()))).collect::<Vec<_>>(),
        "colours": {
            "bone": channels(Colour::BONE),
            "fixed": channels(Colour::FIXED),
            "ideal": channels(Colour::GREY),
            "sinus": channels(Colour::SINUS),
            "coveredSinus": channels(COVERED_SINUS),
            "gap": channels(Colour::GAP),
            "overlap": channels(Colour::OVERLAP),
        },
        "steps": steps,
        "lists": lists.into_texts(),
    })
    .to_string()
}

pub(crate) fn piece_colour(page: &Page, piece: usize) -> Colour {
    if page.is_unused(piece) { Colour::BONE } else { Colour::piece(piece) }
}

fn channels(Colour(red, green, blue): Colour) -> [u8; 3] {
    [red, green, blue]
}

fn step(WholePage { page, head, .. }: &WholePage, lists: &mut Lists) -> Value {
    let pieces = page.pieces.iter().enumerate().map(|(index, piece)| {
        json!({
            "mesh": mesh(&piece.mesh, lists),
            "area": piece.mesh.area(),
            "colour": channels(piece_colour(page, index)),
            "distances": distances(&piece.distances, lists),
            "arrow": lists.add(head.arrows.get(index).into_iter().flatten().map(in_steps)),
        })
    });
    let pieces: Vec<Value> = pieces.collect();
    let stages = page.stages.iter().enumerate().map(|(index, one)| {
        stage(one, head.stages.get(index).unwrap_or(&StageMeasures::default()), lists)
    });
    let stages: Vec<Value> = stages.collect();
    json!({
        "pieces": pieces,
        "fixed": mesh(&head.fixed.mesh, lists),
        "fixedDistances": distances(&head.fixed.distances, lists),
        "base": mesh(&head.base, lists),
        "ideal": mesh(&page.ideal, lists),
        "sinus": lists.add(page.sinus_faces.iter().map(|&face| [face as i32])),
        "stages": stages,
    })
}

fn stage(stage: &Stage, measures: &StageMeasures, lists: &mut Lists) -> Value {
    let StageMeasures { steps, pieces, gap } = measures;
    let layers = lists.add(stage.layers.iter().map(|&count| [count.into()]));
    let edges = lists.add(steps.iter().map(|step| in_steps(&step.point)));
    let heights = distances(&Vec::from_iter(steps.iter().map(|step| step.height)), lists);
    let rounded =
        |values: &[f64]| values.iter().map(|x| (x * 1e6).round() / 1e6).collect::<Vec<_>>();
    let placed = stage.placed.iter().enumerate().map(|(index, placed)| {
        let Placed { piece, motion, distances: values } = placed;
        json!({
            "piece": piece,
            "figures": pieces.get(index),
            "rotation": rounded(motion.rotation.coords.as_slice()),
            "translation": rounded(motion.translation.vector.as_slice()),
            "distances": distances(values, lists),
        })
    });
    let gap = gap.map(|Gap { centre, normal, diameter }| {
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

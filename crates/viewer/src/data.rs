//! The geometry as JSON for the page's script. It holds numbers only, and none of the user's text.

use calvaria_geometry::Mesh;
use calvaria_render::{Colour, ColourScale};
use serde_json::{Value, json};

use crate::packing::Lists;
use crate::page::{Page, Placed, Stage};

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
        "ramp": (0..=8).map(|stop| channels(scale.colour(stop.into()))).collect::<Vec<_>>(),
        "colours": {
            "bone": channels(Colour::BONE),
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

fn step(page: &Page, lists: &mut Lists) -> Value {
    let pieces = page.pieces.iter().enumerate().map(|(index, piece)| {
        json!({
            "mesh": mesh(&piece.mesh, lists),
            "colour": channels(piece_colour(page, index)),
            "distances": distances(&piece.distances, lists),
        })
    });
    json!({
        "pieces": pieces.collect::<Vec<_>>(),
        "ideal": mesh(&page.ideal, lists),
        "sinus": lists.add(page.sinus_faces.iter().map(|&face| [face as i32])),
        "stages": page.stages.iter().map(|one| stage(one, lists)).collect::<Vec<_>>(),
    })
}

fn stage(stage: &Stage, lists: &mut Lists) -> Value {
    let layers = lists.add(stage.layers.iter().map(|&count| [count.into()]));
    let rounded =
        |values: &[f64]| values.iter().map(|x| (x * 1e6).round() / 1e6).collect::<Vec<_>>();
    let placed = stage.placed.iter().map(|Placed { piece, motion, distances: values }| {
        json!({
            "piece": piece,
            "rotation": rounded(motion.rotation.coords.as_slice()),
            "translation": rounded(motion.translation.vector.as_slice()),
            "distances": distances(values, lists),
        })
    });
    json!({ "placed": placed.collect::<Vec<_>>(), "layers": layers })
}

fn mesh(mesh: &Mesh, lists: &mut Lists) -> [usize; 2] {
    let in_steps = |x: f64| (x / POSITION_STEP).round() as i32;
    [
        lists
            .add(mesh.vertices().iter().map(|vertex| [vertex.x, vertex.y, vertex.z].map(in_steps))),
        lists.add(mesh.triangles().iter().map(|corners| corners.map(|vertex| vertex as i32))),
    ]
}

/// A distance that is not finite is stored as −1, and drawn grey.
fn distances(values: &[f64], lists: &mut Lists) -> usize {
    let in_steps =
        |x: f64| if x.is_finite() { (x.abs() / DISTANCE_STEP).round() as i32 } else { -1 };
    lists.add(values.iter().map(|&value| [in_steps(value)]))
}

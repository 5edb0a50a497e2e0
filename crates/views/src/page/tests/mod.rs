//! The page as text, and as Chromium draws it.

mod browser;
mod chromium;

use std::f64::consts::FRAC_PI_2;

use calvaria_geometry::{Mesh, Motion, Point, Vector};

use super::content::{Page, PieceFigures, Placed, Shown, Stage};
use super::page_html;

const HOSTILE: &str = "</script><img src=x onerror=\"document.title='ran'\"> & é";

/// A level square that faces up.
fn square(side: f64, [x, y, z]: [f64; 3]) -> Mesh {
    Mesh::grid(2, 2, |u, v| Point::new(x + side * (u - 0.5), y + side * (v - 0.5), z))
}

/// Piece 1 goes from the left to the front, or when refined to the back. Piece 2 stays on the
/// right, and piece 3, in the middle, is not placed.
fn plan() -> Page {
    let piece = |name: &str, x| Shown {
        name: name.into(),
        mesh: square(30.0, [x, 0.0, 42.0]),
        distances: vec![10.0; 9],
        arrow: Vec::new(),
    };
    let ideal = square(120.0, [0.0, 0.0, 40.0]);
    let layers = (0..8).map(|face| if ideal.face_centre(face).x < 0.0 { 0 } else { 2 }).collect();
    let placed = |motion, distance| Placed {
        motion,
        distances: vec![distance; 9],
        figures: PieceFigures { distance, travel: 56.6, turn: 90.0, bend: 0.0, strain: 0.0 },
        bent: None,
    };
    let stage = |name: &str, angle, distance, layers| Stage {
        name: name.into(),
        placed: vec![
            placed(Motion::rotation(Vector::z() * angle), distance),
            placed(Motion::identity(), 10.0),
        ],
        layers,
        ..Stage::default()
    };
    Page {
        title: HOSTILE.into(),
        facts: vec![calvaria_plan::Fact { name: HOSTILE, value: HOSTILE.into() }],
        notices: vec![HOSTILE.into()],
        pieces: vec![piece(HOSTILE, -40.0), piece("right", 40.0), piece("spare", 0.0)],
        stages: vec![
            stage(HOSTILE, -FRAC_PI_2, 5.0, vec![1; 8]),
            stage("Refined", FRAC_PI_2, 0.0, layers),
        ],
        audit_table: vec![vec![HOSTILE.into(); 2]; 2],
        ideal,
        ..Page::default()
    }
}

fn alone(page: Page) -> String {
    page_html(&page.title.clone(), &[page])
}

fn no_plan() -> Page {
    Page {
        title: "100%".into(),
        notices: vec!["Too little bone.".into()],
        stages: Vec::new(),
        ..plan()
    }
}

#[test]
fn the_users_text_stays_text() {
    let html = alone(plan());
    assert!(!html.contains("<img"));
    assert_eq!(html.matches("</script>").count(), 2);
    assert_eq!(html.matches("&lt;/script&gt;&lt;img").count(), 12);
}

#[test]
fn the_page_stands_alone_and_says_what_it_is_not() {
    let html = alone(no_plan());
    assert!(html.contains("not a medical device") && html.contains("Too little bone."));
    for reference in ["http:", "https:", "url(", "@import", "href=", "src=\""] {
        assert!(!html.contains(reference), "{reference}");
    }
}

#[test]
fn a_series_stores_a_shared_mesh_once() {
    let page =
        Page { ideal: Mesh::grid(60, 60, |u, v| Point::new(u, v, u * v) * 99.0), ..no_plan() };
    let size = |count| page_html("", &vec![page.clone(); count]).len();
    let ideal = size(1) - alone(no_plan()).len();
    assert!(size(2) - size(1) < ideal / 10);
}

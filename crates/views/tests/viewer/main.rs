//! The page as text, and as Chromium draws it.

mod browser;
mod chromium;

use std::f64::consts::FRAC_PI_2;

use calvaria_geometry::{Mesh, Motion, Point, Vector};
use calvaria_views::viewer::{Page, PageError, Piece, Placed, Stage, Table, series_html};

const HOSTILE: &str = "</script><img src=x onerror=\"document.title='ran'\"> & é";

/// A level square that faces up.
fn square(side: f64, [x, y, z]: [f64; 3]) -> Mesh {
    Mesh::grid(2, 2, |u, v| Point::new(x + side * (u - 0.5), y + side * (v - 0.5), z))
}

/// Piece 1 goes from the left to the front, or when refined to the back. Piece 2 stays on the
/// right, and piece 3, in the middle, is not placed.
fn plan() -> Page {
    let piece = |name: &str, x| Piece {
        name: name.into(),
        mesh: square(30.0, [x, 0.0, 42.0]),
        distances: vec![10.0; 9],
    };
    let ideal = square(120.0, [0.0, 0.0, 40.0]);
    let layers = (0..8).map(|face| if ideal.face_centre(face).x < 0.0 { 0 } else { 2 }).collect();
    let stage = |name: &str, angle, distance, layers| Stage {
        name: name.into(),
        placed: vec![
            Placed {
                piece: 0,
                motion: Motion::rotation(Vector::z() * angle),
                distances: vec![distance; 9],
            },
            Placed { piece: 1, motion: Motion::identity(), distances: vec![10.0; 9] },
        ],
        layers,
    };
    Page {
        title: HOSTILE.into(),
        summary: vec![(HOSTILE.into(), HOSTILE.into())],
        notices: vec![HOSTILE.into()],
        sinus_faces: Vec::new(),
        pieces: vec![piece(HOSTILE, -40.0), piece("right", 40.0), piece("spare", 0.0)],
        stages: vec![
            stage(HOSTILE, -FRAC_PI_2, 5.0, vec![1; 8]),
            stage("Refined", FRAC_PI_2, 0.0, layers),
        ],
        audit: Table { columns: vec![HOSTILE.into(); 2], rows: vec![vec![HOSTILE.into(); 2]] },
        ideal,
    }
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
    let html = plan().html().unwrap();
    assert!(!html.contains("<img"));
    assert_eq!(html.matches("</script>").count(), 2);
    assert_eq!(html.matches("&lt;/script&gt;&lt;img").count(), 12);
}

#[test]
fn the_page_stands_alone_and_says_what_it_is_not() {
    let html = no_plan().html().unwrap();
    assert!(html.contains("not a medical device") && html.contains("Too little bone."));
    for reference in ["http:", "https:", "url(", "@import", "href=", "src=\""] {
        assert!(!html.contains(reference), "{reference}");
    }
}

#[test]
fn a_series_stores_a_shared_mesh_once() {
    let page =
        Page { ideal: Mesh::grid(60, 60, |u, v| Point::new(u, v, u * v) * 99.0), ..no_plan() };
    let size = |count| series_html("", &vec![page.clone(); count]).unwrap().len();
    let ideal = size(1) - no_plan().html().unwrap().len();
    assert!(size(2) - size(1) < ideal / 10);
}

#[test]
fn parts_that_do_not_fit_are_refused() {
    let refusal = |change: fn(&mut Page)| {
        let mut page = plan();
        change(&mut page);
        page.html().unwrap_err().to_string()
    };
    assert_eq!(refusal(|page| page.sinus_faces.push(8)), "the page has no face 8");
    assert_eq!(refusal(|page| page.stages[0].placed[0].piece = 3), "the page has no piece 3");
    assert_eq!(
        refusal(|page| page.stages[0].layers.push(1)),
        "the page has 9 layers where it needs 8"
    );
    assert!(refusal(|page| page.pieces[0].distances.push(1.0)).contains("10 distances"));
    assert_eq!(series_html("", &[]), Err(PageError::NoPages));
}

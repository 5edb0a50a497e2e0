//! Tests that read the pixels back out of the PNG.

use calvaria_geometry::{Mesh, Point, Vector};

use crate::render::{Colour, ColourScale, Scene, Sheet, View, raster};

const RED: Colour = Colour(255, 0, 0);
const BLUE: Colour = Colour(0, 0, 255);

struct Picture {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    fn of(sheet: &Sheet) -> Self {
        let bytes = sheet.png();
        let mut reader = png::Decoder::new(bytes.as_slice()).read_info().unwrap();
        let mut rgb = vec![0; reader.output_buffer_size()];
        let width = reader.next_frame(&mut rgb).unwrap().width as usize;
        Self { width, pixels: rgb.as_chunks().0.to_vec() }
    }

    fn view(scene: &Scene, view: View) -> Self {
        Self::of(&Sheet::new(1).panel_size(124).panel("", scene, view))
    }

    /// The column and row of each pixel that is a shade of red or blue.
    fn places(&self, colour: Colour) -> Vec<[usize; 2]> {
        let is_shade = |pixel: [u8; 3]| pixel.map(|c| c > 0) == colour.channels().map(|c| c > 0);
        let indices = (0..self.pixels.len()).filter(|&index| is_shade(self.pixels[index]));
        indices.map(|index| [index % self.width, index / self.width]).collect()
    }
}

/// A level square, facing up.
fn square(side: f64, [x, y, z]: [f64; 3]) -> Mesh {
    Mesh::grid(4, 4, |u, v| Point::new(x + side * (u - 0.5), y + side * (v - 0.5), z))
}

#[test]
fn the_nearer_surface_shows_whichever_is_drawn_first() {
    let mut scene = Scene::default();
    scene.mesh(&square(50.0, [0.0, 0.0, 9.0]), RED).mesh(&square(100.0, [0.0; 3]), BLUE);
    let [top, bottom] = [View::Top, View::Bottom].map(|view| Picture::view(&scene, view));
    assert_eq!((top.places(RED).len(), top.places(BLUE).len()), (2500, 7500));
    assert_eq!((bottom.places(RED).len(), bottom.places(BLUE).len()), (0, 10_000));
}

#[test]
fn a_backdrop_hides_only_what_is_far_behind_it() {
    let shown = |depth: f64| {
        let mut scene = Scene::default();
        scene.mesh(&square(50.0, [0.0, 0.0, -depth]), RED).backdrop(
            &square(100.0, [0.0; 3]),
            BLUE,
            20.0,
        );
        Picture::view(&scene, View::Top).places(RED).len()
    };
    assert_eq!([19.0, 21.0].map(shown), [2500, 0]);
}

#[test]
fn no_view_is_mirrored() {
    // A direction in the head, and the axis of the picture along which it must point onwards.
    for (view, direction, axis) in [
        (View::Front, -Vector::x(), 0),
        (View::Back, Vector::x(), 0),
        (View::Left, -Vector::y(), 0),
        (View::Right, Vector::y(), 0),
        (View::Top, Vector::x(), 0),
        (View::Top, -Vector::y(), 1),
        (View::FrontLeft, -Vector::z(), 1),
    ] {
        let mut scene = Scene::default();
        scene.dot(Point::origin(), BLUE).dot(direction.into(), RED);
        let picture = Picture::view(&scene, view);
        assert!(picture.places(RED)[0][axis] > picture.places(BLUE)[0][axis] + 90, "{view:?}");
    }
}

#[test]
fn panels_share_one_scale() {
    let (mut large, mut small) = (Scene::default(), Scene::default());
    large.mesh(&square(10.0, [0.0; 3]), BLUE);
    small.mesh(&square(5.0, [70.0, 0.0, 0.0]), RED);
    let sheet =
        Sheet::new(2).panel_size(124).panel("a", &large, View::Top).panel("b", &small, View::Top);
    let picture = Picture::of(&sheet);
    assert_eq!((picture.places(BLUE).len(), picture.places(RED).len()), (10_000, 2500));
}

#[test]
fn lines_and_labels_hide_behind_surfaces() {
    let mut bare = Scene::default();
    bare.mesh(&square(100.0, [0.0; 3]), BLUE);
    let under = square(50.0, [0.0, 0.0, -30.0]);
    let additions: [&dyn Fn(&mut Scene) -> &mut Scene; 3] = [
        &|scene| scene.outline(&under, RED),
        &|scene| scene.label(Point::new(0.0, 0.0, -30.0), "1"),
        &|scene| scene.label_mesh(&under, "1"),
    ];
    for add in additions {
        let mut scene = bare.clone();
        add(&mut scene);
        let shows = |view| Picture::view(&scene, view).pixels != Picture::view(&bare, view).pixels;
        assert_eq!([View::Top, View::Bottom].map(shows), [false, true]);
    }
}

#[test]
fn values_run_along_the_colour_scale() {
    let (mesh, scale) = (square(100.0, [0.0; 3]), ColourScale::new("mm", -50.0, 50.0));
    let values: Vec<f64> = mesh.vertices().iter().map(|vertex| vertex.x).collect();
    let picture = Picture::view(Scene::default().mesh_by_value(&mesh, &values, &scale), View::Top);
    for x in [-45, 0, 45] {
        let pixel = picture.pixels[70 * picture.width + (picture.width as i32 / 2 + x) as usize];
        let wanted = scale.colour(x.into()).channels();
        assert!((0..3).all(|i| pixel[i].abs_diff(wanted[i]) < 8), "{pixel:?} at {x}");
    }
    assert_eq!((scale.colour(1e9), scale.colour(f64::NAN)), (scale.colour(50.0), Colour::GREY));
}

#[test]
fn a_triangle_covers_the_samples_that_a_search_of_the_whole_grid_finds() {
    let number = |seed: usize| (seed * seed % 1009) as f64 * 0.0313 - 6.0;
    for first in (0..600).step_by(6) {
        let corners =
            [0, 2, 4].map(|i| Vector::new(number(first + i), number(7 * first + 3 * i + 1), 0.0));
        let mut covered = Vec::new();
        raster::triangle(&corners, [20, 15], |x, y, _| covered.push([x, y]));
        let is_inside = |&[x, y]: &[usize; 2]| {
            let at = Vector::new(x as f64 + 0.5, y as f64 + 0.5, 0.0);
            let sides = [0, 1, 2]
                .map(|i| (corners[(i + 1) % 3] - corners[i]).cross(&(at - corners[i])).z > 0.0);
            sides == [sides[0]; 3]
        };
        let grid = (0..15).flat_map(|y| (0..20).map(move |x| [x, y]));
        assert_eq!(covered, grid.filter(is_inside).collect::<Vec<_>>());
    }
}

#[test]
fn awkward_sheets_draw_and_give_the_same_bytes_again() {
    let mut scene = Scene::default();
    let nowhere = Point::new(f64::NAN, 0.0, 0.0);
    scene.mesh(&Mesh::default(), RED).dot(nowhere, RED).label(nowhere, "?");
    let sheet = |title: &str| {
        Sheet::new(0)
            .title(title.repeat(40))
            .panel_size(0)
            .panel("", &scene, View::Left)
            .colour_scale(&ColourScale::new("\n", f64::NAN, f64::NEG_INFINITY))
            .png()
    };
    assert_eq!(sheet("<ω>"), sheet("<ω>"));
    assert_ne!(sheet("<ω>"), sheet("<é>"));
}

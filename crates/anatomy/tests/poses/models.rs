//! Heads and a skull, modelled as blends of ellipsoids. The origin is between the ears.

use std::collections::HashMap;
use std::sync::LazyLock;

use calvaria_anatomy::Landmarks;
use calvaria_geometry::{Mesh, Point, Ray, Vector};

use crate::marked::Marked;

/// Skin, as a photograph gives it: one wall, open at the neck.
pub static HEAD: LazyLock<Marked> = LazyLock::new(|| marked(skin));
/// An adult's skin, as MRI gives it: the pinnae are pressed flat, but not their lobes.
pub static ADULT: LazyLock<Marked> =
    LazyLock::new(|| marked(adult).mapped(|point| point * ADULT_SCALE));
/// Bone, as CT gives it: two walls, orbits, ear canals, a foramen magnum and a fontanelle.
pub static SKULL: LazyLock<Marked> = LazyLock::new(|| marked(bone));

/// An adult is modelled this many times too small, to fit the same grid.
const ADULT_SCALE: f64 = 1.3;

/// About the signed distance to an ellipsoid and its mirror image.
fn ellipsoids(point: Point, centre: [f64; 3], radii: [f64; 3]) -> f64 {
    let (radii, from) = (Vector::from(radii), Point::new(point.x.abs(), point.y, point.z));
    let scaled = (from - Point::from(centre)).component_div(&radii);
    scaled.norm() * (scaled.norm() - 1.0) / scaled.component_div(&radii).norm().max(1e-9)
}

/// The union of two solids, rounded over a distance.
fn blend(a: f64, b: f64, over: f64) -> f64 {
    a.min(b) - (over - (a - b).abs()).max(0.0).powi(2) / (4.0 * over)
}

fn carve(solid: f64, hollow: f64, over: f64) -> f64 {
    -blend(-solid, hollow, over)
}

fn skin(point: Point) -> f64 {
    let part = |centre, radii| ellipsoids(point, centre, radii);
    let cranium = part([0.0, -2.0, 36.0], [62.0, 80.0, 70.0]);
    let face = part([0.0, 30.0, -22.0], [48.0, 45.0, 44.0]);
    let neck = part([0.0, -10.0, -70.0], [36.0, 38.0, 90.0]);
    let head = blend(blend(cranium, face, 14.0), neck, 14.0);
    let head = carve(head, part([21.0, 74.0, -3.0], [16.0, 12.0, 9.0]), 8.0);
    let head = blend(head, part([25.0, 53.0, -4.0], [12.0; 3]), 3.0);
    let head = blend(head, part([0.0, 74.0, -19.0], [9.0, 11.0, 11.0]), 6.0);
    let pinnae = blend(head, part([58.0, -10.0, 1.0], [8.0, 10.0, 20.0]), 3.0);
    carve(pinnae, part([66.0, -6.0, -2.0], [7.0, 5.0, 9.0]), 2.0)
}

fn adult(point: Point) -> f64 {
    let part = |centre, radii| ellipsoids(point, centre, radii);
    let cranium = part([0.0, -1.0, 30.0], [59.0, 76.0, 66.0]);
    let face = part([0.0, 27.0, -30.0], [52.0, 47.0, 58.0]);
    let neck = part([0.0, -14.0, -60.0], [45.0, 46.0, 100.0]);
    let head = blend(blend(cranium, face, 14.0), neck, 16.0);
    let head = blend(head, part([17.0, 64.0, 9.0], [20.0, 8.0, 6.0]), 6.0);
    let head = carve(head, part([21.0, 72.0, -5.0], [15.0, 13.0, 8.0]), 7.0);
    let head = blend(head, part([24.0, 52.0, -6.0], [10.0; 3]), 3.0);
    let head = blend(head, part([0.0, 74.0, -23.0], [8.0, 14.0, 16.0]), 6.0);
    let pinnae = blend(head, part([54.5, -10.0, 4.0], [6.0, 12.0, 23.0]), 3.0);
    let lobes = blend(pinnae, part([56.0, -6.0, -12.0], [7.0, 7.0, 8.0]), 2.0);
    carve(lobes, part([62.0, -5.0, -1.0], [8.0, 5.0, 8.0]), 2.0)
}

fn bone(point: Point) -> f64 {
    let part = |centre, radii| ellipsoids(point, centre, radii);
    let cranium = part([0.0, -3.0, 36.0], [60.0, 80.0, 60.0]);
    let face = part([0.0, 50.0, -8.0], [46.0, 25.0, 36.0]);
    let temporal = part([44.0, -3.0, 3.0], [11.0, 20.0, 17.0]);
    let skull = blend(blend(cranium, face, 8.0), temporal, 8.0);
    let orbits = part([23.0, 66.0, -8.0], [16.0, 30.0, 15.0]);
    let canals = part([54.0, 0.0, -5.0], [22.0, 6.0, 5.0]);
    let nose = part([0.0, 72.0, -24.0], [6.0, 20.0, 9.0]);
    let brain = (cranium + 5.0).max(5.0 - orbits).max(5.0 - canals);
    let foramen = part([0.0, -12.0, -24.0], [12.0, 15.0, 14.0]);
    let fontanelle = part([0.0, 25.0, 92.0], [10.0, 13.0, 14.0]);
    [orbits, canals, nose, brain, foramen, fontanelle]
        .into_iter()
        .fold(skull, |skull, hollow| carve(skull, hollow, 1.0))
}

fn marked(solid: fn(Point) -> f64) -> Marked {
    let mesh = surface(solid);
    let [nasion, left, right] = [[0.0, 1.0, 0.0], [-1.0, 0.06, 0.01], [1.0, 0.06, 0.01]]
        .map(|out| mesh.hits(&Ray::new(Point::origin(), out.into()), 0.0..=200.0));
    let [nasion, left, right] = [nasion, left, right].map(|hits| hits.last().unwrap().point);
    Marked { mesh, landmarks: Landmarks { nasion, left, right } }
}

/// Surface nets: a vertex in each cell that the surface crosses, and a quad for each such edge.
fn surface(solid: fn(Point) -> f64) -> Mesh {
    const STEP: f64 = 2.5;
    type Cell = [i32; 3];
    let place = |cell: Cell| Point::from(cell.map(|index| (f64::from(index) + 0.37) * STEP));
    let moved = |mut cell: Cell, axis: usize, by: i32| {
        cell[axis % 3] += by;
        cell
    };
    let cells =
        (-30..30).flat_map(|x| (-36..38).flat_map(move |y| (-32..46).map(move |z| [x, y, z])));
    let (mut numbers, mut sums, mut triangles) = (HashMap::new(), Vec::new(), Vec::new());
    for cell in cells.filter(|&cell| solid(place(cell)).abs() < 3.0 * STEP) {
        for axis in 0..3 {
            let (from, to) = (place(cell), place(moved(cell, axis, 1)));
            let (here, there) = (solid(from), solid(to));
            if (here < 0.0) == (there < 0.0) {
                continue;
            }
            let [a, b, c, d] = [[0, 0], [-1, 0], [-1, -1], [0, -1]].map(|[u, v]| {
                let around = moved(moved(cell, axis + 1, u), axis + 2, v);
                let number = *numbers.entry(around).or_insert(sums.len());
                sums.resize(numbers.len(), (Vector::zeros(), 0.0));
                sums[number].0 += from.coords.lerp(&to.coords, here / (here - there));
                sums[number].1 += 1.0;
                number as u32
            });
            triangles.extend(if here < 0.0 {
                [[a, b, c], [a, c, d]]
            } else {
                [[a, c, b], [a, d, c]]
            });
        }
    }
    Mesh::new(sums.into_iter().map(|(sum, count)| Point::from(sum / count)).collect(), triangles)
        .unwrap()
}

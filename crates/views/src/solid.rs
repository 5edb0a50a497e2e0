//! Bone as a closed solid, for printing.

use std::ops::RangeInclusive;
use std::str::FromStr;

use calvaria_geometry::{Bvh, Mesh, Point};

use crate::remesh::{open_sides, remeshed};

const THICKNESSES: RangeInclusive<f64> = 0.2..=10.0;
/// A mark is a groove of this half width and depth, in mm, but at most a third of the thickness.
const GROOVE: f64 = 0.5;
/// Bone is taken to face the centre by at least this cosine.
const LEAST_FACING: f64 = 0.5;
/// A part of less area, in mm², would be a loose crumb.
const CRUMB: f64 = 20.0;

/// The thickness of printed bone, in mm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Thickness(f64);

impl Thickness {
    /// `None` unless it is from 0.2 to 10 mm.
    pub fn new(millimetres: f64) -> Option<Self> {
        THICKNESSES.contains(&millimetres).then_some(Self(millimetres))
    }

    /// The number.
    pub fn millimetres(self) -> f64 {
        self.0
    }
}

impl FromStr for Thickness {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let remedy =
            || format!("give a number of mm from {} to {}", THICKNESSES.start(), THICKNESSES.end());
        text.trim().parse().ok().and_then(Self::new).ok_or_else(remedy)
    }
}

/// Thickens a sheet towards the skull's `centre`, and engraves `strokes` in its outer face. Every
/// vertex moves along its own ray from there, so the solid cannot cross itself.
pub(crate) fn solid(
    sheet: &Mesh,
    centre: Point,
    Thickness(thickness): Thickness,
    strokes: &[Vec<Point>],
) -> Option<Mesh> {
    let segments =
        strokes.iter().flat_map(|stroke| stroke.windows(2).map(|ends| [ends[0], ends[1]]));
    let mark = Bvh::new(&Mesh::of_segments(segments));
    let parts = remeshed(sheet, centre, &mark)?.components();
    let outer = Mesh::merged(parts.iter().filter(|part| part.area() >= CRUMB));
    let normals = outer.vertex_normals();
    let sunk = |depth: &dyn Fn(&Point) -> f64| -> Vec<Point> {
        let sink = |(vertex, normal): (&Point, _)| {
            let ray = vertex - centre;
            let facing = ray.normalize().dot(normal).max(LEAST_FACING);
            vertex - ray * (depth(vertex) / facing / ray.norm()).min(0.9)
        };
        outer.vertices().iter().zip(&normals).map(sink).collect()
    };
    let groove = |point: &Point| {
        mark.closest_within(point, GROOVE).map_or(0.0, |_| GROOVE.min(thickness / 3.0))
    };
    let vertices = [sunk(&groove), sunk(&|_| thickness)].concat();

    let under = |vertex: u32| vertex + outer.vertices().len() as u32;
    let inner = outer.triangles().iter().map(|&[a, b, c]| [a, c, b].map(under));
    let walls = open_sides(outer.triangles()).into_iter();
    let walls =
        walls.flat_map(|[from, to]| [[to, from, under(from)], [to, under(from), under(to)]]);
    let triangles = outer.triangles().iter().copied().chain(inner).chain(walls).collect();
    Mesh::new(vertices, triangles).ok().filter(|solid| !solid.triangles().is_empty())
}

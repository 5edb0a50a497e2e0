//! A sheet of bone with new triangles, none a sliver, and none hiding another from the centre.
//!
//! The points are triangulated in a stereographic map about the centre. That map keeps circles, so
//! its Delaunay triangles do not overlap as seen from there.

use std::collections::{HashMap, HashSet};

use calvaria_geometry::{Bvh, Mesh, Point, Ray, Vector};

/// Pitches in mm: along the outline, on a mark, and elsewhere.
const OUTLINE_PITCH: f64 = 0.5;
const FINE_PITCH: f64 = 0.3;
const PITCH: f64 = 2.0;
/// No point is nearer than this share of its pitch to an earlier one.
const CROWDED: f64 = 0.5;
/// An outline's corners are where it leaves a straight line by this, in mm.
const CORNER: f64 = 0.1;
/// The fine points reach this far from a mark, in mm.
const FINE_REACH: f64 = 1.0;

type Place = [f64; 2];

struct Map {
    centre: Point,
    /// Right, up, and towards the bone.
    axes: [Vector; 3],
    /// Twice the bone's distance from the centre, so that the map is in mm at its middle.
    scale: f64,
}

impl Map {
    fn new(sheet: &Mesh, centre: Point) -> Option<Self> {
        let out = (sheet.centroid()? - centre).try_normalize(1.0).unwrap_or(Vector::z());
        // Bone that goes round the head is seen whole only from the top.
        let is_seen = |vertex: &Point| (vertex - centre).normalize().dot(&out) > -0.5;
        let out = if sheet.vertices().iter().all(is_seen) { out } else { Vector::z() };
        let right = Vector::ith(out.iamin(), 1.0).cross(&out).normalize();
        let radii = sheet.vertices().iter().map(|vertex| (vertex - centre).norm());
        let scale = 2.0 * radii.sum::<f64>() / sheet.vertices().len() as f64;
        Some(Self { centre, axes: [right, out.cross(&right), out], scale })
    }

    fn place(&self, point: &Point) -> Place {
        let [x, y, z] = self.axes.map(|axis| axis.dot(&(point - self.centre).normalize()));
        [x, y].map(|side| self.scale * side / (1.0 + z))
    }

    fn ray(&self, place: Place) -> Ray {
        let [x, y] = place.map(|side| side / self.scale);
        let [right, up, out] = self.axes;
        Ray::new(self.centre, (right * x + up * y) * 2.0 + out * (1.0 - x * x - y * y))
    }
}

/// Points of the map, with the bone's point for those that have one.
#[derive(Default)]
struct Cloud {
    places: Vec<delaunator::Point>,
    points: Vec<Option<Point>>,
    cells: HashMap<[i64; 2], Vec<Place>>,
}

impl Cloud {
    fn add(&mut self, [x, y]: Place, pitch: f64, point: Option<Point>) {
        let [column, row] = [x, y].map(|side| (side / (CROWDED * PITCH)).floor() as i64);
        let around =
            (-1..=1).flat_map(|across| (-1..=1).map(move |up| [column + across, row + up]));
        let mut near = around.filter_map(|cell| self.cells.get(&cell)).flatten();
        if near.all(|other| (other[0] - x).hypot(other[1] - y) >= CROWDED * pitch) {
            self.cells.entry([column, row]).or_default().push([x, y]);
            self.places.push(delaunator::Point { x, y });
            self.points.push(point);
        }
    }
}

/// The outermost bone of `sheet`, with fine triangles near the lines of `mark`.
pub(crate) fn remeshed(sheet: &Mesh, centre: Point, mark: &Bvh) -> Option<Mesh> {
    let map = Map::new(sheet, centre)?;
    let surface = Bvh::new(sheet);
    let hit = |ray: &Ray| surface.last_hit(ray, 0.0..=f64::INFINITY).map(|hit| hit.point);
    let mut cloud = Cloud::default();
    let outline = sheet.boundaries();
    let corners = outline.iter().flat_map(|line| line.simplified(CORNER).points);
    let along = outline.iter().flat_map(|line| {
        (0..(line.length() / OUTLINE_PITCH) as usize)
            .filter_map(|step| line.point_at(step as f64 * OUTLINE_PITCH))
    });
    for point in corners.chain(along) {
        let outer = surface.last_hit(&Ray::new(point, point - centre), 0.0..=f64::INFINITY);
        cloud.add(map.place(&point), OUTLINE_PITCH, Some(outer.map_or(point, |hit| hit.point)));
    }
    for place in grid(&map, mark.mesh(), FINE_PITCH) {
        if let Some(point) =
            hit(&map.ray(place)).filter(|point| mark.closest_within(point, FINE_REACH).is_some())
        {
            cloud.add(place, FINE_PITCH, Some(point));
        }
    }
    // The points beyond the outline keep triangles from spanning its bays.
    for place in grid(&map, sheet, PITCH) {
        cloud.add(place, PITCH, hit(&map.ray(place)));
    }

    let delaunay = delaunator::triangulate(&cloud.places).triangles;
    let triangles = delaunay.as_chunks::<3>().0.iter().filter_map(|&corners| {
        let [a, b, c] = corners.map(|corner| cloud.points[corner]);
        let [a, b, c] = [a? - centre, b? - centre, c? - centre];
        hit(&Ray::new(centre, a + b + c))?;
        let order = if a.cross(&b).dot(&c) > 0.0 { [0, 1, 2] } else { [0, 2, 1] };
        Some(order.map(|at| corners[at] as u32))
    });
    let vertices = cloud.points.iter().map(|point| point.unwrap_or(centre)).collect();
    let mesh = Mesh::new(vertices, unpinched(triangles.collect())).ok()?;
    Some(mesh.subset(|_| true))
}

/// A triangular grid over a mesh's box in the map, and a little beyond.
fn grid(map: &Map, mesh: &Mesh, pitch: f64) -> Vec<Place> {
    let places: Vec<Place> = mesh.vertices().iter().map(|vertex| map.place(vertex)).collect();
    let [columns, rows] = [0, 1].map(|axis| {
        let sides = || places.iter().map(|place| place[axis]);
        let step = |side: Option<f64>, margin: f64| {
            side.map_or(0, |side| ((side + margin) / pitch) as i64)
        };
        step(sides().reduce(f64::min), -2.0 * PITCH)..step(sides().reduce(f64::max), 2.0 * PITCH)
    });
    let place = |column: i64, row: i64| {
        [(column as f64 + 0.5 * (row % 2) as f64) * pitch, row as f64 * pitch]
    };
    rows.flat_map(|row| columns.clone().map(move |column| place(column, row))).collect()
}

/// The sides that only one triangle has, in its direction.
pub(crate) fn open_sides(triangles: &[[u32; 3]]) -> Vec<[u32; 2]> {
    let sides = || triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let all: HashSet<[u32; 2]> = sides().collect();
    sides().filter(|&[from, to]| !all.contains(&[to, from])).collect()
}

/// Drops the triangles at each vertex that the outline passes twice, where a solid would not be one.
fn unpinched(mut triangles: Vec<[u32; 3]>) -> Vec<[u32; 3]> {
    loop {
        let mut seen = HashSet::new();
        let starts = open_sides(&triangles).into_iter().map(|[from, _]| from);
        let pinched: HashSet<u32> = starts.filter(|&from| !seen.insert(from)).collect();
        if pinched.is_empty() {
            return triangles;
        }
        triangles.retain(|corners| corners.iter().all(|corner| !pinched.contains(corner)));
    }
}

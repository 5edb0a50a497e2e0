//! What to draw, apart from where it is seen from.

use std::collections::BTreeMap;

use calvaria_geometry::{Mesh, Point, Vector};

use crate::render::view::Camera;
use crate::render::{Colour, ColourScale};

#[derive(Clone, Debug)]
pub(crate) enum Paint {
    Faces(Vec<Colour>),
    /// Each vertex's place on the colour scale, from 0 to 1.
    Shares(Vec<f64>, ColourScale),
}

#[derive(Clone, Debug)]
pub(crate) struct Surface {
    pub mesh: Mesh,
    pub normals: Vec<Vector>,
    pub paint: Paint,
    /// In millimetres: how much farther away it counts as, in deciding what hides what.
    pub set_back: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub ends: [Point; 2],
    pub colour: Colour,
    pub width: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Anchor {
    Point(Point),
    Surface(Mesh),
}

/// Surfaces, lines and labels in the head frame, in millimetres.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    pub(crate) surfaces: Vec<Surface>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) labels: Vec<(Anchor, String)>,
}

impl Scene {
    /// Adds a surface of one colour. Where surfaces coincide, the later one shows.
    pub fn mesh(&mut self, mesh: &Mesh, colour: Colour) -> &mut Self {
        self.mesh_by_face(mesh, |_| colour)
    }

    /// Adds a surface at its true size that counts as `set_back` millimetres farther from the
    /// viewer, so that it shows through gaps but does not hide what lies just under it.
    pub fn backdrop(&mut self, mesh: &Mesh, colour: Colour, set_back: f64) -> &mut Self {
        self.surface(mesh, Paint::Faces(vec![colour; mesh.triangles().len()]), set_back)
    }

    /// Adds a surface with a colour for each triangle.
    pub fn mesh_by_face(&mut self, mesh: &Mesh, colour: impl FnMut(usize) -> Colour) -> &mut Self {
        self.surface(mesh, Paint::Faces((0..mesh.triangles().len()).map(colour).collect()), 0.0)
    }

    /// Adds a surface coloured by a value at each vertex. It is grey where values are lacking.
    pub fn mesh_by_value(&mut self, mesh: &Mesh, values: &[f64], scale: &ColourScale) -> &mut Self {
        let share = |vertex| values.get(vertex).map_or(f64::NAN, |&value| scale.share(value));
        let shares = (0..mesh.vertices().len()).map(share).collect();
        self.surface(mesh, Paint::Shares(shares, scale.clone()), 0.0)
    }

    fn surface(&mut self, mesh: &Mesh, paint: Paint, set_back: f64) -> &mut Self {
        let normals = mesh.vertex_normals();
        self.surfaces.push(Surface { mesh: mesh.clone(), normals, paint, set_back });
        self
    }

    /// Adds the edges on a mesh's boundary.
    pub fn outline(&mut self, mesh: &Mesh, colour: Colour) -> &mut Self {
        self.edges(mesh, colour, 1.1, |triangles| triangles == 1)
    }

    /// Adds all of a mesh's edges.
    pub fn wireframe(&mut self, mesh: &Mesh, colour: Colour) -> &mut Self {
        self.edges(mesh, colour, 0.7, |_| true)
    }

    fn edges(
        &mut self,
        mesh: &Mesh,
        colour: Colour,
        width: f64,
        keep: fn(usize) -> bool,
    ) -> &mut Self {
        let mut triangles_at = BTreeMap::new();
        for &[a, b, c] in mesh.triangles() {
            for (from, to) in [(a, b), (b, c), (c, a)] {
                *triangles_at.entry([from.min(to), from.max(to)]).or_insert(0) += 1;
            }
        }
        for (edge, _) in triangles_at.into_iter().filter(|&(_, triangles)| keep(triangles)) {
            self.line(&edge.map(|vertex| mesh.vertices()[vertex as usize]), colour, width);
        }
        self
    }

    /// Adds a polyline, `width` pixels wide.
    pub fn line(&mut self, points: &[Point], colour: Colour, width: f64) -> &mut Self {
        let finite = points.windows(2).filter(|ends| ends.iter().all(is_finite));
        let segment = |ends: &[Point]| Segment { ends: [ends[0], ends[1]], colour, width };
        self.segments.extend(finite.map(segment));
        self
    }

    /// Adds a small disc.
    pub fn dot(&mut self, point: Point, colour: Colour) -> &mut Self {
        self.line(&[point, point], colour, 6.0)
    }

    /// Adds text at a point, shown unless a surface hides the point.
    pub fn label(&mut self, point: Point, text: impl Into<String>) -> &mut Self {
        if is_finite(&point) {
            self.labels.push((Anchor::Point(point), text.into()));
        }
        self
    }

    /// Adds text in the middle of what can be seen of a mesh, if enough of it can.
    pub fn label_mesh(&mut self, mesh: &Mesh, text: impl Into<String>) -> &mut Self {
        self.labels.push((Anchor::Surface(mesh.clone()), text.into()));
        self
    }

    /// The middle and the size of the box that holds the scene, in the camera's axes.
    pub(crate) fn extent(&self, camera: &Camera) -> (Vector, Vector) {
        let corners = self.surfaces.iter().flat_map(|Surface { mesh, .. }| {
            mesh.triangles().iter().flatten().map(|&vertex| &mesh.vertices()[vertex as usize])
        });
        let anchors = self.labels.iter().filter_map(|(anchor, _)| match anchor {
            Anchor::Point(point) => Some(point),
            Anchor::Surface(_) => None,
        });
        let points = corners.chain(self.segments.iter().flat_map(|s| &s.ends)).chain(anchors);
        let boxes = points.map(|point| camera.point(point)).map(|point| (point, point));
        let (low, high) = boxes.reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1))).unwrap_or_default();
        ((low + high) / 2.0, high - low)
    }
}

fn is_finite(point: &Point) -> bool {
    point.iter().all(|x| x.is_finite())
}

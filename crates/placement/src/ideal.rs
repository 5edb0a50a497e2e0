//! The coarse ideal as the model sees it: sites, weights and rays (§2.1.1).

use calvaria_geometry::{Mesh, Motion, Point, Ray, Vector};

use crate::cast::{Bundle, Probe};
use crate::frame::{tangent_frame, upward};
use crate::{PlacementError, Settings, Targets};

#[derive(Clone, Debug)]
pub(crate) struct Ideal {
    pub(crate) centre: Point,
    /// The frame at the centre of each face.
    pub(crate) sites: Vec<Motion>,
    pub(crate) weights: Vec<f64>,
    pub(crate) cost_rays: Bundle,
    pub(crate) cover_lines: Bundle,
    /// Lines that no placement may meet.
    pub(crate) guard_lines: Bundle,
}

impl Ideal {
    pub(crate) fn new(
        mesh: &Mesh,
        centre: Point,
        settings: &Settings,
    ) -> Result<Self, PlacementError> {
        let faces = 0..mesh.triangles().len();
        let areas: Vec<_> = faces.clone().map(|face| mesh.area_vector(face).norm()).collect();
        if faces.is_empty() {
            return Err(PlacementError::NoSites);
        } else if let Some(face) = areas.iter().position(|area| !area.is_normal()) {
            return Err(PlacementError::FlatSite(face));
        } else if !centre.iter().all(|x| x.is_finite()) {
            return Err(PlacementError::Centre);
        }
        let up = upward([mesh]);
        let site = |face| {
            tangent_frame(mesh.face_centre(face), mesh.face_normal(face), &up, mesh.corners(face))
        };
        let cost_ray = |vertex: &Point| {
            let outward = vertex - centre;
            Probe { ray: Ray::new(*vertex, outward), span: -outward.norm()..=f64::INFINITY }
        };
        let (weights, lines) = match settings.targets {
            Targets::Faces => (areas, face_lines(mesh, centre, settings.reach)),
            Targets::Vertices => {
                (vec![1.0; mesh.vertices().len()], vertex_lines(mesh, centre, settings.reach))
            }
        };
        Ok(Self {
            centre,
            sites: faces.map(site).collect(),
            weights,
            cost_rays: Bundle::new(mesh.vertices().iter().map(cost_ray).collect(), &centre),
            cover_lines: Bundle::new(lines, &centre),
            guard_lines: Bundle::new(Vec::new(), &centre),
        })
    }

    /// Adds guards through the vertices and face centres of a surface.
    pub(crate) fn guard(&mut self, surface: &Mesh, reach: f64) {
        let mut lines = std::mem::take(&mut self.guard_lines.probes);
        lines.extend(vertex_lines(surface, self.centre, reach));
        lines.extend(face_lines(surface, self.centre, reach));
        self.guard_lines = Bundle::new(lines, &self.centre);
    }

    /// How far from the centre any ray begins.
    pub(crate) fn radius(&self) -> f64 {
        self.cost_rays.radius.max(self.guard_lines.radius)
    }
}

/// A long reach ends at the middle of the skull, since bone on the far wall covers nothing here.
fn line(point: Point, normal: Vector, centre: Point, reach: f64) -> Probe {
    let ray = Ray::new(point, normal);
    let to_middle = (point - centre).dot(&ray.direction());
    let inwards = reach.min(to_middle.max(Settings::default().reach));
    Probe { ray, span: -inwards..=reach }
}

fn face_lines(mesh: &Mesh, centre: Point, reach: f64) -> Vec<Probe> {
    (0..mesh.triangles().len())
        .map(|t| line(mesh.face_centre(t), mesh.area_vector(t), centre, reach))
        .collect()
}

fn vertex_lines(mesh: &Mesh, centre: Point, reach: f64) -> Vec<Probe> {
    let vertices = mesh.vertices().iter().zip(mesh.vertex_normals());
    vertices.map(|(vertex, normal)| line(*vertex, normal, centre, reach)).collect()
}

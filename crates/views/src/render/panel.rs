//! Draws one view of a scene through a depth buffer.

use calvaria_geometry::{Mesh, Point, Vector};

use crate::render::canvas::{Align, Area, Canvas, SAMPLES, in_samples};
use crate::render::scene::{Anchor, Paint, Scene, Surface};
use crate::render::view::Camera;
use crate::render::{Colour, raster, text};

/// In samples: how far behind a surface a thing may lie and still count as on it.
const COINCIDENT: f64 = 0.05;
const LINE_SLACK: f64 = 3.0 * SAMPLES as f64;
const LABEL_SLACK: f64 = 8.0 * SAMPLES as f64;
const LABEL_SIZE: f64 = 15.0;
/// In pixels: the least room around a surface's label.
const LABEL_ROOM: usize = 7;

struct Panel<'a> {
    canvas: &'a mut Canvas,
    camera: Camera,
    middle: Vector,
    samples_per_millimetre: f64,
    corner: [usize; 2],
    size: [usize; 2],
    nearness: Vec<f32>,
}

/// Draws `scene` in the middle of `area`, at `scale` pixels to the millimetre.
pub(crate) fn draw(canvas: &mut Canvas, scene: &Scene, camera: Camera, area: Area, scale: f64) {
    let size = [area.width, area.height].map(in_samples);
    let mut panel = Panel {
        canvas,
        camera,
        middle: scene.extent(&camera).0,
        samples_per_millimetre: scale * SAMPLES as f64,
        corner: [area.left, area.top].map(in_samples),
        size,
        nearness: vec![f32::NEG_INFINITY; size[0] * size[1]],
    };
    scene.surfaces.iter().for_each(|surface| panel.surface(surface));
    for segment in &scene.segments {
        let radius = segment.width * SAMPLES as f64 / 2.0;
        let ends = segment.ends.map(|end| panel.project(&end));
        raster::segment(&ends, radius, size, |x, y, near| {
            if panel.shows(x, y, near + LINE_SLACK + radius) {
                panel.put(x, y, segment.colour);
            }
        });
    }
    for (anchor, label) in &scene.labels {
        let place = match anchor {
            Anchor::Point(point) => panel.visible_point(point),
            Anchor::Surface(mesh) => panel.visible_middle(mesh),
        };
        if let Some([x, y]) = place {
            panel.label([area.left + x, area.top + y], label);
        }
    }
}

impl Panel<'_> {
    fn project(&self, point: &Point) -> Vector {
        let centre = Vector::new(self.size[0] as f64, self.size[1] as f64, 0.0) / 2.0;
        (self.camera.point(point) - self.middle) * self.samples_per_millimetre + centre
    }

    fn shows(&self, x: usize, y: usize, nearness: f64) -> bool {
        nearness >= self.nearness[y * self.size[0] + x].into()
    }

    fn put(&mut self, x: usize, y: usize, colour: Colour) {
        if let Some(sample) = self.canvas.sample(self.corner[0] + x, self.corner[1] + y) {
            *sample = colour;
        }
    }

    fn surface(&mut self, Surface { mesh, normals, paint, set_back }: &Surface) {
        let away = Vector::z() * (set_back * self.samples_per_millimetre);
        for (face, vertices) in mesh.triangles().iter().enumerate() {
            let vertices = vertices.map(|vertex| vertex as usize);
            let corners = mesh.corners(face).map(|corner| self.project(&corner) - away);
            let [a, b, c] = vertices.map(|vertex| self.camera.direction(&normals[vertex]));
            let side = raster::turn(&corners[0], &corners[1], &corners[2]).signum();
            raster::triangle(&corners, self.size, |x, y, weights| {
                let nearness = blend(&weights, corners.map(|corner| corner.z));
                if !self.shows(x, y, nearness + COINCIDENT) {
                    return;
                }
                self.nearness[y * self.size[0] + x] = nearness as f32;
                let normal = (a * weights.x + b * weights.y + c * weights.z) * side;
                let light = light(&normal) * if side > 0.0 { 1.0 } else { 0.72 };
                let colour = match paint {
                    Paint::Faces(colours) => colours[face].map(|channel| channel * light),
                    // Lighter shading, so that colours can still be read off the scale.
                    Paint::Shares(shares, scale) => scale
                        .at(blend(&weights, vertices.map(|v| shares[v])))
                        .map(|channel| channel * (0.4 + 0.6 * light)),
                };
                self.put(x, y, colour);
            });
        }
    }

    fn visible_point(&self, point: &Point) -> Option<[f64; 2]> {
        let at = self.project(point);
        let [x, y] = [0, 1].map(|axis| (at[axis] as usize).min(self.size[axis] - 1));
        self.shows(x, y, at.z + LABEL_SLACK).then_some([at.x, at.y].map(|v| v / SAMPLES as f64))
    }

    /// The pixel deepest inside what shows of a mesh, by a chamfer distance transform.
    fn visible_middle(&self, mesh: &Mesh) -> Option<[f64; 2]> {
        const STRAIGHT: usize = 3;
        const DIAGONAL: usize = 4;
        let [width, height] = self.size.map(|samples| samples / SAMPLES);
        let mut depth = vec![0; width * height];
        for face in 0..mesh.triangles().len() {
            let corners = mesh.corners(face).map(|corner| self.project(&corner));
            raster::triangle(&corners, self.size, |x, y, weights| {
                let nearness = blend(&weights, corners.map(|corner| corner.z));
                let (column, row) = (x / SAMPLES, y / SAMPLES);
                let inside = (1..width - 1).contains(&column) && (1..height - 1).contains(&row);
                if inside && self.shows(x, y, nearness + 2.0 * COINCIDENT) {
                    depth[row * width + column] = width * STRAIGHT;
                }
            });
        }
        let earlier =
            [(1, STRAIGHT), (width - 1, DIAGONAL), (width, STRAIGHT), (width + 1, DIAGONAL)];
        for _ in 0..2 {
            for pixel in width + 1..depth.len() {
                let through = earlier.map(|(back, step)| depth[pixel - back] + step);
                depth[pixel] = through.into_iter().fold(depth[pixel], usize::min);
            }
            depth.reverse();
        }
        let deepest = *depth.iter().max().filter(|&&d| d >= LABEL_ROOM * STRAIGHT)?;
        // A strip is equally deep all along its middle.
        let ridge: Vec<usize> = (0..depth.len()).filter(|&pixel| depth[pixel] == deepest).collect();
        let pixel = ridge[ridge.len() / 2];
        Some([pixel % width, pixel / width].map(|at| at as f64 + 0.5))
    }

    fn label(&mut self, [x, y]: [f64; 2], label: &str) {
        let height = LABEL_SIZE + 5.0;
        let width = height.max(text::width(label, LABEL_SIZE) + 10.0);
        for (grow, colour) in [(1.5, Colour::INK), (0.0, Colour::WHITE)] {
            let pill = Area::around(x, y, width + grow, height + grow);
            self.canvas.fill(pill, pill.height / 2.0, colour);
        }
        self.canvas.write(label, [x, y], Align::Centre, LABEL_SIZE, Colour::INK);
    }
}

fn blend(weights: &Vector, at_corners: [f64; 3]) -> f64 {
    weights.dot(&Vector::from(at_corners))
}

/// A lamp above the viewer's left shoulder, and a weaker one at the eye.
fn light(normal: &Vector) -> f64 {
    let normal = normal.try_normalize(0.0).unwrap_or_else(Vector::z);
    let lamp = Vector::new(-0.36, -0.48, 0.8);
    0.42 + 0.46 * normal.dot(&lamp).max(0.0) + 0.18 * normal.z.max(0.0)
}

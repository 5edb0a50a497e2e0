//! Faces and ears as averaging, a coarse scanner or a tight cap leave them.

use calvaria_geometry::{Bvh, Point, Ray, Vector};

use crate::marked::Marked;

/// A levelled head of skin, with what it would be without its features.
pub struct Skin {
    head: Marked,
    /// For each vertex, how far it moves when fine detail is lost, and when all features are.
    blurred: Vec<Vector>,
    blank: Vec<Vector>,
}

/// Shares from 0, as the head is, to 1.
pub struct Fading {
    pub detail: f64,
    pub face: f64,
    pub ears: f64,
}

impl Skin {
    pub fn new(head: &Marked) -> Self {
        let head = head.levelled();
        let middle = Point::new(0.0, 0.0, 0.2 * head.landmarks.nasion.y);
        let surface = Bvh::new(&head.mesh);
        // The mean distance over a disc of directions. Opposite rays count together, so that
        // the edge of the mesh does not shrink.
        let smoothed = |point: &Point, degrees: f64| {
            let out = (point - middle).normalize();
            let across = out.cross(&Vector::ith(out.iamin(), 1.0)).normalize();
            let reach = |aside: Vector| {
                Some(surface.first_hit(&Ray::new(middle, out + aside), 20.0..=250.0)?.distance)
            };
            let pairs = (0..12).filter_map(|index| {
                let (sine, cosine) = (1.2 * f64::from(index)).sin_cos();
                let spread = degrees.to_radians() * ((f64::from(index) + 0.5) / 12.0).sqrt();
                let aside = (across * cosine + out.cross(&across) * sine) * spread;
                Some((reach(aside)? + reach(-aside)?) / 2.0)
            });
            let distances = Vec::from_iter(pairs);
            let mean = distances.iter().sum::<f64>() / distances.len() as f64;
            if distances.len() < 6 { Vector::zeros() } else { middle + out * mean - point }
        };
        let [blurred, blank] = [5.0, 20.0].map(|degrees| {
            let moved = |point: &Point| {
                let weight = near_face(&head, point).max(near_ears(&head, point));
                if weight > 0.01 { smoothed(point, degrees) } else { Vector::zeros() }
            };
            head.mesh.vertices().iter().map(moved).collect()
        });
        Self { head, blurred, blank }
    }

    pub fn faded(&self, fading: &Fading) -> Marked {
        let mut moves = self.blurred.iter().zip(&self.blank);
        let mesh = self.head.mesh.mapped(|point| {
            let (blurred, blank) = moves.next().unwrap();
            let face = near_face(&self.head, point);
            let ears = near_ears(&self.head, point);
            let blur = blurred * fading.detail * face.max(ears);
            point + blur.lerp(blank, fading.face * face + fading.ears * ears)
        });
        let onto = |point: Point| mesh.closest(&point).unwrap().point;
        let landmarks = self.head.landmarks_mapped(|point| onto(*point));
        Marked { mesh, landmarks }
    }
}

/// 1 within a distance, and falling smoothly to 0 beyond it.
fn near(distance: f64, within: f64) -> f64 {
    (-(distance / within).powi(4)).exp()
}

fn near_face(head: &Marked, point: &Point) -> f64 {
    let nasion = head.landmarks.nasion;
    near((point - nasion + Vector::z() * 0.15 * nasion.y).norm(), 0.6 * nasion.y)
}

pub fn near_ears(head: &Marked, point: &Point) -> f64 {
    let ear = if point.x < 0.0 { head.landmarks.left } else { head.landmarks.right };
    let depth = head.landmarks.nasion.y;
    near((point - ear + Vector::y() * 0.12 * depth).norm(), 0.5 * depth)
}

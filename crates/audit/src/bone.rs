//! A piece of bone in its place.

use calvaria_geometry::{Bvh, Motion, Point, Ray};

/// A piece of bone and where it goes.
#[derive(Clone, Copy)]
pub struct Bone<'a> {
    /// The piece where it was cut.
    pub surface: &'a Bvh,
    /// Takes it to its place.
    pub motion: Motion,
}

impl<'a> Bone<'a> {
    /// Each surface under the motion for its index.
    pub fn laid(surfaces: &'a [Bvh], motion: impl Fn(usize) -> Motion) -> Vec<Self> {
        (0..surfaces.len()).map(|at| Self { surface: &surfaces[at], motion: motion(at) }).collect()
    }
}

/// A piece with the box around it in its place, which most lines miss.
pub(crate) struct Laid<'a> {
    bone: Bone<'a>,
    low: Point,
    high: Point,
}

impl<'a> Laid<'a> {
    pub fn all(placed: &[Bone<'a>]) -> Vec<Self> {
        let lay = |&bone: &Bone<'a>| {
            let [low, high] = bone.surface.mesh().moved(&bone.motion).bounds()?;
            Some(Self { bone, low, high })
        };
        placed.iter().filter_map(lay).collect()
    }

    /// Whether the piece crosses `line` within `reach` of its origin, and faces along it.
    pub fn covers(&self, line: &Ray, reach: f64) -> bool {
        let is_clear = |axis: usize| {
            let spread = reach * line.direction()[axis].abs() + 1e-6;
            let middle = line.origin()[axis];
            middle + spread < self.low[axis] || middle - spread > self.high[axis]
        };
        if (0..3).any(is_clear) {
            return false;
        }
        let Bone { surface, motion } = self.bone;
        let direction = motion.inverse_transform_vector(&line.direction());
        let line = Ray::new(motion.inverse_transform_point(&line.origin()), direction);
        let outermost = surface.last_hit(&line, -reach..=reach);
        outermost.is_some_and(|hit| surface.mesh().area_vector(hit.triangle).dot(&direction) > 0.0)
    }
}

//! A piece of bone in its place.

use calvaria_geometry::{Bvh, Mesh, Motion, Plane, Point, Ray};
use calvaria_kabsch::{WeightedPair, weighted_fit};

/// A piece of bone and where it goes.
#[derive(Clone, Copy)]
pub struct Bone<'a> {
    /// The piece where it was cut.
    pub surface: &'a Bvh,
    /// What it is bent into, unless it is rigid.
    pub bent: Option<&'a Bent>,
    /// Then takes it to its place.
    pub motion: Motion,
}

/// A piece after bending, and before its motion.
#[derive(Clone, Debug)]
pub struct Bent {
    /// It has the piece's own triangles, vertex for vertex.
    pub surface: Bvh,
    /// The planes along which the piece is scored, so that it folds there. They are where the bone was.
    pub kerfs: Vec<Plane>,
}

impl<'a> Bone<'a> {
    /// A piece that is not bent.
    pub fn rigid(surface: &'a Bvh, motion: Motion) -> Self {
        Self { surface, bent: None, motion }
    }

    /// Each surface, rigid, under the motion for its index.
    pub fn laid(surfaces: &'a [Bvh], motion: impl Fn(usize) -> Motion) -> Vec<Self> {
        (0..surfaces.len()).map(|at| Self::rigid(&surfaces[at], motion(at))).collect()
    }

    /// The surface that is moved: as it is bent, or else as it was cut.
    pub fn shape(&self) -> &'a Bvh {
        self.bent.map_or(self.surface, |bent| &bent.surface)
    }

    /// The piece in its place, vertex for vertex.
    pub fn placed(&self) -> Mesh {
        self.shape().mesh().moved(&self.motion)
    }

    /// Where a point of the piece is once that is bent, before its motion.
    pub fn bend(&self, point: &Point) -> Point {
        self.bent.and_then(|bent| self.surface.carry(point, bent.surface.mesh())).unwrap_or(*point)
    }

    /// Where a point of the piece goes.
    pub fn place(&self, point: &Point) -> Point {
        self.motion * self.bend(point)
    }

    /// The rigid motion that comes nearest to what is done to the piece, so that none hides in a bend.
    pub fn overall_motion(&self) -> Motion {
        let Some(bent) = self.bent else { return self.motion };
        let mesh = self.surface.mesh();
        let pair = |face: usize| WeightedPair {
            from: mesh.face_centre(face),
            to: bent.surface.mesh().face_centre(face),
            weight: mesh.area_vector(face).norm(),
        };
        self.motion * weighted_fit(&Vec::from_iter((0..mesh.triangles().len()).map(pair)))
    }

    /// The furthest that any of it moves inwards, along its normal where it was; 0 if none does.
    pub(crate) fn inward(&self) -> f64 {
        let mesh = self.surface.mesh();
        let placed = self.placed();
        let ways = mesh.vertices().iter().zip(placed.vertices()).map(|(from, to)| from - to);
        ways.zip(mesh.vertex_normals()).map(|(way, normal)| way.dot(&normal)).fold(0.0, f64::max)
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
            let [low, high] = bone.placed().bounds()?;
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
        let surface = self.bone.shape();
        let motion = self.bone.motion;
        let direction = motion.inverse_transform_vector(&line.direction());
        let line = Ray::new(motion.inverse_transform_point(&line.origin()), direction);
        let outermost = surface.last_hit(&line, -reach..=reach);
        outermost.is_some_and(|hit| surface.mesh().area_vector(hit.triangle).dot(&direction) > 0.0)
    }
}

//! The unknowns: planes that cut the regions into parts, and a motion for each part.

use calvaria_geometry::{Motion, Plane, Point, Vector};

/// A plane through one part of a region. A region begins as its part 0. What lies above the plane
/// keeps the part's number, and what lies below a region's k-th cut is its part k.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Cut {
    /// The region, from 0.
    pub region: usize,
    /// The part that is divided.
    pub part: usize,
    /// The plane's unit normal.
    pub normal: [f64; 3],
    /// The plane's distance from the origin along its normal.
    pub offset: f64,
}

impl Cut {
    pub(crate) fn new(region: usize, part: usize, through: &Point, normal: Vector) -> Self {
        let normal = normal.normalize();
        Self { region, part, normal: normal.into(), offset: normal.dot(&through.coords) }
    }

    pub(crate) fn normal(&self) -> Vector {
        self.normal.into()
    }

    pub(crate) fn height(&self, point: &Point) -> f64 {
        self.normal().dot(&point.coords) - self.offset
    }

    pub(crate) fn plane(&self) -> Option<Plane> {
        Plane::new((self.normal() * self.offset).into(), self.normal())
    }
}

/// A part of a region, and where it goes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// The region, from 0.
    pub region: usize,
    /// The part, as [`Cut`] numbers them.
    pub part: usize,
    /// From where the bone was to its place.
    pub motion: Motion,
}

impl Placement {
    /// Places a part.
    pub fn new(region: usize, part: usize, motion: Motion) -> Self {
        Self { region, part, motion }
    }
}

/// All that is needed to carve a plan's pieces.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Design {
    /// Each region's cuts, in the order in which they are made.
    pub cuts: Vec<Cut>,
    /// The parts in the order in which they are laid. Each is trimmed against those before it.
    pub placements: Vec<Placement>,
}

/// A cut that bounds a part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Side {
    /// Its index in [`Design::cuts`].
    pub cut: usize,
    /// 1 if the part lies above it, and −1 if below.
    pub sign: f64,
}

impl Design {
    /// Joins cuts and placements.
    pub fn new(cuts: Vec<Cut>, placements: Vec<Placement>) -> Self {
        Self { cuts, placements }
    }

    /// The indices of a region's cuts.
    pub(crate) fn cuts_of(&self, region: usize) -> Vec<usize> {
        (0..self.cuts.len()).filter(|&cut| self.cuts[cut].region == region).collect()
    }

    pub(crate) fn sides(&self, region: usize, mut part: usize) -> Vec<Side> {
        let mut sides = Vec::new();
        for (made, cut) in self.cuts_of(region).into_iter().enumerate().rev() {
            if part == made + 1 {
                sides.push(Side { cut, sign: -1.0 });
                part = self.cuts[cut].part;
            } else if part == self.cuts[cut].part {
                sides.push(Side { cut, sign: 1.0 });
            }
        }
        sides
    }

    /// Those of a region's `points` that lie in one of its parts.
    pub(crate) fn within(&self, region: usize, part: usize, points: &[Point]) -> Vec<Point> {
        let sides = self.sides(region, part);
        let is_in = |p: &&Point| sides.iter().all(|s| s.sign * self.cuts[s.cut].height(p) >= 0.0);
        points.iter().filter(is_in).copied().collect()
    }
}

//! The unknowns: planes that cut the regions into parts, and a motion and a bend for each part.

use calvaria_geometry::{Motion, Plane, Point, Vector};

use crate::unknowns::Unknowns;
use crate::{Bend, Crease, Limit, Limits};

/// The most cuts in one region.
pub const MOST_CUTS: usize = 4;
/// The most planes, of cuts and trims, that the search gives one piece.
pub(crate) const MOST_SIDES: usize = 6;

/// A plane through one part of a region. A region begins as its part 0. What lies above the plane
/// keeps the part's number, and what lies below a region's k-th cut is its part k.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Cut {
    /// The region, from 0.
    pub region: usize,
    /// The part that is divided.
    pub part: usize,
    /// The plane's unit normal.
    pub normal: [f64; 3],
    /// The plane's distance from the origin along its normal.
    pub offset: f64,
    /// Whether what lies below is a part at all.
    #[serde(default, skip_serializing_if = "Role::is_cut")]
    pub role: Role,
}

/// What a plane does to a part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    /// It makes a new part.
    #[default]
    Cut,
    /// It takes off what lies below, once all cuts are made, and makes no new part.
    Trim,
}

impl Role {
    /// Whether it is [`Self::Cut`].
    pub fn is_cut(&self) -> bool {
        *self == Self::Cut
    }
}

impl Cut {
    /// The cut through a point. `normal` must have a length.
    pub fn new(region: usize, part: usize, through: &Point, normal: Vector) -> Self {
        let normal = normal.normalize();
        Self {
            region,
            part,
            normal: normal.into(),
            offset: normal.dot(&through.coords),
            role: Role::Cut,
        }
    }

    pub(crate) fn normal(&self) -> Vector {
        self.normal.into()
    }

    pub(crate) fn height(&self, point: &Point) -> f64 {
        self.normal().dot(&point.coords) - self.offset
    }

    /// `None` if its numbers make none.
    pub fn plane(&self) -> Option<Plane> {
        Plane::new((self.normal() * self.offset).into(), self.normal())
    }
}

/// A part of a region, and where it goes.
#[derive(Clone, Copy, Debug, PartialEq)]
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
pub struct Design {
    /// Each region's cuts, in the order in which they are made.
    pub cuts: Vec<Cut>,
    /// The parts in the order in which they are laid. Each is trimmed against those before it.
    pub placements: Vec<Placement>,
    /// What they are trimmed against.
    pub trimming: Trimming,
    /// The width of bone that the saw takes, in mm.
    pub kerf: f64,
    /// A part that has none is rigid.
    pub bends: Vec<Bend>,
    /// The kerfs at which the [bandeau](crate::Operation::bandeau) is folded, before it is bent.
    pub creases: Vec<Crease>,
}

/// Which earlier bone a piece is trimmed against, seen along the ideal's normal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Trimming {
    /// All within the audit's reach, even on the far wall. A stored design that names no rule has
    /// this one.
    #[default]
    WithinReach,
    /// Only that on the same wall of the skull.
    NearWall,
    /// The same, and always the bone that stays. Under the two rules above, that depended on the
    /// plan's limits.
    Opening,
    /// None. Only the design's own planes trim it.
    Straight,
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
    /// Joins cuts and placements, to be trimmed as the search's model is.
    pub fn searched(cuts: Vec<Cut>, placements: Vec<Placement>) -> Self {
        Self { cuts, placements, trimming: Trimming::Opening, ..Self::default() }
    }

    /// Nothing yet, to be sawn as the limits ask.
    pub(crate) fn empty(limits: &Limits) -> Self {
        Self {
            trimming: limits.get(Limit::Trims).map_or(Trimming::Opening, |_| Trimming::Straight),
            kerf: limits.get(Limit::Kerf).unwrap_or_default(),
            ..Self::default()
        }
    }

    /// Other cuts and placements, sawn and bent in the same way.
    pub(crate) fn with(&self, cuts: Vec<Cut>, placements: Vec<Placement>) -> Self {
        Self { cuts, placements, bends: self.bends.clone(), creases: self.creases.clone(), ..*self }
    }

    /// How a part is bent, if it is.
    pub fn bend_of(&self, at: &Placement) -> Option<&Bend> {
        self.bends.iter().find(|bend| bend.region == at.region && bend.part == at.part)
    }

    /// The index of a part's placement, if it has one.
    pub(crate) fn piece_of(&self, region: usize, part: usize) -> Option<usize> {
        self.placements.iter().position(|at| at.region == region && at.part == part)
    }

    /// A trim is made only if its part is placed.
    pub(crate) fn needs(&self, cut: &Cut) -> bool {
        cut.role.is_cut() || self.piece_of(cut.region, cut.part).is_some()
    }

    /// Forgets the trims of parts that are not placed.
    pub(crate) fn tidied(self) -> Self {
        Self { cuts: self.cuts.iter().filter(|cut| self.needs(cut)).copied().collect(), ..self }
    }

    /// Every region whole, and where it is.
    pub(crate) fn unmoved(regions: usize, limits: &Limits) -> Self {
        let placements = (0..regions).map(|region| Placement::new(region, 0, Motion::identity()));
        Self::empty(limits).with(Vec::new(), placements.collect())
    }

    /// The part of a region in which a point lies.
    pub fn part_at(&self, region: usize, point: &Point) -> usize {
        let mut part = 0;
        for (cut, new) in self.cuts_of(region).into_iter().zip(1..) {
            if self.cuts[cut].part == part && self.cuts[cut].height(point) < 0.0 {
                part = new;
            }
        }
        part
    }

    pub(crate) fn unknowns(&self) -> Unknowns {
        Unknowns { pieces: self.placements.len(), cuts: self.cuts.len(), modes: 0 }
    }

    /// The indices of a region's cuts, without its trims.
    pub fn cuts_of(&self, region: usize) -> Vec<usize> {
        let is_own = |cut: &Cut| cut.region == region && cut.role.is_cut();
        (0..self.cuts.len()).filter(|&cut| is_own(&self.cuts[cut])).collect()
    }

    /// In the order in which they are sawn.
    pub(crate) fn sides(&self, region: usize, mut part: usize) -> Vec<Side> {
        let is_trim =
            |cut: &Cut| cut.role == Role::Trim && cut.region == region && cut.part == part;
        let trims = (0..self.cuts.len()).rev().filter(|&cut| is_trim(&self.cuts[cut]));
        let mut sides: Vec<Side> = trims.map(|cut| Side { cut, sign: 1.0 }).collect();
        for (made, cut) in self.cuts_of(region).into_iter().enumerate().rev() {
            if part == made + 1 {
                sides.push(Side { cut, sign: -1.0 });
                part = self.cuts[cut].part;
            } else if part == self.cuts[cut].part {
                sides.push(Side { cut, sign: 1.0 });
            }
        }
        sides.reverse();
        sides
    }

    /// Those of a region's `points` that lie in one of its parts.
    pub(crate) fn within(&self, region: usize, part: usize, points: &[Point]) -> Vec<Point> {
        let sides = self.sides(region, part);
        let is_in = |p: &&Point| sides.iter().all(|s| s.sign * self.cuts[s.cut].height(p) >= 0.0);
        points.iter().filter(is_in).copied().collect()
    }
}

//! Where bone meets bone: the steps, the fixed edge that is met, and the pieces that are held.

use calvaria_geometry::{Bvh, Closest, Motion, Point, Vector};

use crate::edge::{EdgePoint, Sheet};
use crate::{Bone, FixedBone};

/// Bone is beside an edge within this distance along the surface, in mm.
pub const BESIDE: f64 = 5.0;
/// Bone further from an edge than this, in mm, is not beside it, however high the step.
const FURTHEST: f64 = 30.0;
/// So much of its edge must be beside other bone for a piece to be held by that, in mm.
const HOLD: f64 = 2.0;

/// A stretch of edge that has other bone beside it, or across a gap.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The ends of the stretch, in its final place.
    pub edge: [Point; 2],
    /// How far it stands above or below that bone, in mm.
    pub height: f64,
    /// Whose edge it is.
    pub owner: Owner,
    /// The nearest point of that bone.
    pub across: Across,
    /// The unit direction along which the height is taken, from the edge to that point.
    pub along: Vector,
}

/// How pieces join the fixed bone and each other.
#[derive(Clone, Debug, Default)]
pub struct Joins {
    /// Along the edges of the pieces and of the fixed bone.
    pub steps: Vec<Step>,
    /// Those under an advanced bandeau, which are not among the others.
    pub ledge: Vec<Step>,
    /// The percentage of the fixed edge that has a piece beside it.
    pub edge_met: f64,
    /// The pieces that lie beside neither fixed bone nor a piece that is held.
    pub loose: Vec<usize>,
}

impl Joins {
    /// The highest step, if any bone meets.
    pub fn largest(&self) -> Option<&Step> {
        self.steps.iter().max_by(|a, b| a.height.total_cmp(&b.height))
    }
}

/// Whose bone something is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Owner {
    /// The bone that stays.
    Fixed,
    /// The placed piece of this index.
    Piece(usize),
}

/// The point of some bone that is nearest to an edge.
#[derive(Clone, Copy, Debug)]
pub struct Across {
    /// Whose it is.
    pub owner: Owner,
    /// Where it is.
    pub point: Point,
    normal: Vector,
}

/// A stretch of edge, looking at other bone.
struct Lookout<'a> {
    edge: &'a EdgePoint,
    owner: Owner,
}

/// What one stretch of edge meets.
struct Meeting {
    /// The bones that are beside it.
    beside: Vec<Owner>,
    step: Option<Step>,
}

/// The way from an edge to other bone, seen along one normal.
struct Span {
    width: f64,
    step: Step,
}

impl Lookout<'_> {
    /// `within` gives the nearest point of each other bone, up to some distance.
    fn meeting(&self, within: impl Fn(f64) -> Vec<Across>) -> Meeting {
        let on_same_wall = |reach: f64| {
            let mut bones = within(reach);
            bones.retain(|across| self.edge.normal.dot(&across.normal) > 0.0);
            bones
        };
        let near = on_same_wall(FURTHEST);
        // Where two bones are tilted against each other, their normals give two heights.
        let spans = near.iter().flat_map(|across| {
            [self.edge.normal, across.normal].map(|normal| self.span(across, normal))
        });
        let beside: Vec<Step> =
            spans.filter(|span| span.width <= BESIDE).map(|span| span.step).collect();
        let step = beside.iter().copied().max_by(|a, b| a.height.total_cmp(&b.height));
        Meeting {
            beside: beside.iter().map(|step| step.across.owner).collect(),
            step: step
                .or_else(|| self.over_gap(&near))
                .or_else(|| self.over_gap(&on_same_wall(f64::INFINITY))),
        }
    }

    /// To the nearest bone that the edge leads towards. A chord of an even curve is square to the
    /// mean of its ends' normals, so along that mean, curvature alone is no step.
    fn over_gap(&self, bones: &[Across]) -> Option<Step> {
        let is_ahead =
            |across: &&Across| (across.point - self.edge.point).dot(&self.edge.outward) > 0.0;
        let span =
            |across: &Across| self.span(across, (self.edge.normal + across.normal).normalize());
        let spans = bones.iter().filter(is_ahead).map(span);
        spans.min_by(|a, b| a.width.total_cmp(&b.width)).map(|span| span.step)
    }

    fn span(&self, &across: &Across, normal: Vector) -> Span {
        let way = across.point - self.edge.point;
        let height = way.dot(&normal);
        let step = Step {
            edge: self.edge.segment(),
            height: height.abs(),
            owner: self.owner,
            across,
            along: normal * height.signum(),
        };
        Span { width: way.cross(&normal).norm(), step }
    }
}

struct Piece<'a> {
    owner: Owner,
    sheet: Sheet<&'a Bvh>,
    motion: Motion,
}

impl Piece<'_> {
    fn across(&self, edge: &EdgePoint, reach: f64) -> Option<Across> {
        let from = self.motion.inverse_transform_point(&edge.point);
        let on = self.sheet.surface.closest_within(&from, reach)?;
        let normal = self.motion * self.sheet.normal_at(&on);
        Some(Across { owner: self.owner, point: self.motion * on.point, normal })
    }
}

impl FixedBone {
    /// Measures every edge against all other bone.
    pub fn joins(&self, placed: &[Bone<'_>]) -> Joins {
        let pieces = placed.iter().enumerate().map(|(index, bone)| Piece {
            owner: Owner::Piece(index),
            sheet: Sheet::of(bone),
            motion: bone.motion,
        });
        let pieces: Vec<Piece<'_>> = pieces.collect();
        let mut steps = Vec::new();
        let mut meet = |edge: &EdgePoint, owner: Owner| {
            let meeting = Lookout { edge, owner }.meeting(|reach| {
                let others = pieces.iter().filter(|piece| piece.owner != owner);
                let mut bones =
                    Vec::from_iter(others.filter_map(|piece| piece.across(edge, reach)));
                if owner != Owner::Fixed {
                    bones.extend(self.across(edge, reach));
                }
                bones
            });
            steps.extend(meeting.step);
            meeting.beside
        };

        let met = self.edge().iter().filter(|edge| !meet(edge, Owner::Fixed).is_empty());
        let met = met.fold(0.0, |sum, edge| sum + edge.length);
        // The length of each piece's edge that lies beside fixed bone, and beside each other piece.
        let mut with_fixed = vec![0.0; pieces.len()];
        let mut between = vec![vec![0.0; pieces.len()]; pieces.len()];
        for (index, piece) in pieces.iter().enumerate() {
            for edge in piece.sheet.edge().iter().map(|edge| edge.moved(&piece.motion)) {
                let mut beside = meet(&edge, piece.owner);
                beside.dedup();
                for owner in beside {
                    match owner {
                        Owner::Fixed => with_fixed[index] += edge.length,
                        Owner::Piece(other) => between[index][other] += edge.length,
                    }
                }
            }
        }
        let ledge: Vec<Step> = steps.extract_if(.., |step| self.is_ledge(step)).collect();
        // A bandeau is held at its ends, however far it stands out.
        for step in &ledge {
            if let Owner::Piece(piece) = step.owner {
                with_fixed[piece] += (step.edge[1] - step.edge[0]).norm();
            }
        }
        let (mut held, mut loose): (Vec<usize>, Vec<usize>) =
            (0..pieces.len()).partition(|&piece| with_fixed[piece] >= HOLD);
        while let Some(holder) = held.pop() {
            held.extend(loose.extract_if(.., |piece| between[*piece][holder] >= HOLD));
        }
        let whole: f64 = self.edge().iter().map(|edge| edge.length).sum();
        let edge_met = if whole > 0.0 { 100.0 * met / whole } else { 100.0 };
        Joins { steps, ledge, edge_met, loose }
    }

    fn is_ledge(&self, step: &Step) -> bool {
        match step.owner {
            Owner::Fixed => self.is_under_bandeau(&step.edge[0].lerp(&step.edge[1], 0.5)),
            Owner::Piece(_) => {
                step.across.owner == Owner::Fixed && self.is_under_bandeau(&step.across.point)
            }
        }
    }

    /// On the vault that stays, and on the rim.
    fn across(&self, edge: &EdgePoint, reach: f64) -> impl Iterator<Item = Across> {
        let across = |sheet: &Sheet, on: Closest| Across {
            owner: Owner::Fixed,
            point: on.point,
            normal: sheet.normal_at(&on),
        };
        let on_bone = self.bone.surface.closest_within(&edge.point, reach);
        let on_rim = self.rim.closest_within(&edge.point, reach);
        let on_rim = on_rim.and_then(|on| self.vault.surface.closest(&on.point));
        let on_bone = on_bone.map(|on| across(&self.bone, on));
        on_bone.into_iter().chain(on_rim.map(|on| across(&self.vault, on)))
    }
}

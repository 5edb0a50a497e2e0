//! Where bone meets bone: the steps, the fixed edge that is met, and the pieces that are held.

use calvaria_geometry::{Bvh, Motion, Point, Vector};

use crate::edge::{EdgePoint, Sheet};
use crate::{Bone, FixedBone};

/// Bone is beside an edge within this distance along the surface, in mm.
pub const BESIDE: f64 = 5.0;
/// Bone further from an edge than this, in mm, is on another wall of the skull.
const FURTHEST: f64 = 30.0;
/// So much of its edge must be beside other bone for a piece to be held by that, in mm.
const HOLD: f64 = 2.0;

/// A stretch of edge that has other bone beside it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The ends of the stretch, in its final place.
    pub edge: [Point; 2],
    /// How far it stands above or below that bone, in mm.
    pub height: f64,
}

/// How pieces join the fixed bone and each other.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Joins {
    /// Along the edges of the pieces and of the fixed bone.
    pub steps: Vec<Step>,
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

/// The point of some bone that is nearest to an edge.
struct Across {
    point: Point,
    normal: Vector,
}

impl Across {
    /// The step from an edge to here, unless this is not beside it. Where the two bones are tilted
    /// against each other, their normals give two heights, and the greater counts.
    fn step(&self, edge: &EdgePoint) -> Option<f64> {
        let way = self.point - edge.point;
        let along =
            |normal: Vector| (way.cross(&normal).norm() <= BESIDE).then(|| way.dot(&normal).abs());
        let heights = [edge.normal, self.normal].into_iter().filter_map(along);
        heights.reduce(f64::max).filter(|_| edge.normal.dot(&self.normal) > 0.0)
    }
}

struct Piece<'a> {
    sheet: Sheet<&'a Bvh>,
    motion: Motion,
}

impl Piece<'_> {
    fn step_from(&self, edge: &EdgePoint) -> Option<f64> {
        let from = self.motion.inverse_transform_point(&edge.point);
        let on = self.sheet.surface.closest_within(&from, FURTHEST)?;
        Across { point: self.motion * on.point, normal: self.motion * self.sheet.normal_at(&on) }
            .step(edge)
    }
}

impl FixedBone {
    /// Measures every edge against all other bone.
    pub fn joins(&self, placed: &[Bone<'_>]) -> Joins {
        let pieces: Vec<Piece<'_>> = placed
            .iter()
            .map(|bone| Piece { sheet: Sheet::on(bone.surface), motion: bone.motion })
            .collect();
        let mut joins = Joins::default();
        let mut add = |edge: &EdgePoint, height: Option<f64>| {
            joins.steps.extend(height.map(|height| Step { edge: edge.segment(), height }));
        };

        let mut met = 0.0;
        for edge in self.edge() {
            let height = pieces.iter().filter_map(|piece| piece.step_from(edge)).reduce(f64::max);
            met += if height.is_some() { edge.length } else { 0.0 };
            add(edge, height);
        }
        let mut contacts = Contacts::new(pieces.len());
        for (index, piece) in pieces.iter().enumerate() {
            for edge in piece.sheet.edge().iter().map(|edge| edge.moved(&piece.motion)) {
                let mut height = self.step_from(&edge);
                contacts.with_fixed[index] += if height.is_some() { edge.length } else { 0.0 };
                for other in (0..pieces.len()).filter(|&other| other != index) {
                    let Some(step) = pieces[other].step_from(&edge) else { continue };
                    contacts.between[index][other] += edge.length;
                    height = Some(height.unwrap_or_default().max(step));
                }
                add(&edge, height);
            }
        }
        let whole: f64 = self.edge().iter().map(|edge| edge.length).sum();
        Joins {
            edge_met: if whole > 0.0 { 100.0 * met / whole } else { 100.0 },
            loose: contacts.loose(),
            ..joins
        }
    }

    fn step_from(&self, edge: &EdgePoint) -> Option<f64> {
        let on_bone = self.bone.surface.closest_within(&edge.point, FURTHEST);
        let on_bone =
            on_bone.map(|on| Across { point: on.point, normal: self.bone.normal_at(&on) });
        let on_rim = self.rim.closest_within(&edge.point, FURTHEST).and_then(|on| {
            let on = self.vault.surface.closest(&on.point)?;
            Some(Across { point: on.point, normal: self.vault.normal_at(&on) })
        });
        on_bone.into_iter().chain(on_rim).filter_map(|across| across.step(edge)).reduce(f64::max)
    }
}

/// The length of each piece's edge that lies beside other bone.
struct Contacts {
    with_fixed: Vec<f64>,
    between: Vec<Vec<f64>>,
}

impl Contacts {
    fn new(pieces: usize) -> Self {
        Self { with_fixed: vec![0.0; pieces], between: vec![vec![0.0; pieces]; pieces] }
    }

    fn loose(&self) -> Vec<usize> {
        let all = 0..self.with_fixed.len();
        let (mut held, mut loose): (Vec<usize>, Vec<usize>) =
            all.partition(|&piece| self.with_fixed[piece] >= HOLD);
        while let Some(holder) = held.pop() {
            held.extend(loose.extract_if(.., |piece| self.between[*piece][holder] >= HOLD));
        }
        loose
    }
}

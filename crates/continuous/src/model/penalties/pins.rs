//! Steps that the audit has found and the lattice does not see, as from a corner across a wide gap.
//! Each is held down where it is, so that the rest of the design need not give way.

use calvaria_audit::{Owner, Step};
use calvaria_geometry::{Point, Vector};

use crate::model::Objective;
use crate::model::cover::Cover;
use crate::model::springs::{Grip, Springs};
use crate::{Design, Limit, Placement};

/// Two points of bone whose step is limited.
#[derive(Clone, Copy)]
pub(crate) struct Pin {
    from: Anchor,
    to: Anchor,
    /// The direction of the step, in the head frame.
    along: Vector,
}

/// A point of the fixed bone, or of a part where its bone was.
#[derive(Clone, Copy)]
struct Anchor {
    /// Unlike a piece's index, its region and part stay the same when other pieces are left out.
    part: Option<Placement>,
    point: Point,
}

impl Pin {
    /// For a step among the pieces of `design`.
    pub fn new(step: &Step, design: &Design) -> Self {
        let anchor = |owner: Owner, point: Point| match owner {
            Owner::Fixed => Anchor { part: None, point },
            Owner::Piece(piece) => {
                let at = design.placements[piece];
                let bent = at.motion.inverse_transform_point(&point);
                Anchor {
                    part: Some(at),
                    point: design.bend_of(&at).map_or(bent, |bend| bend.undo(&bent)),
                }
            }
        };
        Self {
            from: anchor(step.owner, step.edge[0].lerp(&step.edge[1], 0.5)),
            to: anchor(step.across.owner, step.across.point),
            along: step.along,
        }
    }
}

impl Anchor {
    /// How far along a direction it lies, and the levers of that. `None` if its piece has gone.
    fn reach(&self, cover: &Cover<'_>, along: Vector) -> Option<Reach> {
        let Some(Placement { region, part, .. }) = self.part else {
            return Some(Reach { length: self.point.coords.dot(&along), grips: Vec::new() });
        };
        let piece = cover.design.piece_of(region, part)?;
        let at = &cover.design.placements[piece];
        let motion = at.motion;
        let bent = cover.design.bend_of(at).map_or(self.point, |bend| bend.apply(&self.point));
        // The unknowns move the probes over the bone, so the bone moves the other way.
        let back = -motion.inverse_transform_vector(&along);
        let levers = cover.pivots[piece].levers(&bent, back).map(Grip::Lever);
        let grips = levers.into_iter().chain(cover.grip(piece, self.point, back)).collect();
        Some(Reach { length: (motion * bent).coords.dot(&along), grips })
    }
}

struct Reach {
    length: f64,
    grips: Vec<Grip>,
}

pub(super) fn pins(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    for Pin { from, to, along } in &objective.pins {
        let Some((from, to)) = from.reach(cover, -along).zip(to.reach(cover, *along)) else {
            continue;
        };
        let excess = objective.aims.excess(Limit::Step, from.length + to.length);
        let levers = from.grips.into_iter().chain(to.grips);
        springs.add_with(
            objective.tuning().step_weight
                * objective.flexibility.map_or(1.0, |_| objective.tuning().bent_pins),
            excess,
            levers,
        );
    }
}

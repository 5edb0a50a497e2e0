//! Puts straight trims where pieces overlap. A descent can move a trim, but cannot make one, and a
//! random trim seldom lies where a free one would.

use std::f64::consts::TAU;

use calvaria_geometry::{Motion, Vector};

use super::cover::Cover;
use super::lattice::ramp;
use super::{Objective, State};
use crate::design::MOST_SIDES;
use crate::{Cut, Design, Limit, Role};

/// A trim is tried in so many directions round its piece, and at so many offsets in each.
const DIRECTIONS: usize = 24;
const OFFSETS: usize = 64;
/// How often each piece is offered a trim.
const ROUNDS: usize = 2;
/// A trim must gain this much, in mm².
const LEAST_GAIN: f64 = 15.0;

/// A probe over a piece.
struct Patch {
    /// The unit direction from the skull's centre, where the bone was.
    bearing: Vector,
    /// What it is worth to take this bone off, in mm².
    worth: f64,
}

struct Proposal {
    piece: usize,
    /// That of a plane through the skull's centre. The bone on this side is kept.
    normal: Vector,
    gain: f64,
}

impl<'a> Objective<'a> {
    /// Adds trims, the most useful first, while there are any to spare and they lower the energy.
    pub fn trim(&self, mut state: State<'a>) -> State<'a> {
        let Some(most) = self.aims.get(Limit::Trims) else { return state };
        let count = |design: &Design| design.cuts.iter().filter(|cut| !cut.role.is_cut()).count();
        for _ in 0..ROUNDS {
            let before = count(&state.cover.design);
            if before >= most as usize {
                break;
            }
            for proposal in self.proposals(&state.cover) {
                let trimmed = self.with_trim(&state.cover.design, &proposal);
                let trimmed = trimmed.filter(|design| count(design) <= most as usize);
                let trimmed = trimmed.map(|design| self.evaluate(design));
                state = trimmed.filter(|trimmed| trimmed.energy < state.energy).unwrap_or(state);
            }
            if count(&state.cover.design) == before {
                break;
            }
        }
        state
    }

    /// In a symmetric design, the piece's twin is trimmed too.
    fn with_trim(&self, design: &Design, proposal: &Proposal) -> Option<Design> {
        let at = Some(design.placements[proposal.piece])
            .filter(|at| Some(at.region) != self.tables.bandeau)?;
        let plane = Cut::new(at.region, at.part, &self.tables.centre, proposal.normal);
        let trim = Cut { role: Role::Trim, ..plane };
        let mut trimmed = design.clone();
        trimmed.cuts.push(trim);
        if let Some(mirror) = &self.tables.mirror {
            let twin = design.placements[mirror.piece(design, proposal.piece)?];
            trimmed.cuts.push(mirror.image(&trim, twin.part));
        }
        (trimmed.sides(at.region, at.part).len() <= MOST_SIDES).then_some(trimmed)
    }

    /// The best trim of each piece that would gain by one, the best first.
    fn proposals(&self, cover: &Cover<'_>) -> Vec<Proposal> {
        let pieces = self.patches(cover).into_iter().enumerate();
        let mut proposals: Vec<Proposal> =
            pieces.filter_map(|(piece, patches)| best_trim(piece, &patches)).collect();
        proposals.sort_by(|a, b| b.gain.total_cmp(&a.gain));
        proposals
    }

    /// Those of each piece.
    fn patches(&self, cover: &Cover<'_>) -> Vec<Vec<Patch>> {
        let mut patches: Vec<Vec<Patch>> = cover.shapes.iter().map(|_| Vec::new()).collect();
        for contacts in cover.contacts.chunk_by(|a, b| a.block == b.block) {
            let area = self.lattice.blocks[contacts[0].block].area;
            let crowding = (contacts[contacts.len() - 1].filled - 1.0).max(0.0);
            for contact in contacts {
                let share = ramp(contact.projection.depth, self.lattice.blur).share;
                let overlap = share.min(crowding);
                let worth = (overlap - (share - overlap) * self.tuning().waste as f32) * area;
                patches[contact.piece].extend((share * area).positive_lanes().map(|lane| Patch {
                    bearing:
                        (contact.projection.spot(lane).origin() - self.tables.centre).normalize(),
                    worth: worth.lane(lane),
                }));
            }
        }
        patches
    }
}

fn best_trim(piece: usize, patches: &[Patch]) -> Option<Proposal> {
    let overlap: f64 = patches.iter().map(|patch| patch.worth.max(0.0)).sum();
    if overlap < LEAST_GAIN {
        return None;
    }
    let middle = patches.iter().map(|patch| patch.bearing).sum::<Vector>().try_normalize(0.0)?;
    let first = middle.cross(&Vector::ith(middle.iamin(), 1.0)).normalize();
    let proposals = (0..DIRECTIONS).filter_map(|step| {
        let outward = Motion::rotation(middle * TAU * step as f64 / DIRECTIONS as f64) * first;
        // Planes through the centre fan out from the middle, each at one sine of its angle.
        let mut worths = [0.0; OFFSETS];
        for Patch { bearing, worth } in patches {
            let [out, up] = [outward, middle].map(|axis| axis.dot(bearing));
            let sine = out / (out * out + up * up).sqrt();
            worths[((sine * OFFSETS as f64) as usize).min(OFFSETS - 1)] += worth;
        }
        let beyond = (1..OFFSETS).rev().scan(0.0, |gain, offset| {
            *gain += worths[offset];
            let sine = offset as f64 / OFFSETS as f64;
            let normal = middle * sine - outward * (1.0 - sine * sine).sqrt();
            Some(Proposal { piece, normal, gain: *gain })
        });
        beyond.max_by(|a, b| a.gain.total_cmp(&b.gain))
    });
    proposals.max_by(|a, b| a.gain.total_cmp(&b.gain)).filter(|best| best.gain >= LEAST_GAIN)
}

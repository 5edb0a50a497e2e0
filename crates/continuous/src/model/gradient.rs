//! The gradient of the energy, which is exact, and a curvature that is never negative.
//!
//! The sums over all probes are differentiated in one pass. Each mm² that a piece keeps has a
//! price, which holds its distance and whatever the springs on those sums add.

use calvaria_system::simd::{Row, Rows, single};
use nalgebra::DVector;

use super::bending::{BendSums, Pushes, Rates};
use super::cover::{Contact, Cover};
use super::lattice::Block;
use super::springs::{Grip, Slope};
use super::{Objective, State};
use crate::descent::Expansion;
use crate::design::MOST_SIDES;
use crate::unknowns::Lever;

/// The area under the bell 1 − x², from −1 to 1, inverted.
const PER_BELL: f32 = 0.75;

/// How a sum over the probes changes with one piece and its sides, lane by lane.
#[derive(Clone, Copy, Default)]
struct Forces {
    force: Rows,
    torque: Rows,
    sides: [SideForces; MOST_SIDES],
}

/// The rates along one side, and their moment.
#[derive(Clone, Copy, Default)]
struct SideForces {
    total: Row,
    moment: Rows,
}

impl Forces {
    #[inline(always)]
    fn add(&mut self, arm: Rows, force: Rows) {
        self.force += force;
        self.torque += arm.cross(force);
    }

    /// For a quantity that changes by `rate` with each probe's depth.
    #[inline(always)]
    fn add_edge(&mut self, contact: &Contact, arm: Rows, rate: Row, sides: usize) {
        let projection = &contact.projection;
        self.add(arm, projection.inward * rate);
        let feet = projection.points - projection.normal * projection.height + projection.slip;
        for (index, side) in self.sides[..sides].iter_mut().enumerate() {
            let off = projection.side - index as f32;
            let rate = (off * off).below(0.5, rate, 0.0);
            side.total += rate;
            side.moment += feet * rate;
        }
    }
}

/// The lower triangle of a symmetric matrix over a piece's six unknowns, lane by lane.
#[derive(Clone, Copy, Default)]
struct Curvature([Row; 21]);

impl Curvature {
    #[inline(always)]
    const fn index(row: usize, column: usize) -> usize {
        row * (row + 1) / 2 + column
    }

    /// Adds springs that push along `force`, with its `torque`.
    #[inline(always)]
    fn add_springs(&mut self, weight: Row, force: Rows, torque: Rows) {
        let [a, b, c] = force.0;
        let [x, y, z] = torque.0;
        let rates = [a, b, c, x, y, z];
        for row in 0..rates.len() {
            let weighted = rates[row] * weight;
            for (column, &rate) in rates[..=row].iter().enumerate() {
                self.0[Self::index(row, column)] += weighted * rate;
            }
        }
    }

    #[inline(always)]
    fn add_to_diagonal(&mut self, weight: Row) {
        for unknown in 0..6 {
            self.0[Self::index(unknown, unknown)] += weight;
        }
    }

    fn add_to(&self, expansion: &mut Expansion, first: usize) {
        for row in 0..6 {
            for column in 0..=row {
                let entry = self.0[Self::index(row, column)].sum();
                expansion.curvature[(first + row, first + column)] += entry;
            }
        }
    }
}

/// What is summed for each piece.
#[derive(Clone, Copy, Default)]
struct Sums {
    energy: Forces,
    area: Forces,
    travel: Forces,
    sunk: Forces,
    curvature: Curvature,
}

/// What a mm² of bone adds to the energy: for each mm of distance, of travel and of sinking, and as such.
struct Prices {
    distance: f32,
    travel: f32,
    sunk: f32,
    area: f32,
    /// What it saves in each piece, if that is too small.
    pieces: Vec<f32>,
}

impl Objective<'_> {
    pub(super) fn expansion(&self, state: &State<'_>) -> Expansion {
        let cover = &state.cover;
        let mut expansion = Expansion::zero(cover.unknowns);
        let prices = self.prices(state);
        let mut sums = vec![Sums::default(); cover.shapes.len()];
        let mut bends: Vec<BendSums<'_>> =
            cover.shapes.iter().flat_map(|shape| &shape.flexed).map(BendSums::new).collect();
        self.tables.simd.run(
            #[inline(always)]
            || {
                for contacts in cover.contacts.chunk_by(|a, b| a.block == b.block) {
                    let block = &self.lattice.blocks[contacts[0].block];
                    self.add_block(cover, block, contacts, &prices, &mut sums, &mut bends);
                    self.add_seam(cover, block, contacts, prices.area, &mut expansion);
                }
            },
        );
        let slope_of = |forces: fn(&Sums) -> &Forces, of_bends: fn(&Rates) -> Row| {
            let mut levers = Vec::new();
            for (piece, sums) in sums.iter().enumerate() {
                self.add_levers(cover, piece, forces(sums), &mut levers);
            }
            let mut slope = DVector::zeros(cover.unknowns.count());
            for (piece, bend) in bends.iter().enumerate() {
                bend.add_slope(of_bends, cover.unknowns.bend(piece).first(), &mut slope);
            }
            levers.iter().for_each(|lever| lever.unknowns.add_to(&mut slope, lever.rate));
            slope
        };
        expansion.gradient += slope_of(|sums| &sums.energy, |rates| rates.energy);

        // The prices hold the gradient of the springs on sums, so only their curvature is left.
        let mut add_curvature = |weight: f64, slope: DVector<f64>| {
            expansion.curvature.syger(self.stiffness * weight, &slope, &slope, 1.0);
        };
        let points = self.points_per_area();
        for spring in &state.springs.all {
            match spring.slope {
                Slope::Coverage => add_curvature(
                    spring.weight * points * points,
                    slope_of(|sums| &sums.area, |rates| rates.area),
                ),
                Slope::Travel => add_curvature(
                    spring.weight / cover.covered.powi(2),
                    slope_of(|sums| &sums.travel, |_| Row::ZERO),
                ),
                Slope::Volume => add_curvature(
                    spring.weight * (self.percent_per_mm() / cover.covered).powi(2),
                    slope_of(|sums| &sums.sunk, |rates| rates.sunk),
                ),
                Slope::Area(_) | Slope::Levers(_) => {}
            }
        }
        for (pivot, sums) in cover.pivots.iter().zip(&sums) {
            sums.curvature.add_to(&mut expansion, pivot.shift.first());
        }
        for (piece, bend) in bends.iter().enumerate() {
            bend.add_to(&mut expansion, &cover.pivots[piece], cover.unknowns.bend(piece).first());
        }
        add_strained_edges(cover, &mut expansion);
        let mut levers = Vec::new();
        for spring in &state.springs.all {
            if let Slope::Levers(grips) = &spring.slope {
                cover.resolve(&state.springs.levers[grips.clone()], &mut levers);
                expansion.add_spring(self.stiffness * spring.weight, spring.stretch, &levers);
            }
        }
        self.tie_twins(cover, &mut expansion);
        expansion
    }

    fn points_per_area(&self) -> f64 {
        100.0 / self.lattice.wanted
    }

    fn prices(&self, state: &State<'_>) -> Prices {
        let cover = &state.cover;
        let mut travel = 0.0;
        let mut sunk = 0.0;
        let mut coverage = 0.0;
        let mut pieces = vec![0.0; cover.areas.len()];
        for spring in &state.springs.all {
            let tension = self.stiffness * spring.weight * spring.stretch;
            match spring.slope {
                Slope::Coverage => coverage += tension * self.points_per_area(),
                Slope::Travel => travel += tension / cover.covered,
                Slope::Volume => sunk += tension * self.percent_per_mm() / cover.covered,
                Slope::Area(piece) => pieces[piece] += tension as f32,
                Slope::Levers(_) => {}
            }
        }
        Prices {
            distance: (cover.distance * cover.covered).recip() as f32,
            travel: travel as f32,
            sunk: sunk as f32,
            // More area lowers the means, and raises the coverage.
            area: -(cover.covered.recip() + travel * cover.travel + sunk * cover.sunk + coverage)
                as f32,
            pieces,
        }
    }

    #[inline(always)]
    fn add_levers(&self, cover: &Cover<'_>, piece: usize, forces: &Forces, to: &mut Vec<Lever>) {
        to.extend(cover.pivots[piece].levers_of(forces.force.sum(), forces.torque.sum()));
        for (side, forces) in cover.shapes[piece].sides.iter().zip(&forces.sides) {
            let weight = side.sign * forces.total.sum();
            if weight != 0.0 {
                let moment = forces.moment.sum() * side.sign;
                to.push(cover.cut_lever(side.cut, weight, moment));
            }
        }
    }

    /// A piece that grows takes area from those laid after it, so the block is read backwards.
    #[inline(always)]
    fn add_block(
        &self,
        cover: &Cover<'_>,
        block: &Block,
        contacts: &[Contact],
        prices: &Prices,
        sums: &mut [Sums],
        bends: &mut [BendSums<'_>],
    ) {
        let uncovered = contacts[contacts.len() - 1].filled.below(1.0, block.area, 0.0);
        // What it costs that this piece's share grows.
        let mut marginal = Row::ZERO;
        let mut next_price = Row::ZERO;
        let lift = self.lift() as f32;
        for contact in contacts.iter().rev() {
            let sums = &mut sums[contact.piece];
            let projection = &contact.projection;
            let arm = arm(cover, contact);
            let price = contact.distance * prices.distance
                + contact.travel * prices.travel
                + projection.height * prices.sunk
                + (prices.area - prices.pieces[contact.piece]);
            marginal += contact.filled.below(1.0, price - next_price, 0.0);
            next_price = price;
            if contact.slope.any_positive() {
                let sides = cover.shapes[contact.piece].sides.len();
                sums.energy.add_edge(contact, arm, marginal * block.area * contact.slope, sides);
                sums.area.add_edge(contact, arm, uncovered * contact.slope, sides);
            }

            if prices.sunk > 0.0 {
                sums.sunk.add(arm, projection.normal * contact.kept);
                sums.energy.add(arm, projection.normal * (contact.kept * prices.sunk));
            }

            // Reweighted least squares: a spring of weight 1/d has the slope of the distance d.
            let weight = contact.kept / contact.distance * prices.distance;
            sums.energy.add(arm, projection.normal * (weight * (projection.height + lift)));
            let pull = contact.kept * prices.sunk + weight * (projection.height + lift);
            let weight = weight * self.tables.tuning.descent.curvature_share;
            if let Some(bend) = bends.get_mut(contact.piece) {
                let normal = projection.normal;
                let pushes = Pushes {
                    energy: projection.inward * (marginal * block.area * contact.slope)
                        + normal * pull,
                    area: projection.inward * (uncovered * contact.slope),
                    sunk: normal * contact.kept,
                    weight,
                    normal,
                    torque: arm.cross(normal),
                };
                bend.add(projection.points + projection.slip + projection.towards, &pushes);
            }
            sums.curvature.add_springs(weight, projection.normal, arm.cross(projection.normal));
            if prices.travel > 0.0 {
                let weight = contact.kept / contact.travel;
                let away = (projection.points - block.points) * weight;
                // A spring to where the bone was resists every motion about alike.
                sums.curvature.add_to_diagonal(weight * prices.travel);
                sums.travel.add(arm, away);
                sums.energy.add(arm, away * Row::from(prices.travel));
            }
        }
    }

    /// Where two edges meet, moving on gains no more cover. That kink is given the curvature of
    /// one spring for each block, so that a step moves neighbours together.
    #[inline(always)]
    fn add_seam(
        &self,
        cover: &Cover<'_>,
        block: &Block,
        contacts: &[Contact],
        price: f32,
        expansion: &mut Expansion,
    ) {
        let tuning = &self.tables.tuning.descent;
        let mut edges = Row::ZERO.below(block.closed, 1.0, 0.0);
        for contact in contacts {
            edges += Row::ZERO.below(contact.slope, 1.0, 0.0);
        }
        let off = (contacts[contacts.len() - 1].filled - 1.0) / tuning.seam;
        let bell = (off * off * -1.0 + 1.0).max(0.0);
        let weight = edges.below(2.0, 0.0, bell * block.area);
        if !weight.any_positive() {
            return;
        }
        let mut levers = Vec::with_capacity(4 * contacts.len());
        let mut grips = Vec::new();
        for contact in contacts {
            let mut forces = Forces::default();
            let sides = cover.shapes[contact.piece].sides.len();
            forces.add_edge(contact, arm(cover, contact), weight * contact.slope, sides);
            self.add_levers(cover, contact.piece, &forces, &mut levers);
            grips.extend(seam_grip(cover, contact, weight * contact.slope, &forces));
        }
        if !grips.is_empty() {
            grips.extend(levers.iter().copied().map(Grip::Lever));
            cover.resolve(&grips, &mut levers);
        }
        let stiffness = f64::from(-price * tuning.curvature_share * PER_BELL / tuning.seam);
        expansion.add_spring(stiffness / weight.sum(), 0.0, &levers);
    }
}

/// A bend moves a seam as it moves the middle of that.
#[inline(always)]
fn seam_grip(cover: &Cover<'_>, contact: &Contact, weights: Row, forces: &Forces) -> Option<Grip> {
    cover.shapes[contact.piece].flexed.as_ref().filter(|_| weights.any_positive())?;
    let points = contact.projection.points + contact.projection.slip + contact.projection.towards;
    cover.grip(contact.piece, ((points * weights).sum() / weights.sum()).into(), forces.force.sum())
}

/// A cut that moves off takes more strained bone into its piece.
fn add_strained_edges(cover: &Cover<'_>, expansion: &mut Expansion) {
    for at in cover.shells().flat_map(|shell| &shell.samples).filter(|at| at.held.slope > 0.0) {
        let lever = cover.share_lever(&at.held, 1.0);
        expansion.add_spring(2.0 * at.energy, at.held.share, lever.as_slice());
    }
}

/// From a piece's centre to the probes, in radii.
#[inline(always)]
fn arm(cover: &Cover<'_>, contact: &Contact) -> Rows {
    let pivot = &cover.pivots[contact.piece];
    (contact.projection.points - Rows::splat(single(&pivot.centre.coords)))
        * Row::from(pivot.radius.recip() as f32)
}

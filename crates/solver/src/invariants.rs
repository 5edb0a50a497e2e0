//! What the fast paths promise, worked out the slow way. Only `debug_assert!` calls these.

use calvaria_ip_model::PlacementId;

use crate::bits;
use crate::incumbents::Scored;
use crate::pricing::{Offer, Prices};
use crate::problem::{Goal, Problem};
use crate::restrictions::Restriction;

/// An offer's reduced cost is what its definition gives, within the stated relative error.
pub(crate) fn is_priced_right(
    problem: &Problem<'_>,
    goal: Goal,
    prices: &Prices,
    offer: &Offer,
    error: f64,
) -> bool {
    let cost = if goal == Goal::Cost { offer.layout.cost(problem.table) } else { 0.0 };
    let (mut reduced, mut size) = (cost, cost);
    for (pieces, &price) in problem.layers_of(&[offer.layout]).into_iter().zip(&prices.faces) {
        let price = f64::from(price);
        reduced -= price * f64::from(if price > 0.0 { pieces.min(1) } else { pieces });
        size += price.abs() * f64::from(pieces);
    }
    (reduced - offer.reduced).abs() <= error * size
}

/// A node's bound is no higher than any known plan that lies in the node.
pub(crate) fn is_bound_on(
    problem: &Problem<'_>,
    bound: f64,
    plans: &[Scored],
    restrictions: &[Restriction],
    list: &[PlacementId],
) -> bool {
    let lies_within = |known: &&Scored| {
        known.layouts.iter().zip(restrictions).all(|(layout, own)| own.admits(problem, layout))
            && known.plan.placements().iter().all(|placement| list.contains(placement))
    };
    plans.iter().filter(lies_within).all(|known| bound <= known.cost)
}

/// No placement lies on a face that its region must avoid. A leaf has no row to say so.
pub(crate) fn keep_off_avoided_faces(
    problem: &Problem<'_>,
    restrictions: &[Restriction],
    placements: &[PlacementId],
) -> bool {
    let table = problem.table;
    placements.iter().all(|&placement| {
        let region = table.pieces()[table.piece_of(placement).index()].region;
        !bits::meet(table.cover(placement), &restrictions[region.index()].avoided)
    })
}

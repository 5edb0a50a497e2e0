//! What the fast paths promise, worked out the slow way. Only `debug_assert!` calls these.

use calvaria_ip_model::PlacementId;

use crate::bits;
use crate::incumbents::Scored;
use crate::packed::{Goal, PackedModel};
use crate::pricing::{Offer, Prices};
use crate::restrictions::Restriction;
use crate::tree::Task;

/// An offer's reduced cost is what its definition gives, within the stated relative error.
pub(crate) fn is_priced_right(
    packed: &PackedModel<'_>,
    goal: Goal,
    prices: &Prices,
    offer: &Offer,
    error: f64,
) -> bool {
    let cost = if goal == Goal::Cost { offer.layout.cost(packed.table) } else { 0.0 };
    let (mut reduced, mut size) = (cost, cost);
    for (pieces, &price) in packed.layers_of(&[offer.layout]).into_iter().zip(&prices.faces) {
        let price = f64::from(price);
        reduced -= price * f64::from(if price > 0.0 { pieces.min(1) } else { pieces });
        size += price.abs() * f64::from(pieces);
    }
    (reduced - offer.reduced).abs() <= error * size
}

/// Neither a node's bound nor its fixing rules out a plan of the node that has since been found
/// below the node's cutoff.
pub(crate) fn spares_better_plans(
    packed: &PackedModel<'_>,
    task: &Task<'_>,
    bound: f64,
    survivors: &[PlacementId],
    plans: &[Scored],
) -> bool {
    let uses_only = |known: &Scored, list: &[_]| {
        known.plan.placements().iter().all(|placement| list.contains(placement))
    };
    let is_of_node = |known: &&Scored| {
        known.cost < task.cutoff
            && known
                .layouts
                .iter()
                .zip(task.restrictions)
                .all(|(layout, own)| own.admits(packed, layout))
            && uses_only(known, task.list)
    };
    plans.iter().filter(is_of_node).all(|known| bound <= known.cost && uses_only(known, survivors))
}

/// No placement lies on a face that its region must avoid. A leaf has no row to say so.
pub(crate) fn keep_off_avoided_faces(
    packed: &PackedModel<'_>,
    restrictions: &[Restriction],
    placements: &[PlacementId],
) -> bool {
    let table = packed.table;
    placements.iter().all(|&placement| {
        let region = table.pieces()[table.piece_of(placement).index()].region;
        !bits::meet(table.cover(placement), &restrictions[region.index()].avoided)
    })
}

//! The worked example of `docs/solver.md`.

use calvaria_ip_model::{CutId, Model, Overlap, PlacementId};

use super::instances::table_of;
use super::{options, solve};
use crate::Method;
use crate::packed::{Goal, PackedModel};
use crate::pricing::{Listed, Pricer, Prices};
use crate::restrictions::Restriction;
use crate::simd::Simd;

#[test]
fn the_manuals_example_has_the_numbers_that_it_shows() {
    // Face 1 is the lowest bit.
    let table = table_of(
        5,
        &[
            (0, Some(CutId(0)), &[(2.0, 0b00001), (6.0, 0b01000)]),
            (0, Some(CutId(0)), &[(3.0, 0b00110), (3.0, 0b00011)]),
            (1, None, &[(3.0, 0b00110), (5.0, 0b01100), (6.0, 0b11000)]),
        ],
    );
    let [p1, _, q1, q2, w1, w2, w3] = std::array::from_fn(|index| PlacementId(index as u32));
    let model = Model::new(&table, Overlap::ONE, "80".parse().unwrap(), &[]);
    let packed = PackedModel::new(&model, Simd::PORTABLE).unwrap();
    let mut prices = Prices::uniform(&packed, 3.0 / packed.weights[0]);
    prices.faces[1..3].fill(2.0);
    let mut pricer = Pricer::new(&packed, Goal::Cost);
    pricer.load(&Restriction::all(&packed, &[]), &packed.placements());
    let priced = pricer.bound(prices);
    assert!((priced.bound - 7.0).abs() < 1e-4);

    let mut survivors = Vec::new();
    pricer.survivors(&priced, 1.99, &mut survivors);
    assert_eq!(survivors, [p1, q1, q2, w1, w2, w3]);
    let mut layouts = Listed::default();
    pricer.list(&priced, 1.99, 100, &mut layouts).unwrap();
    let mut listed: Vec<_> = (layouts.offers.iter())
        .map(|offer| {
            (
                offer.layout.region,
                offer.reduced.round() as u32,
                offer.layout.placements().collect::<Vec<_>>(),
            )
        })
        .collect();
    listed.sort();
    let first =
        [(0, vec![p1, q1]), (0, vec![q2]), (1, vec![p1]), (1, vec![q1])].map(|(e, l)| (0, e, l));
    let second = [(0, vec![w1]), (1, vec![]), (1, vec![w2]), (1, vec![w3])].map(|(e, l)| (1, e, l));
    assert_eq!(listed, [first, second].concat());

    let best = solve(&model, &options(Method::BranchAndPrice));
    assert_eq!((best.objective, best.plan.unwrap().placements()), (Some(8.0), &[q2, w2][..]));
}

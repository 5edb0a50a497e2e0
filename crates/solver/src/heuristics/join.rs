//! The cheapest pairs from two lists of layouts, when each face that both cover has a price.

use crate::bits;
use crate::matrix::{Choices, OverlapPenalty, SetMatrix, Sieve, UNAFFORDABLE};
use crate::packed::{Layout, PackedModel};
use crate::pricing::Offer;
use crate::simd::LANES;

/// The sieve counts in whole units, of which the cheapest shared face costs this many.
const UNITS: i32 = 256;

/// The `count` cheapest pairs, cheapest first, and the work that it took. A pair costs its two
/// reduced costs, and `sharing`, which is not negative, for each face under both layouts.
pub(super) fn join(
    packed: &PackedModel<'_>,
    mut lists: [Vec<Offer>; 2],
    sharing: &[f64],
    count: usize,
) -> (Vec<(f64, [Layout; 2])>, u64) {
    lists.iter_mut().for_each(|list| list.sort_by(|a, b| a.reduced.total_cmp(&b.reduced)));
    let ([firsts, seconds], words) = (lists, packed.words);
    let least = seconds.first().map_or(f64::INFINITY, |offer| offer.reduced);
    let (mut priced, mut cheapest) = (vec![0; words], f64::MAX);
    for (face, &price) in sharing.iter().enumerate().filter(|(_, price)| **price > 0.0) {
        bits::insert(&mut priced, face);
        cheapest = cheapest.min(price);
    }
    // Rounding down can only let more through the sieve. The padding is dearer than any budget.
    let units = |value: f64| ((value / cheapest * f64::from(UNITS)) as i32).min(UNAFFORDABLE - 1);

    let (mut covers, mut matrix) = (vec![0; seconds.len() * words], SetMatrix::default());
    matrix.reset(words);
    for (offer, cover) in seconds.iter().zip(covers.chunks_exact_mut(words)) {
        offer.layout.cover_into(packed.table, cover);
        matrix.push(cover);
    }
    let mut costs: Vec<_> = seconds.iter().map(|offer| units(offer.reduced - least)).collect();
    costs.resize(seconds.len().next_multiple_of(LANES), UNAFFORDABLE);

    let (mut own, mut hits) = (vec![0; words], vec![0; costs.len() + LANES]);
    let (mut best, mut limit, mut work) = (Vec::<(f64, _)>::new(), f64::INFINITY, 0);
    packed.simd.run(
        #[inline(always)]
        || {
            for first in &firsts {
                if first.reduced + least >= limit {
                    break;
                }
                own.fill(0);
                first.layout.cover_into(packed.table, &mut own);
                own.iter_mut().zip(&priced).for_each(|(own, priced)| *own &= priced);
                let budget = units(limit - first.reduced - least);
                let penalty = OverlapPenalty::Each(UNITS);
                let sieve = Sieve { simd: packed.simd, faces: &own, penalty };
                let choices = Choices { sets: &matrix, costs: &costs, first: 0 };
                let sieved = sieve.pass(choices, budget, &mut hits);
                work += 40 + sieved.seen / 8 + 16 * sieved.passed;
                for hit in hits[..sieved.passed].iter().map(|&hit| hit as usize) {
                    let mut value = first.reduced + seconds[hit].reduced;
                    for (index, (own, other)) in own.iter().zip(&covers[hit * words..]).enumerate()
                    {
                        bits::word_members(index, own & other)
                            .for_each(|face| value += sharing[face]);
                    }
                    if value < limit {
                        let rank = best.partition_point(|other| other.0 <= value);
                        best.insert(rank, (value, [first.layout, seconds[hit].layout]));
                        best.truncate(count);
                        limit = best.get(count - 1).map_or(limit, |last| last.0);
                    }
                }
            }
        },
    );
    (best, work as u64)
}

#[cfg(test)]
mod tests {
    use calvaria_ip_model::PlacementId;

    use super::*;
    use crate::simd::Simd;
    use crate::tests::instances::{Instance, MEDIUM};

    #[test]
    fn the_join_finds_what_trying_every_pair_does() {
        let random = &mut fastrand::Rng::with_seed(0);
        let instance = Instance::new(MEDIUM, random);
        let (model, table) = (instance.model("2", 80.0, false), &instance.table);
        for (length, simd) in [0, 1, 16, 70]
            .into_iter()
            .flat_map(|length| Simd::available().into_iter().map(move |simd| (length, simd)))
        {
            let packed = PackedModel::new(&model, simd).unwrap();
            let lists = [0, 1].map(|region| {
                let offer = |_| {
                    let placement = PlacementId(random.u32(..table.placement_count() as u32));
                    let layout = Layout::new(region, [placement].into_iter());
                    Offer { layout, reduced: 10.0 * random.f64() - 3.0 * layout.cost(table).ln() }
                };
                (0..length).map(offer).collect::<Vec<_>>()
            });
            let sharing: Vec<_> =
                (0..packed.faces).map(|face| (face % 3) as f64 * (0.2 + random.f64())).collect();
            let mut all = Vec::new();
            for (a, b) in lists[0].iter().flat_map(|a| lists[1].iter().map(move |b| (a, b))) {
                let layers = packed.layers_of(&[a.layout, b.layout]);
                let shared = (0..packed.faces).filter(|&face| layers[face] == 2);
                let value = shared.fold(a.reduced + b.reduced, |sum, face| sum + sharing[face]);
                all.push((value, [a.layout, b.layout]));
            }
            all.sort_by(|a, b| a.0.total_cmp(&b.0));
            all.truncate(40);
            assert_eq!(join(&packed, lists, &sharing, 40).0, all);
        }
    }
}

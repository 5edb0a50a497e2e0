//! Sorts charges by counting, since they are many and their range is short.

/// Beyond this many possible values for each charge, comparing is quicker.
const SPARSEST: usize = 8;

/// The room to sort in.
#[derive(Default)]
pub(super) struct Ranking {
    order: Vec<u32>,
    /// For each charge, where the next index with it goes.
    places: Vec<u32>,
}

impl Ranking {
    /// The indices of the charges, least charge first. Ties keep their order.
    #[inline(always)]
    pub(super) fn of(&mut self, charges: &[i32]) -> &[u32] {
        let least = charges.iter().copied().min().unwrap_or(0);
        let most = charges.iter().copied().max().unwrap_or(0);
        let range = most.abs_diff(least) as usize + 1;
        self.order.clear();
        self.order.extend(0..charges.len() as u32);
        if range > SPARSEST * charges.len() {
            self.order.sort_by_key(|&index| charges[index as usize]);
            return &self.order;
        }
        self.places.clear();
        self.places.resize(range, 0);
        for charge in charges {
            self.places[(charge - least) as usize] += 1;
        }
        let mut before = 0;
        for place in &mut self.places {
            before += std::mem::replace(place, before);
        }
        for (index, charge) in (0..).zip(charges) {
            let place = &mut self.places[(charge - least) as usize];
            self.order[*place as usize] = index;
            *place += 1;
        }
        &self.order
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_order_is_that_of_a_stable_sort() {
        let mut random = fastrand::Rng::with_seed(0);
        let mut ranking = super::Ranking::default();
        for most in [0, 7, 300, 1 << 20] {
            for count in [0, 1, 5, 200] {
                let charges: Vec<_> = (0..count).map(|_| 40 + random.i32(0..=most)).collect();
                let mut expected: Vec<_> = (0..count).collect();
                expected.sort_by_key(|&index| charges[index as usize]);
                assert_eq!(ranking.of(&charges), expected);
            }
        }
    }
}

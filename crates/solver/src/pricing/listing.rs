//! Every layout whose reduced cost is within a limit.

use super::candidates::NO_CLASS;
use super::{Candidates, Offer, Prices};
use crate::problem::{Layout, MAX_PIECES};

impl Candidates<'_> {
    /// Adds them to `out`, or gives up once that holds `most`.
    pub(crate) fn list(
        &mut self,
        region: usize,
        prices: &Prices,
        limit: f64,
        most: usize,
        out: &mut Vec<Offer>,
    ) -> Option<()> {
        if self.restrictions[region].required.is_empty() && limit >= 0.0 {
            out.push(Offer { layout: Layout::empty(region), reduced: 0.0 });
        }
        let mut listing = Listing {
            candidates: self,
            region,
            prices,
            limit,
            most,
            shortlists: Default::default(),
            chosen: [0; MAX_PIECES],
            work: 0,
        };
        let mut complete = Some(());
        for pattern in &self.patterns[self.spans[region].patterns.clone()] {
            let room = limit - self.floor(pattern);
            if room < 0.0 {
                continue;
            }
            let length = pattern.iter().take_while(|&&class| class != NO_CLASS).count();
            for (shortlist, &class) in listing.shortlists.iter_mut().zip(&pattern[..length]) {
                let (entries, least) = (
                    self.classes[class as usize].clone(),
                    f64::from(self.class_minima[class as usize]),
                );
                let excess =
                    |entry: u32| (f64::from(self.reduced[entry as usize]) - least, entry as usize);
                listing.work += 4 + entries.len() as u64 / 4;
                shortlist.clear();
                shortlist.extend(entries.map(excess).filter(|&(excess, _)| excess <= room));
                shortlist.sort_unstable_by_key(|(excess, _)| excess.to_bits());
            }
            complete = listing.descend(0, length, room, out);
            if complete.is_none() {
                break;
            }
        }
        self.work += listing.work;
        complete
    }
}

struct Listing<'l> {
    candidates: &'l Candidates<'l>,
    region: usize,
    prices: &'l Prices,
    limit: f64,
    most: usize,
    /// For each class of a pattern, its entries with their excess over its least, ascending.
    shortlists: [Vec<(f64, usize)>; MAX_PIECES],
    chosen: [usize; MAX_PIECES],
    work: u64,
}

impl Listing<'_> {
    fn descend(
        &mut self,
        depth: usize,
        length: usize,
        room: f64,
        out: &mut Vec<Offer>,
    ) -> Option<()> {
        let candidates = self.candidates;
        for index in 0..self.shortlists[depth].len() {
            let (excess, entry) = self.shortlists[depth][index];
            if excess > room {
                break;
            }
            self.work += 4;
            let Some(overlap) =
                candidates.overlap(self.region, &self.prices.faces, entry, &self.chosen[..depth])
            else {
                continue;
            };
            let room = room - excess - overlap;
            self.chosen[depth] = entry;
            if room < 0.0 {
            } else if depth + 1 < length {
                self.descend(depth + 1, length, room, out)?;
            } else if out.len() < self.most {
                let placements =
                    self.chosen[..length].iter().map(|&entry| candidates.placements[entry]);
                out.push(Offer {
                    layout: Layout::new(self.region, placements),
                    reduced: self.limit - room,
                });
            } else {
                return None;
            }
        }
        (self.work < 200 * self.most as u64).then_some(())
    }
}

//! Every layout whose reduced cost is within a limit.

use std::ops::Range;

use calvaria_ip_model::PlacementId;

use super::candidates::NO_CLASS;
use super::{Candidates, Offer, Prices};
use crate::bits;
use crate::packed::{Layout, MAX_PIECES};
use crate::restrictions::Restriction;

/// A listing is given up at this much work for each layout that it may hold.
const PATIENCE: u64 = 200;

/// Layouts with their faces, which would be slow to collect from the table again.
#[derive(Default)]
pub(crate) struct Listed {
    pub(crate) offers: Vec<Offer>,
    /// The words of each layout in turn.
    pub(crate) covers: Vec<u64>,
}

impl Candidates<'_> {
    /// Adds them to `out`, or gives up once that holds `most`.
    pub(crate) fn list(
        &mut self,
        region: usize,
        prices: &Prices,
        limit: f64,
        most: usize,
        out: &mut Listed,
    ) -> Option<()> {
        let words = self.packed.words;
        let restriction = &self.restrictions[region];
        if restriction.required.is_empty() && limit >= 0.0 {
            out.offers.push(Offer { layout: Layout::empty(region), reduced: 0.0 });
            out.covers.extend(std::iter::repeat_n(0, words));
        }
        let span = &self.spans[region];
        let shortlists = Shortlists::new(self, region, limit);
        let mut listing = Listing {
            shortlists: &shortlists,
            restriction,
            prices: &prices.faces,
            region,
            words,
            limit,
            most,
            chosen: [PlacementId(0); MAX_PIECES],
            taken: vec![0; MAX_PIECES * words],
            work: shortlists.work,
        };
        let complete = self.patterns[span.patterns.clone()].iter().try_for_each(|pattern| {
            let room = limit - self.floor(pattern);
            let length = pattern.iter().take_while(|&&class| class != NO_CLASS).count();
            if room < 0.0 { Some(()) } else { listing.descend(&pattern[..length], 0, room, out) }
        });
        self.work += listing.work;
        complete
    }
}

#[derive(Clone, Copy)]
struct Entry {
    /// Over the least reduced cost of its class.
    excess: f64,
    placement: PlacementId,
}

/// For each class of a region, the placements that can be within the limit, cheapest first.
struct Shortlists {
    first_class: usize,
    classes: Vec<Range<usize>>,
    entries: Vec<Entry>,
    /// A copy, since the table's lie far apart and each is read many times.
    covers: Vec<u64>,
    work: u64,
}

impl Shortlists {
    fn new(candidates: &Candidates<'_>, region: usize, limit: f64) -> Self {
        let span = &candidates.spans[region];
        let floors = candidates.class_floors(&candidates.patterns[span.patterns.clone()]);
        let mut classes = Vec::new();
        let mut entries = Vec::new();
        let mut work = span.patterns.len() as u64;
        for class in span.classes.clone() {
            let start = entries.len();
            let room = limit - floors[class];
            if room >= 0.0 {
                let least = f64::from(candidates.class_minima[class]);
                let members = candidates.classes[class].clone();
                work += 4 + members.len() as u64 / 4;
                let entry = |member: u32| Entry {
                    excess: f64::from(candidates.reduced[member as usize]) - least,
                    placement: candidates.placements[member as usize],
                };
                entries.extend(members.map(entry).filter(|entry| entry.excess <= room));
                entries[start..].sort_unstable_by_key(|entry| entry.excess.to_bits());
            }
            classes.push(start..entries.len());
        }
        let mut covers = Vec::with_capacity(entries.len() * candidates.packed.words);
        for entry in &entries {
            covers.extend_from_slice(candidates.packed.table.cover(entry.placement));
        }
        work += 8 * entries.len() as u64;
        Self { first_class: span.classes.start, classes, entries, covers, work }
    }
}

struct Listing<'l> {
    shortlists: &'l Shortlists,
    restriction: &'l Restriction,
    prices: &'l [f32],
    region: usize,
    words: usize,
    limit: f64,
    most: usize,
    chosen: [PlacementId; MAX_PIECES],
    /// For each depth, the faces of the pieces chosen before it.
    taken: Vec<u64>,
    work: u64,
}

impl Listing<'_> {
    fn descend(
        &mut self,
        pattern: &[u32],
        depth: usize,
        room: f64,
        out: &mut Listed,
    ) -> Option<()> {
        let Self { shortlists, words, .. } = *self;
        let class = shortlists.classes[pattern[depth] as usize - shortlists.first_class].clone();
        let covers = shortlists.covers[class.start * words..].chunks_exact(words);
        for (entry, cover) in shortlists.entries[class].iter().zip(covers) {
            if entry.excess > room {
                break;
            }
            self.work += 2;
            let (taken, deeper) = self.taken[depth * words..].split_at_mut(words);
            let mut room = room - entry.excess;
            if bits::meet(cover, taken) {
                let taken = taken.iter().copied();
                let Some(overlap) = self.restriction.overlap(self.prices, cover, taken, room)
                else {
                    continue;
                };
                room -= overlap;
            }
            self.chosen[depth] = entry.placement;
            if depth + 1 < pattern.len() {
                deeper[..words].copy_from_slice(taken);
                bits::unite(&mut deeper[..words], cover);
                self.descend(pattern, depth + 1, room, out)?;
            } else if out.offers.len() < self.most {
                let layout = Layout::new(self.region, self.chosen[..=depth].iter().copied());
                out.offers.push(Offer { layout, reduced: self.limit - room });
                out.covers.extend(cover.iter().zip(&*taken).map(|(own, taken)| own | taken));
            } else {
                return None;
            }
        }
        (self.work < PATIENCE * self.most as u64).then_some(())
    }
}

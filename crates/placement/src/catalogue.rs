//! Every piece that the regions can yield.

use std::fmt;

use calvaria_geometry::{Mesh, Plane, Polyline};
use calvaria_ip_model::{CutId, Piece, RegionId};
use rayon::prelude::*;

use crate::cuts::{Cut, Cutter};
use crate::frame::upward;
use crate::{BonePiece, Settings};

/// A search ends after this many candidates in a row were skipped.
const PATIENCE: usize = 500;

/// A region that offers fewer cuts than were asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortfall {
    /// The region.
    pub region: RegionId,
    /// How many ways to divide it were found.
    pub found: usize,
    /// How many were asked for.
    pub asked: usize,
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { region, found, asked } = self;
        write!(
            f,
            "region {region} offers only {found} of {asked} cuts: a cut must run from boundary to \
             boundary of one connected surface, miss its holes, and leave no sliver"
        )
    }
}

/// The pieces region by region, the whole one first, and the lines of each cut.
#[derive(Clone, Debug, Default)]
pub(crate) struct Catalogue {
    pub(crate) pieces: Vec<BonePiece>,
    pub(crate) lines: Vec<Vec<Polyline>>,
    pub(crate) shortfalls: Vec<Shortfall>,
}

/// One way to divide a region.
struct Dissection {
    pieces: Vec<(Mesh, Vec<Plane>)>,
    lines: Vec<Polyline>,
}

impl Catalogue {
    pub(crate) fn new(regions: &[Mesh], settings: &Settings) -> Self {
        let up = upward(regions);
        let asked = settings.divisions();
        let mut catalogue = Self::default();
        for (region, mesh) in (0..).map(RegionId).zip(regions) {
            let whole = Piece { region, cut: None };
            catalogue.pieces.push(BonePiece::new(mesh.clone(), Vec::new(), whole, &up));
            let dissections = dissect(mesh, asked);
            let (found, asked) = (dissections.len(), asked.iter().sum());
            if found < asked {
                catalogue.shortfalls.push(Shortfall { region, found, asked });
            }
            let mut parts = Vec::new();
            for Dissection { pieces, lines } in dissections {
                let origin = Piece { region, cut: Some(CutId(catalogue.lines.len() as u32)) };
                parts.extend(pieces.into_iter().map(|piece| (piece, origin)));
                catalogue.lines.push(lines);
            }
            let piece = |((mesh, planes), origin)| BonePiece::new(mesh, planes, origin, &up);
            catalogue.pieces.par_extend(parts.into_par_iter().map(piece));
        }
        catalogue
    }
}

fn dissect(region: &Mesh, [in_two, in_three]: [usize; 2]) -> Vec<Dissection> {
    let Some(cutter) = Cutter::new(region) else { return Vec::new() };
    let cuts = first_cuts(&cutter, in_two);
    let twice: Vec<_> = cuts.par_iter().take(in_three).enumerate().filter_map(cut_again).collect();
    let once = cuts.into_iter().map(|Cut { pieces, line }| Dissection {
        pieces: pieces.map(|(mesh, plane)| (mesh, vec![plane])).into(),
        lines: vec![line],
    });
    once.chain(twice).collect()
}

/// The first sound cuts of the sequence, so that asking for more keeps those of fewer.
fn first_cuts(cutter: &Cutter, count: usize) -> Vec<Cut> {
    let (mut cuts, mut next, mut skipped) = (Vec::new(), 0, 0);
    while cuts.len() < count {
        let batch = next..next + (count - cuts.len()).min(PATIENCE);
        next = batch.end;
        for cut in batch.into_par_iter().map(|candidate| cutter.cut(candidate)).collect::<Vec<_>>()
        {
            skipped = if cut.is_some() { 0 } else { skipped + 1 };
            cuts.extend(cut);
            if skipped == PATIENCE {
                return cuts;
            }
        }
    }
    cuts
}

/// Adds a cut through the larger piece.
fn cut_again((index, first): (usize, &Cut)) -> Option<Dissection> {
    let [(larger, larger_side), (smaller, smaller_side)] = &first.pieces;
    let cutter = Cutter::new(larger)?;
    // Each first cut starts far along the sequence, or the second would be a function of it.
    let start = index * index + 7 * index;
    let second = (start..start + PATIENCE).find_map(|candidate| cutter.cut(candidate))?;
    let mut pieces: Vec<_> =
        second.pieces.map(|(mesh, side)| (mesh, vec![*larger_side, side])).into();
    pieces.push((smaller.clone(), vec![*smaller_side]));
    Some(Dissection { pieces, lines: vec![first.line.clone(), second.line] })
}

//! How far each piece may be strained in the model, so that the audit finds it within its limits.
//!
//! The audit sees every triangle, and finds more stretch than the model where bone is rough. Holding
//! all pieces tighter for one such place would cost most of what bending gains.

use calvaria_audit::Bone;

use super::{Material, Tolerance};
use crate::model::Objective;
use crate::model::cover::Cover;
use crate::{Design, Placement};

/// However much an audit asks, no strain is aimed under this share of its limit.
const LEAST_AIM: f64 = 0.05;
/// A piece that shows less than its goal is aimed at up to so many times that.
const MOST_AIM: f64 = 2.0;
/// A bend is kept no less smooth than for this limit on curvature, per mm.
const SUPPLEST: f64 = 0.03;

/// One kind of strain in one piece, in shares of its limit.
#[derive(Clone, Copy)]
struct Margin {
    /// The most that the model may show, and what is aimed at so that it does.
    goal: f64,
    aim: f64,
}

#[derive(Clone, Copy)]
pub(in crate::model) struct Leeway {
    region: usize,
    part: usize,
    stretch: Margin,
    bending: Margin,
}

impl Margin {
    fn follow(&mut self, shown: f64, most_change: f64) {
        self.aim = (self.aim + (self.goal - shown).clamp(-most_change, most_change))
            .min(MOST_AIM * self.goal)
            .max(LEAST_AIM);
    }

    fn heed(&mut self, shown: f64, audited: f64, spare: f64) {
        if audited > 1.0 {
            let share = (1.0 - spare) / audited;
            self.goal = self.goal.min(shown * share);
            self.aim = (self.aim * share).max(LEAST_AIM);
        }
    }
}

impl Objective<'_> {
    /// What the bend of one piece is held to, if pieces bend.
    pub(in crate::model) fn material(&self, of: &Placement) -> Option<Material> {
        let most = self.flexibility?;
        let leeway = self.leeway(of);
        let lattice = self.resolution.tuning(&self.tables.tuning);
        let area: f64 = self.tables.sheets.iter().map(|sheet| sheet.basis.area).sum();
        let firm = lattice.strain_weight / area;
        Some(Material {
            stretch: Tolerance {
                aim: most.stretch * leeway.stretch.aim,
                gentle: self.tuning().stretch_weight / area,
                firm,
            },
            bending: Tolerance { aim: most.curvature * leeway.bending.aim, gentle: 0.0, firm },
            roughness_weight: self.tuning().roughness_weight
                / area
                / most.curvature.min(SUPPLEST).powi(2),
            terms: lattice.terms,
            modes: 3 * lattice.mode_triples,
        })
    }

    fn leeway(&self, &Placement { region, part, .. }: &Placement) -> Leeway {
        let tuning = self.tuning();
        let margin = |goal: f64| Margin { goal, aim: goal * tuning.strain_onset };
        let known = self.leeways.iter().rfind(|known| known.region == region && known.part == part);
        known.copied().unwrap_or(Leeway {
            region,
            part,
            stretch: margin(tuning.stretch_goal),
            bending: margin(1.0),
        })
    }

    /// Gives each piece's leeway to `change`, with the stretch and the bending that the model shows.
    fn adjust(
        &mut self,
        cover: &Cover<'_>,
        mut change: impl FnMut(&Placement, &mut Leeway, [f64; 2]),
    ) {
        let Some(most) = self.flexibility else { return };
        let adjusted =
            cover.design.placements.iter().zip(cover.shells()).map(|(placement, shell)| {
                let mut leeway = self.leeway(placement);
                change(
                    placement,
                    &mut leeway,
                    [shell.stretch / most.stretch, shell.bending / most.curvature],
                );
                leeway
            });
        self.leeways = adjusted.collect();
    }

    /// A spring gives a little, so each aim moves by what the model still lacks.
    pub fn follow_strains(&mut self, cover: &Cover<'_>) {
        let most_change = self.tables.tuning.descent.strain_correction;
        self.adjust(cover, |_, leeway, [stretch, bending]| {
            leeway.stretch.follow(stretch, most_change);
            leeway.bending.follow(bending, most_change);
        });
    }

    /// Holds tighter each of the pieces of `design` that is strained too far, and by `spare` of the limit more.
    pub fn heed_strains(
        &mut self,
        cover: &Cover<'_>,
        design: &Design,
        placed: &[Bone<'_>],
        spare: f64,
    ) {
        let Some(most) = self.flexibility else { return };
        self.adjust(cover, |at, leeway, [stretch, bending]| {
            let Some(piece) = design.piece_of(at.region, at.part) else { return };
            let strain = placed[piece].strains(most.thickness).into_iter().fold(0.0, f64::max);
            let stretched = placed[piece].stretch() / 100.0 / most.stretch;
            let bent = strain / 100.0 / (most.curvature * most.thickness / 2.0);

            leeway.stretch.heed(stretch, stretched, spare);
            // Bending a ridge along its length stretches it, which the model does not see.
            leeway.bending.heed(bending, bent.max(stretched), spare);
        });
    }
}

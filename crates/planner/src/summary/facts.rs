//! A summary in words, shared by the terminal, the picture and the page.

use calvaria_audit::Audit;
use calvaria_continuous::Limit;

use crate::{ShapeScores, Summary};

type Measure = (&'static str, fn(&Audit) -> Option<f64>, usize);

/// Each measure with its number of decimals.
const MEASURES: [Measure; 17] = [
    ("True coverage (%)", |audit| Some(audit.coverage), 1),
    ("Widest gap (mm)", |audit| audit.widest_gap, 1),
    ("Gap on the forehead (mm)", |audit| audit.forehead_gap, 1),
    ("Overlap (mm²)", |audit| Some(audit.overlap_area), 0),
    ("On sinus or fixed (mm²)", |audit| Some(audit.sinus_area), 0),
    ("Below the rim (mm²)", |audit| Some(audit.overhang_area), 0),
    ("Unused bone (mm²)", |audit| Some(audit.unused_area), 0),
    ("Cuts", |audit| Some(audit.cuts? as f64), 0),
    ("Trims", |audit| Some(audit.trims? as f64), 0),
    ("Sharpest corner (°)", |audit| audit.sawing?.sharpest_corner, 0),
    ("Narrowest piece (mm)", |audit| audit.sawing?.narrowest, 1),
    ("Cut length (mm)", |audit| Some(audit.cut_length), 0),
    ("Volume to the ideal (mm³)", |audit| Some(audit.volume), 0),
    ("Mean distance (mm)", |audit| Some(audit.mean_distance), 2),
    ("Largest distance (mm)", |audit| Some(audit.max_distance), 1),
    ("Mean travel (mm)", |audit| audit.mean_travel, 1),
    ("Largest turn (°)", |audit| audit.largest_turn, 0),
];
const REMOVED: Measure = ("Deformity removed (%)", |audit| audit.deformity_removed, 0);

impl Summary {
    /// The main results, as headings and values.
    pub fn facts(&self) -> Vec<(String, String)> {
        self.facts_in("")
    }

    /// The same, with this after each cost.
    pub(crate) fn facts_in(&self, unit: &str) -> Vec<(String, String)> {
        let on_table = self.has_model();
        let is_solved = self.checked.is_none();
        let pieces = format!("{} cut, {} whole", self.cut_pieces(), self.whole_regions());
        let facts = [
            ("Status", Some(self.status_in_words())),
            ("Limits", Some(self.limits_in_words())),
            ("Bone", self.bone_share.map(|share| format!("{share:.1}% of the area to cover"))),
            ("Placements", (on_table && is_solved).then(|| self.placements_built.to_string())),
            (
                "Starts",
                self.continuous
                    .as_ref()
                    .filter(|_| is_solved)
                    .map(|search| search.starts.to_string()),
            ),
            ("Objective", self.objective.map(|objective| format!("{objective:.1}{unit}"))),
            ("Bound", self.bound.map(|bound| format!("{bound:.1}{unit}"))),
            (
                "Claim",
                self.claimed_bound.map(|bound| format!("a bound of {bound:.1}{unit}, not checked")),
            ),
            ("Gap", self.gap.map(|gap| format!("{:.2}% between objective and bound", 100.0 * gap))),
            (
                "CBC",
                self.leaves
                    .map(|cbc| format!("{} leaves closed in {:.1} s", cbc.closed, cbc.seconds)),
            ),
            ("Coverage", self.coverage_in_words()),
            ("Pieces", self.coverage.map(|_| pieces)),
            (
                "Candidate",
                self.candidate.map(|chosen| {
                    format!(
                        "{} of {}, objective {:.1}{unit}",
                        chosen.rank, chosen.tried, chosen.objective
                    )
                }),
            ),
            (
                "Refined",
                self.refined.filter(|_| on_table).map(|refined| {
                    format!(
                        "objective {:.1}{unit}, coverage {:.1}%, at most {} deep ({})",
                        refined.objective,
                        refined.coverage,
                        refined.max_overlap,
                        self.refine.method
                    )
                }),
            ),
            ("Severity", self.severity.map(|score| format!("{score:.2}% of the ideal's volume"))),
            ("Shape score", self.shape_score_in_words()),
            (
                "Certificate",
                self.certificate.map(|proof| {
                    format!("profit {:.1} of at most {:.1}", proof.profit, proof.upper_bound)
                }),
            ),
        ];
        facts.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }

    fn coverage_in_words(&self) -> Option<String> {
        let on_bone = format!("{:.1}% on the bone", self.audit?.refined.coverage);
        let in_model = self.coverage.filter(|_| self.has_model());
        Some(
            on_bone
                + &in_model.map_or(String::new(), |share| format!(", {share:.1}% in the model")),
        )
    }

    pub(crate) fn shape_score_in_words(&self) -> Option<String> {
        let ShapeScores { before, after, library } = self.shape_score?;
        let reason = match after {
            Some(after) if after > library.highest.min(before) => {
                ". The score counts every step, gap and fixed bone, which no normal head has, so it \
                 stays high and can rise while the pieces come closer to the ideal"
            }
            _ => "",
        };
        let after = after.map_or(String::new(), |after| format!(", {after:.1} after"));
        Some(format!(
            "{before:.1} before{after}; the library's own heads score up to {:.1} (no diagnosis){reason}",
            library.highest
        ))
    }

    fn status_in_words(&self) -> String {
        match self.checked {
            None if self.has_model() => format!("{} in the model", self.status),
            None => self.status.to_string(),
            Some(_) if self.breaches().is_empty() => "checked: it keeps its limits".to_owned(),
            Some(_) => "checked: it BREAKS ITS LIMITS".to_owned(),
        }
    }

    fn limits_in_words(&self) -> String {
        let limits = self.limits_in_force();
        let mut phrases = if self.has_model() {
            vec![format!("{}% coverage", limits.coverage), format!("ω = {}", limits.omega)]
        } else {
            vec![format!("{}% true coverage", limits.coverage)]
        };
        let given = Limit::settings()
            .filter_map(|(limit, setting)| Some(setting.phrase(limits.get(limit)?)));
        phrases.extend(given);
        phrases.push(format!("sinus {}", limits.sinus));
        phrases.join(", ")
    }

    /// The audit as rows of text under a row of headings; empty without a plan.
    pub fn audit_table(&self) -> Vec<[String; 4]> {
        let Some(audits) = &self.audit else { return Vec::new() };
        let headings = ["Pieces", "Unmoved", "Placed", "Refined"].map(str::to_owned);
        let rows = MEASURES.iter().chain([&REMOVED]).map(|&(name, measure, decimals)| {
            let [unmoved, placed, refined] = [audits.unmoved, audits.placed, audits.refined]
                .map(|audit| measure(&audit).map_or("-".to_owned(), |v| format!("{v:.decimals$}")));
            [name.to_owned(), unmoved, placed, refined]
        });
        std::iter::once(headings).chain(rows).collect()
    }
}

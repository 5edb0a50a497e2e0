//! A summary in words, shared by the terminal, the picture and the page.

use calvaria_audit::Audit;
use calvaria_solver::Status;

use crate::Summary;

type Measure = (&'static str, fn(&Audit) -> Option<f64>, usize);

/// Each measure with its number of decimals.
const MEASURES: [Measure; 10] = [
    ("True coverage (%)", |audit| Some(audit.coverage), 1),
    ("Overlap (mm²)", |audit| Some(audit.overlap_area), 0),
    ("Over the sinus (mm²)", |audit| Some(audit.sinus_area), 0),
    ("Below the rim (mm²)", |audit| Some(audit.overhang_area), 0),
    ("Unused bone (mm²)", |audit| Some(audit.unused_area), 0),
    ("Cut length (mm)", |audit| Some(audit.cut_length), 0),
    ("Volume to the ideal (mm³)", |audit| Some(audit.volume), 0),
    ("Mean distance (mm)", |audit| Some(audit.mean_distance), 2),
    ("Largest distance (mm)", |audit| Some(audit.max_distance), 1),
    ("Cephalic index", |audit| (audit.bone_area > 0.0).then_some(audit.cephalic_index), 1),
];
const REMOVED: Measure = ("Deformity removed (%)", |audit| audit.deformity_removed, 0);

impl Summary {
    /// The main results, as headings and values.
    pub fn facts(&self) -> Vec<(String, String)> {
        let limits = self.limits;
        let asked =
            format!("{}% coverage, ω = {}, sinus {}", limits.coverage, limits.omega, limits.sinus);
        let pieces = format!("{} cut, {} whole", self.cut_pieces(), self.whole_regions());
        let facts = [
            ("Status", Some(self.status.to_string())),
            ("Limits", Some(asked)),
            ("Placements", Some(self.placements_built.to_string())),
            ("Objective", self.objective.map(|objective| format!("{objective:.1}"))),
            ("Bound", self.bound.map(|bound| format!("{bound:.1}"))),
            ("Gap", self.gap.map(|gap| format!("{:.2}%", 100.0 * gap))),
            ("Coverage", self.coverage.map(|coverage| format!("{coverage:.1}%"))),
            ("Pieces", self.coverage.map(|_| pieces)),
            (
                "Candidate",
                self.candidate.map(|chosen| {
                    format!(
                        "{} of {}, objective {:.1}",
                        chosen.rank, chosen.tried, chosen.objective
                    )
                }),
            ),
            (
                "Refined",
                self.refined.map(|refined| {
                    format!(
                        "objective {:.1}, coverage {:.1}%, at most {} deep ({})",
                        refined.objective,
                        refined.coverage,
                        refined.max_overlap,
                        self.refine.method
                    )
                }),
            ),
            ("Severity", self.severity.map(|score| format!("{score:.2}% of the ideal's volume"))),
            (
                "Certificate",
                self.certificate.map(|proof| {
                    format!("profit {:.1} of at most {:.1}", proof.profit, proof.upper_bound)
                }),
            ),
        ];
        facts.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }

    /// The audit as rows of text under a row of headings; empty without a plan.
    pub fn audit_table(&self) -> Vec<[String; 4]> {
        let Some(audits) = &self.audit else { return Vec::new() };
        let headings = ["Audit", "Unmoved", "Placed", "Refined"].map(str::to_owned);
        let rows = MEASURES.iter().chain([&REMOVED]).map(|&(name, measure, decimals)| {
            let [unmoved, placed, refined] = [audits.unmoved, audits.placed, audits.refined]
                .map(|audit| measure(&audit).map_or("-".to_owned(), |v| format!("{v:.decimals$}")));
            [name.to_owned(), unmoved, placed, refined]
        });
        std::iter::once(headings).chain(rows).collect()
    }

    /// Why there is no plan and what is within reach; `None` if there is one.
    pub fn why_no_plan(&self) -> Option<String> {
        let reason = match self.status {
            Status::Optimal | Status::Feasible => return None,
            Status::Infeasible => "No plan keeps these limits.",
            Status::Unknown => "No plan was found, but one may exist.",
        };
        // Rounded outwards, so that both figures stay true.
        let reach = self.highest_coverage.map(|range| {
            format!(
                " The highest coverage found is {:.1}%, and none exceeds {:.1}%.",
                (range.found * 10.0).floor() / 10.0,
                ((range.bound * 10.0).ceil() / 10.0).min(100.0)
            )
        });
        Some(format!("{reason}{}", reach.unwrap_or_default()))
    }
}

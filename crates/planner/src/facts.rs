//! A summary in words, shared by the terminal, the picture and the page.

use calvaria_audit::Audit;
use calvaria_continuous::{Breach, Limit};
use calvaria_solver::Status;

use crate::Summary;

type Measure = (&'static str, fn(&Audit) -> Option<f64>, usize);

/// Each measure with its number of decimals.
const MEASURES: [Measure; 12] = [
    ("True coverage (%)", |audit| Some(audit.coverage), 1),
    ("Widest gap (mm)", |audit| audit.widest_gap, 1),
    ("Overlap (mm²)", |audit| Some(audit.overlap_area), 0),
    ("Over the sinus (mm²)", |audit| Some(audit.sinus_area), 0),
    ("Below the rim (mm²)", |audit| Some(audit.overhang_area), 0),
    ("Unused bone (mm²)", |audit| Some(audit.unused_area), 0),
    ("Cut length (mm)", |audit| Some(audit.cut_length), 0),
    ("Volume to the ideal (mm³)", |audit| Some(audit.volume), 0),
    ("Mean distance (mm)", |audit| Some(audit.mean_distance), 2),
    ("Largest distance (mm)", |audit| Some(audit.max_distance), 1),
    ("Mean travel (mm)", |audit| audit.mean_travel, 1),
    ("Cephalic index", |audit| (audit.bone_area > 0.0).then_some(audit.cephalic_index), 1),
];
const REMOVED: Measure = ("Deformity removed (%)", |audit| audit.deformity_removed, 0);

impl Summary {
    /// The main results, as headings and values.
    pub fn facts(&self) -> Vec<(String, String)> {
        let limits = self.limits;
        let (on_table, bone) = (self.continuous.is_none(), limits.on_the_bone());
        let asked = if on_table {
            format!("{}% coverage, ω = {}", limits.coverage, limits.omega)
        } else {
            let (gap, travel) = (bone.max_gap, bone.max_travel);
            format!("{}% true coverage, gaps to {gap} mm, travel to {travel} mm", limits.coverage)
        };
        let pieces = format!("{} cut, {} whole", self.cut_pieces(), self.whole_regions());
        let facts = [
            ("Status", Some(self.status.to_string())),
            ("Limits", Some(format!("{asked}, sinus {}", limits.sinus))),
            ("Bone", self.bone_share.map(|share| format!("{share:.1}% of the area to cover"))),
            ("Placements", on_table.then(|| self.placements_built.to_string())),
            ("Starts", self.continuous.as_ref().map(|search| search.starts.to_string())),
            ("Objective", self.objective.map(|objective| format!("{objective:.1}"))),
            ("Bound", self.bound.map(|bound| format!("{bound:.1}"))),
            ("Gap", self.gap.map(|gap| format!("{:.2}%", 100.0 * gap))),
            (
                "CBC",
                self.leaves
                    .map(|cbc| format!("{} leaves closed in {:.1} s", cbc.closed, cbc.seconds)),
            ),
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
                self.refined.filter(|_| on_table).map(|refined| {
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
        let breaches = self.continuous.iter().flat_map(|search| &search.breaches);
        let missed: String = breaches.map(|breach| format!(" {}", in_words(breach))).collect();
        Some(format!("{reason}{}{missed}", reach.unwrap_or_default()))
    }
}

/// Rounded away from the limit, so that the advice admits the nearest try.
fn in_words(&Breach { limit, asked, reached, .. }: &Breach) -> String {
    let (down, up) = ((reached * 10.0).floor() / 10.0, (reached * 10.0).ceil() / 10.0);
    match limit {
        Limit::Coverage => format!(
            "The nearest try has a coverage of {down:.1}%, not {asked}%: lower --coverage, or \
             allow more --cuts-per-region."
        ),
        Limit::Gap => format!(
            "The nearest try leaves a gap of {up:.1} mm, not {asked}: raise --max-gap, or allow \
             more --cuts-per-region."
        ),
        Limit::Travel => format!(
            "The nearest try has a mean travel of {up:.1} mm, not {asked}: raise --max-travel."
        ),
        _ => format!(
            "The nearest try has overlap or stray bone on {up:.1}% of the ideal, not {asked}%: \
             raise --time-limit, or relax another limit."
        ),
    }
}

//! The main results and the audit.

use calvaria_audit::{Audit, Bending};
use calvaria_continuous::Limit;
use calvaria_solver::Leaves;

use crate::{Candidate, Certificate, Choice, Fact, Grid, Outcome, Plan, ShapeScores, Tally};

type Measure = (&'static str, fn(&Audit) -> Option<f64>, usize);

/// Each measure with its number of decimals.
const MEASURES: [Measure; 18] = [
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
    ("Deformity removed (%)", |audit| audit.deformity_removed, 0),
];

impl Outcome {
    /// The main results, with this `unit` after each cost.
    pub fn facts(&self, unit: &str) -> Vec<Fact> {
        let mut facts = Vec::new();
        let mut add =
            |name, value: Option<String>| facts.extend(value.map(|value| Fact { name, value }));
        let cost = |cost: f64| format!("{cost:.1}{unit}");
        let Self { evidence, plan, .. } = self;
        let plan = plan.as_ref();
        add("Status", Some(self.status_in_words()));
        add("Limits", Some(self.limits_in_words()));
        add("Bone", self.bone_share.map(|share| format!("{share:.1}% of the area to cover")));
        add("Placements", evidence.bounds().map(|bounds| bounds.placements.to_string()));
        add("Starts", evidence.starts().map(|starts| starts.to_string()));
        add("Objective", self.objective().map(cost));
        add("Bound", self.bound().map(cost));
        let claim = evidence.claimed_bound().map(cost);
        add("Claim", claim.map(|bound| format!("a bound of {bound}, not checked")));
        let gap = self.gap().map(|gap| 100.0 * gap);
        add("Gap", gap.map(|gap| format!("{gap:.2}% between objective and bound")));
        let closed =
            |Leaves { closed, seconds }| format!("{closed} leaves closed in {seconds:.1} s");
        add("CBC", evidence.leaves().map(closed));
        add("Coverage", plan.map(coverage_in_words));
        let counts =
            |plan: &Plan| format!("{} cut, {} whole", plan.cut_pieces(), plan.whole_regions());
        add("Pieces", plan.map(counts));
        add("Advancement", self.advancement_in_words());
        add("Bending", self.bending_in_words());
        if let Some(Choice { candidate, refined, .. }) = self.choice() {
            let rank = |one: Candidate| {
                format!("{} of {}, objective {}", one.rank, one.tried, cost(one.objective))
            };
            add("Candidate", candidate.map(rank));
            let Tally { objective, coverage, max_overlap, .. } = *refined;
            let cover = format!("coverage {coverage:.1}%, at most {max_overlap} deep");
            let method = self.refine.method;
            add("Refined", Some(format!("objective {}, {cover} ({method})", cost(objective))));
        }
        let severity = plan.and_then(|plan| plan.severity);
        add("Severity", severity.map(|score| format!("{score:.2}% of the ideal's volume")));
        add("Shape score", self.shape_score_in_words());
        let profit = |proof: Certificate| {
            format!("profit {:.1} of at most {:.1}", proof.profit, proof.upper_bound)
        };
        add("Certificate", evidence.certificate().map(profit));
        facts
    }

    /// How far the pieces are bent, if any is.
    pub fn bending_in_words(&self) -> Option<String> {
        let Bending { strain, stretch, thickness, kerfs } = self.plan.as_ref()?.audit.bending?;
        let kerfs = match kerfs {
            0 => String::new(),
            1 => ", apart from 1 kerf".into(),
            more => format!(", apart from {more} kerfs"),
        };
        Some(format!(
            "up to {strain:.2}% of strain in bone {thickness} mm thick, and {stretch:.2}% of stretch{kerfs}; \
             this is geometry, and no promise that the bone will hold"
        ))
    }

    /// What is done to the brow, in a fronto-orbital advancement.
    pub fn advancement_in_words(&self) -> Option<String> {
        let audit = self.plan.as_ref()?.audit;
        let done = audit.head?.advancement?;
        let [glabella, left, right] = [done.glabella, done.left_rim, done.right_rim]
            .map(|mm| mm.map_or("no bone".into(), |mm| format!("{mm:+.1} mm")));
        Some(format!(
            "forwards by {glabella} at the glabella, {left} at the left rim and {right} at the right; \
             {:+.0} mL of volume; a step of up to {:.1} mm under the bandeau; \
             the furthest inwards is {:.1} mm",
            done.volume_gained / 1000.0,
            done.step_under,
            audit.largest_inward?
        ))
    }

    /// The shape score before and after, and how to read it.
    pub fn shape_score_in_words(&self) -> Option<String> {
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
        match self.evidence.is_check() {
            false if self.has_model() => format!("{} in the model", self.status),
            false => self.status.to_string(),
            true if self.breaches.is_empty() => "checked: it keeps its limits".to_owned(),
            true => "checked: it BREAKS ITS LIMITS".to_owned(),
        }
    }

    fn limits_in_words(&self) -> String {
        let limits = self.in_force.limits;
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

    /// The audit before the plan, as it was solved and as it ends; empty without a plan.
    pub fn audit_table(&self) -> Grid {
        let Some(plan) = &self.plan else { return Grid::new() };
        let headings = ["Pieces", "Unmoved", "Placed", "Refined"].map(str::to_owned);
        let rows = MEASURES.iter().map(|&(name, measure, decimals)| {
            let [unmoved, placed, refined] = [plan.unmoved, plan.solved_audit(), plan.audit]
                .map(|audit| measure(&audit).map_or("-".to_owned(), |v| format!("{v:.decimals$}")));
            vec![name.to_owned(), unmoved, placed, refined]
        });
        std::iter::once(headings.into()).chain(rows).collect()
    }
}

fn coverage_in_words(plan: &Plan) -> String {
    let in_model =
        plan.choice().map(|choice| format!(", {:.1}% in the model", choice.solved.coverage));
    format!("{:.1}% on the bone{}", plan.audit.coverage, in_model.unwrap_or_default())
}

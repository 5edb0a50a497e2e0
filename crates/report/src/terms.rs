//! The words that a new reader needs explained.

pub(crate) struct Term {
    pub name: &'static str,
    /// How it may stand in a text, in lower case. A plural in s is understood.
    forms: &'static [&'static str],
    pub meaning: &'static str,
}

impl Term {
    /// Whether it stands in this lower-case text as a whole word.
    fn is_in(&self, text: &str) -> bool {
        let is_whole = |(at, form): (usize, &str)| {
            let rest = &text[at + form.len()..];
            !text[..at].ends_with(char::is_alphanumeric)
                && !rest.strip_prefix('s').unwrap_or(rest).starts_with(char::is_alphanumeric)
        };
        self.forms.iter().any(|form| text.match_indices(form).any(is_whole))
    }
}

/// Remembers which terms a page has explained.
#[derive(Default)]
pub(crate) struct Glossary {
    pub explained: Vec<&'static Term>,
}

impl Glossary {
    /// The terms that first stand in this text, or in the meaning of one that does.
    pub fn meet(&mut self, text: &str) -> &[&'static Term] {
        let known = self.explained.len();
        let mut unread = vec![text.to_lowercase()];
        while let Some(text) = unread.pop() {
            for term in TERMS {
                if !self.explained.iter().any(|old| old.name == term.name) && term.is_in(&text) {
                    self.explained.push(term);
                    unread.push(term.meaning.to_lowercase());
                }
            }
        }
        &self.explained[known..]
    }
}

const fn term(name: &'static str, forms: &'static [&'static str], meaning: &'static str) -> Term {
    Term { name, forms, meaning }
}

#[rustfmt::skip]
const TERMS: &[Term] = &[
    term("Ideal", &["ideal"], "A normal head, scaled to the skull: the shape to be reached."),
    term("Plan", &["plan"], "How to cut the skull's bone into pieces, and where on the ideal to put each."),
    term("Cell", &["cell"], "One skull, solved once with one choice of settings."),
    term("Variant", &["variant", "case"], "One of the methods or settings compared. A case is a task that each is given."),
    term("Head's distance", &["head's distance"], "The mean distance from the ideal of all bone, moved or not."),
    term("Pieces' distance", &["pieces' distance"], "The mean distance from the ideal of the moved bone alone. Leaving out bone that fits badly lowers it, so read it with the coverage."),
    term("Coverage", &["coverage", "covered"], "The share of the ideal that has bone over it. True coverage is measured on the full surface. It can fall short of what was asked, since the thesis's method checks only the sampled coverage, at some points of the ideal."),
    term("Model", &["model"], "The simplified problem that a solver is given: the pieces and places to choose from, and the sample points at which it sees the ideal."),
    term("Objective", &["objective"], "What a solver makes small: its own estimate of how far the pieces lie from the ideal. It does not compare between models."),
    term("Optimal", &["optimal"], "Proved to have the least objective among the model's choices. It need not be the closest plan when measured."),
    term("Refinement", &["refined", "refinement"], "Moving the pieces closer to the ideal after solving. This can break the plan's limits: too little coverage, too much overlap, or bone where it is forbidden."),
    term("Kabsch", &["kabsch"], "The thesis's way to fit a piece to the ideal, one piece at a time."),
    term("IP", &["ip", "integer program"], "The thesis's integer program, which picks pieces and places from a fixed list."),
    term("Continuous solver", &["continuous"], "Moves cuts and pieces freely, with no fixed list. It proves nothing, and its plans are not refined."),
    term("CBC", &["cbc"], "An open-source solver of integer programs."),
    term("Branch and price", &["branch-and-price"], "Calvaria's own exact solver of the integer program."),
    term("Local ratio", &["local ratio", "local-ratio"], "The approximation method of the thesis's chapter 3. It seeks profit, and is guaranteed a share of the most that is possible."),
    term("ω", &["ω"], "Omega: the most pieces that may lie over one sample point of the ideal. At 1, none may share one."),
    term("Sinus", &["sinus"], "The large vein under the skull's midline. Where it is forbidden, no piece may be put over it."),
    term("Strip", &["strip"], "The band of bone along the midline that stays in place."),
    term("Trim", &["trim"], "A cut whose offcut is not put back."),
    term("Region", &["region"], "A part of the skull that comes off whole, such as the forehead. A region piece is one put back uncut; a non-region piece is cut from one."),
    term("Status", &["status", "feasible", "infeasible"], "What the solver found: optimal; feasible, a plan without that proof; infeasible, a proof that there is no plan; or unknown, neither plan nor proof."),
    term("Lower bound", &["lower bound"], "The solver has proved that no plan of its model has a smaller objective. A refined plan can, having left the model."),
    term("Optimality gap", &["optimality gap"], "(Objective − lower bound) / objective: the most by which the solver's plan may miss the best. It is no gap in the bone."),
    term("Widest gap", &["widest gap"], "The diameter of the largest bare disc between the bones."),
    term("Step", &["largest step", "steps to", "limit on steps", "step allowed"], "How far an edge of bone stands above or below the bone beside it or across a gap."),
    term("Cephalic index", &["cephalic index"], "The head's width as a percentage of its length."),
    term("Overlap", &["overlap (mm²)"], "The area of the ideal under two pieces or more."),
    term("Travel", &["travel"], "The straight distance that bone is moved."),
    term("Cut length", &["cut length", "mm of cuts"], "The sawing within regions. Their outlines are not counted."),
    term("Table time", &["table time"], "The time to list and price the integer program's choices. Run time is the solver's alone, without it."),
    term("Best known", &["best known", "best-known"], "The least IP objective that has been recorded for this very problem. It need not be optimal, and may come from these very results."),
    term("Seed", &["seed"], "The number that fixes the random choices of a solver or, in a skull's name, of a synthetic skull."),
    term("Primal gap", &["primal gap"], "(Objective − best) / objective, or 100% without a plan. Best is the best plan here or among the best known."),
    term("Primal integral", &["primal integral"], "The primal gap summed over time, up to the longest time limit. It is small for a solver that has good plans early."),
    term("Severity", &["severity", "severe"], "How deformed a synthetic skull is made: 0 is normal, and 1 matches published figures for its condition."),
    term("Shape score", &["shape score"], "How far a head's shape is from those in a library of normal heads. It is no diagnosis."),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_is_met_once_and_only_as_a_word() {
        let mut glossary = Glossary::default();
        let mut meet = |text| Vec::from_iter(glossary.meet(text).iter().map(|term| term.name));
        assert_eq!(meet("An excellent planet, a ship"), [""; 0]);
        assert_eq!(meet("Cells at ω = 1"), ["Cell", "ω", "Ideal"]);
        assert_eq!(meet("The IP of a cell"), ["IP"]);
    }
}

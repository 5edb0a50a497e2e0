//! How a thread divides its work between proving and finding plans.

use std::ops::{Index, IndexMut};

use crate::budgets::{Budgets, SECOND};
use crate::packed::Goal;
use crate::{Beam, Heuristics, LocalSearch, Techniques};

/// The work, over all threads, during which finding plans comes first: most users wait this long.
const EARLY: f64 = 9.0 * SECOND;
/// The same while there is no plan. After that, a proof that there is none is the likelier end.
const EARLY_WITHOUT_A_PLAN: f64 = 20.0 * SECOND;
/// The shares without a plan, early and late.
const SEEKING: Split = Split { finding: 0.8, shortfall_tree: 0.1 };
const DOUBTING: Split = Split { finding: 0.6, shortfall_tree: 0.25 };
/// The share that goes to finding plans, at some gaps and linear between them. Within 5%,
/// enumeration finds the best plan sooner. A wide gap means a long proof, which a better plan
/// shortens most. Beyond 15%, it is the plan that can still move.
const FINDING_EARLY: [(f64, f64); 2] = [(0.05, 0.05), (0.15, 0.85)];
const FINDING_LATE: [(f64, f64); 3] = [(0.01, 0.02), (0.1, 0.2), (0.2, 0.75)];
/// The heuristics divide that in this proportion.
const BEAM: f64 = 10.0;
const LOCAL_SEARCH: f64 = 3.0;
/// The root's work at the default number of faces, and the most that is worth a head start.
const ROOT_WORK: f64 = 0.02 * SECOND;
const DEFAULT_FACES: f64 = 250.0;
const LONGEST_HEAD_START: f64 = 5.0 * SECOND;

/// The shares of finding plans and of the second tree. The first tree has the rest.
struct Split {
    finding: f64,
    shortfall_tree: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Activity {
    LocalSearch,
    Beam,
    Tree(Goal),
}

pub(super) const ACTIVITIES: [Activity; 4] = [
    Activity::LocalSearch,
    Activity::Tree(Goal::Cost),
    Activity::Beam,
    Activity::Tree(Goal::Shortfall),
];

/// A number for each activity: its share of the work, or the work that it is owed.
#[derive(Clone, Copy, Default)]
pub(super) struct ByActivity {
    local_search: f64,
    beam: f64,
    cost_tree: f64,
    shortfall_tree: f64,
}

impl Index<Activity> for ByActivity {
    type Output = f64;

    fn index(&self, activity: Activity) -> &f64 {
        match activity {
            Activity::LocalSearch => &self.local_search,
            Activity::Beam => &self.beam,
            Activity::Tree(Goal::Cost) => &self.cost_tree,
            Activity::Tree(Goal::Shortfall) => &self.shortfall_tree,
        }
    }
}

impl IndexMut<Activity> for ByActivity {
    fn index_mut(&mut self, activity: Activity) -> &mut f64 {
        match activity {
            Activity::LocalSearch => &mut self.local_search,
            Activity::Beam => &mut self.beam,
            Activity::Tree(Goal::Cost) => &mut self.cost_tree,
            Activity::Tree(Goal::Shortfall) => &mut self.shortfall_tree,
        }
    }
}

/// The work that each activity is owed at first. The root's grows with the cube of the faces,
/// and a first plan must not wait for it.
pub(super) fn head_start(faces: usize, budgets: Budgets) -> ByActivity {
    let root_work = ROOT_WORK * (faces as f64 / DEFAULT_FACES).powi(3);
    ByActivity {
        local_search: root_work.min(LONGEST_HEAD_START),
        beam: -budgets.beam_delay,
        ..ByActivity::default()
    }
}

/// The share of each activity, given the work of all threads, and the gap if there is a plan.
pub(super) fn shares(techniques: Techniques, work: f64, gap: Option<f64>) -> ByActivity {
    let unless = |is_off: bool, part: f64| if is_off { 0.0 } else { part };
    let beam = unless(techniques.beam == Beam::None, BEAM);
    let local_search = unless(techniques.local_search == LocalSearch::None, LOCAL_SEARCH);
    let parts = beam + local_search;
    if techniques.heuristics == Heuristics::None || parts == 0.0 {
        let shortfall_tree = unless(gap.is_some(), 0.5);
        return ByActivity {
            cost_tree: 1.0 - shortfall_tree,
            shortfall_tree,
            ..ByActivity::default()
        };
    }
    let Split { finding, shortfall_tree } = match gap {
        None if work < EARLY_WITHOUT_A_PLAN => SEEKING,
        None => DOUBTING,
        Some(gap) => Split {
            finding: interpolate(if work < EARLY { &FINDING_EARLY } else { &FINDING_LATE }, gap),
            shortfall_tree: 0.0,
        },
    };
    ByActivity {
        local_search: finding * local_search / parts,
        beam: finding * beam / parts,
        cost_tree: 1.0 - finding - shortfall_tree,
        shortfall_tree,
    }
}

/// The broken line through the points, level beyond its ends.
fn interpolate(points: &[(f64, f64)], x: f64) -> f64 {
    let rise =
        |[(x0, y0), (x1, y1)]: &[(f64, f64); 2]| (y1 - y0) * ((x - x0) / (x1 - x0)).clamp(0.0, 1.0);
    points[0].1 + points.array_windows().map(rise).sum::<f64>()
}

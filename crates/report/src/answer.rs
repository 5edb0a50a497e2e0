//! What an experiment found, in the few sentences that open its index.

use calvaria_solver::Status;

use crate::cases::{Arm, Cases};
use crate::measures::{COVERAGE, CUT_LENGTH, Distance, LARGEST_STEP, Measure, PIECES, RUN_TIME};
use crate::rows::{Row, broken, counted, groups, mean};
use crate::sweep::rises;

/// More names than this are counted, not listed.
const MOST_NAMES: usize = 3;

/// A sentence or two for each thing that the records can tell.
pub(crate) fn answer(rows: &[&Row], cases: Option<&Cases>) -> Vec<String> {
    let distance = Distance::of(rows);
    let mut answer = Vec::from_iter(severity(rows).into_iter().chain(shape_score(rows)));
    match cases {
        Some(cases) => {
            answer.extend(ranking(cases, distance));
            answer.extend(steps(cases, distance));
        }
        None => answer.extend(closeness(rows)),
    }
    answer.push(outcomes(rows));
    answer.extend(breaches(rows));
    answer
}

fn what(distance: Distance) -> &'static str {
    match distance {
        Distance::Head => "the head",
        Distance::Pieces => "the moved bone",
    }
}

fn closeness(rows: &[&Row]) -> Option<String> {
    let plans: Vec<&Row> = rows.iter().copied().filter(|row| row.plan().is_some()).collect();
    let distance = Distance::of(rows);
    let start = match plans.len() {
        1 => "The plan leaves".to_owned(),
        count => format!("On average, the {count} plans leave"),
    };
    Some(format!(
        "{start} {} {:.2} mm from the ideal, where the skull was {:.2} mm from it. \
         Bone then covers {:.1}% of the ideal, where {:.1}% was asked.",
        what(distance),
        distance.measure().mean(&plans)?,
        distance.before(&plans)?,
        COVERAGE.mean(&plans)?,
        mean(plans.iter().map(|row| row.limits().coverage.get()))?,
    ))
}

/// An arm with its mean distance, rounded as it is printed: what looks equal counts as equal.
struct Standing<'a> {
    arm: &'a Arm<'a>,
    distance: f64,
}

fn ranking(cases: &Cases, distance: Distance) -> Option<String> {
    let has_none = |arm: &&Arm| arm.rows.iter().all(|row| row.plan().is_none());
    let idle: Vec<&Arm> = cases.arms.iter().filter(has_none).collect();
    if idle.len() == cases.arms.len() {
        return None;
    }
    let ranking = match cases.ranked()[..] {
        [] => "No case has a plan from every variant, so they cannot be ranked.".to_owned(),
        [only] => {
            return Some(format!("Only “{}” has a plan. {}", only.name, closeness(&only.rows)?));
        }
        _ => closest(cases, distance)?,
    };
    Some(match idle.is_empty() {
        true => ranking,
        false => format!("{ranking} There is no plan from {}.", named(&idle)),
    })
}

fn closest(cases: &Cases, distance: Distance) -> Option<String> {
    let measure = distance.measure();
    let arms = cases.ranked();
    let mut standings = Vec::new();
    for &arm in &arms {
        let distance = (100.0 * measure.mean(&arm.compared)?).round() / 100.0;
        standings.push(Standing { arm, distance });
    }
    standings.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let least = standings[0].distance;
    let (best, others) = standings.split_at(standings.partition_point(|one| one.distance == least));
    let best: Vec<&Arm> = best.iter().map(|one| one.arm).collect();
    let result = format!(
        "{} ends {least:.2} mm from the ideal on average, from {:.2} mm before",
        what(distance),
        distance.before(&best[0].compared)?
    );
    let over = cases.in_words();
    let Some(next) = others.first() else {
        return Some(format!(
            "In {over}, the variants come equally close: {result}. {}",
            times(&arms)?
        ));
    };
    let verb = if best.len() == 1 { "comes" } else { "come" };
    let mut text = format!(
        "Over {over}, {} {verb} closest: {result}. Next is “{}”, at {:.2} mm.",
        named(&best),
        next.arm.name,
        next.distance
    );
    if let [winner] = best[..]
        && cases.shared > 1
    {
        let at = |arm: &Arm, case: usize| (measure.of)(arm.compared[case]);
        let is_beaten = |&case: &usize| arms.iter().any(|arm| at(arm, case) < at(winner, case));
        let beaten = (0..cases.shared).filter(is_beaten).count();
        if beaten > 0 {
            text +=
                &format!(" Another variant is closer in {beaten} of the {} cases.", cases.shared);
        }
    }
    // A spec's first variant is the one that the others are meant to improve on.
    let rival = others.iter().find(|one| one.arm.name == arms[0].name).unwrap_or(next);
    Some(format!("{text} {}", price(best[0], rival)))
}

/// What the closest arm covers and takes, since less bone or more sawing also buy closeness.
fn price(best: &Arm, rival: &Standing) -> String {
    let against = |measure: Measure, words: fn(f64) -> String| {
        let own = measure.mean(&best.compared)?;
        let other = measure.mean(&rival.arm.compared)?;
        Some(format!("{} (against {other:.decimals$})", words(own), decimals = measure.decimals))
    };
    let figures = [
        against(COVERAGE, |x| format!("{x:.1}% true coverage")),
        against(PIECES, |x| format!("{x:.1} pieces")),
        against(CUT_LENGTH, |x| format!("{x:.0} mm of cuts")),
        against(LARGEST_STEP, |x| format!("a largest step of {x:.1} mm")),
    ];
    format!(
        "Compared with “{}”, at {:.2} mm, “{}” has {}.",
        rival.arm.name,
        rival.distance,
        best.name,
        joined(figures.into_iter().flatten().collect())
    )
}

fn times(arms: &[&Arm]) -> Option<String> {
    let timed = arms.iter().filter_map(|arm| Some((RUN_TIME.mean(&arm.compared)?, &arm.name)));
    let (least, fastest) = timed.clone().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (most, slowest) = timed.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(format!(
        "Mean run times go from {least:.2} s for “{fastest}” to {most:.2} s for “{slowest}”."
    ))
}

/// What the tightest limit on steps costs, wherever the same settings also ran with none.
fn steps(cases: &Cases, distance: Distance) -> Option<String> {
    let allowed = |arm: &Arm| arm.compared[0].step_allowed();
    let cost = |alike: &Vec<&Arm>| {
        let free = alike.iter().find(|arm| allowed(arm).is_none())?;
        let limited = alike.iter().filter_map(|arm| Some((allowed(arm)?, arm)));
        let (_, tightest) = limited.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let from = distance.measure().mean(&free.compared)?;
        let to = distance.measure().mean(&tightest.compared)?;
        Some(format!("from {from:.2} to {to:.2} mm in “{}”", tightest.name))
    };
    let series =
        groups(&cases.ranked(), |arm| arm.compared[0].all_but(calvaria_planner::Limit::Step));
    let costs: Vec<String> = series.iter().filter_map(cost).collect();
    (1..=MOST_NAMES)
        .contains(&costs.len())
        .then(|| format!("The tightest limit on steps takes the distance {}.", joined(costs)))
}

fn severity(rows: &[&Row]) -> Option<String> {
    let count = |value: fn(&Row) -> Option<f64>| {
        let rises = rises(rows, value);
        let risen = rises.iter().filter(|&&rises| rises).count();
        (!rises.is_empty()).then(|| format!("{risen} times of {}", rises.len()))
    };
    let score = count(|row| Some(row.outcome()?.shape_score?.before));
    let objective = count(|row| row.plan()?.severity);
    let parts = [
        score.map(|count| format!("its shape score rises {count}")),
        objective.map(|count| format!("its plan's objective rises {count}")),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    (!parts.is_empty())
        .then(|| format!("When a synthetic skull is made more severe, {}.", joined(parts)))
}

fn shape_score(rows: &[&Row]) -> Option<String> {
    let scores = rows.iter().filter_map(|row| row.outcome()?.shape_score);
    let scores: Vec<_> = scores.filter(|score| score.after.is_some()).collect();
    let worse = scores.iter().filter(|score| score.after > Some(score.before)).count();
    let normal = scores.iter().filter(|score| score.after <= Some(score.library.highest)).count();
    Some(format!(
        "Planning takes the mean shape score from {:.1} to {:.1}, where less is more normal. It \
         makes {worse} of {} worse, and leaves {normal} in the range of the library's normal heads.",
        mean(scores.iter().map(|score| score.before))?,
        mean(scores.iter().filter_map(|score| score.after))?,
        counted(scores.len(), "score"),
    ))
}

fn outcomes(rows: &[&Row]) -> String {
    let with = |status| rows.iter().filter(|row| row.status() == Some(status)).count();
    let failed = rows.iter().filter(|row| row.has_failed()).count();
    let pending = rows.iter().filter(|row| row.status().is_none() && !row.has_failed()).count();
    let counts = [
        (with(Status::Optimal), "a plan proved optimal"),
        (with(Status::Feasible), "a plan that is not proved optimal"),
        (with(Status::Infeasible), "a proof that no plan exists"),
        (with(Status::Unknown), "no plan, though one may exist"),
        (failed, "failed"),
        (pending, "not finished"),
    ];
    let part = |&(count, what): &(usize, &str)| match count {
        0 => None,
        1 if rows.len() == 1 => Some(format!("has {what}")),
        _ if count == rows.len() => Some(format!("all have {what}")),
        1 => Some(format!("1 has {what}")),
        _ => Some(format!("{count} have {what}")),
    };
    let parts = joined(counts.iter().filter_map(part).collect());
    let mut text = match rows.len() {
        1 => format!("The one cell {parts}."),
        count => format!("Of {count} cells, {parts}."),
    };
    if rows.iter().all(|row| row.plan().is_none()) {
        let reached = rows.iter().filter_map(|row| Some(row.bounds()?.highest_coverage?.found));
        if let Some(most) = reached.reduce(f64::max) {
            text += &format!(" The most coverage found is {most:.1}%.");
        }
    }
    if rows.iter().all(|row| row.skull.input.mesh.synthetic().is_some()) {
        text += &match groups(rows, |row| row.cell.skull).len() {
            1 => " The one skull is synthetic.".to_owned(),
            count => format!(" All {count} skulls are synthetic."),
        };
    }
    text
}

fn breaches(rows: &[&Row]) -> Option<String> {
    let refined = rows.iter().filter(|row| row.is_refined()).count();
    let which = match (broken(rows), refined) {
        (0, _) => return None,
        (_, 1) => "The refined plan breaks its limits".to_owned(),
        (1, _) => format!("1 of the {refined} refined plans breaks its limits"),
        (count, _) => format!("{count} of the {refined} refined plans break their limits"),
    };
    Some(format!(
        "{which}. Distances and true coverage are measured after refinement, but “optimal” holds \
         only for the plan before it."
    ))
}

fn named(arms: &[&Arm]) -> String {
    let mut names: Vec<_> =
        arms.iter().take(MOST_NAMES).map(|arm| format!("“{}”", arm.name)).collect();
    if arms.len() > MOST_NAMES {
        names.push(counted(arms.len() - MOST_NAMES, "other"));
    }
    joined(names)
}

fn joined(mut parts: Vec<String>) -> String {
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) }
}

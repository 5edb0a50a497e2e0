//! The exact optimum: (3.1.1) to (3.1.4) and its planar form, through CBC.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use coin_cbc::{Col, Model, Sense};

use crate::fixed::{CAPACITY, Total, width};
use crate::geometry::{cliques, meet};
use crate::item::{Item, Items};
use crate::shape::Domain;
use crate::{Error, InstanceId, Problem};

const MOST_INSTANCES: usize = 2000;
/// The largest profit as CBC sees it, so that its absolute tolerances are small beside it.
const PROFIT_SCALE: f64 = 1e6;

/// A best schedule.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Optimum {
    /// What it earns.
    pub profit: f64,
    /// Its instances, by rising activity.
    pub chosen: Vec<InstanceId>,
}

/// The rows (3.1.2): sets of items that share a point and are too wide together.
fn crowded_points(
    problem: &Problem,
    items: &[Item],
    out_of_time: impl Fn() -> bool,
) -> Option<BTreeSet<Vec<usize>>> {
    let mut rows = BTreeSet::new();
    let mut add = |members: Vec<usize>| {
        if members.iter().map(|&m| Total::from(items[m].load)).sum::<Total>() > CAPACITY.into() {
            rows.insert(members);
        }
    };
    for (position, item) in items.iter().enumerate() {
        if problem.domain == Domain::Line {
            add((0..items.len())
                .filter(|&m| items[m].extent.spans(0, item.extent.low[0]))
                .collect());
            continue;
        }
        let mut near = vec![position];
        let meets = |&other: &usize| meet(item.shape(problem), items[other].shape(problem));
        near.extend((position + 1..items.len()).filter(meets));
        let shapes: Vec<_> = near.iter().map(|&member| items[member].shape(problem)).collect();
        let mut largest: Vec<Vec<usize>> = Vec::new();
        let within = |a: &[usize], b: &[usize]| a.iter().all(|x| b.binary_search(x).is_ok());
        let search = cliques(&shapes, |clique| {
            if !largest.iter().any(|other| within(clique, other)) {
                largest.retain(|other| !within(other, clique));
                largest.push(clique.to_vec());
            }
            if out_of_time() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        search.continue_value()?;
        largest.into_iter().for_each(|clique| add(clique.into_iter().map(|m| near[m]).collect()));
    }
    Some(rows)
}

fn at_most(model: &mut Model, limit: f64, terms: impl Iterator<Item = (Col, f64)>) {
    let row = model.add_row();
    model.set_row_upper(row, limit);
    terms.for_each(|(column, weight)| model.set_weight(row, column, weight));
}

/// Proves a best schedule of at most 2,000 instances, to within 10⁻⁹ of the largest profit.
pub fn optimum(problem: &Problem, time_limit: Duration) -> Result<Optimum, Error> {
    let began = Instant::now();
    let (Items { free, solid: mut items }, _) = Items::of(problem);
    let count = free.len() + items.len();
    if count > MOST_INSTANCES {
        return Err(Error::TooLarge(format!(
            "the exact optimum is limited to {MOST_INSTANCES} instances and there are {count}: \
             rely on the upper bound instead"
        )));
    }
    let rows = crowded_points(problem, &items, || began.elapsed() > time_limit);
    items.extend(free);
    let Some(largest) = items.iter().map(|item| item.profit).max() else {
        return Ok(Optimum { profit: 0.0, chosen: Vec::new() });
    };

    let mut model = Model::default();
    // With preprocessing, or when maximising, CBC 2.10 can call a worse solution optimal.
    model.set_obj_sense(Sense::Minimize);
    model.set_parameters([("preprocess", "off"), ("timeMode", "elapsed"), ("ratioGap", "0")]);
    model.set_parameters([("log", "0"), ("slog", "0")]);
    model.set_log_level(0);
    let columns: Vec<_> = items.iter().map(|_| model.add_binary()).collect();
    for (item, &column) in items.iter().zip(&columns) {
        model.set_obj_coeff(column, -PROFIT_SCALE * item.profit as f64 / largest as f64);
    }
    for members in rows.ok_or(Error::Unproved)? {
        let exclusive = members.iter().all(|&member| items[member].load > CAPACITY / 2);
        let weight = |member: usize| if exclusive { 1.0 } else { width(items[member].load) };
        at_most(&mut model, 1.0, members.iter().map(|&member| (columns[member], weight(member))));
    }
    for activity in items.iter().map(|item| item.activity).collect::<BTreeSet<_>>() {
        let members = items.iter().zip(&columns).filter(|(item, _)| item.activity == activity);
        at_most(&mut model, 1.0, members.map(|(_, &column)| (column, 1.0)));
    }

    loop {
        let left = time_limit.checked_sub(began.elapsed()).ok_or(Error::Unproved)?;
        model.set_parameter("sec", &left.as_secs_f64().min(1e7).to_string());
        let solution = model.solve();
        if !solution.raw().is_proven_optimal() || solution.raw().is_seconds_limit_reached() {
            return Err(Error::Unproved);
        }
        let pairs = || items.iter().map(|item| item.index as usize).zip(columns.iter().copied());
        let mut indices: Vec<_> =
            pairs().filter(|p| solution.col(p.1) > 0.5).map(|p| p.0).collect();
        indices.sort_unstable();
        // CBC accepts a row that is over by 10⁻⁷. Forbid such a set outright and solve again.
        let Some(crowd) = problem.overload(&indices) else {
            let chosen: Vec<_> = indices.into_iter().map(|index| problem.id(index)).collect();
            return Ok(Optimum { profit: problem.profit(&chosen), chosen });
        };
        let members = pairs().filter(|pair| crowd.contains(&pair.0));
        at_most(&mut model, crowd.len() as f64 - 1.0, members.map(|(_, column)| (column, 1.0)));
    }
}

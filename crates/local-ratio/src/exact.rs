//! The exact optimum: (3.1.1) to (3.1.4) and its planar form, through CBC.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use calvaria_cbc::{BinaryProgram, CbcSearch};

use crate::fixed::{CAPACITY, Total, width};
use crate::geometry::{cliques, meet};
use crate::item::{Item, Items};
use crate::shape::Domain;
use crate::{Error, InstanceId, Problem};

const MOST_INSTANCES: usize = 2000;

/// A best schedule.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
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

fn at_most(program: &mut BinaryProgram, limit: f64, terms: impl Iterator<Item = (usize, f64)>) {
    let row = program.add_row(f64::NEG_INFINITY..=limit);
    terms.for_each(|(variable, weight)| program.enter(row, variable, weight));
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
    let out_of_time = || began.elapsed() >= time_limit;
    let rows = crowded_points(problem, &items, out_of_time);
    items.extend(free);
    if items.is_empty() {
        return Ok(Optimum { profit: 0.0, chosen: Vec::new() });
    }

    // Each item's variable has the item's position.
    let mut program = BinaryProgram::default();
    for item in &items {
        program.add_variable(-(item.profit as f64));
    }
    for members in rows.ok_or(Error::Unproved)? {
        let exclusive = members.iter().all(|&member| items[member].load > CAPACITY / 2);
        let weight = |member: usize| if exclusive { 1.0 } else { width(items[member].load) };
        at_most(&mut program, 1.0, members.iter().map(|&member| (member, weight(member))));
    }
    for activity in items.iter().map(|item| item.activity).collect::<BTreeSet<_>>() {
        let members = (0..items.len()).filter(|&member| items[member].activity == activity);
        at_most(&mut program, 1.0, members.map(|member| (member, 1.0)));
    }

    let index = |member: usize| items[member].index as usize;
    loop {
        let verdict = calvaria_cbc::solve(|| program.clone(), CbcSearch::default(), out_of_time)
            .map_err(|error| Error::Backend(error.to_string()))?;
        let chosen = verdict.chosen.filter(|_| verdict.complete).ok_or(Error::Unproved)?;
        let mut indices: Vec<_> = chosen.into_iter().map(index).collect();
        indices.sort_unstable();
        // CBC accepts a row that is over by 10⁻⁷. Forbid such a set outright and solve again.
        let Some(crowd) = problem.overload(&indices) else {
            let chosen: Vec<_> = indices.into_iter().map(|index| problem.id(index)).collect();
            return Ok(Optimum { profit: problem.profit(&chosen), chosen });
        };
        let members = (0..items.len()).filter(|&member| crowd.contains(&index(member)));
        at_most(&mut program, crowd.len() as f64 - 1.0, members.map(|member| (member, 1.0)));
    }
}

//! Feasibility and the optimum by brute force.

use crate::{InstanceId, Problem, Shape};

/// The unit cells of a shape whose coordinates are small whole numbers.
pub(super) fn raster(shape: &Shape) -> Option<Vec<[i64; 2]>> {
    let numbers = match shape {
        Shape::Cells(cells) => return Some(cells.iter().map(|&cell| [cell.into(), 0]).collect()),
        &Shape::Interval([start, end]) => [start, 0.0, end - start, 1.0],
        &Shape::Rectangle(numbers) => numbers,
        _ => return None,
    };
    numbers.iter().all(|n| n.fract() == 0.0 && n.abs() < 1000.0).then_some(())?;
    let [x, y, width, height] = numbers.map(|n| n as i64);
    Some((x..x + width).flat_map(|x| (y..y + height).map(move |y| [x, y])).collect())
}

/// Counts cell by cell where it can, and so shares no geometry with the code under test.
pub(super) fn feasible(problem: &Problem, chosen: &[InstanceId]) -> bool {
    let mut layers = Vec::new();
    for instance in chosen.iter().map(|&id| problem.instance(id).unwrap()) {
        let Some(cells) = raster(&instance.shape) else { return problem.check(chosen).is_ok() };
        layers.extend(cells.into_iter().map(|cell| (cell, instance.width)));
    }
    layers.sort_unstable_by_key(|layer| layer.0);
    let fits = |cell: &[(_, f64)]| cell.iter().map(|layer| layer.1).sum::<f64>() <= 1.0 + 1e-12;
    chosen.is_sorted_by(|a, b| a.activity < b.activity)
        && layers.chunk_by(|a, b| a.0 == b.0).all(fits)
}

pub(super) fn optimum(problem: &Problem) -> f64 {
    fn search(problem: &Problem, next: usize, chosen: &mut Vec<InstanceId>, best: &mut f64) {
        let earned = problem.profit(chosen);
        *best = best.max(earned);
        let rest = problem.activities().skip(next);
        let hope: f64 = rest.map(|all| all.iter().map(|i| i.profit).fold(0.0, f64::max)).sum();
        let Some(instances) = problem.activities().nth(next).filter(|_| earned + hope > *best)
        else {
            return;
        };
        for instance in 0..instances.len() {
            chosen.push(InstanceId { activity: next, instance });
            if feasible(problem, chosen) {
                search(problem, next + 1, chosen, best);
            }
            chosen.pop();
        }
        search(problem, next + 1, chosen, best);
    }
    let mut best = 0.0;
    search(problem, 0, &mut Vec::new(), &mut best);
    best
}

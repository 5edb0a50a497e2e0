//! The feasibility check: (3.1.2) and (3.1.3), by the plainest method.

use std::collections::HashSet;
use std::ops::ControlFlow;

use crate::fixed::{CAPACITY, Load, Total, load};
use crate::geometry::{cliques, meet};
use crate::{InstanceId, Problem, Shape};

/// Why some instances are not a schedule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Infeasibility {
    /// The problem has no such instance.
    #[error("there is no {0}")]
    Unknown(InstanceId),
    /// (3.1.3)
    #[error("activity {0} is scheduled twice")]
    Twice(usize),
    /// (3.1.2)
    #[error("the widths at some point of {0} add up to more than 1")]
    Overloaded(InstanceId),
}

/// Finds, among neighbours that all meet the newcomer, some that overload a point with it.
/// Returns their positions.
pub(crate) fn blockers(
    newcomer: (&Shape, Load),
    neighbours: &[(&Shape, Load)],
) -> Option<Vec<usize>> {
    let room = CAPACITY - newcomer.1;
    if let Some(wide) = neighbours.iter().position(|&(_, load)| load > room) {
        return Some(vec![wide]);
    }
    if neighbours.iter().map(|&(_, load)| Total::from(load)).sum::<Total>() <= room.into() {
        return None;
    }
    let shapes: Vec<_> = [newcomer].iter().chain(neighbours).map(|member| member.0).collect();
    let mut found = None;
    let _ = cliques(&shapes, |clique| {
        let others = clique[1..].iter().map(|member| member - 1);
        if others.clone().map(|o| Total::from(neighbours[o].1)).sum::<Total>() <= room.into() {
            return ControlFlow::Continue(());
        }
        found = Some(others.collect());
        ControlFlow::Break(())
    });
    found
}

impl Problem {
    /// Checks a schedule and returns its profit. The time is quadratic in its size, or more.
    pub fn check(&self, chosen: &[InstanceId]) -> Result<f64, Infeasibility> {
        let mut activities = HashSet::new();
        for &id in chosen {
            self.instance(id).ok_or(Infeasibility::Unknown(id))?;
            if !activities.insert(id.activity) {
                return Err(Infeasibility::Twice(id.activity));
            }
        }
        let indices: Vec<_> = chosen.iter().map(|&id| self.index(id)).collect();
        match self.overload(&indices) {
            Some(clique) => Err(Infeasibility::Overloaded(self.id(clique[0]))),
            None => Ok(self.profit(chosen)),
        }
    }

    /// Some of these instances that share a point and are too wide together.
    pub(crate) fn overload(&self, indices: &[usize]) -> Option<Vec<usize>> {
        let part = |index: usize| (&self.instances[index].shape, load(self.instances[index].width));
        indices.iter().enumerate().find_map(|(position, &index)| {
            let mut earlier = indices[..position].to_vec();
            earlier.retain(|&other| meet(part(index).0, part(other).0));
            let neighbours: Vec<_> = earlier.iter().map(|&other| part(other)).collect();
            let found = blockers(part(index), &neighbours)?;
            Some([index].into_iter().chain(found.into_iter().map(|b| earlier[b])).collect())
        })
    }
}

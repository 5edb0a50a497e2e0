//! The best plans that any thread has found.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use calvaria_ip_model::{Plan, check};

use crate::problem::{Goal, Layout, Problem, plan_of};

/// Plans kept, for neighbourhood search and as alternatives.
const ELITE: usize = 32;
/// Plans that share all but this many placements are variations of one plan.
const VARIATION: usize = 2;
/// A plan must be this much cheaper, relatively, to be worth searching for.
const IMPROVEMENT: f64 = 1e-5;

#[derive(Clone)]
pub(crate) struct Scored {
    pub(crate) cost: f64,
    pub(crate) plan: Plan,
    /// One for each region.
    pub(crate) layouts: Vec<Layout>,
}

impl Scored {
    fn resembles(&self, other: &Plan) -> bool {
        let (own, other) = (self.plan.placements(), other.placements());
        let shared = own.iter().filter(|placement| other.contains(placement)).count();
        own.len().max(other.len()) - shared <= VARIATION.min(own.len() / 3)
    }
}

pub(crate) struct Incumbents<'a> {
    problem: &'a Problem<'a>,
    /// Cheapest first.
    elite: Mutex<Vec<Scored>>,
    /// The bits of a number that is not negative, which order as it does.
    best: AtomicU64,
    /// Likewise: the most weight covered within the overlap limit.
    widest: AtomicU64,
}

/// Locks, even if another thread has panicked: that panic ends the solve anyway.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Incumbents<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>) -> Self {
        Self {
            problem,
            elite: Mutex::default(),
            best: f64::INFINITY.to_bits().into(),
            widest: 0.into(),
        }
    }

    pub(crate) fn best(&self) -> Option<f64> {
        Some(f64::from_bits(self.best.load(Ordering::Relaxed))).filter(|best| best.is_finite())
    }

    pub(crate) fn widest(&self) -> f64 {
        f64::from_bits(self.widest.load(Ordering::Relaxed))
    }

    pub(crate) fn elite(&self) -> Vec<Scored> {
        lock(&self.elite).clone()
    }

    /// A node whose bound reaches this holds nothing of interest.
    pub(crate) fn cutoff(&self, goal: Goal) -> f64 {
        match (goal, self.best()) {
            (Goal::Cost, Some(best)) => best * (1.0 - IMPROVEMENT),
            // Just above every plan, at any scale of the costs.
            (Goal::Cost, None) if self.problem.dearest > 0.0 => 1.001 * self.problem.dearest,
            (Goal::Cost, None) => 1.0,
            (Goal::Shortfall, _) => (1.0 + 1e-9) * self.problem.total - self.problem.required,
        }
    }

    /// Keeps a choice of one layout a region if it is a good plan. Says whether it is a plan.
    pub(crate) fn offer(&self, layouts: &[Layout]) -> bool {
        let problem = self.problem;
        let layers = problem.layers_of(layouts);
        if layers.iter().any(|&count| count > problem.layers) {
            return false;
        }
        let covered = layers
            .iter()
            .zip(&problem.weights)
            .filter(|(count, _)| **count > 0)
            .fold(0.0, |sum, (_, a)| sum + a);
        self.widest.fetch_max(f64::to_bits(covered), Ordering::Relaxed);
        if covered < problem.required - 1e-9 {
            return false;
        }
        let cost: f64 = layouts.iter().map(|layout| layout.cost(problem.table)).sum();
        if lock(&self.elite).get(ELITE - 1).is_some_and(|dearest| dearest.cost <= cost) {
            return true;
        }
        let plan = plan_of(layouts);
        let Ok(checked) = check(problem.model, &plan) else { return false };
        let cost = checked.objective;
        let mut elite = lock(&self.elite);
        if !elite.iter().any(|other| other.cost <= cost && other.resembles(&plan)) {
            elite.retain(|other| !other.resembles(&plan));
            let rank = elite.partition_point(|other| other.cost <= cost);
            elite.insert(rank, Scored { cost, plan, layouts: layouts.to_vec() });
            elite.truncate(ELITE);
            self.best.fetch_min(cost.to_bits(), Ordering::Relaxed);
        }
        true
    }

    pub(crate) fn offer_plan(&self, plan: &Plan) -> bool {
        let table = self.problem.table;
        let layout = |region| {
            let own = |p: &_| table.pieces()[table.piece_of(*p).index()].region.index() == region;
            Layout::new(region, plan.placements().iter().copied().filter(own))
        };
        self.offer(&(0..self.problem.regions.len()).map(layout).collect::<Vec<_>>())
    }
}

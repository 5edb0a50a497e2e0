//! The best plans that any thread has found.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use calvaria_ip_model::{Plan, check};

use crate::packed::{Goal, Layout, PackedModel, plan_of};

/// Plans kept, for the heuristics to start from and as alternatives.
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

/// The placements that cover most within the overlap limit, and the cheapest such.
#[derive(Clone, Default)]
pub(crate) struct Widest {
    pub(crate) weight: f64,
    cost: f64,
    pub(crate) plan: Plan,
}

/// Whether two plans are variations of one.
pub(crate) fn resemble(a: &Plan, b: &Plan) -> bool {
    let shared = a.placements().iter().filter(|placement| b.placements().contains(placement));
    let count = a.placements().len();
    count.max(b.placements().len()) - shared.count() <= VARIATION.min(count / 3)
}

pub(crate) struct Incumbents<'a> {
    packed: &'a PackedModel<'a>,
    /// Cheapest first.
    elite: Mutex<Vec<Scored>>,
    /// The bits of a number that is not negative, which order as it does.
    best: AtomicU64,
    widest: Mutex<Widest>,
}

/// Locks, even if another thread has panicked: that panic ends the solve anyway.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Incumbents<'a> {
    pub(crate) fn new(packed: &'a PackedModel<'a>) -> Self {
        Self {
            packed,
            elite: Mutex::default(),
            best: f64::INFINITY.to_bits().into(),
            widest: Mutex::default(),
        }
    }

    pub(crate) fn best(&self) -> Option<f64> {
        Some(f64::from_bits(self.best.load(Ordering::Relaxed))).filter(|best| best.is_finite())
    }

    pub(crate) fn widest(&self) -> Widest {
        lock(&self.widest).clone()
    }

    pub(crate) fn elite(&self) -> Vec<Scored> {
        lock(&self.elite).clone()
    }

    /// A node whose bound reaches this holds nothing of interest.
    pub(crate) fn cutoff(&self, goal: Goal) -> f64 {
        match (goal, self.best()) {
            (Goal::Cost, Some(best)) => best * (1.0 - IMPROVEMENT),
            // Just above every plan, at any scale of the costs.
            (Goal::Cost, None) if self.packed.dearest > 0.0 => 1.001 * self.packed.dearest,
            (Goal::Cost, None) => 1.0,
            (Goal::Shortfall, _) => (1.0 + 1e-9) * self.packed.total - self.packed.required,
        }
    }

    /// Keeps a choice of one layout a region if it is a good plan. Says whether it is a plan.
    pub(crate) fn offer(&self, layouts: &[Layout]) -> bool {
        let packed = self.packed;
        let layers = packed.layers_of(layouts);
        if layers.iter().any(|&count| count > packed.layers) {
            return false;
        }
        let covered = layers
            .iter()
            .zip(&packed.weights)
            .filter(|(count, _)| **count > 0)
            .fold(0.0, |sum, (_, a)| sum + a);
        let cost: f64 = layouts.iter().map(|layout| layout.cost(packed.table)).sum();
        let mut widest = lock(&self.widest);
        if covered > widest.weight || covered == widest.weight && cost < widest.cost {
            *widest = Widest { weight: covered, cost, plan: plan_of(layouts) };
        }
        drop(widest);
        if covered < packed.required - 1e-9 {
            return false;
        }
        if lock(&self.elite).get(ELITE - 1).is_some_and(|dearest| dearest.cost <= cost) {
            return true;
        }
        let plan = plan_of(layouts);
        let Ok(checked) = check(packed.model, &plan) else { return false };
        let cost = checked.objective;
        let mut elite = lock(&self.elite);
        if !elite.iter().any(|other| other.cost <= cost && resemble(&other.plan, &plan)) {
            elite.retain(|other| !resemble(&other.plan, &plan));
            let rank = elite.partition_point(|other| other.cost <= cost);
            elite.insert(rank, Scored { cost, plan, layouts: layouts.to_vec() });
            elite.truncate(ELITE);
            self.best.fetch_min(cost.to_bits(), Ordering::Relaxed);
        }
        true
    }

    pub(crate) fn offer_plan(&self, plan: &Plan) -> bool {
        let table = self.packed.table;
        let layout = |region| {
            let own = |p: &_| table.pieces()[table.piece_of(*p).index()].region.index() == region;
            Layout::new(region, plan.placements().iter().copied().filter(own))
        };
        self.offer(&(0..self.packed.regions.len()).map(layout).collect::<Vec<_>>())
    }
}

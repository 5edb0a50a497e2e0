//! The search over the price and α.

use calvaria_ip_model::{Model, Overlap, Plan, Violation, check};

use super::candidates::Candidates;
use super::packing::Packing;
use super::run::{ROUNDING, run};
use crate::Certificate;

/// The best of all runs. A missed coverage proves nothing.
#[derive(Debug)]
pub struct Found {
    /// The cheapest plan found. It has passed the checker.
    pub plan: Option<Plan>,
    pub objective: Option<f64>,
    /// The percentage that the plan covers or, without one, the highest that any run reached.
    pub coverage: f64,
    /// No plan costs less: the best λ × required weight − upper bound of any run, or 0.
    pub bound: f64,
    /// That of the run behind the plan, or behind the highest coverage.
    pub certificate: Certificate,
}

/// How many prices are tried.
const PRICES: u32 = 16;

/// Prices evenly spaced on a logarithmic scale, from where a thousandth of the placements earn
/// something to where cost hardly counts. They come in a scattered order, so that a search that is
/// stopped early has seen the whole range.
fn prices(candidates: &Candidates) -> impl Iterator<Item = f64> {
    let paid = &candidates.list[candidates.earning(f64::MIN_POSITIVE)..];
    let at =
        |share: f64| paid.get((share * paid.len() as f64) as usize).map_or(1.0, |c| c.break_even());
    let (low, high) = (at(0.001), 8.0 * at(0.9));
    (0..PRICES)
        .map(|n| (PRICES / 2 + 5 * n) % PRICES)
        .map(move |step| low * (high / low).powf(f64::from(step) / f64::from(PRICES - 1)))
}

/// From the α with the best guarantee down to where a step charges less than its own profit to
/// all its faces together. Small ones give the better plans and bounds.
fn alphas(candidates: &Candidates) -> impl Iterator<Item = f64> {
    let least = 0.2 / f64::from(candidates.most_faces.max(1));
    std::iter::successors(Some(1.0), move |alpha| Some(alpha / 4.0).filter(|&next| next >= least))
}

/// Any plan beats none, then the cheaper wins; among misses, the higher coverage.
fn beats(new: &Packing<'_>, old: &Packing<'_>) -> bool {
    match (new.reaches(), old.reaches()) {
        (true, true) => new.cost() < old.cost(),
        (false, false) => new.covered() > old.covered(),
        (reaches, _) => reaches,
    }
}

/// Runs local ratio at a range of prices, on one thread and with no randomness. After each
/// run it asks whether to stop and return the best so far.
/// An error is a plan that the checker rejects, which would be a bug.
pub fn solve_until(model: &Model<'_>, stop: impl Fn() -> bool) -> Result<Found, Violation> {
    let candidates = Candidates::new(model);
    // Profit counts a face once for each piece on it, so runs that may overlap tend to pile
    // pieces up. Runs that may not make a better start for the coverage.
    let mut omegas = vec![model.overlap(), Overlap::ONE];
    omegas.dedup();
    let mut bound = 0.0f64;
    let mut best: Option<(Packing<'_>, Certificate)> = None;
    'search: for price in prices(&candidates) {
        for (alpha, &omega) in alphas(&candidates).flat_map(|a| omegas.iter().map(move |o| (a, o)))
        {
            if omega == Overlap::Unlimited && alpha < 1.0 {
                continue;
            }
            let (mut packing, certificate) = run(model, &candidates, omega, price, alpha);

            if omega == model.overlap() {
                // A plan's placements weigh at least what is required, and earn at most the bound.
                let revenue = price * model.required_weight() * (1.0 - ROUNDING);
                bound = bound.max(revenue - certificate.upper_bound);
            }
            packing.fill(price);
            packing.trim();
            if best.as_ref().is_none_or(|(old, _)| beats(&packing, old)) {
                best = Some((packing, certificate));
            }
            if stop() {
                break 'search;
            }
        }
    }
    let (packing, certificate) = best.expect("there is a price and an α");
    let plan = packing.reaches().then(|| packing.plan());
    let checked = plan.as_ref().map(|plan| check(model, plan)).transpose()?;
    let reached = || 100.0 * packing.covered() / model.allowed_weight();
    Ok(Found {
        plan,
        objective: checked.map(|checked| checked.objective),
        coverage: checked.map_or_else(reached, |checked| checked.coverage),
        bound,
        certificate,
    })
}

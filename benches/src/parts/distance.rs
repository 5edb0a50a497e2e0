//! Distance to the ideal against time, for the three ways to a plan.

use std::fmt::Write;
use std::num::{NonZeroU64, NonZeroUsize};

use calvaria_benches::Fallible;
use calvaria_ip_model::{Coverage, Overlap};
use calvaria_planner::{
    Fit, Heads, Limit, Limits, Outcome, Refinement, Request, Settings, Sinus, SolverMethod,
    prepare_for,
};

use super::bench::{Bench, heading};

const COVERAGE: f64 = 88.0;
const TIME_LIMITS: [f64; 3] = [1.0, 3.0, 10.0];
/// The work that is timed on one thread and on two.
const STARTS: u64 = 2048;

pub fn measure(bench: &Bench) -> Fallible<String> {
    let [thesis, mut fitted, mut continuous] = [(); 3].map(|()| Settings::default());
    (fitted.model.sites, fitted.model.fit) = (500, Fit::Kabsch);
    (fitted.refine.method, fitted.refine.candidates) = (Refinement::Joint, 16);
    continuous.solver.method = SolverMethod::Continuous;

    let mut table = heading(
        "Method | Time limit (s) | In all (s) | Mean distance (mm) | True coverage (%) \
         | Trespass (%) | Widest gap (mm) | Mean travel (mm)",
    );
    for (name, settings) in
        [("thesis", &thesis), ("fitted table", &fitted), ("continuous", &continuous)]
    {
        for outcome in plans(bench, settings, 1, &TIME_LIMITS)? {
            let (took, limit) = (outcome.seconds, outcome.solver.time_limit);
            let figures = outcome.plan.map_or("no plan | | | |".to_owned(), |plan| {
                let audit = plan.audit;
                format!(
                    "{:.3} | {:.1} | {:.2} | {:.0} | {:.0}",
                    audit.mean_distance,
                    audit.coverage,
                    audit.trespass(),
                    audit.widest_gap.unwrap_or(f64::NAN),
                    audit.mean_travel.unwrap_or(f64::NAN)
                )
            });
            let in_all = took.table + took.solve + took.refine;
            writeln!(table, "| {name} | {limit} | {in_all:.1} | {figures} |")?;
        }
    }

    continuous.solver.starts = NonZeroU64::new(STARTS);
    let seconds = |threads| -> Fallible<f64> {
        Ok(plans(bench, &continuous, threads, &[f64::MAX])?[0].seconds.solve)
    };
    let (one, two) = (seconds(1)?, seconds(2)?);
    writeln!(
        table,
        "\n{STARTS} starts take {one:.1} s on one thread; two are {:.2} times as fast.",
        one / two
    )?;
    Ok(table)
}

/// A plan for each time limit.
fn plans(
    bench: &Bench,
    settings: &Settings,
    threads: usize,
    time_limits: &[f64],
) -> Fallible<Vec<Outcome>> {
    let [ideal, skull] = bench.heads.clone();
    let mut limits = Limits::new(Overlap::ONE, Coverage::percent(COVERAGE)?, Sinus::Forbidden);
    // The thesis's method has no limit on the bone, so the continuous solver gets the loosest.
    for (limit, setting) in Limit::settings().filter(|_| !settings.solver.method.needs_table()) {
        limits.set(limit, setting.baseline);
    }
    let Settings { model, solver, refine, .. } = settings;
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| {
        let prepared = prepare_for(&Heads::new(skull, ideal), model, solver.method)?;
        let plan = |&time_limit: &f64| {
            let mut request = Request::new(limits, solver.clone());
            request.solver.time_limit = time_limit;
            request.solver.threads = NonZeroUsize::new(threads);
            request.refine = refine.clone();
            Ok(prepared.run(&request)?)
        };
        time_limits.iter().map(plan).collect()
    })
}

//! `calvaria plan`: two meshes in, a checked plan out.

mod arguments;
mod progress;

use std::path::Path;

use calvaria_clock::Stopwatch;
use calvaria_planner::{
    Heads, IdealTried, PlanError, Prepared, Settings, Summary, check_folder, prepare_for,
    write_model,
};
use calvaria_runner::Interrupt;
use calvaria_solver::{Monitor, Status};

pub use arguments::Arguments;
use progress::Meter;

use crate::exit::{Exit, Failure, note, print};

impl From<PlanError> for Failure {
    fn from(error: PlanError) -> Self {
        if error.is_bad_input() { Self::bad_input(error) } else { Self::failed(error) }
    }
}

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let settings = arguments.settings();
    settings.validate()?;
    arguments.limits().validate(settings.solver.method)?;
    let threads =
        rayon::ThreadPoolBuilder::new().num_threads(settings.solver.options().threads.get());
    threads.build_global().map_err(Failure::failed)?;

    // Everything that can be wrong with the input is found before the first table is built.
    let pairs = arguments.pairs()?;
    let prepared =
        pairs.iter().map(|heads| prepare_for(heads, &settings.model, settings.solver.method));
    let prepared = prepared.collect::<Result<Vec<_>, _>>()?;
    for heads in &pairs {
        check_model_path(arguments.write_model.as_deref(), heads)?;
        check_folder(&arguments.out, heads)?;
    }

    let interrupt = Interrupt::default();
    let (mut tried, mut results) = (Vec::<IdealTried>::new(), Vec::new());
    let mut best = 0;
    for (heads, prepared) in pairs.iter().zip(&prepared) {
        let summary = plan(prepared, &arguments, &settings, &interrupt)?;
        tried.push(IdealTried::new(&heads.ideal.mesh, &summary));
        if tried[results.len()].is_better_than(&tried[best]) {
            best = results.len();
        }
        results.push(summary);
        if interrupt.signal().is_some() {
            note("interrupted: writing the best result so far");
            break;
        }
    }
    let mut summary = results.swap_remove(best);
    if pairs.len() > 1 {
        summary.ideals = tried;
    }
    for path in prepared[best].write(&summary, &arguments.out)? {
        note(format_args!(
            "warning: {} belongs to an earlier plan, and was kept because it has been changed",
            path.display()
        ));
    }
    let said = prepared[best].advice(&summary.limits, &settings);
    for notice in summary.notices.iter().filter(|notice| !said.contains(notice)) {
        note(format_args!("note: {notice}"));
    }
    print(report(&summary, best, &arguments.out))?;
    Ok(match summary.status {
        Status::Optimal | Status::Feasible => Exit::Done,
        Status::Infeasible => Exit::Infeasible,
        Status::Unknown => Exit::NoPlan,
    })
}

fn check_model_path(path: Option<&Path>, heads: &Heads) -> Result<(), Failure> {
    let Some((path, Ok(target))) = path.map(|path| (path, path.canonicalize())) else {
        return Ok(());
    };
    let mut inputs = heads.skull.files().into_iter().chain(heads.ideal.files());
    if target.is_dir()
        || inputs.any(|input| input.canonicalize().is_ok_and(|input| input == target))
    {
        return Err(Failure::bad_input(format!(
            "{}: is a folder or an input; give --write-model the name of a new .mps file",
            path.display()
        )));
    }
    Ok(())
}

fn plan(
    prepared: &Prepared,
    arguments: &Arguments,
    settings: &Settings,
    interrupt: &Interrupt,
) -> Result<Summary, Failure> {
    let (limits, stop) = (arguments.limits(), Some(interrupt.flag()));
    prepared.notices().iter().for_each(note);
    for advice in prepared.advice(&limits, settings) {
        note(format_args!("warning: {advice}"));
    }
    if !settings.solver.method.needs_table() {
        interrupt.catch()?;
        let meter = Meter::for_solve();
        let progress = |progress: &_| meter.search(progress);
        let Settings { solver, refine, .. } = settings;
        return Ok(prepared.plan_continuous(&limits, solver, refine, stop, &progress)?);
    }
    let (clock, meter) = (Stopwatch::start(), Meter::for_table());
    let table = prepared.build_table(&|done, total| meter.table(done, total))?;
    let seconds = clock.elapsed().as_secs_f64();
    drop(meter);
    if let Some(path) = &arguments.write_model {
        write_model(&prepared.model(&table, &limits), path)?;
    }

    // Until now there was nothing to save, so a signal simply ended the program.
    interrupt.catch()?;
    note(format_args!("table: {} placements in {seconds:.1} s", table.placement_count()));
    let meter = Meter::for_solve();
    let monitor = Monitor { stop, progress: Some(&|progress| meter.solve(progress)) };
    let mut summary =
        prepared.plan(&table, &limits, &settings.solver, &settings.refine, &monitor)?;
    summary.seconds.table = seconds;
    Ok(summary)
}

fn report(summary: &Summary, chosen: usize, folder: &Path) -> String {
    let mut lines = Vec::new();
    for (index, tried) in summary.ideals.iter().enumerate() {
        let score = tried.severity.map(|severity| format!(", severity {severity:.2}"));
        let mark = if index == chosen { " (chosen)" } else { "" };
        let (ideal, status) = (&tried.ideal, tried.status);
        lines.push(format!("{:<13}{ideal}: {status}{}{mark}", "Ideal", score.unwrap_or_default()));
    }
    lines.extend(summary.facts().iter().map(|(name, value)| format!("{name:<13}{value}")));
    lines.push(String::new());
    lines.extend(summary.audit_table().iter().map(|[name, unmoved, placed, refined]| {
        format!("{name:<26}{unmoved:>9}{placed:>9}{refined:>9}")
    }));
    lines.extend(summary.why_no_plan());
    lines.push(format!(
        "\nWrote {}; open plan.html beside it. Research software, not a medical device.",
        folder.join("plan.json").display()
    ));
    lines.join("\n")
}

//! `calvaria plan`: two meshes in, a checked plan out.

mod arguments;
mod help;
mod ideals;

use calvaria_planner::{
    Build, Event, Outcome, PlanError, Prepared, Request, Settings, Start, StoredPlan, TableSource,
    check_folder, prepare_for, write_model,
};
use calvaria_runner::Interrupt;
use calvaria_solver::Status;

pub use arguments::Arguments;
use ideals::{Best, best_of};

use crate::exit::{Exit, Failure, note};
use crate::export::Content;
use crate::flags::use_threads;
use crate::progress::Display;
use crate::tell;

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let settings = arguments.settings();
    settings.validate()?;
    arguments.limits().validate(settings.solver.method)?;
    use_threads(&settings)?;

    // Everything that can be wrong with the input is found before the first table is built.
    let start = arguments.start.as_deref().map(StoredPlan::read).transpose()?;
    let pairs = arguments.pairs(start.as_ref())?;
    let prepared =
        pairs.iter().map(|heads| prepare_for(heads, &settings.model, settings.solver.method));
    let mut prepared = prepared.collect::<Result<Vec<_>, _>>()?;
    for prepared in &mut prepared {
        prepared.check_heads()?;
        arguments.name.iter().for_each(|name| prepared.name_skull(name));
    }
    for heads in &pairs {
        if let Some(path) = &arguments.write_model {
            Content::of(path, &[Content::Program], "--write-model", heads)?;
        }
        check_folder(&arguments.out, heads)?;
    }

    let interrupt = Interrupt::default();
    let plan =
        |index: usize| plan(&prepared[index], &arguments, &settings, start.as_ref(), &interrupt);
    let Best { index, outcome, error } = best_of(&prepared, plan, &interrupt)?;
    let said = prepared[index].advice(&outcome.limits, &settings);
    tell::write(&prepared[index], &outcome, &said, &arguments.out, arguments.thickness)?;
    if let Some(error) = error {
        return Err(error);
    }
    Ok(match outcome.status {
        Status::Optimal | Status::Feasible => Exit::Done,
        Status::Infeasible => Exit::Infeasible,
        Status::Unknown => Exit::NoPlan,
    })
}

fn plan(
    prepared: &Prepared,
    arguments: &Arguments,
    settings: &Settings,
    start: Option<&StoredPlan>,
    interrupt: &Interrupt,
) -> Result<Outcome, PlanError> {
    let limits = arguments.limits();
    tell::forewarn(prepared, &prepared.advice(&limits, settings));
    let exported = |build: Build<'_>| {
        let built = build()?;
        if let Some(path) = &arguments.write_model {
            write_model(&prepared.model(&built.table, &limits), path)?;
        }
        Ok(built)
    };
    let display = Display::default();
    let observer = |event: Event<'_>| {
        // Until the search there is nothing to save, so a signal simply ends the program.
        if let Event::Searching(_) = event
            && let Err(error) = interrupt.catch()
        {
            note(format_args!("warning: a signal will end the search without a plan: {error}"));
        }
        display.show(event);
    };
    let mut request = Request::new(limits, settings.solver.clone());
    request.refine = settings.refine.clone();
    request.start = start.map(Start::Plan);
    request.table = TableSource::Through(&exported);
    request.stop = Some(interrupt.flag());
    request.observer = &observer;
    prepared.run(&request)
}

//! Plans a skull with the thesis's cost, and then with a cost of our own that also charges for
//! carrying bone. Run it with `cargo run --release --example own_cost`.

use std::error::Error;

use calvaria_ip_model::{PlacementId, Table};
use calvaria_planner::{Audit, HeadInput, Heads, Limits, ModelSettings, Prepared, prepare};
use calvaria_solver::{Monitor, Options, solve};

/// Carrying bone by a millimetre costs as much as leaving it this far from the ideal.
const TRAVEL_WEIGHT: f64 = 0.05;

fn main() -> Result<(), Box<dyn Error>> {
    // A path to a mesh parses too.
    let skull = HeadInput::new("synthetic:metopic".parse()?);
    let ideal = HeadInput::new("synthetic:normal".parse()?);
    let settings = ModelSettings { cuts: 20, ..ModelSettings::default() };
    let mut limits = Limits::default();
    limits.coverage = "75".parse()?;

    let prepared = prepare(&Heads::new(skull, ideal), &settings)?;
    let thesis = prepared.build_table(&|_done, _total| ())?;
    let own = thesis.repriced(|placement| own_cost(&prepared, &thesis, placement))?;

    for (name, table) in [("The thesis's cost", &thesis), ("Our own cost", &own)] {
        let audit = solve_and_audit(&prepared, table, &limits)?;
        println!(
            "{name}: {:.2} mm from the ideal, {:.1}% truly covered, bone carried {:.0} mm",
            audit.mean_distance,
            audit.coverage,
            audit.mean_travel.unwrap_or_default()
        );
    }
    Ok(())
}

/// A cost is any finite number that is not negative.
fn own_cost(prepared: &Prepared, table: &Table, placement: PlacementId) -> f64 {
    let id = table.piece_of(placement);
    let piece = prepared.problem().piece(id);
    let motion = prepared.problem().motion(id, table.pose(placement));
    let travel = (motion * piece.centre() - piece.centre()).norm();
    table.cost(placement) + TRAVEL_WEIGHT * travel * piece.area()
}

/// A solver of your own would stand in for `solve`: `audit_plan` checks whatever it is given.
fn solve_and_audit(
    prepared: &Prepared,
    table: &Table,
    limits: &Limits,
) -> Result<Audit, Box<dyn Error>> {
    let model = prepared.model(table, limits);
    let outcome = solve(&model, &Options::default(), &Monitor::default())?;
    let plan = outcome.plan.ok_or("no plan was found")?;
    Ok(prepared.audit_plan(table, limits, &plan)?)
}

//! Plans a skull with the continuous solver, and then again with a limit of our own: no bone may
//! move far. Run it with `cargo run --release --example own_limit`.

use std::error::Error;

use calvaria_planner::{
    HeadInput, Heads, Limits, OwnLimit, Plan, Point, Request, Scale, Settings, SolverMethod,
    prepare_for,
};

/// `--max-travel` limits the mean distance that bone moves. This limits every point's, in mm.
struct Leash(f64);

impl OwnLimit for Leash {
    fn name(&self) -> &str {
        "leash"
    }

    fn excess(&self, from: &Point, to: &Point) -> f64 {
        (to - from).norm() - self.0
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let skull = HeadInput::new("synthetic:sagittal".parse()?);
    let ideal = HeadInput::new("synthetic:normal".parse()?);
    let mut settings = Settings::default();
    settings.model.scale = Scale::Volume;
    settings.solver.method = SolverMethod::Continuous;
    settings.solver.starts = Some("64".parse()?);
    let prepared = prepare_for(&Heads::new(skull, ideal), &settings.model, settings.solver.method)?;

    let leash = Leash(14.0);
    let own_limits: [&dyn OwnLimit; 1] = [&leash];
    let free = Request::new(Limits::default(), settings.solver);
    let mut leashed = free.clone();
    leashed.own_limits = &own_limits;

    for (name, request) in [("Free", free), ("On a leash", leashed)] {
        let plan = prepared.run(&request)?.plan.ok_or("no plan was found")?;
        println!(
            "{name}: {:.2} mm from the ideal, and no bone moves over {:.1} mm",
            plan.audit.mean_distance,
            furthest_travel(&plan)
        );
    }
    Ok(())
}

fn furthest_travel(plan: &Plan) -> f64 {
    let travels = plan.pieces.iter().flat_map(|piece| {
        piece.mesh.vertices().iter().map(|from| (piece.motion * from - from).norm())
    });
    travels.fold(0.0, f64::max)
}

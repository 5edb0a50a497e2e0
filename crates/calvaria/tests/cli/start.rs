//! `calvaria plan --start`.

use serde_json::Value;

use crate::check::{Bench, CONTINUOUS, HEADS, PROGRAM, measure};
use crate::experiments::lab::ends_with;
use crate::plan::{free_plan, read_plan};

struct Started {
    said: String,
    plan: Value,
}

#[track_caller]
fn start_from(bench: &Bench, exit: i32, flags: &str) -> Started {
    let said = ends_with(exit, free_plan(&bench.out, flags).arg("--start").arg(&bench.plan));
    Started { said, plan: read_plan(&bench.out) }
}

#[test]
fn with_no_time_an_exact_solver_gives_back_its_start() {
    let bench = PROGRAM.copy();
    let objective = read_plan(&bench.plan)["objective"].as_f64();
    for more in ["--cuts 3", "--cuts 3 --solver cbc", "--cuts 3 --solver cbc-whole", "--cuts 5"] {
        let flags = format!("{HEADS} --sites 80 --coverage 60 --time-limit 0 {more}");
        let Started { plan, .. } = start_from(&bench, 0, &flags);
        assert!(plan["start"] == "kept" && plan["objective"].as_f64() <= objective, "{more}");
    }
}

#[test]
fn the_continuous_solver_does_no_worse_than_its_start_and_repairs_it() {
    let bench = CONTINUOUS.copy();
    let flags = format!("{HEADS} --solver continuous --starts 1 --seed 9");
    assert_eq!(start_from(&bench, 0, &format!("{flags} --coverage 88")).plan["start"], "kept");
    assert!(measure(&bench.out, "mean_distance") <= measure(&bench.plan, "mean_distance") + 1e-12);
    assert_eq!(start_from(&bench, 0, &format!("{flags} --coverage 93")).plan["start"], "repaired");
    assert!(measure(&bench.out, "coverage") >= 93.0);
}

#[test]
fn the_continuous_solver_takes_over_the_cuts_of_an_integer_program() {
    let bench = PROGRAM.copy();
    let flags = format!(
        "{HEADS} --solver continuous --starts 1 --coverage 40 --max-gap 200 --max-travel 200"
    );
    assert_ne!(start_from(&bench, 0, &flags).plan["start"], "not-used");
    assert!(measure(&bench.out, "mean_distance") < measure(&bench.plan, "mean_distance"));
    // Pieces of the integer program come from far off. A fresh start's do not.
    assert!(measure(&bench.out, "mean_travel") > 0.5 * measure(&bench.plan, "mean_travel"));
}

#[test]
fn pieces_from_elsewhere_are_kept_if_nothing_beats_them() {
    let bench = CONTINUOUS.copy();
    bench.check_pieces(0, "--coverage 88");
    let flags = format!("{HEADS} --solver continuous --starts 1 --cuts-per-region 0 --coverage 88");
    let distance = measure(&bench.out, "mean_distance");
    ends_with(0, free_plan(&bench.plan, &flags).arg("--start").arg(&bench.out));
    assert!(measure(&bench.plan, "mean_distance") <= distance + 1e-12);
}

#[test]
fn a_start_that_is_of_no_use_is_said_to_be() {
    let small = "--cuts 3 --sites 80 --threads 1";
    for (made, flags, cause) in [
        (&PROGRAM, format!("{HEADS} {small} --coverage 72"), "under these limits, only"),
        (&PROGRAM, format!("{HEADS} {small} --coverage 40 --cuts-per-region 0"), "does not cut"),
        (&PROGRAM, format!("{HEADS} {small} --coverage 40 --solver local-ratio"), "takes none"),
        (&CONTINUOUS, format!("{HEADS} {small} --coverage 40"), "no plan of the integer program"),
        (
            &CONTINUOUS,
            format!("{HEADS} --solver continuous --starts 1 --cuts-per-region 0"),
            "more cuts",
        ),
        (
            &CONTINUOUS,
            "--skull synthetic:bicoronal --ideal synthetic:normal --solver continuous --starts 1"
                .into(),
            "another skull",
        ),
    ] {
        let Started { said, plan } = start_from(&made.copy(), 0, &flags);
        assert!(said.contains("the start was not used") && said.contains(cause), "{said}");
        assert_eq!(plan["start"], "not-used");
    }
}

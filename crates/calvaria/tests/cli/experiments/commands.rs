//! Specs whose variants name a program.

use std::fs;

use serde_json::Value;

use super::lab::{Lab, SPEC, ends_with, files};
use crate::external::{optimum, print_optimum};

/// Our solver against a script that notes each call, on two seeds.
pub fn spec() -> String {
    let variants = "[[variants]]\nname = \"ours\"\n[[variants]]\nname = \"theirs\"\n\
                    command = \"sh solver.sh ; touch shell\"\nfiles = [\"solver.sh\", \"data/plan\"]\n";
    SPEC.replace("[40, 50, 60]", &format!("[50, 60]\nseed = [1, 2]\n{variants}"))
}

pub fn write_solver(lab: &Lab) {
    let script = format!("echo \"$1\" >>'{}'; . data/plan", lab.path("calls").display());
    fs::write(lab.path("solver.sh"), script).unwrap();
    fs::create_dir(lab.path("data")).unwrap();
    fs::write(lab.path("data/plan"), print_optimum()).unwrap();
}

fn lab() -> Lab {
    let lab = Lab::new(&spec());
    write_solver(&lab);
    lab
}

/// A line for each, with the script's first argument.
pub fn calls(lab: &Lab) -> String {
    fs::read_to_string(lab.path("calls")).unwrap_or_default()
}

#[test]
fn a_command_runs_only_when_allowed_and_its_files_are_in_its_identity() {
    let lab = lab();
    let said = ends_with(2, &mut lab.run());
    assert!(said.contains("sh solver.sh") && said.contains("--allow-commands"), "{said}");
    ends_with(0, lab.run().arg("--dry-run"));
    assert!(!lab.out.exists() && calls(&lab).is_empty());

    ends_with(0, lab.run().arg("--allow-commands"));
    assert_eq!(calls(&lab), ";\n".repeat(4));
    for row in lab.results().iter().filter(|row| row["variant"].contains("theirs")) {
        assert_eq!(row["status"], "feasible");
        assert_eq!(row["objective"].parse::<f64>().ok(), optimum()["objective"].as_f64());
    }
    assert!(ends_with(0, lab.run().arg("--allow-commands")).contains("Cells to run: 0 of 8"));

    fs::write(lab.path("data/plan"), "exit 9").unwrap();
    let said = ends_with(1, lab.run().arg("--allow-commands"));
    assert!(said.contains("Cells to run: 4 of 8") && said.contains("exit status 9"), "{said}");
    ends_with(0, &mut lab.ask("status"));
    ends_with(0, &mut lab.ask("report"));
    ends_with(2, &mut lab.run());
    assert_eq!(calls(&lab).lines().count(), 8);
}

#[test]
fn a_variant_that_makes_no_sense_is_refused() {
    let lab = lab();
    for (from, to, message) in [
        ("\"data/plan\"", "\"absent\"", "absent: there is no such file"),
        ("\"solver.sh\", ", "", "add files"),
        ("command = \"sh solver.sh ; touch shell\"", "", "give the variant one"),
        ("\"sh solver.sh ; touch shell\"", "7", "takes text"),
        ("seed = [1, 2]", "command = \"true\"", "[[variants]]"),
    ] {
        lab.write_spec(&spec().replace(from, to));
        let said = ends_with(2, lab.run().arg("--allow-commands"));
        assert!(said.contains("spec.toml") && said.contains(message), "{said}");
    }
}

#[test]
fn solvers_and_seeds_are_compared_by_their_traces() {
    let lab = lab();
    ends_with(0, lab.run().arg("--allow-commands"));
    let records = files(&lab.out.join("records"));
    assert_eq!(records.len(), 8);
    for record in records.values() {
        let record: Value = serde_json::from_slice(record).unwrap();
        let end = record["summary"]["trace"].as_array().unwrap().last().unwrap();
        assert_eq!(end["objective"], record["summary"]["objective"]);
        assert_eq!(end["bound"], record["summary"]["bound"]);
    }
    let generated = lab.read("generated.txt");
    let figures = |kind: &str| generated.matches(&format!("{kind}.svg")).count();
    assert_eq!(["profile", "convergence", "objective"].map(figures), [1, 1, 2], "{generated}");

    // The script's plan is the optimum at 60%, so it is too dear at 50% for all of the 600 s.
    let cost = |row: &std::collections::BTreeMap<String, String>| row["objective"].parse::<f64>();
    let cheapest = lab.results().iter().map(|row| cost(row).unwrap()).fold(f64::MAX, f64::min);
    let mean_gap = (1.0 - cheapest / optimum()["objective"].as_f64().unwrap()) / 2.0;
    let table = lab.read("tables/solvers.md");
    let figures_of = |solver: &str| -> Vec<f64> {
        let line = table.lines().find(|line| line.contains(solver)).unwrap();
        line.split('|').filter_map(|entry| entry.trim().parse().ok()).collect()
    };
    assert_eq!(figures_of("ours")[..3], [4.0, 4.0, 4.0], "{table}");
    let [4.0, 4.0, 0.0, integral, gap] = figures_of("theirs")[..] else { panic!("{table}") };
    assert!(mean_gap > 0.01 && (gap - 100.0 * mean_gap).abs() < 0.01, "{table}");
    assert!((600.0 * mean_gap - 0.01..600.0 * mean_gap + 30.0).contains(&integral), "{table}");
}

//! Our files in other people's programs. `.ci/python` installs those.

use std::path::Path;
use std::process::Command;

use calvaria_anatomy::Synthetic;
use calvaria_formats::{Axes, write_mesh};

use crate::calvaria;
use crate::experiments::lab::{Lab, SPEC, ends_with};

/// The variable names an interpreter.
fn python(variable: &str, script: &str) -> Command {
    let mut python = Command::new(std::env::var_os(variable).expect("run this under .ci/python"));
    python.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/tools").join(script));
    python
}

#[test]
#[ignore = "needs pyarrow, pandas and DuckDB: run under .ci/python"]
fn parquet_is_opened_filtered_and_sorted() {
    let skulls = r#"skulls = ["synthetic:metopic", { name = "crâne", mesh"#;
    let lab = Lab::new(&SPEC.replace(r#"skulls = [{ name = "s", mesh"#, skulls));
    ends_with(0, &mut lab.run());
    for (variable, readers) in [
        ("CALVARIA_PYTHON", &["pyarrow", "pandas", "duckdb"][..]),
        ("CALVARIA_PYTHON_ARROW_14", &["pyarrow"]),
    ] {
        ends_with(0, python(variable, "parquet.py").current_dir(&lab.out).args(readers));
    }
}

#[test]
#[ignore = "needs VTK: run under .ci/python"]
fn slicer_puts_every_file_of_a_plan_on_the_scan() {
    let skull = "unicoronal".parse::<Synthetic>().unwrap().mesh();
    // The scan's file, its true axes, and what its header says. LAS is left-handed.
    for (name, axes, tag) in [
        ("scan.ply", "RAS", "SPACE=RAS"),
        ("scan.stl", "LPS", "SPACE=LPS"),
        ("scan.obj", "RAS", "         "),
        ("scan.stl", "LPS", "         "),
        ("scan.stl", "LSA", "         "),
        ("scan.ply", "LAS", "SPACE=LAS"),
        ("scan.obj", "LPS", "SPACE=RAS"),
    ] {
        let root = tempfile::tempdir().unwrap();
        let (scan, out) = (root.path().join(name), root.path().join("plan"));
        write_mesh(&scan, &skull, axes.parse::<Axes>().unwrap()).unwrap();
        let mut bytes = std::fs::read(&scan).unwrap();
        let at = bytes.windows(6).position(|word| word == b"SPACE=").unwrap();
        bytes[at..at + tag.len()].copy_from_slice(tag.as_bytes());
        std::fs::write(&scan, bytes).unwrap();

        let flags = "plan --ideal synthetic:normal --cuts 2 --rotations 2 --sites 40 --coverage 60";
        let mut plan = calvaria();
        plan.args(flags.split(' ')).args(["--skull-axes", axes, "--skull"]).arg(&scan);
        ends_with(0, plan.arg("--out").arg(&out));
        ends_with(0, python("CALVARIA_PYTHON", "slicer.py").args([scan, out]));
    }
}

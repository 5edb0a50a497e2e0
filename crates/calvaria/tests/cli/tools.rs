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

#[test]
#[ignore = "needs NumPy: run under .ci/python"]
fn numpy_finds_our_plan_in_the_exported_table() {
    for targets in ["faces", "vertices"] {
        let root = tempfile::tempdir().unwrap();
        let flags = format!(
            "--ideal synthetic:normal --skull synthetic:metopic --cuts 3 --sites 70 --targets {targets}"
        );
        for verb in ["export --out table.npz", "plan --coverage 55 --sinus forbidden --out plan"] {
            let words = verb.split(' ').chain(flags.split(' '));
            ends_with(0, calvaria().current_dir(root.path()).args(words));
        }
        ends_with(0, python("CALVARIA_PYTHON", "archive.py").current_dir(root.path()));
    }
}

/// Plans a synthetic skull by the continuous solver, in two descents.
fn quick_plan(flags: &str, out: &Path) {
    let base =
        "--ideal synthetic:normal --skull synthetic:unicoronal --solver continuous --starts 2";
    ends_with(0, &mut crate::plan::plan(out, &format!("{base} {flags}")));
}

#[test]
#[ignore = "needs VTK: run under .ci/python"]
fn solids_are_closed_marked_and_do_not_cross_themselves() {
    for flags in ["--max-trims 8 --kerf 1", "--operate front"] {
        let out = tempfile::tempdir().unwrap();
        quick_plan(&format!("{flags} --thickness 1.5"), out.path());
        ends_with(0, python("CALVARIA_PYTHON", "solids.py").arg(out.path()).arg("1.5"));
    }
}

#[test]
#[ignore = "needs Chromium, on the PATH or named in CHROMIUM"]
fn a_plan_of_the_most_pieces_prints_on_one_sheet_with_its_pictures() {
    let out = tempfile::tempdir().unwrap();
    quick_plan("--cuts-per-region 4", out.path());
    let pdf = out.path().join("plan.pdf");
    let mut chromium = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update"])
        .arg(format!("--user-data-dir={}", out.path().join("profile").display()))
        .arg(format!("--print-to-pdf={}", pdf.display()));
    // Chromium will not start its sandbox as root.
    if std::os::unix::fs::MetadataExt::uid(&out.path().metadata().unwrap()) == 0 {
        chromium.arg("--no-sandbox");
    }
    ends_with(0, chromium.arg(out.path().join("plan.html")));
    let pdf = String::from_utf8_lossy(&std::fs::read(pdf).unwrap()).into_owned();
    assert_eq!(pdf.matches("/Type /Page\n").count(), 1);
    assert!(pdf.matches("/Subtype /Image").count() >= 6);
}

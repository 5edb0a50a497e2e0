//! The LaTeX tables, through LaTeX.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::lab::{Lab, ends_with, files};
use super::names;

/// Sets every table under a folder on A4 with margins of 2.5 cm, and returns LaTeX's log.
fn typeset(folder: &Path) -> String {
    let mut source = String::from(
        "\\documentclass[a4paper]{article}\n\\textwidth=16cm \\textheight=24.7cm\n\\begin{document}\n",
    );
    let mut tables = files(folder);
    tables.retain(|path, _| path.extension().is_some_and(|extension| extension == "tex"));
    assert!(tables.len() > 10);
    for table in tables.into_values() {
        source += &(String::from_utf8(table).unwrap() + "\\clearpage\n");
    }
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("tables.tex"), source + "\\end{document}\n").unwrap();
    let mut latex = Command::new("pdflatex");
    latex.args(["-interaction=nonstopmode", "-halt-on-error", "tables.tex"]);
    ends_with(0, latex.current_dir(scratch.path()));
    String::from_utf8_lossy(&fs::read(scratch.path().join("tables.log")).unwrap()).into()
}

#[test]
#[ignore = "needs pdflatex"]
fn every_kind_of_table_compiles_with_no_package_and_fits_the_page() {
    let grid = "40\nseed = [1, 2]\nsolver = [\"branch-and-price\", \"local-ratio\"]";
    let lab = Lab::new(&names::spec().replace("[40, 50, 60]", grid));
    ends_with(0, &mut lab.run());
    ends_with(0, lab.ask("report").arg("--published"));
    assert!(lab.out.join("tables/solvers.tex").is_file());
    let log = typeset(&lab.out);
    for fault in ["Overfull", "Float too large", "Missing character"] {
        assert!(!log.contains(fault), "{log}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn the_stored_tables_compile() {
    let log = typeset(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../results"));
    assert!(!log.contains("Missing character"), "{log}");
}

//! Under a limit on memory the program plans, or says why not. It never aborts.

use std::process::Command;

use crate::experiments::lab::ends_with;

/// In kilobytes: enough for the program's own file, and a little more.
fn tight_limit() -> u64 {
    let starts = |limit: &u64| limited(*limit).arg("--version").output().unwrap().status.success();
    (1..).map(|step| step * 20_000).find(starts).unwrap()
}

fn limited(kilobytes: u64) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit -c 0; ulimit -v {kilobytes}; exec \"$0\" \"$@\"")]);
    shell.arg(env!("CARGO_BIN_EXE_calvaria"));
    shell
}

fn plan(code: i32, kilobytes: u64, flags: &str) -> String {
    let out = tempfile::tempdir().unwrap();
    let line = format!("plan --skull synthetic:sagittal --ideal synthetic:normal {flags} --out");
    ends_with(code, limited(kilobytes).args(line.split(' ')).arg(out.path()))
}

#[test]
fn a_model_is_refused_that_fits_the_limit_but_not_what_is_left_of_it() {
    // The default model needs about 125 MB.
    let said =
        plan(2, 130_000.max(tight_limit() + 40_000), "--solver branch-and-price --threads 1");
    assert!(said.contains("of memory is free"), "{said}");
}

#[test]
fn threads_do_not_use_up_the_room_that_a_model_was_given() {
    plan(0, tight_limit() + 200_000, "--threads 8 --cuts 2 --sites 24 --coverage 40");
}

#[test]
fn an_allocation_that_is_refused_ends_in_an_error_with_its_remedy() {
    let said = plan(
        1,
        tight_limit() + 20_000,
        "--threads 1 --solver continuous --starts 1 --thickness 1.5",
    );
    assert!(said.contains("`ulimit -v`"), "{said}");
}

//! Whatever goes wrong, a resumed run equals an undisturbed one.

use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::process::{Child, Command, Stdio};

use super::lab::{Lab, SPEC, ends_with, eventually, files, said, undisturbed};

/// The live workers of this lab's folder: their process ids and cells.
fn workers(lab: &Lab) -> Vec<(String, String)> {
    let worker = |entry: fs::DirEntry| {
        let line = fs::read(entry.path().join("cmdline")).ok()?;
        match line.split(|&byte| byte == 0).collect::<Vec<_>>()[..] {
            [_, b"worker", _, cell, folder, ..] if folder == lab.out.as_os_str().as_bytes() => {
                Some((entry.file_name().into_string().ok()?, String::from_utf8_lossy(cell).into()))
            }
            _ => None,
        }
    };
    fs::read_dir("/proc").unwrap().flatten().filter_map(worker).collect()
}

fn start(lab: &Lab) -> Child {
    lab.run().arg("--jobs=1").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn worker_of(lab: &Lab, index: usize) -> String {
    eventually(|| workers(lab).into_iter().find(|(_, cell)| cell == lab.cell(index))).0
}

#[test]
fn a_killed_runner_leaves_no_worker_and_loses_only_the_cell_in_flight() {
    let lab = Lab::new(SPEC);
    let held = lab.hold(1);
    let mut runner = start(&lab);
    worker_of(&lab, 1);
    runner.kill().unwrap();
    runner.wait().unwrap();
    eventually(|| workers(&lab).is_empty().then_some(()));
    held.unlock().unwrap();
    assert!(ends_with(0, &mut lab.ask("status")).contains("1 of 3 cells finished"));
    lab.resume(2);
}

#[test]
fn a_killed_worker_is_recorded_and_the_rest_go_on() {
    let lab = Lab::new(SPEC);
    let held = lab.hold(1);
    let runner = start(&lab);
    ends_with(0, Command::new("sh").args(["-c", "kill -KILL $0", &worker_of(&lab, 1)]));
    said(1, runner.wait_with_output().unwrap());
    held.unlock().unwrap();
    assert_eq!(lab.statuses(), ["optimal", "failed", "optimal"]);
    assert!(ends_with(0, &mut lab.ask("status")).contains("SIGKILL"));
    assert_eq!(workers(&lab), []);
    lab.resume(1);
}

#[test]
fn a_truncated_record_and_table_are_made_again() {
    let lab = Lab::new(SPEC);
    lab.resume(3);
    let tables: Vec<_> = files(&lab.out.join("scratch/tables")).into_iter().collect();
    let [(table, whole)] = &tables[..] else { panic!("three cells share one table") };
    for path in [table, &lab.record(2)] {
        let bytes = fs::read(path).unwrap();
        fs::write(path, &bytes[..bytes.len() / 2]).unwrap();
    }
    assert!(ends_with(0, &mut lab.ask("status")).contains("damaged record"));
    lab.resume(1);
    assert_eq!(fs::read(table).unwrap().len(), whole.len());
}

#[test]
fn a_failed_write_costs_one_cell_and_a_failed_cache_none() {
    let lab = Lab::new(SPEC);
    // Unlike permissions, these stop root too.
    fs::create_dir_all(lab.record(0)).unwrap();
    fs::create_dir_all(lab.out.join("scratch")).unwrap();
    fs::write(lab.out.join("scratch/tables"), "no folder").unwrap();
    assert!(ends_with(1, &mut lab.run()).contains("cannot write"));
    assert_eq!(lab.statuses(), ["failed", "optimal", "optimal"]);
    fs::remove_dir(lab.record(0)).unwrap();
    lab.resume(1);
}

#[test]
fn a_cell_is_stopped_at_its_limits() {
    let one_cell = SPEC.replace("[40, 50, 60]", "40").replace("600", "0.1");
    for (limit, remedy) in
        [("wall_time = 0.2", "raise wall_time"), ("memory_mb = 1", "raise memory_mb")]
    {
        let lab = Lab::new(&format!("{one_cell}[limits]\n{limit}"));
        let _held = lab.hold(0);
        assert!(ends_with(1, &mut lab.run()).contains(remedy));
        assert_eq!(workers(&lab), []);
    }
}

#[test]
fn two_runners_on_one_folder_run_each_cell_once() {
    let lab = Lab::new(SPEC);
    let runners = [start(&lab), start(&lab)];
    let text = runners.map(|runner| said(0, runner.wait_with_output().unwrap())).concat();
    assert_eq!(text.matches(": optimal").count(), 3, "{text}");
    assert_eq!(&lab.results(), undisturbed());
}

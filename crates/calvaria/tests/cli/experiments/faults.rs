//! Whatever goes wrong, a resumed run equals an undisturbed one.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use super::lab::{
    Lab, PAUSE, SLACK, SPEC, ends_with, eventually, files, said, signal, suspend, undisturbed,
};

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
    start_with(lab, "--default-signal")
}

/// `handling` is a flag of `env`, for the signals that the runner inherits.
fn start_with(lab: &Lab, handling: &str) -> Child {
    let (run, mut env) = (lab.run(), Command::new("env"));
    env.arg(handling).arg(run.get_program()).args(run.get_args()).arg("--jobs=1");
    env.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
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
    let status = ends_with(0, &mut lab.ask("status"));
    assert!(status.contains("1 of 3 cells finished") && status.contains("without warning"));
    lab.resume(2);
}

#[test]
fn a_signal_stops_the_run_and_the_status_names_it() {
    let lab = Lab::new(SPEC);
    let held = lab.hold(1);
    for (name, number) in [("INT", 2), ("TERM", 15), ("HUP", 1)] {
        let mut runner = start(&lab);
        worker_of(&lab, 1);
        assert!(ends_with(0, &mut lab.ask("status")).contains("0 failed"));
        signal(name, &[runner.id().to_string()]);
        assert_eq!(runner.wait().unwrap().signal(), Some(number));
        assert_eq!(workers(&lab), []);
        let status = ends_with(0, &mut lab.ask("status"));
        assert!(status.contains(&format!("interrupted by SIG{name}")), "{status}");
        assert!(status.contains("1 failed\n     1 pending"), "{status}");
    }
    held.unlock().unwrap();
    lab.resume(2);
}

#[test]
fn under_nohup_a_run_outlasts_its_terminal() {
    let lab = Lab::new(SPEC);
    let held = lab.hold(0);
    let runner = start_with(&lab, "--ignore-signal=HUP");
    signal("HUP", &[worker_of(&lab, 0), runner.id().to_string()]);
    held.unlock().unwrap();
    said(0, runner.wait_with_output().unwrap());
}

/// A busy machine can only lengthen the time, so it cannot fail this.
#[test]
fn a_suspension_does_not_count_against_the_wall_time() {
    let one_cell = SPEC.replace("[40, 50, 60]", "40").replace("600", "1");
    let lab = Lab::new(&format!("{one_cell}[limits]\nwall_time = {}", PAUSE.as_secs()));
    let _held = lab.hold(0);
    for whole_job in [true, false] {
        let (began, runner) = (Instant::now(), start(&lab));
        let mut all = vec![worker_of(&lab, 0)];
        all.extend(whole_job.then(|| runner.id().to_string()));
        suspend(&all);
        assert!(said(1, runner.wait_with_output().unwrap()).contains("raise wall_time"));
        assert!(began.elapsed() > 2 * PAUSE - SLACK);
    }
}

/// As under gang scheduling. A busy machine can only lengthen the time, so it cannot fail this.
#[test]
fn a_cbc_that_is_suspended_again_and_again_gets_its_full_time_in_one_search() {
    let lab = Lab::new(
        "ideal = 'synthetic:normal'\nskulls = ['synthetic:sagittal']\nreport.pictures = 'none'\n\
         grid = { coverage = 85, sinus = 'forbidden', refine = 'none' }\n\
         model = { cuts = 3, rotations = 2, sites = 100 }\n\
         solver = { method = 'cbc-whole', time_limit = 2 }",
    );
    let mut runner = lab.run();
    runner.process_group(0).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut runner = runner.spawn().unwrap();
    let job = [format!("-{}", runner.id())];
    // Nothing is forked before CBC, and a fork has its parent's arguments.
    let mut processes = BTreeSet::new();
    eventually(|| (workers(&lab).len() == 2).then_some(()));
    for _ in 0..2 {
        processes.extend(workers(&lab));
        signal("STOP", &job);
        std::thread::sleep(PAUSE / 2);
        signal("CONT", &job);
    }
    eventually(|| {
        processes.extend(workers(&lab));
        runner.try_wait().unwrap()
    });
    said(0, runner.wait_with_output().unwrap());
    assert_eq!(processes.len(), 2, "the search began again");
    let record = files(&lab.out.join("records")).into_values().next().unwrap();
    let record: serde_json::Value = serde_json::from_slice(&record).unwrap();
    let seconds = record["summary"]["seconds"]["solve"].as_f64().unwrap();
    assert!(lab.statuses() == ["optimal"] || seconds > 1.9, "{seconds}");
}

#[test]
fn a_worker_does_not_read_the_manifest() {
    let lab = Lab::new(SPEC);
    let held = lab.hold(0);
    let runner = start(&lab);
    worker_of(&lab, 0);
    fs::remove_file(lab.out.join("manifest.json")).unwrap();
    held.unlock().unwrap();
    runner.wait_with_output().unwrap();
    lab.resume(0);
}

#[test]
fn a_killed_worker_is_recorded_and_the_rest_go_on() {
    let lab = Lab::new(SPEC);
    let held = lab.hold(1);
    let runner = start(&lab);
    signal("KILL", &[worker_of(&lab, 1)]);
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

//! A temporary folder with a tiny spec, whose cells all end in a proof within moments.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::calvaria;

pub const SPEC: &str = r#"ideal = "synthetic:normal"
skulls = [{ name = "s", mesh = "synthetic:sagittal" }]
[grid]
coverage = [40, 50, 60]
[model]
cuts = 2
rotations = 1
sites = 24
[solver]
time_limit = 600
[report]
pictures = "none"
"#;

/// How long a test suspends a process, and how much of that may count against its limits.
pub const PAUSE: Duration = Duration::from_secs(3);
pub const SLACK: Duration = Duration::from_millis(700);

pub type Table = Vec<BTreeMap<String, String>>;

pub struct Lab {
    root: tempfile::TempDir,
    pub out: PathBuf,
}

impl Lab {
    pub fn new(spec: &str) -> Self {
        let root = tempfile::tempdir().unwrap();
        let lab = Self { out: root.path().join("out 'é' \"$x\" 100%"), root };
        lab.write_spec(spec);
        lab
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    pub fn write_spec(&self, spec: &str) {
        fs::write(self.path("spec.toml"), spec).unwrap();
    }

    /// Writes a shell script that stands in for a command on [`Self::search_path`].
    pub fn write_program(&self, name: &str, script: &str) {
        // By another process: a file that a thread's fork holds open cannot be run.
        let write = "printf '#!/bin/bash\\n%s\\n' \"$0\" >\"$1\" && chmod +x \"$1\"";
        ends_with(0, Command::new("sh").args(["-c", write, script]).arg(self.path(name)));
    }

    pub fn search_path(&self) -> String {
        format!("{}:{}", self.root.path().display(), std::env::var("PATH").unwrap())
    }

    pub fn run(&self) -> Command {
        let mut command = calvaria();
        command.arg("run").arg(self.path("spec.toml")).arg("--out").arg(&self.out);
        command
    }

    /// `status` or `report`.
    pub fn ask(&self, verb: &str) -> Command {
        let mut command = calvaria();
        command.arg(verb).arg(&self.out);
        command
    }

    /// The identities of [`SPEC`]'s cells, which are the same in any folder.
    pub fn cell(&self, index: usize) -> &'static str {
        &undisturbed()[index]["cell"]
    }

    pub fn record(&self, index: usize) -> PathBuf {
        self.out.join(format!("records/{}.json", self.cell(index)))
    }

    /// Holds a cell's lock, so that its worker is sure to be in flight when the test strikes.
    pub fn hold(&self, index: usize) -> fs::File {
        let locks = self.out.join("scratch/locks");
        fs::create_dir_all(&locks).unwrap();
        let file = fs::File::create(locks.join(format!("{}.lock", self.cell(index)))).unwrap();
        file.lock().unwrap();
        file
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.out.join(path)).unwrap()
    }

    /// `results.csv` without the columns that depend on the clock or the machine.
    pub fn results(&self) -> Table {
        let mut rows = self.timed_results();
        for row in &mut rows {
            row.retain(|name, _| !name.ends_with("seconds") && name != "processor");
        }
        rows
    }

    pub fn timed_results(&self) -> Table {
        let mut reader = csv::Reader::from_path(self.out.join("results.csv")).unwrap();
        reader.deserialize().collect::<Result<_, _>>().unwrap()
    }

    pub fn statuses(&self) -> Vec<String> {
        self.results().iter().map(|row| row["status"].clone()).collect()
    }

    /// Runs again, and expects so many cells to run and the undisturbed results.
    pub fn resume(&self, cells: usize) {
        let said = ends_with(0, &mut self.run());
        assert!(said.contains(&format!("Cells to run: {cells} of 3")), "{said}");
        assert_eq!(&self.results(), undisturbed());
    }
}

/// The results of [`SPEC`] when nothing goes wrong.
pub fn undisturbed() -> &'static Table {
    static RESULTS: OnceLock<Table> = OnceLock::new();
    RESULTS.get_or_init(|| {
        let lab = Lab::new(SPEC);
        ends_with(0, &mut lab.run());
        assert_eq!(lab.statuses(), ["optimal"; 3]);
        lab.results()
    })
}

/// Checks the exit status, and returns all that the command printed.
#[track_caller]
pub fn ends_with(code: i32, command: &mut Command) -> String {
    said(code, command.output().unwrap())
}

#[track_caller]
pub fn said(code: i32, output: Output) -> String {
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(code), "{text}");
    text
}

pub fn signal(name: &str, processes: &[String]) {
    ends_with(0, Command::new("sh").args(["-c", "kill -s $0 -- \"$@\"", name]).args(processes));
}

pub fn suspend(processes: &[String]) {
    signal("STOP", processes);
    std::thread::sleep(PAUSE);
    signal("CONT", processes);
}

/// Waits for a process to have a child.
pub fn fork_of(process: &str) -> String {
    let parent = format!("PPid:\t{process}\n");
    let is_child = |entry: &fs::DirEntry| {
        fs::read_to_string(entry.path().join("status")).is_ok_and(|text| text.contains(&parent))
    };
    let entry = eventually(|| fs::read_dir("/proc").unwrap().flatten().find(is_child));
    entry.file_name().into_string().unwrap()
}

pub fn edit_json(path: &Path, edit: impl FnOnce(&mut Value)) {
    let mut value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    edit(&mut value);
    // Without one, a record is taken for an older release's, and believed.
    value.as_object_mut().unwrap().remove("checksum");
    fs::write(path, value.to_string()).unwrap();
}

/// Every file under a folder, with its contents.
pub fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files(&path));
        } else {
            found.insert(path.clone(), fs::read(path).unwrap());
        }
    }
    found
}

/// The deadline only keeps a broken build from hanging the suite.
#[track_caller]
pub fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
        std::thread::sleep(Duration::from_millis(20));
    }
}

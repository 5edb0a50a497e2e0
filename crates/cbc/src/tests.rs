use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::{BinaryProgram, CbcSearch, Tools, Verdict, solve, solve_by};

const ITEMS: usize = 12;

/// Choose items that weigh at least half of all, on each of three scales.
struct Covering {
    costs: [f64; ITEMS],
    weights: [[f64; ITEMS]; 3],
}

impl Covering {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut row = || std::array::from_fn(|_| 1.0 + random.f64());
        Self { costs: row(), weights: [row(), row(), row()] }
    }

    fn program(&self, cost_scale: f64, row_scale: f64) -> BinaryProgram {
        let mut program = BinaryProgram::default();
        let items = self.costs.map(|cost| program.add_variable(cost * cost_scale));
        for weights in self.weights.map(|row| row.map(|weight| weight * row_scale)) {
            let row = program.add_row(weights.iter().sum::<f64>() / 2.0..=f64::INFINITY);
            items.iter().for_each(|&item| program.enter(row, item, weights[item]));
        }
        program
    }

    /// The cheapest choice and its cost, by brute force.
    fn optimum(&self) -> (Vec<usize>, f64) {
        let sum = |row: &[f64], set: &[usize]| set.iter().map(|&item| row[item]).sum::<f64>();
        (0..1 << ITEMS)
            .map(|bits| (0..ITEMS).filter(|item| bits >> item & 1 == 1).collect::<Vec<_>>())
            .filter(|set| self.weights.iter().all(|row| 2.0 * sum(row, set) >= row.iter().sum()))
            .map(|set| (set.clone(), sum(&self.costs, &set)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap()
    }
}

#[test]
fn the_optimum_does_not_depend_on_the_scale_of_costs_or_rows() {
    for seed in 0..4 {
        let covering = Covering::new(seed);
        let (best, _) = covering.optimum();
        for scale in [1e-9, 1e-6, 1e-3, 1.0, 1e3, 1e6, 1e9] {
            for (costs, rows) in [(scale, 1.0), (1.0, scale)] {
                let verdict =
                    solve(|| covering.program(costs, rows), CbcSearch::default(), || false);
                let Verdict { chosen, complete, .. } = verdict.unwrap();
                assert_eq!((chosen, complete), (Some(best.clone()), true), "{costs} {rows}");
            }
        }
    }
}

#[test]
fn a_cutoff_keeps_what_is_below_it_at_any_scale() {
    let covering = Covering::new(0);
    let (best, cost) = covering.optimum();
    for scale in [1e-9, 1.0, 1e9] {
        for (factor, expected) in [(1.0 + 1e-6, Some(best.clone())), (1.0 - 1e-6, None)] {
            let cutoff = Some(cost * scale * factor);
            let search = CbcSearch { tools: Tools::None, cutoff, ..CbcSearch::default() };
            let verdict = solve(|| covering.program(scale, 1.0), search, || false).unwrap();
            assert_eq!((verdict.chosen, verdict.complete), (expected, true), "{scale}");
        }
    }
}

#[test]
fn a_node_limit_leaves_a_bound_in_the_callers_units_and_no_proof() {
    let covering = Covering::new(1);
    let search = CbcSearch { tools: Tools::None, nodes: Some(1), ..CbcSearch::default() };
    let verdict = solve(|| covering.program(1e-9, 1.0), search, || false).unwrap();
    let share = verdict.bound.unwrap() / (1e-9 * covering.optimum().1);
    assert!(!verdict.complete && (0.8..=1.0).contains(&share), "{verdict:?}");
}

/// Split items into two halves that weigh the same on each of five scales, which takes CBC hours.
fn market_split() -> BinaryProgram {
    let mut random = Rng::with_seed(0);
    let mut program = BinaryProgram::default();
    let items: [usize; 40] = std::array::from_fn(|_| program.add_variable(1.0));
    for _ in 0..5 {
        let weights = items.map(|_| f64::from(random.u8(1..100)));
        let half = (weights.iter().sum::<f64>() / 2.0).floor();
        let row = program.add_row(half..=half);
        items.iter().for_each(|&item| program.enter(row, item, weights[item]));
    }
    program
}

#[test]
#[cfg(unix)]
fn the_time_limit_is_kept_by_the_callers_clock_alone() {
    let stops_by_itself = |limit: Duration, speed: u32, patience: Duration| {
        let began = Instant::now();
        let search = CbcSearch { time_limit: Some(limit), ..CbcSearch::default() };
        let give_up = || began.elapsed() > patience;
        let verdict = solve_by(|| began.elapsed() * speed, market_split, search, give_up).unwrap();
        assert!(!verdict.complete);
        verdict != Verdict::default()
    };
    assert!(!stops_by_itself(Duration::from_millis(50), 0, Duration::from_millis(600)));
    assert!(stops_by_itself(Duration::from_secs(3600), 7200, Duration::from_secs(120)));
}

#[test]
fn a_crash_is_an_error() {
    let error = solve(|| std::panic::resume_unwind(Box::new(())), CbcSearch::default(), || false);
    assert!(error.unwrap_err().to_string().contains("without an answer"));
}

fn hang() -> BinaryProgram {
    std::thread::sleep(Duration::from_secs(60));
    let _ = std::io::stderr().write_all(b"survived\n");
    BinaryProgram::default()
}

#[test]
fn giving_up_proves_nothing() {
    let mut asked = 0;
    let give_up = || {
        asked += 1;
        asked == 3
    };
    assert_eq!(solve(hang, CbcSearch::default(), give_up).unwrap(), Verdict::default());
}

#[test]
#[cfg(target_os = "linux")]
fn the_child_dies_with_its_parent() {
    const AS_PARENT: &str = "CALVARIA_CBC_PARENT";
    if std::env::var_os(AS_PARENT).is_some() {
        let program = || {
            std::io::stderr().write_all(b"started\n").unwrap();
            hang()
        };
        solve(program, CbcSearch::default(), || false).unwrap();
        return;
    }
    let mut parent = Command::new(std::env::current_exe().unwrap())
        .args(["--exact", "tests::the_child_dies_with_its_parent"])
        .env(AS_PARENT, "1")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut output, mut said) = (BufReader::new(parent.stderr.take().unwrap()), String::new());
    output.read_line(&mut said).unwrap();
    parent.kill().unwrap();
    parent.wait().unwrap();
    // The stream ends only when the child has ended too.
    output.read_to_string(&mut said).unwrap();
    assert_eq!(said, "started\n");
}

#[test]
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn ctrl_c_is_for_the_caller_to_answer() {
    let covering = Covering::new(0);
    let program = || {
        // SAFETY: this signals only the child, which runs this closure.
        unsafe { libc::raise(libc::SIGINT) };
        covering.program(1.0, 1.0)
    };
    assert!(solve(program, CbcSearch::default(), || false).unwrap().complete);
}

//! HiGHS and CBC on the exported MPS file, each in a process that is killed at the cap.

// Links the CBC that the solver crate uses.
extern crate cbc_src;

use std::ffi::CString;
use std::fmt::Write;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use calvaria_benches::{Fallible, Scene};
use calvaria_ip_model::write_mps;
use calvaria_placement::Settings;
use calvaria_planner::Sinus::{Allowed, Forbidden};
use calvaria_system::clock::Stopwatch;
use serde::{Deserialize, Serialize};

use super::bench::{Bench, heading, remembered};
use super::cell::{Cell, Instance, Run};

#[derive(Clone, Copy, Debug)]
enum Peer {
    Highs,
    Cbc,
}

/// A peer's time to a proof, and the optimum unless it proved that there is none.
#[derive(Serialize, Deserialize)]
struct Proof {
    seconds: f64,
    optimum: Option<f64>,
}

pub fn at_default_size(bench: &Bench) -> Fallible<String> {
    let cells = [(Forbidden, 1, 70), (Allowed, 2, 75), (Forbidden, 1, 85)];
    compare(bench, &Instance::at_default_size(bench)?, &cells)
}

pub fn at_small_size(bench: &Bench) -> Fallible<String> {
    let mut settings = Settings::default();
    (settings.cuts, settings.rotations) = (4, 2);
    let scene = Scene::with_sites(&bench.heads[0], &bench.heads[1], 60)?;
    let cells = [(Forbidden, 1, 70), (Allowed, 1, 75), (Forbidden, 2, 80), (Allowed, 2, 85)];
    compare(bench, &Instance::new(bench, &scene, &settings)?, &cells)
}

fn compare(
    bench: &Bench,
    instance: &Instance,
    cells: &[(calvaria_planner::Sinus, u32, u32)],
) -> Fallible<String> {
    let mut out = heading(
        "Cell | Optimum | Calvaria (s) | HiGHS (s) | CBC (s) | The better peer over Calvaria",
    );
    let (mut logarithms, mut is_capped) = (0.0, false);
    let at_least = |is_capped: bool| if is_capped { "more than " } else { "" };
    for &(sinus, omega, coverage) in cells {
        let cell = Cell { sinus, omega, coverage };
        let ours = instance.solve(Run::new(cell, 600))?;
        if !ours.is_closed() {
            return Err(format!("Calvaria did not close {cell}").into());
        }
        let file = bench.scratch.join("model.mps");
        write_mps(&instance.model(cell)?, std::fs::File::create(&file)?)?;
        let proofs = bench.each(&[Peer::Highs, Peer::Cbc], |&peer| {
            let answer = instance.file(cell, &format!("{peer:?}, {} s", bench.peer_cap));
            remembered(&answer, || prove(bench, peer, &file))
        })?;
        let optimum = ours.objective;
        for proof in proofs.iter().flatten() {
            if !ours.agrees_with(proof.optimum) {
                return Err(format!(
                    "{cell}: a peer's optimum is {:?}, and ours {optimum:?}",
                    proof.optimum
                )
                .into());
            }
        }
        let fastest = proofs.iter().flatten().map(|proof| proof.seconds).reduce(f64::min);
        let ratio = fastest.unwrap_or(bench.peer_cap) / ours.seconds;
        logarithms += ratio.ln();
        is_capped |= fastest.is_none();
        let time = |proof: &Option<Proof>| {
            proof.as_ref().map_or(format!("more than {}", bench.peer_cap), |proof| {
                format!("{:.2}", proof.seconds)
            })
        };
        let optimum = optimum.map_or("infeasible".into(), |optimum| format!("{optimum:.1}"));
        let (highs, cbc, more) = (time(&proofs[0]), time(&proofs[1]), at_least(fastest.is_none()));
        writeln!(
            out,
            "| {cell} | {optimum} | {:.3} | {highs} | {cbc} | {more}{}× |",
            ours.seconds,
            ratio.floor()
        )?;
    }
    let (placements, mean) =
        (instance.table.placement_count(), (logarithms / cells.len() as f64).exp().floor());
    writeln!(
        out,
        "\n{placements} placements. The geometric mean is {}{mean}×.",
        at_least(is_capped)
    )?;
    Ok(out)
}

/// `None` if the cap came first. The clock starts when the peer has read the file.
fn prove(bench: &Bench, peer: Peer, file: &Path) -> Fallible<Option<Proof>> {
    let (program, arguments) = match peer {
        Peer::Highs => (bench.python.clone(), &["-c", include_str!("../../peers/highs.py")][..]),
        Peer::Cbc => (std::env::current_exe()?, &["--as-cbc"][..]),
    };
    let mut child =
        Command::new(program).args(arguments).arg(file).stdout(Stdio::piped()).spawn()?;
    let (output, (sender, lines)) =
        (child.stdout.take().ok_or("the peer has no output")?, mpsc::channel());
    // Ours are the lines that begin with @; the rest is the solver's own chatter.
    std::thread::spawn(move || {
        for line in BufReader::new(output).lines().map_while(Result::ok) {
            if let Some(line) = line.strip_prefix('@') {
                let _ = sender.send(line.to_owned());
            }
        }
    });
    let answer = lines.recv().map(|_| {
        let stopwatch = Stopwatch::start();
        loop {
            let line = lines.recv_timeout(Duration::from_millis(100));
            let seconds = stopwatch.elapsed().as_secs_f64();
            if line != Err(RecvTimeoutError::Timeout) || seconds >= bench.peer_cap {
                break (seconds, line);
            }
        }
    });
    let _ = child.kill();
    child.wait()?;
    match answer {
        Ok((seconds, Ok(line))) => {
            Ok(Some(Proof { seconds, optimum: serde_json::from_str(&line)? }))
        }
        Ok((_, Err(RecvTimeoutError::Timeout))) => Ok(None),
        _ => Err("a peer ended without an answer; it may have run out of memory".into()),
    }
}

/// Answers as `peers/highs.py` does.
pub fn be_cbc(file: &Path) -> Fallible<()> {
    let mut cbc = coin_cbc::raw::Model::new();
    cbc.read_mps(&CString::new(file.as_os_str().as_encoded_bytes())?);
    // With preprocessing its proofs are not reliable. The gap is that of the other two.
    for (name, value) in [(c"preprocess", c"off"), (c"log", c"0"), (c"ratioGap", c"1e-4")] {
        cbc.set_parameter(name, value);
    }
    println!("\n@read");
    cbc.solve();
    if !cbc.is_proven_optimal() && !cbc.is_proven_infeasible() {
        return Err("CBC gave up".into());
    }
    println!("\n@{}", serde_json::to_string(&cbc.is_proven_optimal().then(|| cbc.obj_value()))?);
    Ok(())
}

//! The placement table and Kabsch's fit.

use std::fmt::Write;

use calvaria_benches::rays::{self, Agreement};
use calvaria_benches::{Fallible, kabsch};

use super::bench::{Bench, heading};

pub fn beside_peers(bench: &Bench) -> Fallible<String> {
    let cast = rays::compare(&bench.scene, &bench.python, &bench.scratch)?;
    let fit = kabsch::compare(&bench.scene, &bench.python, &bench.scratch)?;
    let mut out =
        heading("Work | Peer | Calvaria (µs) | Peer (µs) | Peer over Calvaria | Agreement");
    for (name, peer) in [("embreex", &cast.embree), ("VTK", &cast.vtk)] {
        let Agreement { equal, grazing, different } = peer.agreement;
        writeln!(
            out,
            "| A placement, {} rays | {name} {} | {:.2} | {:.1} | {:.1}× | {equal} equal, {grazing} graze an edge, {different} differ |",
            cast.rays, peer.version, cast.microseconds, peer.microseconds, peer.ratio
        )?;
    }
    writeln!(
        out,
        "| A Kabsch fit, {} points | SciPy {} | {:.2} | {:.1} | {:.1}× | {} fits within {:.0e} |",
        fit.points,
        fit.scipy_version,
        fit.microseconds,
        fit.scipy_microseconds,
        fit.ratio,
        fit.fits,
        fit.largest_difference
    )?;
    Ok(out)
}

pub fn scaling(bench: &Bench) -> Fallible<String> {
    let builds = rays::scaling(&bench.scene)?;
    let plain = builds.plain;
    let mut out =
        heading("Table | Placements | Seconds | Time over the first | Peak memory over the first");
    for (name, build) in [
        ("Default, one thread", plain),
        ("Two threads", builds.two_threads),
        ("10 × the cuts", builds.tenfold_cuts),
        ("10 × the rotations", builds.tenfold_rotations),
        ("Kabsch on every placement", builds.fitted),
    ] {
        let memory = build
            .peak_bytes
            .zip(plain.peak_bytes)
            .map_or("–".into(), |(own, first)| format!("{:.1}×", own as f64 / first as f64));
        writeln!(
            out,
            "| {name} | {} | {:.2} | {:.2}× | {memory} |",
            build.placements,
            build.seconds,
            build.seconds / plain.seconds
        )?;
    }
    Ok(out)
}

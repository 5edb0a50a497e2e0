//! The placement table against VTK's OBB tree and Embree, on the same rays.

mod agreement;
mod scaling;

use std::path::Path;

use calvaria_geometry::Motion;
use calvaria_ip_model::{PieceId, Pose, Table};
use calvaria_placement::{Placer, Probe, Settings};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

pub use agreement::Agreement;
use agreement::Struck;
pub use scaling::{Build, Scaling, scaling};

use crate::peer::{RUNS, ask, fastest};
use crate::scene::table;
use crate::{Fallible, Scene};

/// The peers place this many pieces, spread evenly through the table.
const PIECES: usize = 40;
/// Embree takes every pose of each. VTK takes one in this many.
const VTK_STRIDE: usize = 41;

/// Times a placement, on one thread each.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Comparison {
    /// The placements that we scored: the whole table.
    pub placements: u64,
    /// The rays and lines of one placement.
    pub rays: usize,
    /// Our time, trees and table included.
    pub microseconds: f64,
    /// Embree, through embreex.
    pub embree: Peer,
    /// VTK's OBB tree, called from Python as in the thesis.
    pub vtk: Peer,
}

/// How one peer did.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Peer {
    /// Its package's version.
    pub version: String,
    /// Its time to cast the rays of a placement. Its tree and the moved rays are given free.
    pub microseconds: f64,
    /// That time over ours.
    pub ratio: f64,
    /// Whether its costs and covers are ours.
    pub agreement: Agreement,
}

#[derive(Deserialize)]
struct Answers {
    embree: Answer,
    vtk: Answer,
}

#[derive(Deserialize)]
struct Answer {
    version: String,
    seconds: f64,
    placements: Vec<Struck>,
}

/// Runs us and both peers at the default size. `python` must have numpy, vtk and embreex.
pub fn compare(scene: &Scene, python: &Path, scratch: &Path) -> Fallible<Comparison> {
    let placer = scene.placer(&Settings::default())?;
    let (seconds, table) = fastest(1, || table(&placer))?;
    let microseconds = seconds * 1e6 / placer.placement_limit() as f64;
    let answers: Answers =
        ask(include_str!("../../peers/rays.py"), &work(&placer), python, scratch)?;
    Ok(Comparison {
        placements: placer.placement_limit(),
        rays: placer.cost_rays().len() + placer.cover_lines().len(),
        microseconds,
        embree: answers.embree.judged(&placer, &table, microseconds),
        vtk: answers.vtk.judged(&placer, &table, microseconds),
    })
}

impl Answer {
    fn judged(self, placer: &Placer, table: &Table, ours: f64) -> Peer {
        let microseconds = self.seconds * 1e6 / self.placements.len() as f64;
        let agreement = Agreement::of(placer, table, &self.placements);
        Peer { version: self.version, microseconds, ratio: microseconds / ours, agreement }
    }
}

fn work(placer: &Placer) -> Value {
    let probes = |probes: &[Probe]| -> Vec<_> {
        let describe = |Probe { ray, span, .. }: &Probe| json!({"origin": ray.origin().coords.as_slice(), "direction": ray.direction().as_slice(), "start": span.start()});
        probes.iter().map(describe).collect()
    };
    let rows = |motion: Motion| -> [[f64; 4]; 4] { motion.to_homogeneous().transpose().into() };
    let count = placer.pieces().len();
    let poses = placer.placement_limit() as u32 / count as u32;
    let piece = |index: usize| {
        // Consecutive pieces are a cut's larger and smaller one: take both kinds alike.
        let id = PieceId((index * count / PIECES / 2 * 2 + index % 2).min(count - 1) as u32);
        let mesh = placer.piece(id).mesh();
        let vertices: Vec<[f64; 3]> = mesh.vertices().iter().map(|&vertex| vertex.into()).collect();
        let inverses: Vec<_> =
            (0..poses).map(|pose| rows(placer.motion(id, Pose(pose)).inverse())).collect();
        json!({"id": id, "vertices": vertices, "triangles": mesh.triangles(), "inverses": inverses})
    };
    json!({
        "runs": RUNS,
        "vtk_stride": VTK_STRIDE,
        "cost_rays": probes(placer.cost_rays()),
        "cover_lines": probes(placer.cover_lines()),
        "pieces": (0..PIECES).map(piece).collect::<Vec<_>>(),
    })
}

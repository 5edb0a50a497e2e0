//! Algorithm 1 against SciPy's `Rotation.align_vectors`, on the same pairs of points.

use std::path::Path;

use calvaria_geometry::{Bvh, Point};
use calvaria_ip_model::PieceId;
use calvaria_kabsch::rotation_fit;
use calvaria_placement::Settings;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::peer::{RUNS, ask, fastest};
use crate::{Fallible, Scene};

/// Times a fit, on one thread each. Finding the closest points is timed on neither side.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Comparison {
    /// How many placed pieces were fitted.
    pub fits: usize,
    /// The mean number of points in a fit.
    pub points: usize,
    /// Our time.
    pub microseconds: f64,
    /// SciPy's version.
    pub scipy_version: String,
    /// SciPy's time, from arrays that are already in memory.
    pub scipy_microseconds: f64,
    /// Its time over ours.
    pub ratio: f64,
    /// The largest difference in any entry of any rotation matrix.
    pub largest_difference: f64,
}

#[derive(Deserialize)]
struct Answer {
    version: String,
    seconds: f64,
    rotations: Vec<[[f64; 3]; 3]>,
}

/// Fits one placement of every piece to its closest points on the full ideal.
/// `python` must have scipy.
pub fn compare(scene: &Scene, python: &Path, scratch: &Path) -> Fallible<Comparison> {
    let placer = scene.placer(&Settings::default())?;
    let (ideal, sites) = (Bvh::new(scene.ideal.mesh()), placer.weights().len());
    let pair = |index: usize| {
        let piece = PieceId(index as u32);
        let motion = placer.motion(piece, placer.pose(index % sites, index / sites));
        let from = placer.piece(piece).mesh().moved(&motion).vertices().to_vec();
        let to =
            from.iter().filter_map(|point| ideal.closest(point)).map(|found| found.point).collect();
        [from, to]
    };
    let pairs: Vec<[Vec<Point>; 2]> = (0..placer.pieces().len()).map(pair).collect();
    let fit_all =
        || pairs.iter().map(|[from, to]| Ok(rotation_fit(from, to)?)).collect::<Fallible<Vec<_>>>();
    let (seconds, ours) = fastest(1, fit_all)?;

    let plain =
        |points: &Vec<Point>| points.iter().map(|&point| point.into()).collect::<Vec<[f64; 3]>>();
    let listed: Vec<_> = pairs.iter().map(|pair| pair.each_ref().map(plain)).collect();
    let work = json!({"runs": RUNS, "pairs": listed});
    let theirs: Answer = ask(include_str!("../peers/kabsch.py"), &work, python, scratch)?;
    if theirs.rotations.len() != ours.len() {
        return Err("SciPy did not fit every pair".into());
    }
    let differences = ours.iter().zip(&theirs.rotations).flat_map(|(ours, theirs)| {
        (0..9).map(|entry| (ours[(entry / 3, entry % 3)] - theirs[entry / 3][entry % 3]).abs())
    });
    let fits = pairs.len();
    Ok(Comparison {
        fits,
        points: pairs.iter().map(|[from, _]| from.len()).sum::<usize>() / fits,
        microseconds: seconds * 1e6 / fits as f64,
        scipy_microseconds: theirs.seconds * 1e6 / fits as f64,
        ratio: theirs.seconds / seconds,
        largest_difference: differences.fold(0.0, f64::max),
        scipy_version: theirs.version,
    })
}

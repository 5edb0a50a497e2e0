//! Fills in where rays found no surface, and says where that was.

use calvaria_geometry::{Mesh, Motion, Point, Vector};
use nalgebra::{SMatrix, SVector};

use super::pits::{self, Pits};
use crate::dome::Dome;
use crate::vault::semi_axes;
use crate::{Finding, Hole};

/// A hit nearer than this share of the smooth dome came through a hole onto something inside.
const SUNKEN: f64 = 0.7;
/// The largest share of rays that may find no surface.
const MOST_MISSING: f64 = 0.35;
const SWEEPS: usize = 300;
/// A gap with less area than a disc 8 mm across is only counted.
const SMALL_GAP: f64 = 50.0;
/// Only so many of the largest holes are described one by one.
const MOST_DESCRIBED: usize = 12;

type Terms = SVector<f64, 16>;

/// A radius for every direction of a dome.
pub(super) struct Filled {
    pub radii: Vec<f64>,
    pub missing: Vec<bool>,
    /// The share of rays that end in a pit.
    pub pitted: f64,
    /// Each radius over that of the smooth dome.
    pub ratios: Vec<f64>,
    /// The root-mean-square relative departure from the smooth dome.
    pub roughness: f64,
}

/// Fits a smooth dome to the radii, and interpolates the departures from it across the holes, so
/// that a patch keeps the head's curvature. `None` if no dome fits, or too much of it is missing.
pub(super) fn fill(dome: &Dome, mut radii: Vec<Option<f64>>, pits: Pits) -> Option<Filled> {
    let first = smooth(dome, &radii)?;
    for (radius, smooth) in radii.iter_mut().zip(first) {
        *radius = radius.filter(|&radius| radius > SUNKEN * smooth);
    }
    let smooth = smooth(dome, &radii)?;
    let missing: Vec<bool> = radii.iter().map(Option::is_none).collect();
    let found = pits::find(dome, &radii, &smooth);
    let pitted = share(&found);
    if pits == Pits::Filled {
        radii.iter_mut().zip(found).filter(|pair| pair.1).for_each(|(radius, _)| *radius = None);
    }
    let mut ratios: Vec<f64> = radii
        .iter()
        .zip(&smooth)
        .map(|(radius, smooth)| radius.map_or(1.0, |r| r / smooth))
        .collect();
    let gaps: Vec<usize> = (0..radii.len()).filter(|&vertex| radii[vertex].is_none()).collect();
    let squares: f64 = ratios.iter().map(|ratio| (ratio - 1.0).powi(2)).sum();
    let roughness = (squares / (radii.len() - gaps.len()) as f64).sqrt();
    let neighbours = dome.neighbours();
    for _ in 0..SWEEPS {
        for &gap in &gaps {
            let around = &neighbours[gap];
            ratios[gap] = around.iter().map(|&v| ratios[v]).sum::<f64>() / around.len() as f64;
        }
    }
    let radii = ratios.iter().zip(smooth).map(|(ratio, smooth)| ratio * smooth).collect();
    (share(&missing) <= MOST_MISSING).then_some(Filled {
        radii,
        missing,
        pitted,
        ratios,
        roughness,
    })
}

fn share(marks: &[bool]) -> f64 {
    marks.iter().filter(|&&is_marked| is_marked).count() as f64 / marks.len() as f64
}

/// The least-squares radii whose logarithm is cubic in the direction.
fn smooth(dome: &Dome, radii: &[Option<f64>]) -> Option<Vec<f64>> {
    let terms = |d: &Vector| {
        // z² is 1 - x² - y², so z appears at most once in a term.
        let (x, y) = (d.x, d.y);
        let (quadratic, cubic) =
            ([1.0, x, y, x * x, x * y, y * y], [x * x * x, x * x * y, x * y * y, y * y * y]);
        Terms::from_iterator(quadratic.into_iter().chain(quadratic.map(|t| t * d.z)).chain(cubic))
    };
    let (mut matrix, mut right) = (SMatrix::<f64, 16, 16>::zeros(), Terms::zeros());
    for (direction, radius) in dome.directions.iter().zip(radii) {
        if let Some(radius) = radius {
            let row = terms(direction);
            matrix += row * row.transpose();
            right += row * radius.ln();
        }
    }
    let weights = matrix.cholesky()?.solve(&right);
    let radii: Vec<f64> = dome.directions.iter().map(|d| terms(d).dot(&weights).exp()).collect();
    radii.iter().all(|radius| (1e-3..1e4).contains(radius)).then_some(radii)
}

/// One finding for each connected hole, largest first, and one for all the small gaps.
pub(super) fn describe(dome: &Dome, missing: &[bool], mesh: &Mesh, frame: &Motion) -> Vec<Finding> {
    let mut areas = vec![0.0; missing.len()];
    for (face, corners) in mesh.triangles().iter().enumerate() {
        corners.iter().for_each(|&v| areas[v as usize] += mesh.area_vector(face).norm() / 3.0);
    }
    let (neighbours, mut unseen, mut holes) = (dome.neighbours(), missing.to_vec(), Vec::new());
    // What is missing on the rim alone is the tip of a notch, not a hole.
    for start in 0..dome.rim {
        let (mut waiting, mut area, mut moment) = (vec![start], 0.0, Vector::zeros());
        let (mut points, mut length) = (Vec::<Point>::new(), 0f64);
        while let Some(vertex) = waiting.pop() {
            if std::mem::take(&mut unseen[vertex]) {
                let point = mesh.vertices()[vertex];
                length = points.iter().map(|other| (other - point).norm()).fold(length, f64::max);
                points.push(point);
                area += areas[vertex];
                moment += point.coords * areas[vertex];
                waiting.extend(&neighbours[vertex]);
            }
        }
        if area > 0.0 {
            let centre = moment / area;
            let place = place(&centre, mesh);
            holes.push(Hole { centre: frame * Point::from(centre), place, area, length });
        }
    }
    holes.sort_by(|a, b| b.area.total_cmp(&a.area));
    let large = holes.iter().take(MOST_DESCRIBED).filter(|hole| hole.area >= SMALL_GAP).count();
    let small = holes.split_off(large).len();
    holes
        .into_iter()
        .map(Finding::Hole)
        .chain((small > 0).then_some(Finding::SmallGaps(small)))
        .collect()
}

/// Words for a position on a dome.
pub(super) fn place(position: &Vector, dome: &Mesh) -> String {
    let position = position.component_div(&semi_axes(dome));
    let level = match position.z {
        ..0.3 => "low down",
        0.65.. => "on top",
        _ => "halfway up",
    };
    let side = match position.x {
        ..-0.2 => "on the left",
        0.2.. => "on the right",
        _ => "in the midline",
    };
    let depth = match position.y {
        ..-0.2 => "towards the back",
        0.2.. => "towards the front",
        _ => "halfway back",
    };
    format!("{level}, {side}, {depth}")
}

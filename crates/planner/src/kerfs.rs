//! Where an advanced bandeau needs kerfs. They are chosen on a level section through it.

use calvaria_continuous::{Crease, Limit};
use calvaria_geometry::{Bvh, Mesh, Point, Polyline, Ray, Vector};
use calvaria_local_ratio::bandeau::{Bandeau, Curve, KerfSettings};
use nalgebra::{Point2, Rotation2, Vector2};

use crate::prepare::BANDEAU;
use crate::{Limits, Prepared};

/// The sections are followed in steps of this many mm, and their headings taken over so many steps
/// to each side.
const PITCH: f64 = 1.0;
const SPAN: usize = 3;
/// A band is curved both ways, and so can use only this share of its limit on strain.
const USABLE: f64 = 0.7;
/// Bending alone is enough if it leaves the section this near the ideal's on average, in mm. Otherwise
/// kerfs are added until the two are as near as this other distance.
const ENOUGH: f64 = 0.12;
const CLOSE: f64 = 0.25;
const MOST_KERFS: usize = 6;
/// The least distance between two kerfs, in mm.
const APART: f64 = 6.0;
/// A section is found along rays this many degrees apart, so many to each side.
const RAY_ANGLE: f64 = 0.5;
const RAYS: usize = 300;

/// A level section, from the midline to the left and to the right.
struct Section([Polyline; 2]);

impl Section {
    fn new(surface: &Bvh, height: f64) -> Self {
        Self([-1.0, 1.0].map(|side| {
            let hits = (0..RAYS).map_while(|ray| {
                let (sine, cosine) = (side * RAY_ANGLE * ray as f64).to_radians().sin_cos();
                let ray = Ray::new(Point::new(0.0, 0.0, height), Vector::new(sine, cosine, 0.0));
                Some(surface.last_hit(&ray, 0.0..=f64::INFINITY)?.point)
            });
            Polyline { points: hits.collect(), closed: false }
        }))
    }

    /// From left to right, with so many steps on each side of the midline.
    fn points(&self, [left, right]: [usize; 2]) -> Option<Vec<Point2<f64>>> {
        let at = |side: usize, step: usize| Some(self.0[side].point_at(step as f64 * PITCH)?.xy());
        (1..=left)
            .rev()
            .map(|step| at(0, step))
            .chain((0..=right).map(|step| at(1, step)))
            .collect()
    }
}

impl Prepared {
    /// None unless a bandeau is advanced, and bending within the limits is not enough for it.
    pub(crate) fn creases(&self, limits: &Limits) -> Vec<Crease> {
        let most = 0.02 * limits.get(Limit::Strain).unwrap_or_default() / limits.thickness();
        let creases =
            |height| creases(&self.meshes[BANDEAU], self.target().surface(), height, USABLE * most);
        self.brow.and_then(|brow| creases(brow.height / 2.0)).unwrap_or_default()
    }
}

/// The fewest that bring the bone close, once its curvature has changed by up to `most` per mm.
fn creases(bandeau: &Mesh, ideal: &Bvh, height: f64, most: f64) -> Option<Vec<Crease>> {
    let section = Section::new(&Bvh::new(bandeau), height);
    let steps = section.0.each_ref().map(|half| (half.length() / PITCH) as usize);
    let bone = section.points(steps)?;
    let ideal = Section::new(ideal, height).points(steps)?;
    let curve = |points: &[Point2<f64>]| {
        Curve::new(points.iter().map(|&point| point.into()).collect()).ok()
    };
    let bent =
        |turns: Vec<f64>| Some(Bandeau::new(curve(&turned(&bone, &turns))?, curve(&ideal)?, 1.0));
    let wanted = wanted_turns(&bone, &ideal);
    let length = (bone.len() - 1) as f64 * PITCH;
    if bent(spread(&wanted, most * PITCH))?.untouched().area / length <= ENOUGH {
        return None;
    }
    let curves = bent(clipped(&wanted, most * PITCH))?;
    let bend = |kerfs| {
        curves
            .bend(&KerfSettings { kerfs, places: 2 * (length / APART / 2.0).max(1.0) as usize - 1 })
            .ok()
    };
    let areas = bend(MOST_KERFS)?.area_by_kerfs;
    let needed = areas.iter().position(|area| area / length <= CLOSE).unwrap_or(MOST_KERFS);
    let creases = bend(needed)?.kerfs.into_iter().map(|kerf| {
        let point = bone[(kerf.at / length * (bone.len() - 1) as f64).round() as usize];
        Crease { bearing: point.x.atan2(point.y).to_degrees(), angle: kerf.bend }
    });
    Some(creases.collect())
}

/// The angle by which each step of the bone must turn to run as the ideal does.
fn wanted_turns(bone: &[Point2<f64>], ideal: &[Point2<f64>]) -> Vec<f64> {
    let heading = |points: &[Point2<f64>], at: usize| -> Vector2<f64> {
        points[(at + 1 + SPAN).min(points.len() - 1)] - points[at.saturating_sub(SPAN)]
    };
    (0..bone.len() - 1)
        .map(|at| Rotation2::rotation_between(&heading(bone, at), &heading(ideal, at)).angle())
        .collect()
}

/// The nearest turns that change by at most `most` a step. A sharp bend is spread to both sides.
fn spread(wanted: &[f64], most: f64) -> Vec<f64> {
    let turn = |at: usize| {
        let reach = |other: usize| most * at.abs_diff(other) as f64;
        let highest = wanted
            .iter()
            .enumerate()
            .map(|(other, turn)| turn + reach(other))
            .fold(f64::MAX, f64::min);
        let lowest = wanted
            .iter()
            .enumerate()
            .map(|(other, turn)| turn - reach(other))
            .fold(f64::MIN, f64::max);
        f64::midpoint(lowest, highest)
    };
    (0..wanted.len()).map(turn).collect()
}

/// The same where what a sharp bend lacks is left for a kerf.
fn clipped(wanted: &[f64], most: f64) -> Vec<f64> {
    let changes = (0..wanted.len()).map(|at| wanted[at] - wanted[at.saturating_sub(1)]);
    changes
        .scan(0.0, |turn, change| {
            *turn += change.clamp(-most, most);
            Some(*turn)
        })
        .collect()
}

fn turned(bone: &[Point2<f64>], turns: &[f64]) -> Vec<Point2<f64>> {
    let mut points = vec![bone[0]];
    for (ends, &turn) in bone.windows(2).zip(turns) {
        points.push(points[points.len() - 1] + Rotation2::new(turn) * (ends[1] - ends[0]));
    }
    points
}

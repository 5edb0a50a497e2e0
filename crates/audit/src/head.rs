//! The measures of a whole head: the placed and the fixed bone together, with the rim.

use calvaria_geometry::{Mesh, Point, Ray, Vector};

use crate::envelope::Envelope;
use crate::{Advancement, Bone, FixedBone, Joins, Target};

/// The tape is tried at so many heights, up to this share of the head's.
const SECTIONS: usize = 40;
const HIGHEST_TAPE: f64 = 0.7;
/// The forehead's angle is taken this far above the base plane, and to each side, in mm.
const BROW_HEIGHT: f64 = 10.0;
const BROW_HALF_WIDTH: f64 = 22.0;

/// The head that a plan leaves. Lengths are in mm.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct HeadMeasures {
    /// Its width as a percentage of its length.
    pub cephalic_index: f64,
    /// The longest level tape round it.
    pub circumference: f64,
    /// What it encloses above the base plane, in mm³, with the gaps bridged.
    pub volume: f64,
    /// The percentage by which that exceeds the volume before.
    pub volume_gain: f64,
    /// The angle of the forehead at the midline, in degrees. It is not the published interfrontal
    /// angle, whose landmarks lie under the base plane, though older records call it so.
    #[serde(alias = "interfrontal_angle")]
    pub forehead_angle: f64,
    /// The mean distance between it and its mirror image, once that is fitted to it.
    pub asymmetry: f64,
    /// The mean distance of its bone from the ideal.
    pub mean_distance: f64,
    /// The most that an edge stands above or below the bone beside it, or across a gap.
    pub largest_step: f64,
    /// Where that is, if any bone meets.
    pub largest_step_at: Option<[f64; 3]>,
    /// The percentage of the fixed bone's edge that has a piece beside it.
    pub edge_met: f64,
    /// How many pieces lie beside neither fixed bone nor a piece that is held.
    pub loose_pieces: usize,
    /// What is done to the brow, in a fronto-orbital advancement.
    pub advancement: Option<Advancement>,
}

impl FixedBone {
    /// Measures the head in which `placed` have these `joins`.
    pub fn head(&self, ideal: &Target, placed: &[Bone<'_>], joins: &Joins) -> HeadMeasures {
        let bone = self.with(placed);
        let largest = joins.largest();
        let shape = self.shape(self.vault.surface.mesh(), &bone);
        let gained = shape.volume - self.volume;
        HeadMeasures {
            mean_distance: ideal.mean_distance(&bone),
            largest_step: largest.map_or(0.0, |step| step.height),
            largest_step_at: largest.map(|step| step.edge[0].lerp(&step.edge[1], 0.5).into()),
            edge_met: joins.edge_met,
            loose_pieces: joins.loose.len(),
            advancement: self.brow.map(|brow| brow.measure(placed, joins, gained)),
            ..shape
        }
    }

    /// The ideal, measured as a head on its own rim.
    pub fn ideal_head(&self, ideal: &Target) -> HeadMeasures {
        let ideal = ideal.surface().mesh();
        HeadMeasures { edge_met: 100.0, ..self.shape(ideal, ideal) }
    }

    /// The closed surface over the fixed bone and the pieces.
    pub fn envelope(&self, placed: &[Bone<'_>]) -> Envelope {
        Envelope::new(self.vault.surface.mesh(), &self.with(placed))
    }

    fn with(&self, placed: &[Bone<'_>]) -> Mesh {
        let moved: Vec<Mesh> = placed.iter().map(Bone::placed).collect();
        Mesh::merged(moved.iter().chain([self.mesh()]))
    }

    /// The measures of `bone` on the rim of `vault` that need no ideal.
    fn shape(&self, vault: &Mesh, bone: &Mesh) -> HeadMeasures {
        let rim: Vec<Point> = vault.boundaries().into_iter().flat_map(|line| line.points).collect();
        let all = || bone.vertices().iter().chain(&rim);
        let extent = |axis: usize| {
            let coordinates = || all().map(|point| point[axis]);
            coordinates().fold(f64::MIN, f64::max) - coordinates().fold(f64::MAX, f64::min)
        };
        let envelope = Envelope::new(vault, bone);
        HeadMeasures {
            cephalic_index: 100.0 * extent(0) / extent(1),
            circumference: circumference(bone, rim.clone()),
            volume: envelope.volume(),
            volume_gain: 100.0 * (envelope.volume() / self.volume - 1.0),
            forehead_angle: forehead_angle(bone, &envelope.mesh()),
            asymmetry: envelope.asymmetry(),
            ..HeadMeasures::default()
        }
    }
}

/// A tape spans gaps and hollows, so it is the convex hull of a section.
fn circumference(bone: &Mesh, rim: Vec<Point>) -> f64 {
    let top = bone.bounds().map_or(0.0, |[_, high]| high.z);
    let pitch = (HIGHEST_TAPE * top / SECTIONS as f64).max(f64::MIN_POSITIVE);
    let mut sections = vec![Vec::new(); SECTIONS];
    sections[0] = rim;
    for face in 0..bone.triangles().len() {
        let [a, b, c] = bone.corners(face);
        for (from, to) in [(a, b), (b, c), (c, a)].into_iter().filter(|(from, to)| from.z != to.z) {
            let first = (from.z.min(to.z) / pitch).ceil() as usize;
            for (level, section) in sections.iter_mut().enumerate().skip(first) {
                let share = (level as f64 * pitch - from.z) / (to.z - from.z);
                if !(0.0..=1.0).contains(&share) {
                    break;
                }
                section.push(from.lerp(&to, share));
            }
        }
    }
    sections.into_iter().map(hull_perimeter).fold(0.0, f64::max)
}

/// Seen from above, by Andrew's monotone chain.
fn hull_perimeter(mut points: Vec<Point>) -> f64 {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let half = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<&Point> = Vec::new();
        for point in points {
            while let [.., a, b] = chain[..]
                && (b - a).xy().perp(&(point - a).xy()) <= 0.0
            {
                chain.pop();
            }
            chain.push(point);
        }
        chain.windows(2).fold(0.0, |sum, ends| sum + (ends[1] - ends[0]).xy().norm())
    };
    half(&mut points.iter()) + half(&mut points.iter().rev())
}

/// Where the forehead has a gap, the bridge over it stands in.
fn forehead_angle(bone: &Mesh, envelope: &Mesh) -> f64 {
    let front = |x: f64| {
        let ray = Ray::new(Point::new(x, 0.0, BROW_HEIGHT), Vector::y());
        let outermost = |mesh: &Mesh| mesh.hits(&ray, 0.0..=f64::INFINITY).pop();
        outermost(bone).or_else(|| outermost(envelope)).map_or(ray.origin(), |hit| hit.point)
    };
    let [left, middle, right] = [-BROW_HALF_WIDTH, 0.0, BROW_HALF_WIDTH].map(front);
    (left - middle).angle(&(right - middle)).to_degrees()
}

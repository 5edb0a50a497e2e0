//! How a head lies, and where its landmarks are, from its anatomy alone.
//!
//! A robust fit of a ball finds the cranium. Seen from its middle, every pose is scored by how
//! like a face the front is, how much of the top is one smooth dome, and how alike the sides are.
//! The best gives the nasion, and the ears then give the pitch. The score says how sure it is.

mod cranium;
mod ears;
mod face;
mod relief;

use std::cell::OnceCell;

use calvaria_geometry::{Motion, Point, Ray, Vector};

pub(super) use cranium::directions;
pub(super) use ears::tip_clearance;

use super::{Landmarks, Scan, frame};
use crate::Doubt;
use cranium::Ball;
use face::{Face, Tissue};
use relief::Relief;

/// Against a likeness of 1, a pose loses this for each share of its dome that is missing or
/// rough, beyond what fontanelles explain.
const DOME_WEIGHT: f64 = 0.4;
const WHOLE_DOME: f64 = 0.92;
/// A forehead lies outside the ball by at least this share, and a pose loses what it lacks. The
/// ears and the base of a skull lie inside.
const PROMINENT_BROW: f64 = 0.02;
/// A forehead is also this near to the dome behind it. The jaw under upturned orbits is not.
const BROW_ON_DOME: f64 = 0.08;
/// Even a lopsided head is this near to its mirror image, as a share of its radius. A pose loses
/// so many times its excess.
const MOST_ASYMMETRY: f64 = 0.045;
const ASYMMETRY_WEIGHT: f64 = 2.5;
/// Faces score 0.75 to 0.95. Other parts score up to about 0.7, so only a clear face may overrule
/// the file's axes. A plain one ends the search.
const FAINT_FACE: f64 = 0.62;
const CLEAR_FACE: f64 = 0.75;
const PLAIN_FACE: f64 = 0.82;
/// On skin it takes more to overrule them, because a nape can look like the root of a nose.
const CLEAR_ON_SKIN: f64 = 0.8;
/// Open sutures and fontanelles leave this much of a dome.
const LEAST_DOME: f64 = 0.62;
/// Nothing but a face is this like one, whatever is missing behind it.
const UNMISTAKABLE: f64 = 0.87;
/// What a pose gains by agreeing with the file's axes.
const AGREEMENT: f64 = 0.08;
/// A face must lead any other pose by this much.
const LEAD: f64 = 0.03;
/// A head is as its file says if it is turned from that by less than this many degrees.
const AS_STATED: f64 = 50.0;
/// From the nasion, the middle of the cranium is this many degrees above the ears.
const USUAL_PITCH: f64 = 22.0;
/// Ears are in doubt if they are this many degrees from level with the eyes.
const SUSPECT_ROLL: f64 = 4.0;
/// In radii: where the ears usually are behind the nasion.
const EAR_DEPTH: f64 = 1.15;

/// A head that was found by its face.
pub(super) struct Pose {
    pub landmarks: Landmarks,
    /// Whether most of the vault is there, and smooth.
    pub has_vault: bool,
    pub is_skin: bool,
    pub doubt: Option<Doubt>,
}

/// A face with the dome behind it.
struct Candidate<'a> {
    face: Face,
    relief: &'a Relief,
    dome_share: f64,
    score: f64,
    as_stated: bool,
}

impl<'a> Candidate<'a> {
    fn new(face: Face, relief: &'a Relief) -> Self {
        let dome = relief.dome(&face.crown());
        let (dome_share, brow) = (dome.share(), face.brow(relief).unwrap_or(0.0));
        let excesses = [
            DOME_WEIGHT * (WHOLE_DOME - dome_share),
            PROMINENT_BROW - brow,
            (brow - dome.log_distance(&face.forehead())).abs() - BROW_ON_DOME,
            ASYMMETRY_WEIGHT * (relief.asymmetry(&(face.axes * Vector::x())) - MOST_ASYMMETRY),
        ];
        let score = face.likeness - excesses.iter().map(|excess| excess.max(0.0)).sum::<f64>();
        let as_stated = level(&face, Point::origin()).rotation.angle() < AS_STATED.to_radians();
        Self { face, relief, dome_share, score, as_stated }
    }

    fn is_unmistakable(&self) -> bool {
        // Orbits are nearly as like a face upside down.
        self.face.likeness > UNMISTAKABLE
            && (self.face.tissue == Tissue::Skin || self.dome_share < LEAST_DOME)
    }

    fn is_credible(&self) -> bool {
        let least = match self.face.tissue {
            _ if self.as_stated => FAINT_FACE,
            Tissue::Skin => CLEAR_ON_SKIN,
            Tissue::Bone => CLEAR_FACE,
        };
        self.score > least || self.is_unmistakable()
    }

    fn rank(&self) -> f64 {
        self.score + if self.as_stated { AGREEMENT } else { 0.0 }
    }
}

/// The outer surface, from each place where a cranium may be.
pub(super) struct Views<'a> {
    scan: &'a Scan,
    reliefs: Vec<(Ball, OnceCell<Relief>)>,
}

impl<'a> Views<'a> {
    pub fn of(scan: &'a Scan) -> Self {
        let reliefs = cranium::balls(scan).into_iter().map(|ball| (ball, OnceCell::new()));
        Self { scan, reliefs: reliefs.collect() }
    }

    fn reliefs(&self) -> impl Iterator<Item = &Relief> {
        self.reliefs
            .iter()
            .map(|(ball, relief)| relief.get_or_init(|| Relief::new(self.scan, *ball)))
    }

    /// `None` if the scan shows no face.
    pub fn pose(&self) -> Option<Pose> {
        let mut candidates = Vec::new();
        for relief in self.reliefs() {
            candidates.extend(
                face::candidates(relief).into_iter().map(|face| Candidate::new(face, relief)),
            );
            if candidates.iter().any(|found| found.score > PLAIN_FACE) {
                break;
            }
        }
        candidates.retain(Candidate::is_credible);
        let best = candidates.iter().max_by(|a, b| a.rank().total_cmp(&b.rank()))?;
        let Candidate { face, relief, dome_share, score, .. } = *best;
        let elsewhere =
            |other: &&Candidate| other.face.axes.angle_to(&face.axes) > AS_STATED.to_radians();
        let rivalled = candidates.iter().filter(elsewhere).any(|other| other.score > score - LEAD);

        let (ball, at) = (&relief.ball, level(&face, face.nasion(relief)));
        let ears = ears::SIDES.map(|side| match face.tissue {
            Tissue::Skin => ears::tragion(self.scan, ball, &at, side),
            Tissue::Bone => ears::porion(self.scan, ball, &at, relief.depth_behind(&at), side),
        });
        let (landmarks, doubt) = self.with_ears(ball, face.tissue, &at, ears);
        let faint = (score < CLEAR_FACE || rivalled) && !best.is_unmistakable();
        let doubt = faint.then_some(Doubt::FaintFace).or(doubt);
        Some(Pose {
            landmarks,
            has_vault: dome_share >= LEAST_DOME,
            is_skin: face.tissue == Tissue::Skin,
            doubt,
        })
    }

    /// Completes the landmarks from a frame at the nasion. A lost ear mirrors the other.
    fn with_ears(
        &self,
        ball: &Ball,
        tissue: Tissue,
        at: &Motion,
        found: [Option<Point>; 2],
    ) -> (Landmarks, Option<Doubt>) {
        let pitch = |ear: &Point| ear.z.atan2(-ear.y).to_degrees();
        let found = found.map(|ear| Some(at.inverse() * ear?));
        let beside = |side: f64, like: Point| {
            let ray = Ray::new(at * Point::new(0.0, like.y, like.z), at * Vector::x() * side);
            let hit = self.scan.surface.last_hit(&ray, 0.5 * ball.radius..=1.3 * ball.radius);
            Point::new(side * hit.map_or(like.x.abs(), |hit| hit.distance), like.y, like.z)
        };
        // Degrees from the usual pitch at which the ears are in doubt, and from level at which one
        // is dropped. Soft parts vary more, and eyelids give the level less sharply than orbits.
        let [most_pitch, most_roll] = match tissue {
            Tissue::Skin => [17.0, 12.0],
            Tissue::Bone => [11.0, SUSPECT_ROLL],
        };
        let both = |like: Point| ears::SIDES.map(|side| beside(side, like));
        let ([left, right], doubt) = match found {
            [Some(left), Some(right)] => {
                let roll = (right.z - left.z).atan2(right.x - left.x).to_degrees();
                if roll.abs() > most_roll {
                    let likelier =
                        if pitch(&left).abs() < pitch(&right).abs() { left } else { right };
                    (both(likelier), Some(Doubt::OneEar))
                } else {
                    let odd = pitch(&nalgebra::center(&left, &right)).abs() > most_pitch;
                    ([left, right], (odd || roll.abs() > SUSPECT_ROLL).then_some(Doubt::OddEars))
                }
            }
            [Some(ear), None] | [None, Some(ear)] => (both(ear), Some(Doubt::OneEar)),
            [None, None] => {
                (both(Point::new(0.8, -EAR_DEPTH, 0.0) * ball.radius), Some(Doubt::NoEars))
            }
        };
        (Landmarks { nasion: at * Point::origin(), left: at * left, right: at * right }, doubt)
    }

    /// The view whose dome around a crown is most whole, the first of equals.
    fn best(&self, crown: &Vector) -> Option<(&Relief, f64)> {
        let shares = self.reliefs().map(|relief| (relief, relief.dome(crown).share()));
        shares.min_by(|a, b| b.1.total_cmp(&a.1))
    }

    /// Where the crown of a faceless head is: up, unless another side is a far better dome.
    pub fn crown(&self) -> Vector {
        const FAR_BETTER: f64 = 0.2;
        let share = |axis: &Vector| {
            let bonus = if *axis == Vector::z() { FAR_BETTER } else { 0.0 };
            self.best(axis).map_or(0.0, |best| best.1) + bonus
        };
        let shares = cranium::axes().map(|axis| (axis, share(&axis)));
        shares.into_iter().min_by(|a, b| b.1.total_cmp(&a.1)).map_or(Vector::z(), |best| best.0)
    }

    /// The middle of the cranium under a crown.
    pub fn middle(&self, crown: &Vector) -> Option<Point> {
        let ball = self.best(crown)?.0.ball;
        Some(Ball::fit(self.scan, ball.centre, |d| d.dot(crown) > 0.0).unwrap_or(ball).centre)
    }

    /// The height of the taller pinna above a frame's base plane, if the head has both.
    pub fn ear_height(&self, base: &Motion) -> Option<f64> {
        let ball = &self.best(&(base * Vector::z()))?.0.ball;
        let [left, right] = ears::SIDES
            .map(|side| Some((base.inverse() * ears::pinna_top(self.scan, ball, base, side)?).z));
        Some(left?.max(right?))
    }

    /// Where the surface around a crown leaves its smooth dome, or is missing from it.
    pub fn outliers(&self, crown: &Vector) -> Vec<Point> {
        self.best(crown).map_or(Vec::new(), |(relief, _)| relief.dome(crown).outliers)
    }
}

/// The head frame of a face with the usual pitch.
fn level(face: &Face, origin: Point) -> Motion {
    let (sine, cosine) = USUAL_PITCH.to_radians().sin_cos();
    let [front, up] =
        [[cosine, sine], [-sine, cosine]].map(|[y, z]| face.axes * Vector::new(0.0, y, z));
    frame(origin, up, front)
}

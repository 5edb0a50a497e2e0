//! How likely a face is to be the head's, given the dome behind it and the axes that were stated.

use calvaria_geometry::{Motion, Point, Vector};

use super::face::{Face, Tissue};
use super::relief::Relief;
use crate::scan::frame;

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
/// Both ears excuse this share of what a pose loses. It is then a face, or a clear one, above these.
const EXCUSED: f64 = 0.5;
const FAINT_WITH_EARS: f64 = 0.72;
const CLEAR_WITH_EARS: f64 = 0.83;
/// Two faces whose nasions are nearer than this are one.
const SAME_NASION: f64 = 6.0;
/// From the nasion, the middle of the cranium is this many degrees above the ears.
const USUAL_PITCH: f64 = 22.0;

/// A face with the dome behind it.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub face: Face,
    pub relief: &'a Relief,
    dome_share: f64,
    score: f64,
    as_stated: bool,
    /// Whether its top is where that is stated to be, whichever way it faces.
    is_upright: bool,
}

impl<'a> Candidate<'a> {
    /// `stated` is the head frame by the file's axes, or by given landmarks.
    pub fn new(face: Face, relief: &'a Relief, stated: &Motion) -> Self {
        let dome = relief.dome(&face.crown());
        let (dome_share, brow) = (dome.share(), face.brow(relief).unwrap_or(0.0));
        let excesses = [
            DOME_WEIGHT * (WHOLE_DOME - dome_share),
            PROMINENT_BROW - brow,
            (brow - dome.log_distance(&face.forehead())).abs() - BROW_ON_DOME,
            ASYMMETRY_WEIGHT * (relief.asymmetry(&(face.axes * Vector::x())) - MOST_ASYMMETRY),
        ];
        let score = face.likeness - excesses.iter().map(|excess| excess.max(0.0)).sum::<f64>();
        let turn = stated.rotation.inverse() * level(&face, Point::origin()).rotation;
        let as_stated = turn.angle() < AS_STATED.to_radians();
        let is_upright = (turn * Vector::z()).angle(&Vector::z()) < AS_STATED.to_radians();
        Self { face, relief, dome_share, score, as_stated, is_upright }
    }

    /// The head frame at the nasion, with the usual pitch.
    pub fn frame(&self) -> Motion {
        level(&self.face, self.face.nasion(self.relief))
    }

    pub fn has_vault(&self) -> bool {
        self.dome_share >= LEAST_DOME
    }

    pub fn is_plain(&self) -> bool {
        self.score > PLAIN_FACE
    }

    fn is_elsewhere(&self, other: &Self) -> bool {
        other.face.axes.angle_to(&self.face.axes) > AS_STATED.to_radians()
    }

    /// Its score if it has both ears. Those excuse much that is odd about a deformed head.
    fn score_with_ears(&self) -> f64 {
        let excused = EXCUSED * (self.face.likeness - self.score);
        self.score + excused + if self.is_upright { AGREEMENT } else { 0.0 }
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

/// The candidate that won.
#[derive(Clone, Copy)]
pub(super) struct Winner<'a> {
    pub candidate: Candidate<'a>,
    /// Whether something else could look as much like a face.
    pub is_faint: bool,
}

/// The best by its face and its dome.
pub(super) fn best<'a>(candidates: &[Candidate<'a>]) -> Option<Winner<'a>> {
    let credible = || candidates.iter().filter(|candidate| candidate.is_credible());
    let best = *credible().max_by(|a, b| a.rank().total_cmp(&b.rank()))?;
    let rivalled =
        credible().any(|other| best.is_elsewhere(other) && other.score > best.score - LEAD);
    let is_faint = (best.score < CLEAR_FACE || rivalled) && !best.is_unmistakable();
    Some(Winner { candidate: best, is_faint })
}

/// The best of those with a vault and both ears. It gives way to a `favourite` that is the same face.
pub(super) fn best_with_ears<'a>(
    mut candidates: Vec<Candidate<'a>>,
    favourite: Option<Candidate<'a>>,
    has_ears: impl Fn(&Candidate) -> bool,
) -> Option<Winner<'a>> {
    candidates.retain(|found| found.has_vault() && found.score_with_ears() > FAINT_WITH_EARS);
    candidates.sort_by(|a, b| b.score_with_ears().total_cmp(&a.score_with_ears()));
    let best = *candidates.iter().find(|found| has_ears(found))?;
    let score = best.score_with_ears();
    let rivalled = (candidates.iter()).any(|other| {
        best.is_elsewhere(other) && other.score_with_ears() > score - LEAD && has_ears(other)
    });
    let is_same = |other: &Candidate| {
        let apart = (other.frame().translation.vector - best.frame().translation.vector).norm();
        other.face.tissue == best.face.tissue && !best.is_elsewhere(other) && apart < SAME_NASION
    };
    let candidate = favourite.filter(is_same).unwrap_or(best);
    Some(Winner { candidate, is_faint: score < CLEAR_WITH_EARS || rivalled })
}

/// The head frame of a face with the usual pitch.
fn level(face: &Face, origin: Point) -> Motion {
    let (sine, cosine) = USUAL_PITCH.to_radians().sin_cos();
    let [front, up] =
        [[cosine, sine], [-sine, cosine]].map(|[y, z]| face.axes * Vector::new(0.0, y, z));
    frame(origin, up, front)
}

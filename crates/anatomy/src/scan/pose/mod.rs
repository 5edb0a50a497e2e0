//! How a head lies, and where its landmarks are, from its anatomy alone.
//!
//! A robust fit of a ball finds the cranium. Seen from its middle, every pose is scored by how
//! like a face the front is, how much of the top is one smooth dome, and how alike the sides are.
//! The best gives the nasion, and the ears then give the pitch. The score says how sure it is.
//! Where it is low, a more lenient search is made, among the poses that have both ears.

mod candidate;
mod cranium;
mod ears;
mod face;
mod pinnae;
mod relief;

use std::cell::OnceCell;

use calvaria_geometry::{Motion, Point, Ray, Vector};

pub(super) use cranium::directions;
pub(super) use ears::tip_clearance;

use super::{Landmarks, Scan};
use crate::Doubt;
use candidate::{Candidate, Winner};
use cranium::Ball;
use face::{Search, Tissue};
use pinnae::Pair;
use relief::Relief;

/// Ears are in doubt if they are this many degrees from level with the eyes.
const SUSPECT_ROLL: f64 = 4.0;
/// One porion will do if it is within this many degrees of the usual pitch.
const LONE_PORION: f64 = 8.0;
/// In radii: where the ears usually are behind the nasion.
const EAR_DEPTH: f64 = 1.15;
/// In radii: from this far under its middle, the face of a tall head is seen as others are.
const LOWERED: f64 = 0.3;

/// A head that was found by its face.
pub(super) struct Pose {
    pub landmarks: Landmarks,
    /// What is wrong with their ears.
    pub doubt: Option<Doubt>,
    /// The landmarks by the whole pinnae, which are surer, if the scan shows those.
    pub by_pinnae: Option<Landmarks>,
    /// Whether those are too flat to be sure of.
    pub has_flat_ears: bool,
    /// Whether something else could look as much like a face.
    pub is_faint: bool,
    /// Whether most of the vault is there, and smooth.
    pub has_vault: bool,
    pub is_skin: bool,
}

/// The outer surface, from each place where a cranium may be.
pub(super) struct Views<'a> {
    scan: &'a Scan,
    /// The head frame by the file's axes, or by given landmarks.
    stated: Motion,
    reliefs: Vec<(Ball, OnceCell<Relief>)>,
}

/// The faces that a strict search found.
pub(super) struct Faces<'a> {
    views: &'a Views<'a>,
    candidates: Vec<Candidate<'a>>,
}

impl Faces<'_> {
    /// `None` if the scan shows no face.
    pub fn pose(&self) -> Option<Pose> {
        candidate::best(&self.candidates).map(|winner| self.views.pose_of(winner))
    }

    /// For a head whose face is faint or was not found: searches leniently, and asks for ears.
    pub fn pose_with_ears(&self) -> Option<Pose> {
        let views = self.views;
        let up = views.stated * Vector::z();
        let (relief, _) = views.best(&up)?;
        let centre = relief.ball.centre - up * LOWERED * relief.ball.radius;
        let lowered = Relief::new(views.scan, Ball { centre, ..relief.ball });
        let more = [relief, &lowered].map(|relief| views.candidates(relief, Search::Lenient));
        let all = [self.candidates.clone(), more.concat()].concat();
        let favourite = candidate::best(&self.candidates).map(|winner| winner.candidate);
        let winner = candidate::best_with_ears(all, favourite, |found| views.has_ears(found))?;
        Some(views.pose_of(winner))
    }
}

impl<'a> Views<'a> {
    pub fn of(scan: &'a Scan, stated: Motion) -> Self {
        let reliefs = cranium::balls(scan).into_iter().map(|ball| (ball, OnceCell::new()));
        Self { scan, stated, reliefs: reliefs.collect() }
    }

    fn reliefs(&self) -> impl Iterator<Item = &Relief> {
        self.reliefs
            .iter()
            .map(|(ball, relief)| relief.get_or_init(|| Relief::new(self.scan, *ball)))
    }

    fn candidates<'b>(&self, relief: &'b Relief, search: Search) -> Vec<Candidate<'b>> {
        let faces = face::candidates(relief, search).into_iter();
        faces.map(|face| Candidate::new(face, relief, &self.stated)).collect()
    }

    pub fn faces(&self) -> Faces<'_> {
        let mut candidates = Vec::new();
        for relief in self.reliefs() {
            candidates.extend(self.candidates(relief, Search::Strict));
            if candidates.iter().any(Candidate::is_plain) {
                break;
            }
        }
        Faces { views: self, candidates }
    }

    /// Where the wall ends on each side.
    fn ears(&self, found: &Candidate) -> [Option<Point>; 2] {
        let ball = &found.relief.ball;
        let at = found.frame();
        ears::SIDES.map(|side| match found.face.tissue {
            Tissue::Skin => ears::tragion(self.scan, ball, &at, side),
            Tissue::Bone => {
                ears::porion(self.scan, ball, &at, found.relief.depth_behind(&at), side)
            }
        })
    }

    fn has_ears(&self, found: &Candidate) -> bool {
        match found.face.tissue {
            Tissue::Skin => pinnae::pair(self.scan, &found.relief.ball, &found.frame()).is_some(),
            Tissue::Bone => self.ears(found).iter().all(Option::is_some),
        }
    }

    fn pose_of(&self, Winner { candidate, is_faint }: Winner) -> Pose {
        let ball = &candidate.relief.ball;
        let at = candidate.frame();
        let tissue = candidate.face.tissue;
        let (landmarks, doubt) = self.with_ears(ball, tissue, &at, self.ears(&candidate));
        let is_skin = tissue == Tissue::Skin;
        let pair = is_skin.then(|| pinnae::pair(self.scan, ball, &at)).flatten();
        let has_flat_ears = pair.as_ref().is_some_and(|pair| pair.is_flat);
        let by_pinnae =
            pair.map(|Pair { tragions: [left, right], .. }| Landmarks { left, right, ..landmarks });
        Pose {
            landmarks,
            doubt,
            by_pinnae,
            has_flat_ears,
            is_faint,
            has_vault: candidate.has_vault(),
            is_skin,
        }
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
            Tissue::Bone => [15.0, SUSPECT_ROLL],
        };
        let both = |like: Point| ears::SIDES.map(|side| beside(side, like));
        let mirrored = |ear: Point| {
            let is_odd = tissue == Tissue::Bone && pitch(&ear).abs() > LONE_PORION;
            (both(ear), Some(if is_odd { Doubt::OddEars } else { Doubt::OneEar }))
        };
        let ([left, right], doubt) = match found {
            [Some(left), Some(right)] => {
                let roll = (right.z - left.z).atan2(right.x - left.x).to_degrees();
                if roll.abs() > most_roll {
                    let likelier =
                        if pitch(&left).abs() < pitch(&right).abs() { left } else { right };
                    mirrored(likelier)
                } else {
                    let odd = pitch(&nalgebra::center(&left, &right)).abs() > most_pitch;
                    ([left, right], (odd || roll.abs() > SUSPECT_ROLL).then_some(Doubt::OddEars))
                }
            }
            [Some(ear), None] | [None, Some(ear)] => mirrored(ear),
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

//! Where descents start: random cuts of the bone where it lies, and changes to a good design.

use std::f64::consts::TAU;

use calvaria_geometry::{Mesh, Motion, Point, Vector};
use fastrand::Rng;

use crate::{Cut, Design, MOST_CUTS, Placement, Problem, SMALLEST_PIECE};

/// The area that each of a region's points stands for, in mm².
const POINT_AREA: f64 = 25.0;
/// A region gets no more cuts than leave its pieces this large on average, in mm².
const MEAN_PIECE: f64 = 2.5 * SMALLEST_PIECE;
/// The angle by which a shake slides a piece round the skull: about 10 mm.
const SHAKE: f64 = 0.15;
/// A piece is exchanged with the nearest of this many random others, since travel is limited.
const PARTNERS: usize = 3;
/// The share of cuts that follow the midline where they can. Only such a cut saves both halves of
/// a part that lies across a forbidden strip.
const MIDLINE: f64 = 0.3;

/// The small changes, which are equally likely.
#[derive(Clone, Copy)]
enum Variation {
    /// One region is cut anew.
    AllCuts,
    /// Only its last cut is.
    LastCut,
    /// It is cut and placed as in another design.
    Borrow,
    /// Every piece slides and turns a little.
    Shake,
    /// One piece turns on the spot.
    Spin,
}

impl Variation {
    const ALL: [Self; 5] = [Self::AllCuts, Self::LastCut, Self::Borrow, Self::Shake, Self::Spin];
}

/// The regions, as points spread evenly over them.
pub(crate) struct Moves {
    points: Vec<Vec<Point>>,
    /// The number of pieces that each region gives.
    pieces: Vec<usize>,
    centre: Point,
}

impl Moves {
    pub fn new(problem: &Problem<'_>, cuts_per_region: usize) -> Self {
        let pieces = |region: &Mesh| match region.area() {
            area if area < SMALLEST_PIECE => 0,
            area => ((area / MEAN_PIECE) as usize).clamp(1, cuts_per_region.min(MOST_CUTS) + 1),
        };
        let (points, pieces) = problem.regions.iter().map(|r| (spread(r), pieces(r))).unzip();
        Self { points, pieces, centre: problem.centre }
    }

    /// Random cuts, and every part where it is.
    pub fn fresh(&self, random: &mut Rng) -> Design {
        let mut design = Design::default();
        for region in (0..self.points.len()).filter(|&region| self.pieces[region] > 0) {
            design.placements.push(Placement::new(region, 0, Motion::identity()));
            self.cut_up(&mut design, region, random);
        }
        self.largest_first(design)
    }

    /// `design` with one small random change, which may borrow a region from `other`.
    pub fn varied(&self, design: &Design, other: &Design, random: &mut Rng) -> Design {
        let mut design = design.clone();
        let Some(&Placement { region, .. }) = random.choice(&design.placements) else {
            return design;
        };
        match Variation::ALL[random.usize(..Variation::ALL.len())] {
            Variation::AllCuts => self.recut(&mut design, region, 0, random),
            Variation::LastCut => {
                self.recut(&mut design, region, self.pieces[region].saturating_sub(2), random);
            }
            Variation::Borrow => {
                design.cuts.retain(|cut| cut.region != region);
                design.placements.retain(|placement| placement.region != region);
                design.cuts.extend(other.cuts.iter().filter(|cut| cut.region == region));
                design.placements.extend(other.placements.iter().filter(|p| p.region == region));
            }
            Variation::Shake => {
                for piece in 0..design.placements.len() {
                    let spin = self.bearing(&design, piece) * (4.0 * random.f64() - 2.0);
                    self.turn(&mut design, piece, (direction(random) + spin) * SHAKE);
                }
            }
            Variation::Spin => {
                let piece = random.usize(..design.placements.len());
                self.spin(&mut design, piece, random);
            }
        }
        self.largest_first(design)
    }

    /// `design` with two pieces exchanged. Half the time, the first one's region is cut anew.
    pub fn exchanged(&self, design: &Design, random: &mut Rng) -> Design {
        let mut design = design.clone();
        let Some(&Placement { region, .. }) = random.choice(&design.placements) else {
            return design;
        };
        if random.bool() {
            self.recut(&mut design, region, 0, random);
        }
        let all = 0..design.placements.len();
        let own: Vec<usize> =
            all.clone().filter(|&p| design.placements[p].region == region).collect();
        let first = own[random.usize(..own.len())];
        let from = self.bearing(&design, first);
        let others = (0..PARTNERS).map(|_| (first + random.usize(1..all.end.max(2))) % all.end);
        let others = others.map(|other| (other, self.bearing(&design, other)));
        let nearest = others.max_by(|a, b| from.dot(&a.1).total_cmp(&from.dot(&b.1)));
        let (second, to) = nearest.unwrap_or((first, from));
        for (piece, from, to) in [(first, from, to), (second, to, from)] {
            // Round the head alone keeps an edge on the rim level, which is as often best.
            let round = from.xy().perp(&to.xy()).atan2(from.xy().dot(&to.xy()));
            self.turn(&mut design, piece, Vector::z() * round);
            if random.bool() {
                let level = to.cross(&Vector::z()).try_normalize(0.0).unwrap_or_default();
                self.turn(&mut design, piece, level * (to.z - from.z));
                self.spin(&mut design, piece, random);
            }
        }
        self.largest_first(design)
    }

    fn spin(&self, design: &mut Design, piece: usize, random: &mut Rng) {
        self.turn(design, piece, self.bearing(design, piece) * TAU * random.f64());
    }

    /// Undoes all but the first `kept` cuts of a region, and draws new ones.
    fn recut(&self, design: &mut Design, region: usize, kept: usize, random: &mut Rng) {
        for (made, cut) in design.cuts_of(region).into_iter().enumerate().skip(kept).rev() {
            let halves = [design.cuts.remove(cut).part, made + 1];
            let is = |part: usize| move |p: &Placement| (p.region, p.part) == (region, part);
            // The joined part lies as either half did.
            let dropped = halves[random.usize(..2)];
            design.placements.retain(|placement| !is(dropped)(placement));
            design
                .placements
                .iter_mut()
                .filter(|p| is(halves[1])(p))
                .for_each(|p| p.part = halves[0]);
        }
        self.cut_up(design, region, random);
    }

    /// Cuts until a region has all its pieces. Each cut is square to the bone, and passes between
    /// the middle of a part and a random point of it. Large parts are likelier to be cut.
    fn cut_up(&self, design: &mut Design, region: usize, random: &mut Rng) {
        let points = &self.points[region];
        for new in design.cuts_of(region).len() + 1..self.pieces[region] {
            let parts = design.placements.iter().filter(|placement| placement.region == region);
            let parts = parts.map(|&placement| {
                let points = design.within(region, placement.part, points);
                (points.len() as f64 * (0.5 + random.f64()), placement, points)
            });
            let Some((_, placement, points)) = parts.max_by(|a, b| a.0.total_cmp(&b.0)) else {
                return;
            };
            let middle = mean(&points);
            let through = random.choice(&points).map_or(middle, |point| middle.lerp(point, 0.5));
            let normal = (through - self.centre).cross(&direction(random));
            let right = points.iter().filter(|point| point.x > 0.0).count();
            let straddles = right.min(points.len() - right) as f64 * POINT_AREA > MEAN_PIECE;
            design.cuts.push(match straddles && random.f64() < MIDLINE {
                true => Cut::new(region, placement.part, &Point::origin(), Vector::x()),
                false => Cut::new(region, placement.part, &through, normal),
            });
            design.placements.push(Placement { part: new, ..placement });
        }
    }

    /// Turns a placed piece about the skull's centre.
    fn turn(&self, design: &mut Design, piece: usize, turn: Vector) {
        let turn = Motion::rotation_wrt_point(Motion::rotation(turn).rotation, self.centre);
        design.placements[piece].motion = turn * design.placements[piece].motion;
    }

    fn points_of(&self, design: &Design, placement: &Placement) -> Vec<Point> {
        design.within(placement.region, placement.part, &self.points[placement.region])
    }

    /// The direction from the skull's centre to a placed piece.
    fn bearing(&self, design: &Design, piece: usize) -> Vector {
        let placement = &design.placements[piece];
        let middle = placement.motion * mean(&self.points_of(design, placement));
        (middle - self.centre).try_normalize(0.0).unwrap_or_else(Vector::y)
    }

    /// Small pieces are trimmed to fit large ones, so that none is set into a hole in another.
    fn largest_first(&self, mut design: Design) -> Design {
        let mut placements = design.placements.clone();
        placements.sort_by_cached_key(|p| std::cmp::Reverse(self.points_of(&design, p).len()));
        design.placements = placements;
        design
    }
}

/// The centres of some faces, one for each equal share of the area.
fn spread(region: &Mesh) -> Vec<Point> {
    let (mut points, mut area) = (Vec::new(), 0.0);
    for face in 0..region.triangles().len() {
        area += region.area_vector(face).norm();
        points.resize((area / POINT_AREA) as usize, region.face_centre(face));
    }
    points
}

fn mean(points: &[Point]) -> Point {
    (points.iter().map(|point| point.coords).sum::<Vector>() / points.len().max(1) as f64).into()
}

/// A unit vector, all equally likely.
pub(crate) fn direction(random: &mut Rng) -> Vector {
    let (z, (sine, cosine)) = (2.0 * random.f64() - 1.0, (TAU * random.f64()).sin_cos());
    let ring = (1.0 - z * z).sqrt();
    Vector::new(ring * cosine, ring * sine, z)
}

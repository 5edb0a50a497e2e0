//! Where descents start: random cuts of the bone where it lies, and changes to a good design.

mod cuts;
mod trims;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use calvaria_geometry::{Mesh, Motion, Point, Vector};
use fastrand::Rng;
use strum::VariantArray;

use self::trims::trims;
use super::halves::{Halves, Share};
use crate::design::MOST_SIDES;
use crate::{Design, Limit, MOST_CUTS, Placement, SMALLEST_PIECE, Search, SearchTuning, Trimming};

/// The area that each of a region's points stands for, in mm².
const POINT_AREA: f64 = 25.0;

/// The small changes, which are equally likely.
#[derive(Clone, Copy, VariantArray)]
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

/// The regions, as points spread evenly over them.
pub(crate) struct Moves {
    points: Vec<Vec<Point>>,
    /// The number of pieces that each region gives.
    pieces: Vec<usize>,
    /// The most pieces in all, if they are limited.
    most_pieces: Option<usize>,
    /// The region that stays whole.
    bandeau: Option<usize>,
    /// The most straight trims.
    trims: usize,
    /// The most that a piece may be turned, in radians.
    turn: f64,
    /// Where designs are symmetric, all of the above is of their right half.
    halves: Option<Halves>,
    empty: Design,
    centre: Point,
    tuning: SearchTuning,
}

impl Moves {
    pub fn new(search: &Search<'_>) -> Self {
        let Search { operation, options, limits, .. } = search;
        let tuning = options.tuning.search;
        let most_pieces = limits.get(Limit::Pieces).map(|most| most as usize);
        let placed =
            operation.regions.iter().filter(|region| region.area() >= SMALLEST_PIECE).count();
        let spare = most_pieces.map_or(MOST_CUTS, |most| most.saturating_sub(placed));
        let most = options.cuts_per_region.min(MOST_CUTS).min(spare) + 1;
        let pieces = |region: &Mesh| match region.area() {
            area if area < SMALLEST_PIECE => 0,
            area => ((area / tuning.mean_piece) as usize).clamp(1, most),
        };
        let mut moves = Self {
            points: operation.regions.iter().map(spread).collect(),
            pieces: operation.regions.iter().map(pieces).collect(),
            most_pieces,
            bandeau: operation.bandeau,
            trims: limits.get(Limit::Trims).unwrap_or_default() as usize,
            turn: limits.get(Limit::Turn).map_or(PI, f64::to_radians),
            halves: None,
            empty: Design { creases: search.creases.to_vec(), ..Design::empty(limits) },
            centre: operation.centre,
            tuning,
        };
        if let Some(bandeau) = operation.bandeau {
            moves.pieces[bandeau] = moves.pieces[bandeau].min(1);
        }
        if let Some(mirror) = search.mirror() {
            let middles = moves.points.iter().map(|points| mean(points)).collect();
            moves.keep_to(Halves::new(mirror, middles, &moves.pieces));
        }
        moves
    }

    fn keep_to(&mut self, halves: Halves) {
        for (region, share) in halves.shares.iter().enumerate() {
            match share {
                Share::Left => self.pieces[region] = 0,
                Share::Halved => {
                    self.pieces[region] /= 2;
                    self.points[region].retain(|point| point.x > 0.0);
                }
                Share::Right | Share::Whole => {}
            }
        }
        self.trims /= 2;
        self.halves = Some(halves);
    }

    /// What the changes work on.
    fn opened(&self, design: &Design) -> Design {
        self.halves.as_ref().map_or_else(|| design.clone(), |halves| halves.half(design))
    }

    /// A changed design, with as many trims as it may have.
    fn closed(&self, mut design: Design, random: &mut Rng) -> Design {
        // With few trims, spare bone goes as a piece, whose cut the descent then moves.
        if design.trimming == Trimming::Straight
            && self.bandeau.is_none()
            && design.placements.len() > 1
            && random.f64() < self.tuning.omissions
        {
            design.placements.remove(random.usize(..design.placements.len()));
        }
        self.keep_pieces(&mut design, random);
        let mut design = design.tidied();
        self.keep_trims(&mut design, self.trims, random);
        for _ in (trims(&design).len()..self.trims).take(self.tuning.new_trims) {
            self.add_trim(&mut design, random);
        }
        let design = self.largest_first(design);
        self.halves.as_ref().map(|halves| halves.whole(&design)).unwrap_or(design)
    }

    /// Random cuts, and every part where it is.
    pub fn fresh(&self, random: &mut Rng) -> Design {
        let mut design = self.empty.clone();
        for region in (0..self.points.len()).filter(|&region| self.pieces[region] > 0) {
            design.placements.push(Placement::new(region, 0, Motion::identity()));
            self.cut_up(&mut design, region, self.pieces[region], random);
        }
        self.closed(design, random)
    }

    /// `design` with one small random change, which may borrow a region from `other`.
    pub fn varied(&self, design: &Design, other: &Design, random: &mut Rng) -> Design {
        let mut design = self.opened(design);
        let Some(region) = self.any_region(&design, random) else { return self.fresh(random) };
        if self.trims > 0 && random.f64() < self.tuning.retrims {
            let kept = trims(&design).len().saturating_sub(random.usize(1..=2));
            self.keep_trims(&mut design, kept, random);
            return self.closed(design, random);
        }
        let other = self.opened(other);
        match Variation::VARIANTS[random.usize(..Variation::VARIANTS.len())] {
            Variation::AllCuts => self.recut(&mut design, region, 0, random),
            Variation::LastCut => {
                self.recut(&mut design, region, self.pieces[region].saturating_sub(2), random);
            }
            Variation::Borrow if other.placements.iter().all(|p| p.region != region) => {
                self.recut(&mut design, region, 0, random);
            }
            Variation::Borrow => {
                design.cuts.retain(|cut| cut.region != region);
                design.placements.retain(|placement| placement.region != region);
                design.bends.retain(|bend| !self.goes_with(bend, region));
                design.bends.extend(
                    other.bends.iter().filter(|bend| self.goes_with(bend, region)).cloned(),
                );
                design.cuts.extend(other.cuts.iter().filter(|cut| cut.region == region));
                design.placements.extend(other.placements.iter().filter(|p| p.region == region));
            }
            Variation::Shake => {
                for piece in 0..design.placements.len() {
                    let spin = self.bearing(&design, piece) * (4.0 * random.f64() - 2.0);
                    self.turn(&mut design, piece, (direction(random) + spin) * self.tuning.shake);
                }
            }
            Variation::Spin => {
                let piece = random.usize(..design.placements.len());
                self.spin(&mut design, piece, random);
            }
        }
        self.closed(design, random)
    }

    /// Two pieces that change places are carried round the head, which turns them a long way.
    pub fn can_exchange(&self) -> bool {
        self.turn >= FRAC_PI_2
    }

    /// `design` with two pieces exchanged. Half the time, the first one's region is cut anew.
    pub fn exchanged(&self, design: &Design, random: &mut Rng) -> Design {
        let mut design = self.opened(design);
        let Some(region) = self.any_region(&design, random) else { return self.fresh(random) };
        if random.bool() || design.placements.iter().all(|p| p.region != region) {
            self.recut(&mut design, region, 0, random);
        }
        let count = design.placements.len();
        let own: Vec<usize> =
            (0..count).filter(|&p| design.placements[p].region == region).collect();
        let first = own[random.usize(..own.len())];
        let first_place = self.bearing(&design, first);
        let nearness = |other: &usize| first_place.dot(&self.bearing(&design, *other));
        let others =
            (0..self.tuning.partners).map(|_| (first + random.usize(1..count.max(2))) % count);
        let second = others.max_by(|a, b| nearness(a).total_cmp(&nearness(b))).unwrap_or(first);
        let second_place = self.bearing(&design, second);
        self.carry(&mut design, first, second_place, random);
        self.carry(&mut design, second, first_place, random);
        self.closed(design, random)
    }

    /// A given design, sawn as the limits ask and with its bends yet to be found again, if the changes here and the model can work on it.
    pub fn adopted(&self, given: &Design) -> Option<Design> {
        let mut design = self.empty.with(given.cuts.clone(), given.placements.clone()).tidied();
        if !self.is_sound(&design)
            || self.halves.as_ref().is_some_and(|halves| !halves.can_halve(&design))
        {
            return None;
        }
        design = self.opened(&design);
        self.keep_pieces(&mut design, &mut Rng::with_seed(0));
        self.keep_trims(&mut design, self.trims, &mut Rng::with_seed(0));
        Some(self.halves.as_ref().map(|halves| halves.whole(&design)).unwrap_or(design))
    }

    fn is_sound(&self, design: &Design) -> bool {
        let regions = 0..self.pieces.len();
        let has_sound_cuts = |region| {
            let cuts = design.cuts_of(region);
            let mut parts = cuts.iter().map(|&cut| design.cuts[cut].part).enumerate();
            cuts.len() <= MOST_CUTS && parts.all(|(made, part)| part <= made)
        };
        let exists = |p: &Placement| {
            regions.contains(&p.region)
                && p.part <= design.cuts_of(p.region).len()
                && design.sides(p.region, p.part).len() <= MOST_SIDES
        };
        !design.placements.is_empty()
            && design.placements.iter().all(exists)
            && design.cuts.iter().all(|cut| regions.contains(&cut.region) && cut.plane().is_some())
            && regions.clone().all(has_sound_cuts)
    }

    /// One that gives a piece, placed or not. A design without pieces cannot be changed.
    fn any_region(&self, design: &Design, random: &mut Rng) -> Option<usize> {
        let regions: Vec<usize> =
            (0..self.pieces.len()).filter(|&region| self.pieces[region] > 0).collect();
        random.choice(regions).filter(|_| !design.placements.is_empty())
    }

    /// Takes a piece to the direction `to` from the skull's centre.
    fn carry(&self, design: &mut Design, piece: usize, to: Vector, random: &mut Rng) {
        let from = self.bearing(design, piece);
        // Round the head alone keeps an edge on the rim level, which is as often best.
        let round = from.xy().perp(&to.xy()).atan2(from.xy().dot(&to.xy()));
        self.turn(design, piece, Vector::z() * round);
        if random.bool() {
            let level = to.cross(&Vector::z()).try_normalize(0.0).unwrap_or_default();
            self.turn(design, piece, level * (to.z - from.z));
            self.spin(design, piece, random);
        }
    }

    fn spin(&self, design: &mut Design, piece: usize, random: &mut Rng) {
        let turn = self.bearing(design, piece) * self.turn * (2.0 * random.f64() - 1.0);
        self.turn(design, piece, turn);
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
    let mut points = Vec::new();
    let mut area = 0.0;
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
    let z = 2.0 * random.f64() - 1.0;
    let (sine, cosine) = (TAU * random.f64()).sin_cos();
    let ring = (1.0 - z * z).sqrt();
    Vector::new(ring * cosine, ring * sine, z)
}

//! The cost w and the cover d of one piece under any motion.

use calvaria_geometry::{Mesh, Motion};
use calvaria_ip_model::FaceId;

use crate::cast::{Bundle, Probe, Scratch, Simd, Tree, View, cast};
use crate::ideal::Ideal;
use crate::{BonePiece, CostRule};

/// What a placed piece costs and covers.
#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    /// The cost w; `None` if no ray hits the piece.
    pub cost: Option<f64>,
    /// The covered points, ascending.
    pub covers: Vec<FaceId>,
}

impl CostRule {
    /// The cost of a piece, given the gap of each ray that hits it.
    fn price(self, piece: &BonePiece, gaps: impl Iterator<Item = f64>) -> Option<f64> {
        let (sum, count) = gaps.fold((0.0, 0), |(sum, count), gap| (sum + gap, count + 1));
        let factor = match self {
            Self::Volume => piece.area(),
            Self::MeanDistance => 1.0,
        };
        (count > 0).then(|| sum / f64::from(count) * factor)
    }
}

impl Score {
    /// The definition as it is written: every ray against every triangle.
    pub(crate) fn naive(ideal: &Ideal, rule: CostRule, piece: &BonePiece, motion: &Motion) -> Self {
        let mesh = piece.mesh().moved(motion);
        let gap = |Probe { ray, span }: &Probe| {
            mesh.hits(ray, span.clone()).iter().map(|hit| hit.distance.abs()).reduce(f64::min)
        };
        let lines = (0..).map(FaceId).zip(&ideal.cover_lines.probes);
        Self {
            cost: rule.price(piece, ideal.cost_rays.probes.iter().filter_map(gap)),
            covers: lines.filter(|(_, line)| gap(line).is_some()).map(|(face, _)| face).collect(),
        }
    }
}

/// One piece, prepared to be scored under many motions.
pub struct Scorer<'a> {
    ideal: &'a Ideal,
    rule: CostRule,
    piece: &'a BonePiece,
    caster: Caster,
    /// A bit for each cost ray that hit, and its gap. Clear and infinite between placements.
    struck: Vec<u64>,
    gaps: Vec<f64>,
}

/// A piece in its own frame, with all that casting at it takes.
struct Caster {
    mesh: Mesh,
    tree: Tree,
    simd: Simd,
    scratch: Scratch,
}

/// Where a piece's own frame lies on the ideal.
pub(crate) struct Placed {
    motion: Motion,
    view: Option<View>,
}

impl Caster {
    #[inline]
    fn cast(&mut self, bundle: &Bundle, placed: &Placed, mut found: impl FnMut(usize, f64)) {
        if let Some(view) = &placed.view {
            return cast(self.simd, bundle, &self.tree, view, &mut self.scratch, found);
        }
        let mesh = self.mesh.moved(&placed.motion);
        for (index, Probe { ray, span }) in bundle.probes.iter().enumerate() {
            mesh.hits(ray, span.clone()).iter().for_each(|hit| found(index, hit.distance));
        }
    }
}

impl<'a> Scorer<'a> {
    pub(crate) fn new(ideal: &'a Ideal, rule: CostRule, piece: &'a BonePiece, simd: Simd) -> Self {
        let mesh = piece.mesh().moved(&piece.frame.inverse());
        let tree = Tree::new(&mesh, ideal.radius());
        let caster = Caster { mesh, tree, simd, scratch: Scratch::default() };
        let rays = ideal.cost_rays.probes.len();
        let struck = vec![0; rays.div_ceil(64)];
        Self { ideal, rule, piece, caster, struck, gaps: vec![f64::INFINITY; rays] }
    }

    /// The cost and cover of the piece after a motion from where the bone was.
    pub fn score(&mut self, motion: &Motion) -> Score {
        let placed = self.place(motion * self.piece.frame);
        let mut words = vec![0; self.ideal.weights.len().div_ceil(64)];
        self.cover(&placed, &mut words);
        let covers = take_bits(&mut words).map(|face| FaceId(face as u32)).collect();
        Score { cost: self.cost(&placed), covers }
    }

    pub(crate) fn place(&self, motion: Motion) -> Placed {
        Placed { view: View::new(&motion, &self.ideal.centre, &self.caster.tree), motion }
    }

    pub(crate) fn cost(&mut self, placed: &Placed) -> Option<f64> {
        let (struck, gaps) = (&mut self.struck[..], &mut self.gaps[..]);
        self.caster.cast(&self.ideal.cost_rays, placed, |ray, distance| {
            struck[ray / 64] |= 1 << (ray % 64);
            gaps[ray] = gaps[ray].min(distance.abs());
        });
        let gaps = take_bits(struck).map(|ray| std::mem::replace(&mut gaps[ray], f64::INFINITY));
        self.rule.price(self.piece, gaps)
    }

    /// Sets the bit of each covered point.
    pub(crate) fn cover(&mut self, placed: &Placed, words: &mut [u64]) {
        self.caster
            .cast(&self.ideal.cover_lines, placed, |face, _| words[face / 64] |= 1 << (face % 64));
    }

    pub(crate) fn meets_guard(&mut self, placed: &Placed) -> bool {
        let mut met = false;
        if !self.ideal.guard_lines.probes.is_empty() {
            self.caster.cast(&self.ideal.guard_lines, placed, |_, _| met = true);
        }
        met
    }
}

/// The positions of the set bits, ascending, clearing them on the way.
fn take_bits(words: &mut [u64]) -> impl Iterator<Item = usize> {
    words.iter_mut().enumerate().flat_map(|(index, word)| {
        std::iter::from_fn(move || {
            let bit = (*word != 0).then(|| word.trailing_zeros())?;
            *word &= *word - 1;
            Some(index * 64 + bit as usize)
        })
    })
}

//! The cuts and trims that free a plan's pieces, and how to find them from the pieces alone.

use calvaria_geometry::{Mesh, Plane, Point, Polyline};

use crate::outline::Borders;

/// A line lies in a plane if it keeps this near it, in mm.
const FLAT: f64 = 0.03;
/// Edges this much further apart than the kerf, in mm, are the two sides of one line.
const SAME_LINE: f64 = 0.4;
/// The sine of the angle between a cut's plane and the ray from the origin is less than this.
const MOST_SLANT: f64 = 0.8;
/// A stretch of edge shorter than this, in mm, is no line.
const SHORTEST: f64 = 1.0;

/// What is sawn within the regions.
#[derive(Clone, Debug, Default)]
pub struct Sawn {
    /// The length of all cuts and trims, in mm.
    pub length: f64,
    /// The lines that free a piece on each side, placed or not.
    pub cuts: usize,
    /// The others.
    pub trims: usize,
    /// Those of the trims that follow other bone, and no plane.
    pub bent_trims: usize,
    /// The least area that a straight trim takes off, in mm².
    pub smallest_trim: Option<f64>,
    /// The lines that a symmetric plan has in mirrored pairs.
    pub lines: Vec<SawLine>,
}

/// A line that lies in a plane.
#[derive(Clone, Debug)]
pub struct SawLine {
    /// The plane.
    pub plane: Plane,
    /// Where it meets the bone.
    pub line: Polyline,
}

/// What is needed to tell a cut from a trim.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// The width of the saw, in mm.
    pub kerf: f64,
    /// So many lines of a region are cuts even if the bone on one side is left out,
    pub cuts_per_region: usize,
    /// as long as that has this area, in mm².
    pub smallest_piece: f64,
}

/// A flat stretch of a piece's edge. The piece lies above its plane.
struct Edge {
    piece: usize,
    along: SawLine,
}

/// The edges that one pass of the saw leaves, the longest first.
struct Pass(Vec<Edge>);

impl SawLine {
    /// With the plane through its ends and the point furthest from them.
    pub fn fitted(points: &[Point]) -> Option<Self> {
        let first = *points.first()?;
        let chord = points.last()? - first;
        let normals = points.iter().map(|point| chord.cross(&(point - first)));
        let normal = normals.max_by(|a, b| a.norm().total_cmp(&b.norm()))?;
        // A straight line is taken to be sawn square to the bone.
        let is_straight = normal.norm() < FLAT * chord.norm();
        let plane =
            Plane::new(first, if is_straight { chord.cross(&first.coords) } else { normal })?;
        Some(Self { plane, line: Polyline { points: points.to_vec(), closed: false } })
    }

    /// Two lines that meet at a corner can lie in the bone's own plane, which no saw follows.
    fn is_sawn(&self) -> bool {
        let slant = self.plane.normal().dot(&self.plane.point().coords.normalize());
        self.keeps_within(&self.plane, FLAT) && slant.abs() < MOST_SLANT
    }

    fn keeps_within(&self, plane: &Plane, slack: f64) -> bool {
        self.line.points.iter().all(|point| plane.height(point).abs() <= slack)
    }
}

impl Pass {
    fn plane(&self) -> &Plane {
        &self.0[0].along.plane
    }

    fn has_two_sides(&self) -> bool {
        self.0.iter().any(|edge| edge.along.plane.normal().dot(&self.plane().normal()) < 0.0)
    }
}

impl Sawn {
    /// Counts a straight trim that takes off `area`.
    pub fn add_trim(&mut self, area: f64) {
        self.trims += 1;
        self.smallest_trim = Some(self.smallest_trim.map_or(area, |least| least.min(area)));
    }

    /// Finds the lines from the pieces of each region. A bent line counts once for each plane.
    /// The length is left to the caller.
    pub fn of_pieces(regions: &[Mesh], pieces: &[Vec<&Mesh>], allowance: Allowance) -> Self {
        let borders = Borders::new(regions);
        let mut sawn = Self::default();
        for (region, pieces) in regions.iter().zip(pieces) {
            let mut trims = passes(&borders, pieces, allowance.kerf);
            let cuts: Vec<Pass> = trims.extract_if(.., |pass| pass.has_two_sides()).collect();
            let offcut = |trim: &Pass| {
                let edge = &trim.0[0];
                let sides =
                    cuts.iter().flat_map(|cut| &cut.0).filter(|side| side.piece == edge.piece);
                let part =
                    sides.fold(region.clone(), |part, side| part.split(&side.along.plane).above);
                part.split(trim.plane()).below.area() - allowance.kerf * edge.along.line.length()
            };
            let mut offcuts: Vec<f64> = trims.iter().map(offcut).collect();
            offcuts.sort_by(|a, b| b.total_cmp(a));
            let mut made = cuts.len();
            for area in offcuts {
                if made < allowance.cuts_per_region && area >= allowance.smallest_piece {
                    made += 1;
                } else {
                    sawn.add_trim(area.max(0.0));
                }
            }
            sawn.cuts += made;
            sawn.lines.extend(cuts.into_iter().flat_map(|cut| cut.0).map(|edge| edge.along));
        }
        sawn
    }
}

fn passes(borders: &Borders, pieces: &[&Mesh], kerf: f64) -> Vec<Pass> {
    let slack = kerf + SAME_LINE;
    let mut edges = Vec::new();
    for (piece, mesh) in pieces.iter().enumerate() {
        let middle = mesh.centroid().unwrap_or_default();
        let is_on_border = |point: &Point| borders.all.closest_within(point, slack).is_some();
        for mut along in
            mesh.boundaries().iter().flat_map(|ring| flat_stretches(ring, &is_on_border))
        {
            if along.plane.height(&middle) < 0.0 {
                along.plane = along.plane.flipped();
            }
            edges.push(Edge { piece, along });
        }
    }
    edges.sort_by(|a, b| b.along.line.length().total_cmp(&a.along.line.length()));
    let mut passes: Vec<Pass> = Vec::new();
    for edge in edges {
        match passes.iter_mut().find(|pass| edge.along.keeps_within(pass.plane(), slack)) {
            Some(pass) => pass.0.push(edge),
            None => passes.push(Pass(vec![edge])),
        }
    }
    passes
}

/// The stretches of a ring that are off the borders, each as long as one plane holds it.
fn flat_stretches(ring: &Polyline, is_on_border: &dyn Fn(&Point) -> bool) -> Vec<SawLine> {
    let mut points = ring.points.clone();
    let first = points.iter().position(is_on_border).unwrap_or_default();
    points.rotate_left(first);
    let mut stretches = Vec::new();
    for mut run in points.split(is_on_border) {
        while run.len() > 1 {
            let fits = (2..=run.len()).map(|count| SawLine::fitted(&run[..count]));
            let flat = fits.take_while(|fit| fit.as_ref().is_none_or(|fit| fit.is_sawn()));
            let Some(longest) = flat.flatten().last() else { break };
            run = &run[longest.line.points.len() - 1..];
            stretches.extend((longest.line.length() >= SHORTEST).then_some(longest));
        }
    }
    stretches
}

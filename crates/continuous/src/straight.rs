//! The saw's straight work: the regions' outlines, the cuts and the plane trims, each with its kerf.

use calvaria_audit::{Borders, SawLine, Sawn};
use calvaria_geometry::{Mesh, Polyline, Split};

use crate::design::Side;
use crate::{Cut, Design, Operation, Role, SMALLEST_PIECE};

/// A kerf along an outline is followed to this, in mm, and is made wider by the first of the
/// margins that keeps it whole round every corner.
const TOLERANCE: f64 = 0.01;
const MARGINS: [f64; 4] = [0.04, 0.08, 0.16, 0.32];

/// One pass of the saw along a plane.
pub(crate) struct Pass {
    /// Its index in [`Design::cuts`].
    pub cut: usize,
    /// The areas that it leaves above and below.
    pub areas: [f64; 2],
    pub lines: Vec<SawLine>,
}

/// The regions after all straight work.
#[derive(Default)]
pub(crate) struct Blanks {
    /// Those of each region.
    pub parts: Vec<Vec<Mesh>>,
    pub offcuts: Vec<Mesh>,
    /// The cuts, and then the trims.
    pub passes: Vec<Pass>,
    /// The area that the saw has taken.
    pub dust: f64,
}

impl Operation<'_> {
    /// The regions, once a saw of width `kerf` has taken them off the skull.
    pub(crate) fn sawn_regions(&self, kerf: f64) -> Vec<Mesh> {
        if kerf <= 0.0 {
            return self.regions.to_vec();
        }
        let borders = Borders::new(self.regions);
        let is_clear = |mesh: &Mesh| {
            let lines = mesh.boundaries();
            let mut points = lines
                .iter()
                .flat_map(Polyline::segments)
                .flat_map(|[from, to]| [0.0, 0.25, 0.5, 0.75].map(|share| from.lerp(&to, share)));
            points.all(|point| borders.clearance(&point, kerf) >= TOLERANCE)
        };
        let sawn = |region: &Mesh| {
            let mut inner = Mesh::default();
            for margin in MARGINS {
                inner = region
                    .split_where(|point| borders.clearance(point, kerf) - margin, TOLERANCE)
                    .above;
                if is_clear(&inner) {
                    break;
                }
            }
            inner
        };
        self.regions.iter().map(sawn).collect()
    }

    /// Passes over cuts that name no part, and trims of parts that are not placed.
    pub(crate) fn blanks(&self, design: &Design) -> Blanks {
        let regions = self.sawn_regions(design.kerf);
        let area = |meshes: &[Mesh]| meshes.iter().map(Mesh::area).sum::<f64>();
        let mut blanks = Blanks { dust: area(self.regions) - area(&regions), ..Blanks::default() };
        blanks.parts = regions.into_iter().map(|mesh| vec![mesh]).collect();
        for role in [Role::Cut, Role::Trim] {
            for (index, cut) in design.cuts.iter().enumerate() {
                if cut.role == role && design.needs(cut) {
                    blanks.saw(index, cut, design.kerf);
                }
            }
        }
        blanks
    }
}

impl Blanks {
    fn saw(&mut self, index: usize, cut: &Cut, kerf: f64) -> Option<()> {
        let parts = self.parts.get_mut(cut.region)?;
        let part = parts.get_mut(cut.part)?;
        let plane = cut.plane()?;
        let Split { mut above, mut below, cut: lines } = part.split(&plane);
        if kerf > 0.0 {
            let face = |sign: f64| Cut { offset: cut.offset + sign * kerf / 2.0, ..*cut }.plane();
            above = part.split(&face(1.0)?).above;
            below = part.split(&face(-1.0)?).below;
        }
        let areas = [above.area(), below.area()];
        self.dust += part.area() - areas[0] - areas[1];
        *part = above;
        match cut.role {
            Role::Cut => parts.push(below),
            Role::Trim => self.offcuts.extend(below.components()),
        }
        let lines = lines.into_iter().map(|line| SawLine { plane, line }).collect();
        self.passes.push(Pass { cut: index, areas, lines });
        Some(())
    }
}

/// Counts the passes that meet bone. A cut that leaves out less than a piece is a trim.
pub(crate) fn count(passes: &[Pass], design: &Design) -> Sawn {
    let placed: Vec<Side> =
        design.placements.iter().flat_map(|at| design.sides(at.region, at.part)).collect();
    let mut sawn = Sawn::default();
    for Pass { cut, areas, lines } in passes.iter().filter(|pass| !pass.lines.is_empty()) {
        let offcut = match [1.0, -1.0].map(|sign| placed.contains(&Side { cut: *cut, sign })) {
            [true, false] => areas[1],
            [false, true] => areas[0],
            _ => f64::INFINITY,
        };
        if design.cuts[*cut].role == Role::Cut && offcut >= SMALLEST_PIECE {
            sawn.cuts += 1;
        } else {
            sawn.add_trim(offcut.min(areas[1].max(areas[0])));
        }
        sawn.lines.extend_from_slice(lines);
    }
    sawn
}

//! From a design to exact meshes: cut each region, then trim each part where it is laid.
//!
//! A stored plan holds only its design, so the pieces that this gives must never change.

use calvaria_audit::{Bent, Bone, Sawn};
use calvaria_geometry::{Bvh, Mesh, Point, Polyline, Ray, Split};

use crate::crease::Folding;
use crate::relax::relaxed;
use crate::straight::{Blanks, count};
use crate::{Crease, Design, Operation, Placement, Role, SMALLEST_PIECE, Trimming};

/// A trim follows its neighbour's edge to this, in mm.
const TOLERANCE: f64 = 0.03;
/// An edge further off than this, in mm, cannot cross a triangle of a region.
const FAR: f64 = 12.0;
/// Bone further along the normal than this, in mm, is on another wall of the skull.
const NEAR_WALL: f64 = 25.0;
/// An edge of the strip lower than this, in mm, is part of the rim.
const ON_RIM: f64 = 0.01;
/// A crumb frees this much more than its own place, in mm, so that its outline leaves no trace.
const CRUMB_MARGIN: f64 = 3.0 * TOLERANCE;

/// One piece.
#[derive(Clone, Debug)]
pub struct Carved {
    /// Which part it is, and where it goes.
    pub placement: Placement,
    /// Its surface, where the bone was.
    pub mesh: Mesh,
    /// What it is bent into, unless it is rigid.
    pub bent: Option<Bent>,
}

/// The regions in pieces, all where the bone was.
#[derive(Clone, Debug, Default)]
pub struct Carving {
    /// Connected and trimmed. A placement that leaves too little bone gives none.
    pub pieces: Vec<Carved>,
    /// The bone that is not put back.
    pub offcuts: Vec<Mesh>,
    /// The lines of the plane cuts, with their region.
    pub cuts: Vec<(usize, Polyline)>,
    /// The lines of the trims, with the index of their piece.
    pub trims: Vec<(usize, Polyline)>,
    pub(crate) sawn: Sawn,
}

impl Carving {
    /// The length of all cuts and trims.
    pub fn cut_length(&self) -> f64 {
        self.cuts.iter().chain(&self.trims).fold(0.0, |sum, (_, line)| sum + line.length())
    }

    /// Gives `measure` the pieces in their places.
    pub(crate) fn laid<T>(&self, measure: impl FnOnce(&[Bone<'_>]) -> T) -> T {
        let surfaces: Vec<Bvh> = self.pieces.iter().map(|piece| Bvh::new(&piece.mesh)).collect();
        let bones = self.pieces.iter().zip(&surfaces).map(|(piece, surface)| Bone {
            surface,
            bent: piece.bent.as_ref(),
            motion: piece.placement.motion,
        });
        measure(&Vec::from_iter(bones))
    }

    /// Whether the pieces, the offcuts and the saw's `dust` together have the regions' area.
    fn accounts_for(&self, regions: &[Mesh], dust: f64) -> bool {
        let pieces = self.pieces.iter().map(|piece| &piece.mesh);
        let carved: f64 = pieces.chain(&self.offcuts).map(Mesh::area).sum();
        let whole: f64 = regions.iter().map(Mesh::area).sum();
        (carved + dust - whole).abs() <= 1e-6 * whole
    }
}

/// A surface that later pieces must stay off, seen along the ideal's normals.
struct Obstacle {
    surface: Bvh,
    outline: Vec<[Point; 2]>,
}

impl Obstacle {
    fn new(mesh: &Mesh) -> Self {
        let outline = mesh.boundaries().iter().flat_map(Polyline::segments).collect();
        Self { surface: Bvh::new(mesh), outline }
    }

    /// How far a line passes outside the outline; negative inside.
    fn clearance(&self, line: &Ray, reach: f64) -> f64 {
        if self.surface.closest_within(&line.origin(), FAR).is_none() {
            return FAR;
        }
        let origin = line.origin();
        let along = line.direction();
        let near =
            self.outline.iter().filter(|[from, _]| (from - origin).dot(&along).abs() < reach);
        let squares = near.map(|ends| {
            let [from, to] = ends.map(|end| (end - origin).cross(&along));
            let edge = to - from;
            let share = -from.dot(&edge) / edge.norm_squared().max(f64::MIN_POSITIVE);
            (from + edge * share.clamp(0.0, 1.0)).norm_squared()
        });
        let distance = squares.fold(FAR * FAR, f64::min).sqrt();
        if self.surface.first_hit(line, -reach..=reach).is_some() { -distance } else { distance }
    }
}

/// A piece in its place. Its trims lie on other obstacles, so it is held untrimmed: no two
/// outlines then run together.
struct Laid {
    blank: Obstacle,
    /// What the trims parted from it.
    crumbs: Vec<Obstacle>,
}

impl Laid {
    fn clearance(&self, line: &Ray, reach: f64) -> f64 {
        let freed = self.crumbs.iter().map(|crumb| CRUMB_MARGIN - crumb.clearance(line, reach));
        freed.fold(self.blank.clearance(line, reach), f64::max)
    }
}

impl Operation<'_> {
    /// The parts of each region, before they are trimmed against each other.
    pub fn parts(&self, design: &Design) -> Vec<Vec<Mesh>> {
        self.blanks(design).parts
    }

    /// How a region folds. Only the bandeau does.
    pub(crate) fn folding(&self, region: usize, creases: &[Crease]) -> Folding {
        Folding::new(
            &self.regions[region],
            if self.bandeau == Some(region) { creases } else { &[] },
        )
    }

    /// Cuts, bends and trims. Cuts and placements that name no region or part are passed over.
    pub fn carve(&self, design: &Design) -> Carving {
        let Blanks { mut parts, offcuts, passes, dust } = self.blanks(design);
        let mut carving = Carving { offcuts, ..Carving::default() };
        let mut strip = self.forbidden.map(Obstacle::new);
        // The strip runs on below the rim, or a thread of bone could cross under it.
        strip.iter_mut().for_each(|s| s.outline.retain(|ends| ends.iter().any(|p| p.z > ON_RIM)));
        let reach = match design.trimming {
            Trimming::WithinReach => self.target.reach(),
            _ => self.target.reach().min(NEAR_WALL),
        };
        let mut laid: Vec<Laid> = Vec::new();
        for &placement in &design.placements {
            let Placement { region, part, motion } = placement;
            let Some(part) = parts.get_mut(region).and_then(|parts| parts.get_mut(part)) else {
                continue;
            };
            let mut sheets = part.components().into_iter();
            let Some(blank) = sheets.next() else { continue };
            let folding = self.folding(region, &design.creases);
            let blank = folding.scored(blank);
            let bend = design.bend_of(&placement);
            let shape = |point: &Point| {
                let folded = folding.apply(point);
                bend.map_or(folded, |bend| bend.apply(&folded))
            };
            let place = |point: &Point| motion * shape(point);
            let clearance =
                |point: &Point| self.clearance(&place(point), strip.as_ref(), &laid, reach);
            let Split { above, below, cut: lines } = match design.trimming {
                Trimming::Straight => {
                    Split { above: blank.clone(), below: Mesh::default(), cut: Vec::new() }
                }
                _ => blank.split_where(clearance, TOLERANCE),
            };
            let mut kept = above.components().into_iter();
            let Some(piece) = kept.next().filter(|piece| piece.area() >= SMALLEST_PIECE) else {
                continue;
            };
            let crumbs: Vec<Mesh> = kept.collect();
            let obstacle = |mesh: &Mesh| Obstacle::new(&mesh.mapped(place));
            laid.push(Laid {
                blank: obstacle(&blank),
                crumbs: crumbs.iter().map(obstacle).collect(),
            });
            carving.offcuts.extend(sheets.chain(crumbs).chain(below.components()));
            let trims = along(&piece, lines).into_iter();
            carving.trims.extend(trims.map(|line| (carving.pieces.len(), line)));
            let kerfs = folding.planes();
            let is_bent = bend.is_some() || !kerfs.is_empty();
            let bent = is_bent.then(|| Bent {
                surface: Bvh::new(&relaxed(&piece, &piece.mapped(shape), &kerfs)),
                kerfs,
            });
            carving.pieces.push(Carved { placement, mesh: piece, bent });
            *part = Mesh::default();
        }
        carving.offcuts.extend(parts.iter().flatten().flat_map(Mesh::components));

        let placements = carving.pieces.iter().map(|piece| piece.placement).collect();
        let carved = design.with(design.cuts.clone(), placements);
        carving.sawn = count(&passes, &carved);
        carving.sawn.bent_trims = carving.trims.len();
        carving.sawn.trims += carving.trims.len();
        for pass in passes {
            let cut = design.cuts[pass.cut];
            let lines = pass.lines.into_iter().map(|along| along.line);
            let piece = carved.piece_of(cut.region, cut.part);
            match cut.role {
                Role::Cut => carving.cuts.extend(lines.map(|line| (cut.region, line))),
                Role::Trim => carving.trims.extend(lines.filter_map(|line| Some((piece?, line)))),
            }
        }
        carving.sawn.length = carving.cut_length();
        debug_assert!(carving.accounts_for(self.regions, dust), "bone is lost or used twice");
        carving
    }

    /// How far a placed point is from the rim, the strip and the pieces laid before it.
    fn clearance(&self, point: &Point, strip: Option<&Obstacle>, laid: &[Laid], reach: f64) -> f64 {
        let Some(normal) = self.target.normal_under(point) else { return point.z };
        let foot = normal.origin();
        let lifted = Point::new(foot.x, foot.y, foot.z.max(ON_RIM));
        let on_ideal = Ray::new(lifted, normal.direction());
        let on_bone = Ray::new(*point, normal.direction());
        let neighbours = laid.iter().map(|piece| piece.clearance(&on_bone, reach));
        neighbours.chain(strip.map(|s| s.clearance(&on_ideal, reach))).fold(point.z, f64::min)
    }
}

/// The stretches of `lines` that bound a piece. The rest bound only its crumbs.
fn along(piece: &Mesh, lines: Vec<Polyline>) -> Vec<Polyline> {
    let is_off = |point: &Point| !piece.vertices().contains(point);
    let stretches = lines.into_iter().flat_map(|mut line| {
        let Some(off) = line.points.iter().position(is_off) else { return vec![line] };
        if line.closed {
            line.points.rotate_left(off);
        }
        let runs = line.points.split(is_off).filter(|run| run.len() > 1);
        runs.map(|run| Polyline { points: run.to_vec(), closed: false }).collect()
    });
    stretches.collect()
}

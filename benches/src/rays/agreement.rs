//! Whether a peer's costs and covers are those of our table.

use calvaria_geometry::{Mesh, Point};
use calvaria_ip_model::{PieceId, Pose, Table};
use calvaria_placement::{Placer, Probe};
use serde::{Deserialize, Serialize};

/// Gaps this close are equal, and a ray this close to an edge grazes it. Embree works in single
/// precision, on coordinates of up to 200 mm.
const MILLIMETRES: f64 = 1e-3;

/// What a peer found for one placement.
#[derive(Deserialize)]
pub(super) struct Struck {
    piece: PieceId,
    pose: u32,
    /// Each cost ray that hit, and its gap.
    gaps: Vec<(usize, f64)>,
    covers: Vec<usize>,
}

/// The sampled placements, by how they compare. The three counts add up to the sample.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Agreement {
    /// The same cover, and the same mean gap within a micrometre.
    pub equal: usize,
    /// Different only in rays that pass within a micrometre of an edge or of their own end.
    pub grazing: usize,
    /// Different otherwise.
    pub different: usize,
}

impl Agreement {
    pub(super) fn of(placer: &Placer, table: &Table, placements: &[Struck]) -> Self {
        let mut agreement = Self::default();
        for theirs in placements {
            let ours =
                table.placements(theirs.piece).find(|&id| table.pose(id) == Pose(theirs.pose));
            let area = placer.piece(theirs.piece).area();
            let total: f64 = theirs.gaps.iter().map(|(_, gap)| gap).sum();
            let equal = ours.map_or(theirs.gaps.is_empty(), |ours| {
                (table.cost(ours) / area - total / theirs.gaps.len() as f64).abs() < MILLIMETRES
                    && table.faces(ours).map(|face| face.index()).eq(theirs.covers.iter().copied())
            });
            if equal {
                agreement.equal += 1;
            } else if only_grazes(placer, theirs) {
                agreement.grazing += 1;
            } else {
                agreement.different += 1;
            }
        }
        agreement
    }
}

/// Whether the peer departs from the all-triangles cast, and only in grazing rays.
fn only_grazes(placer: &Placer, theirs: &Struck) -> bool {
    let motion = placer.motion(theirs.piece, Pose(theirs.pose));
    let mesh = placer.piece(theirs.piece).mesh().moved(&motion);
    let gap = |probe: &Probe| {
        mesh.hits(&probe.ray, probe.span.clone())
            .iter()
            .map(|hit| hit.distance.abs())
            .reduce(f64::min)
    };
    let rays = placer.cost_rays().iter().enumerate().filter(|(index, ray)| {
        match (gap(ray), theirs.gaps.iter().find(|found| found.0 == *index)) {
            (Some(ours), Some((_, theirs))) => (ours - theirs).abs() >= MILLIMETRES,
            (ours, theirs) => ours.is_some() != theirs.is_some(),
        }
    });
    let lines = placer.cover_lines().iter().enumerate();
    let lines = lines.filter(|(index, line)| gap(line).is_some() != theirs.covers.contains(index));
    let disputed: Vec<_> = rays.chain(lines).collect();
    !disputed.is_empty() && disputed.iter().all(|(_, probe)| grazes(probe, &mesh))
}

fn grazes(Probe { ray, span, .. }: &Probe, mesh: &Mesh) -> bool {
    // Seen along the ray, which is then the origin.
    let flat = |point: Point| (point - ray.origin()).cross(&ray.direction());
    let near_edge = (0..mesh.triangles().len()).any(|triangle| {
        let [a, b, c] = mesh.corners(triangle).map(flat);
        [(a, b - a), (b, c - b), (c, a - c)].iter().any(|(from, along)| {
            let share = (-from.dot(along) / along.norm_squared()).clamp(0.0, 1.0);
            (from + along * share).norm() < MILLIMETRES
        })
    });
    let near_end = |end: f64| {
        end.is_finite() && !mesh.hits(ray, end - MILLIMETRES..=end + MILLIMETRES).is_empty()
    };
    near_edge || near_end(*span.start()) || near_end(*span.end())
}

//! What someone at the bench needs to know: each piece's figures, and the order of the cuts.

use calvaria_audit::Bone;
use calvaria_geometry::{Bvh, Plane, Point, Polyline};
use calvaria_plan::{Grid, PlacedPiece, Plan};

use crate::Case;
use crate::case::strains;
use crate::page::PieceFigures;

/// A piece this near a line, in mm, has it as an edge. Half the widest kerf is less.
const BESIDE_LINE: f64 = 3.0;

impl Case<'_> {
    /// Measures one of a plan's pieces in its final place.
    pub fn figures(&self, plan: &Plan, piece: &PlacedPiece) -> PieceFigures {
        self.figures_of(plan, &piece.bone(&Bvh::new(&piece.mesh)))
    }

    pub(crate) fn figures_of(&self, plan: &Plan, bone: &Bone<'_>) -> PieceFigures {
        let mesh = bone.surface.mesh();
        let shape = bone.shape().mesh();
        let moved = |face: usize| {
            mesh.area_vector(face).norm()
                * (bone.motion * shape.face_centre(face) - mesh.face_centre(face)).norm()
        };
        let overall = bone.overall_motion();
        let bends = mesh
            .vertices()
            .iter()
            .zip(shape.vertices())
            .map(|(was, is)| (bone.motion * is - overall * was).norm());
        PieceFigures {
            distance: self.target.volume(bone) / mesh.area(),
            travel: (0..mesh.triangles().len()).map(moved).sum::<f64>() / mesh.area(),
            turn: overall.rotation.angle().to_degrees(),
            bend: bends.fold(0.0, f64::max),
            strain: strains(plan, bone).into_iter().fold(0.0, f64::max),
        }
    }

    pub(crate) fn piece_table(&self, plan: &Plan) -> Grid {
        let row = |(piece, number): (&PlacedPiece, usize)| {
            let PieceFigures { distance, travel, turn, bend, strain } = self.figures(plan, piece);
            vec![
                format!("{number} {}", self.regions.regions[piece.region.index()].name),
                format!("{:.1}", piece.area / 100.0),
                format!("{distance:.2}"),
                format!("{travel:.1}"),
                format!("{turn:.0}"),
                format!("{bend:.1}"),
                format!("{strain:.1}"),
            ]
        };
        let columns = [
            "Piece",
            "Area (cm²)",
            "Distance (mm)",
            "Travel (mm)",
            "Turn (°)",
            "Bend (mm)",
            "Strain (%)",
        ];
        let rows = plan.pieces.iter().zip(1..).map(row);
        let mut table: Grid =
            std::iter::once(columns.map(str::to_owned).into()).chain(rows).collect();
        if plan.audit.bending.is_none() {
            table.iter_mut().for_each(|row| row.truncate(columns.len() - 2));
        }
        table
    }

    /// Each line runs from edge to edge of the bone that the earlier ones leave.
    pub(crate) fn order_of_cuts(&self, plan: &Plan, surfaces: &[Bvh]) -> Vec<String> {
        let regions: Vec<&str> =
            self.regions.regions.iter().map(|region| region.name.as_str()).collect();
        let mut order = vec![format!("Outlines of {}", regions.join(", "))];
        for cut in &plan.sawing.cuts {
            let freed =
                surfaces.iter().zip(1..).filter(|(surface, _)| runs_along(&cut.shape, surface));
            let freed: Vec<String> =
                freed.map(|(_, number): (_, usize)| number.to_string()).collect();
            let along = if freed.is_empty() { "" } else { ", along " };
            let name = capitalised(&cut.name);
            order.push(format!("{name}{along}{}: {:.0} mm", freed.join(", "), cut.shape.length()));
        }
        let mut trims: Vec<_> = plan.sawing.trims.iter().collect();
        trims.sort_by_key(|trim| (trim.name.len(), &trim.name));
        for trims in trims.chunk_by(|a, b| a.name == b.name) {
            let lengths: Vec<String> =
                trims.iter().map(|trim| format!("{:.0}", trim.shape.length())).collect();
            order.push(format!("{}: {} mm", capitalised(&trims[0].name), lengths.join(", then ")));
        }
        order.extend(self.kerfs_in_words(plan));
        order
    }

    /// From left to right. Each is placed by the straight line from the bandeau's middle, which calipers can take.
    fn kerfs_in_words(&self, plan: &Plan) -> Vec<String> {
        let section = self.vault.mesh().section(&Plane::horizontal(self.level()));
        let bearing = |point: &Point| point.x.atan2(point.y).to_degrees();
        let line = Vec::from_iter(section.iter().flat_map(Polyline::segments));
        let at = |wanted: f64| {
            line.iter().filter(|[from, _]| from.y > 0.0).find_map(|[from, to]| {
                let share = (wanted - bearing(from)) / (bearing(to) - bearing(from));
                (0.0..=1.0).contains(&share).then(|| from.lerp(to, share))
            })
        };
        let creases = plan.design().into_iter().flat_map(|design| &design.creases);
        let words = creases.filter_map(|crease| {
            let apart = (at(crease.bearing)? - at(0.0)?).norm();
            let side = if crease.bearing < 0.0 { "left" } else { "right" };
            let place = if apart < 0.5 {
                "on the midline".into()
            } else {
                format!("{apart:.0} mm {side} of the midline")
            };
            let fold = if crease.angle < 0.0 { "close" } else { "open" };
            Some(format!("Kerf in the bandeau, {place}: {fold} by {:.0}°", crease.angle.abs()))
        });
        words.collect()
    }
}

/// For more than a corner's worth.
fn runs_along(line: &Polyline, piece: &Bvh) -> bool {
    let beside =
        line.segments().filter(|[from, _]| piece.closest_within(from, BESIDE_LINE).is_some());
    beside.map(|[from, to]| (to - from).norm()).sum::<f64>() > 3.0 * BESIDE_LINE
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

//! What someone at the bench needs to know: each piece's figures, and the order of the cuts.

use calvaria_audit::Bone;
use calvaria_geometry::{Bvh, Polyline};
use calvaria_plan::{Grid, PlacedPiece, Plan};

use crate::Case;
use crate::page::PieceFigures;

/// A piece this near a line, in mm, has it as an edge. Half the widest kerf is less.
const BESIDE_LINE: f64 = 3.0;

impl Case<'_> {
    /// Measures one piece in its final place.
    pub fn figures(&self, piece: &PlacedPiece) -> PieceFigures {
        self.figures_of(&Bone { surface: &Bvh::new(&piece.mesh), motion: piece.motion })
    }

    pub(crate) fn figures_of(&self, bone: &Bone<'_>) -> PieceFigures {
        let mesh = bone.surface.mesh();
        let motion = bone.motion;
        let moved = |face: usize| {
            let centre = mesh.face_centre(face);
            mesh.area_vector(face).norm() * (motion * centre - centre).norm()
        };
        PieceFigures {
            distance: self.target.volume(bone) / mesh.area(),
            travel: (0..mesh.triangles().len()).map(moved).sum::<f64>() / mesh.area(),
            turn: motion.rotation.angle().to_degrees(),
        }
    }

    pub(crate) fn piece_table(&self, plan: &Plan) -> Grid {
        let row = |(piece, number): (&PlacedPiece, usize)| {
            let PieceFigures { distance, travel, turn } = self.figures(piece);
            vec![
                format!("{number} {}", self.regions.regions[piece.region.index()].name),
                format!("{:.1}", piece.area / 100.0),
                format!("{distance:.2}"),
                format!("{travel:.1}"),
                format!("{turn:.0}"),
            ]
        };
        let columns = ["Piece", "Area (cm²)", "Distance (mm)", "Travel (mm)", "Turn (°)"];
        let rows = plan.pieces.iter().zip(1..).map(row);
        std::iter::once(columns.map(str::to_owned).into()).chain(rows).collect()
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
        order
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

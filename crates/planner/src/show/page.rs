//! Fills the viewer's scene.

use calvaria_audit::Bone;
use calvaria_geometry::{Bvh, Mesh, Motion};
use calvaria_viewer::{Page, Piece, Placed, Stage, Table, series_html};

use super::Cast;
use crate::{PlacedPiece, PlanError, Prepared, Refinement, Summary};

impl Prepared {
    /// One self-contained HTML page that steps through labelled plans, such as coverage levels.
    pub fn page(&self, title: &str, steps: &[(String, &Summary)]) -> Result<String, PlanError> {
        let steps = steps.iter().map(|(label, summary)| self.step(label, summary));
        Ok(series_html(title, &steps.collect::<Result<Vec<_>, _>>()?)?)
    }

    fn step(&self, title: &str, summary: &Summary) -> Result<Page, PlanError> {
        let cast = Cast::new(self, summary)?;
        let piece = |name: &str, mesh: &Mesh| Piece {
            name: name.to_owned(),
            mesh: mesh.clone(),
            distances: self.distances(mesh),
        };
        let placed = (cast.placed.iter())
            .map(|(placed, mesh)| piece(&self.regions.regions[placed.region.index()].name, mesh));
        let unused = cast.unused.iter().map(|(region, mesh)| piece(region, mesh));
        let strip = Some(&self.regions.strip).filter(|strip| !strip.triangles().is_empty());
        let strip = strip.map(|strip| piece("sinus strip", strip));

        let mut stages = Vec::new();
        if summary.refined.is_some() {
            stages.push(self.stage("Placed", &cast, |piece| piece.motion));
            if summary.refine.method != Refinement::None && summary.continuous.is_none() {
                stages.push(self.stage("Refined", &cast, |piece| piece.refined_motion));
            }
        }
        let ideal = self.ideal.mesh();
        let faces = 0..ideal.triangles().len();
        let mut audit = summary.audit_table().into_iter().map(Vec::from);
        let reason = Vec::from_iter(summary.why_no_plan());
        Ok(Page {
            title: title.to_owned(),
            summary: summary.facts(),
            notices: [&reason[..], &self.warnings, &summary.notices].concat(),
            ideal: ideal.clone(),
            sinus_faces: faces.filter(|&t| self.ideal.over_sinus(&ideal.face_centre(t))).collect(),
            pieces: placed.chain(unused).chain(strip).collect(),
            stages,
            audit: Table { columns: audit.next().unwrap_or_default(), rows: audit.collect() },
        })
    }

    fn stage(&self, name: &str, cast: &Cast<'_>, motion: fn(&PlacedPiece) -> Motion) -> Stage {
        let surfaces: Vec<Bvh> = cast.placed.iter().map(|(_, mesh)| Bvh::new(mesh)).collect();
        let bones: Vec<Bone<'_>> = (surfaces.iter().zip(&cast.placed))
            .map(|(surface, (piece, _))| Bone { surface, motion: motion(piece) })
            .collect();
        let placed = bones.iter().enumerate().map(|(piece, bone)| Placed {
            piece,
            motion: bone.motion,
            distances: self.distances(&bone.surface.mesh().moved(&bone.motion)),
        });
        let layers = self.target().layers(&bones).into_iter();
        Stage {
            name: name.to_owned(),
            placed: placed.collect(),
            layers: layers.map(|count| count.try_into().unwrap_or(u8::MAX)).collect(),
        }
    }
}

//! Fills a page.

use calvaria_audit::{Bone, FixedBone};
use calvaria_geometry::Mesh;
use calvaria_plan::{Outcome, Refinement};

use super::content::{Page, Placed, Shown, Stage, StepAt};
use crate::Case;
use crate::case::surfaces;
use crate::mark::Mark;

/// A narrower gap, in mm, is too small to see.
const NARROWEST_GAP: f64 = 1.0;

impl Case<'_> {
    /// The page of one outcome, whose costs are in `unit`. The part of the ideal that is `closed`
    /// must stay bare, and so is no gap.
    pub fn page(&self, outcome: &Outcome, unit: &str, closed: Option<&Mesh>) -> Page {
        let ideal = self.ideal.mesh();
        let faces = 0..ideal.triangles().len();
        let regions = &self.regions.regions;
        let mut page = Page {
            title: self.title.clone(),
            verdict: Some(outcome.verdict(self.points)),
            notices: outcome.warnings(),
            facts: outcome.facts(unit),
            head_table: outcome.head_table(),
            audit_table: outcome.audit_table(),
            ideal: ideal.clone(),
            sinus_faces: faces.filter(|&t| self.ideal.over_sinus(&ideal.face_centre(t))).collect(),
            fixed: self.shown("fixed bone", self.staying(outcome.plan.as_ref())),
            base: self.base.clone(),
            ..Page::default()
        };
        let Some(plan) = &outcome.plan else {
            page.pieces =
                regions.iter().map(|region| self.shown(&region.name, &region.mesh)).collect();
            return page;
        };
        let placed = plan.pieces.iter().map(|piece| Shown {
            arrow: Mark::new(&piece.mesh).arrow(),
            ..self.shown(&regions[piece.region.index()].name, &piece.mesh)
        });
        let unused = plan.sawing.unused.iter().map(|bone| self.shown(&bone.name, &bone.shape));
        page.pieces = placed.chain(unused).collect();
        page.piece_table = self.piece_table(plan);
        let surfaces = surfaces(plan);
        page.cuts = self.order_of_cuts(plan, &surfaces);
        let fixed = self.fixed_bone(plan);
        let solved = Bone::laid(&surfaces, |piece| plan.solved_motion(piece));
        page.stages.push(self.stage("Placed", &solved, &fixed, closed));
        if plan.choice().is_some() && outcome.refine.method != Refinement::None {
            let refined = Bone::laid(&surfaces, |piece| plan.pieces[piece].motion);
            page.stages.push(self.stage("Refined", &refined, &fixed, closed));
        } else {
            page.audit_table.iter_mut().for_each(|row| row.truncate(3));
        }
        page
    }

    fn shown(&self, name: &str, mesh: &Mesh) -> Shown {
        let distances = self.distances(mesh);
        Shown { name: name.to_owned(), mesh: mesh.clone(), distances, arrow: Vec::new() }
    }

    fn stage(
        &self,
        name: &str,
        bones: &[Bone<'_>],
        fixed: &FixedBone,
        closed: Option<&Mesh>,
    ) -> Stage {
        let placed = bones.iter().map(|bone| Placed {
            motion: bone.motion,
            distances: self.distances(&bone.surface.mesh().moved(&bone.motion)),
            figures: self.figures_of(bone),
        });
        let steps = fixed.joins(bones).steps.into_iter().map(|step| StepAt {
            point: step.edge[0].lerp(&step.edge[1], 0.5),
            height: step.height,
        });
        let layers = self.target.layers(bones).into_iter();
        let widest_gap = self.target.gaps(bones, closed).widest;
        Stage {
            name: name.to_owned(),
            placed: placed.collect(),
            layers: layers.map(|count| count.try_into().unwrap_or(u8::MAX)).collect(),
            steps: steps.collect(),
            widest_gap: widest_gap.filter(|gap| gap.diameter >= NARROWEST_GAP),
        }
    }
}

//! Fills a page.

use calvaria_audit::{Bone, FixedBone};
use calvaria_geometry::{Mesh, Point};
use calvaria_plan::{Outcome, Plan, Refinement};

use super::content::{BentShape, Page, Placed, Shown, Stage, StepAt};
use crate::Case;
use crate::case::{bones, strains, surfaces};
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
            level: self.level(),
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
        let refined = bones(plan, &surfaces);
        let solved = refined
            .iter()
            .enumerate()
            .map(|(piece, bone)| Bone { motion: plan.solved_motion(piece), ..*bone });
        page.stages.push(self.stage("Placed", plan, &Vec::from_iter(solved), &fixed, closed));
        if plan.choice().is_some() && outcome.refine.method != Refinement::None {
            page.stages.push(self.stage("Refined", plan, &refined, &fixed, closed));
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
        plan: &Plan,
        bones: &[Bone<'_>],
        fixed: &FixedBone,
        closed: Option<&Mesh>,
    ) -> Stage {
        let placed = bones.iter().zip(&plan.pieces).map(|(bone, piece)| Placed {
            motion: bone.motion,
            distances: self.distances(&bone.placed()),
            figures: self.figures_of(plan, bone),
            bent: bone.bent.map(|bent| {
                let bend =
                    |points: &[Point]| Vec::from_iter(points.iter().map(|point| bone.bend(point)));
                BentShape {
                    vertices: bent.surface.mesh().vertices().to_vec(),
                    arrow: bend(&Mark::new(&piece.mesh).arrow()),
                    strains: strains(plan, bone),
                    kerfs: piece
                        .kerfs()
                        .into_iter()
                        .map(|line| [line.points.clone(), bend(&line.points)])
                        .collect(),
                }
            }),
        });
        let joins = fixed.joins(bones);
        let steps = joins.steps.into_iter().chain(joins.ledge).map(|step| StepAt {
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

//! The pieces of one plan, and how the model and the audit judge any places for them.

use std::collections::BTreeSet;

use calvaria_audit::{Audit, Bone, Goal, Surgery};
use calvaria_continuous::slide::Body;
use calvaria_geometry::{Bvh, Mesh, Motion, Polyline};
use calvaria_ip_model::{CutId, FaceId, Model, PieceId, Plan};
use calvaria_placement::CostRule;

use crate::{PlacedPiece, Prepared, Refined, Sinus};

/// Where one piece is, as the model sees it.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub motion: Motion,
    pub cost: f64,
    pub covers: Vec<FaceId>,
}

pub(crate) struct Assembly<'a> {
    pub prepared: &'a Prepared,
    pub model: &'a Model<'a>,
    pub sinus: Sinus,
    pub pieces: Vec<PieceId>,
    pub bodies: Vec<Body>,
    /// The places that the solver chose.
    pub solved: Vec<Place>,
}

impl<'a> Assembly<'a> {
    pub fn new(prepared: &'a Prepared, model: &'a Model<'a>, sinus: Sinus, plan: &Plan) -> Self {
        let (table, problem) = (model.table(), &prepared.problem);
        let pieces: Vec<PieceId> = plan.placements().iter().map(|&p| table.piece_of(p)).collect();
        let bodies = pieces.iter().map(|&piece| Body::new(problem.piece(piece).mesh())).collect();
        let solved = plan.placements().iter().zip(&pieces).map(|(&placement, &piece)| Place {
            motion: problem.motion(piece, table.pose(placement)),
            cost: table.cost(placement),
            covers: table.faces(placement).collect(),
        });
        Self { prepared, model, sinus, bodies, solved: solved.collect(), pieces }
    }

    /// Prices the piece at `index` under any motion.
    pub fn place(&self, index: usize, motion: Motion) -> Place {
        let score = self.prepared.problem.score(self.pieces[index], &motion);
        let cost = score.cost.unwrap_or_else(|| self.cost_between_rays(index, &motion));
        Place { motion, cost, covers: score.covers }
    }

    /// A small piece can slide to where no cost ray hits it. Its true distance then stands in.
    fn cost_between_rays(&self, index: usize, motion: &Motion) -> f64 {
        let points = self.bodies[index].points();
        let distances =
            points.iter().map(|point| self.prepared.target().distance(&(motion * point)));
        let mean = distances.sum::<f64>() / points.len().max(1) as f64;
        match self.prepared.settings.cost {
            CostRule::Volume => mean * self.prepared.problem.piece(self.pieces[index]).area(),
            _ => mean,
        }
    }

    /// The model's objective and limits.
    pub fn tally(&self, places: &[Place]) -> Refined {
        let weights = self.model.table().weights();
        let mut layers = vec![0; weights.len()];
        for face in places.iter().flat_map(|place| &place.covers) {
            layers[face.index()] += 1;
        }
        let covered = (0..).map(FaceId).zip(&layers).filter(|(_, layers)| **layers > 0);
        let (forbidden, allowed): (Vec<FaceId>, Vec<FaceId>) =
            covered.map(|(face, _)| face).partition(|&face| self.model.forbids(face));
        let weight = allowed.iter().fold(0.0, |sum, face| sum + weights[face.index()]);
        Refined {
            objective: places.iter().fold(0.0, |sum, place| sum + place.cost),
            coverage: 100.0 * weight / self.model.allowed_weight().max(f64::MIN_POSITIVE),
            max_overlap: layers.into_iter().max().unwrap_or(0),
            sinus_faces_covered: forbidden.len(),
        }
    }

    fn bones(&self, places: &[Place]) -> Vec<Bone<'_>> {
        (self.bodies.iter().zip(places))
            .map(|(body, place)| Bone { surface: &body.surface, motion: place.motion })
            .collect()
    }

    /// The audit with the widest gap, by which no refinement is judged.
    pub fn full_audit(&self, places: &[Place]) -> Audit {
        self.prepared.with_gap(self.audit(places), &self.bones(places), self.sinus)
    }

    pub fn audit(&self, places: &[Place]) -> Audit {
        let problem = &self.prepared.problem;
        let cuts: BTreeSet<CutId> =
            self.pieces.iter().filter_map(|&piece| problem.piece(piece).cut()).collect();
        let lines = cuts.into_iter().flat_map(|cut| problem.cut_lines(cut));
        let cut_length = lines.map(Polyline::length).fold(0.0, |sum, length| sum + length);
        self.prepared.audit(&self.bones(places), cut_length, self.sinus)
    }

    pub fn placed_pieces(&self, refined: &[Place]) -> Vec<PlacedPiece> {
        let stages = self.pieces.iter().zip(&self.solved).zip(refined);
        let placed = stages.map(|((&piece, solved), refined)| {
            let bone = self.prepared.problem.piece(piece);
            PlacedPiece {
                piece,
                region: bone.region(),
                cut: bone.cut(),
                part: None,
                area: bone.area(),
                cost: solved.cost,
                covers: solved.covers.iter().map(|face| face.0).collect(),
                motion: solved.motion,
                refined_cost: refined.cost,
                refined_motion: refined.motion,
            }
        });
        placed.collect()
    }
}

impl Prepared {
    /// Skull and ideal share the head frame, so a region stays where it is under the identity.
    pub(crate) fn audit_unmoved(&self, sinus: Sinus) -> Audit {
        let surfaces: Vec<Bvh> = self.meshes.iter().map(Bvh::new).collect();
        let placed: Vec<Bone<'_>> =
            surfaces.iter().map(|surface| Bone { surface, motion: Motion::identity() }).collect();
        self.with_gap(self.audit(&placed, 0.0, sinus), &placed, sinus)
    }

    fn with_gap(&self, mut audit: Audit, placed: &[Bone<'_>], sinus: Sinus) -> Audit {
        audit.widest_gap = Some(self.target().widest_gap(placed, self.forbidden_strip(sinus)));
        audit
    }

    fn audit(&self, placed: &[Bone<'_>], cut_length: f64, sinus: Sinus) -> Audit {
        let available_area = self.meshes.iter().map(Mesh::area).sum();
        let goal = match sinus {
            Sinus::Allowed => Goal::Everything,
            Sinus::Forbidden => Goal::AllButSinus,
        };
        self.target().audit(&Surgery { placed, available_area, cut_length }, goal)
    }
}

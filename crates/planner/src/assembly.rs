//! The pieces of one plan, and how the model and the audit judge any places for them.

use std::collections::BTreeSet;

use calvaria_audit::{Audit, Bone, SawLine, Sawn, Surgery};
use calvaria_continuous::Operation;
use calvaria_continuous::slide::Body;
use calvaria_geometry::{Bvh, Mesh, Motion};
use calvaria_ip_model::{CutId, FaceId, Model, PieceId, PlacementId, Plan};
use calvaria_placement::CostRule;

use crate::{Choice, Chosen, Limits, Origin, PlacedPiece, Prepared, Tally};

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
    pub limits: &'a Limits,
    pub pieces: Vec<PieceId>,
    pub bodies: Vec<Body>,
    /// The places that the solver chose.
    pub solved: Vec<Place>,
    /// The number of each in the table, unless it was moved by hand.
    pub numbers: Vec<Option<PlacementId>>,
}

impl<'a> Assembly<'a> {
    pub fn new(
        prepared: &'a Prepared,
        model: &'a Model<'a>,
        limits: &'a Limits,
        plan: &Plan,
    ) -> Self {
        let table = model.table();
        let placer = &prepared.placer;
        let pieces: Vec<PieceId> = plan.placements().iter().map(|&p| table.piece_of(p)).collect();
        let bodies = pieces.iter().map(|&piece| Body::new(placer.piece(piece).mesh())).collect();
        let solved = plan.placements().iter().zip(&pieces).map(|(&placement, &piece)| Place {
            motion: placer.motion(piece, table.pose(placement)),
            cost: table.cost(placement),
            covers: table.faces(placement).collect(),
        });
        let numbers = plan.placements().iter().copied().map(Some).collect();
        Self { prepared, model, limits, bodies, solved: solved.collect(), numbers, pieces }
    }

    /// Prices the piece at `index` under any motion.
    pub fn place(&self, index: usize, motion: Motion) -> Place {
        self.prepared.place(self.pieces[index], &self.bodies[index], motion)
    }

    /// The model's objective and limits.
    pub fn tally(&self, places: &[Place]) -> Tally {
        let weights = self.model.table().weights();
        let mut layers = vec![0; weights.len()];
        for face in places.iter().flat_map(|place| &place.covers) {
            layers[face.index()] += 1;
        }
        let covered = (0..).map(FaceId).zip(&layers).filter(|(_, layers)| **layers > 0);
        let (forbidden, allowed): (Vec<FaceId>, Vec<FaceId>) =
            covered.map(|(face, _)| face).partition(|&face| self.model.forbids(face));
        let weight = allowed.iter().fold(0.0, |sum, face| sum + weights[face.index()]);
        Tally {
            objective: places.iter().fold(0.0, |sum, place| sum + place.cost),
            coverage: 100.0 * weight / self.model.allowed_weight().max(f64::MIN_POSITIVE),
            max_overlap: layers.into_iter().max().unwrap_or(0),
            sinus_faces_covered: forbidden.len(),
        }
    }

    /// As refinement sees it.
    pub fn operation(&self) -> Operation<'a> {
        self.prepared.operation_in_thesis(self.limits)
    }

    fn bones(&self, places: &[Place]) -> Vec<Bone<'_>> {
        (self.bodies.iter().zip(places))
            .map(|(body, place)| Bone::rigid(&body.surface, place.motion))
            .collect()
    }

    fn sawn(&self) -> Sawn {
        let placer = &self.prepared.placer;
        let cuts: BTreeSet<CutId> =
            self.pieces.iter().filter_map(|&piece| placer.piece(piece).cut()).collect();
        let lines = || cuts.iter().flat_map(|&cut| placer.cut_lines(cut));
        Sawn {
            length: lines().fold(0.0, |sum, line| sum + line.length()),
            cuts: lines().count(),
            lines: lines().filter_map(|line| SawLine::fitted(&line.points)).collect(),
            ..Sawn::default()
        }
    }

    /// The audit without the widest gap, which is slow and by which no refinement is judged.
    pub fn audit(&self, places: &[Place]) -> Audit {
        let surgery = Surgery {
            placed: &self.bones(places),
            available_area: self.prepared.meshes.iter().map(Mesh::area).sum(),
            cut_length: self.sawn().length,
        };
        self.operation().target.audit(&surgery, self.operation().goal())
    }

    pub fn full_audit(&self, places: &[Place]) -> Audit {
        self.prepared.operation(self.limits).audit(&self.bones(places), &self.sawn())
    }

    /// The plan whose pieces end at `refined`.
    pub fn plan(&self, refined: &[Place]) -> crate::Plan {
        let prepared = self.prepared;

        let chosen = |index: usize| Chosen {
            placement: self.numbers[index],
            piece: self.pieces[index],
            motion: self.solved[index].motion,
            cost: self.solved[index].cost,
            covers: self.solved[index].covers.clone(),
        };
        let solved = self.tally(&self.solved);
        let choice = Choice {
            placements: (0..self.pieces.len()).map(chosen).collect(),
            solved,
            audit: self.full_audit(&self.solved),
            refined: self.tally(refined),
            candidate: None,
        };
        let pieces = self.pieces.iter().zip(refined).map(|(&id, place)| {
            let piece = prepared.placer.piece(id);
            let mesh = piece.mesh().clone();
            let area = mesh.area();
            let Place { motion, cost, .. } = *place;
            PlacedPiece {
                region: piece.region(),
                cut: piece.cut(),
                area,
                mesh,
                bent: None,
                motion,
                cost,
            }
        });
        let origin = Origin::Placements(Box::new(choice));
        let sawing = prepared.sawing_of(&self.pieces);
        let audit = self.full_audit(refined);
        let plan = prepared.assembled(pieces.collect(), audit, origin, sawing, self.limits);
        crate::Plan { severity: prepared.severity_of_cost(solved.objective), ..plan }
    }
}

impl Prepared {
    /// Prices a piece under any motion.
    pub(crate) fn place(&self, piece: PieceId, body: &Body, motion: Motion) -> Place {
        let score = self.placer.score(piece, &motion);
        let cost = score.cost.unwrap_or_else(|| self.cost_between_rays(piece, body, &motion));
        Place { motion, cost, covers: score.covers }
    }

    /// A small piece can slide to where no cost ray hits it. Its true distance then stands in.
    fn cost_between_rays(&self, piece: PieceId, body: &Body, motion: &Motion) -> f64 {
        let points = body.points();
        let distances = points.iter().map(|point| self.target().distance(&(motion * point)));
        let mean = distances.sum::<f64>() / points.len().max(1) as f64;
        match self.settings.cost {
            CostRule::Volume => mean * self.placer.piece(piece).area(),
            _ => mean,
        }
    }

    /// Skull and ideal share the head frame, so a region stays where it is under the identity.
    pub(crate) fn audit_unmoved(&self, limits: &Limits) -> Audit {
        let surfaces: Vec<Bvh> = self.meshes.iter().map(Bvh::new).collect();
        let placed = Bone::laid(&surfaces, |_| Motion::identity());
        let mut audit = self.operation(limits).audit(&placed, &Sawn::default());
        audit.deformity_removed = None;
        audit
    }

    pub(crate) fn severity_of_cost(&self, cost: f64) -> Option<f64> {
        (self.settings.cost == CostRule::Volume).then(|| self.severity(cost))
    }
}

//! From an outcome to its stored form.
//!
//! That form was made for the integer program. What a plan without one puts into those fields is
//! decided here alone.

use calvaria_continuous::{Design, Placement};
use calvaria_ip_model::{CutId, PieceId};

use super::{Audits, Continuous, PlacedPiece, Refined, ShapeScores, Summary};
use crate::{Bounds, Choice, Chosen, Evidence, Origin, Outcome, Piece, Plan};

impl Outcome {
    /// The form in which it is stored. It holds no mesh.
    pub fn summary(&self) -> Summary {
        let bounds = self.evidence.bounds();
        let mut summary = Summary {
            limits: self.limits,
            in_force: Some(self.in_force.clone()),
            solver: self.settings.solver.clone(),
            refine: self.settings.refine.clone(),
            status: self.status,
            objective: bounds.and_then(|bounds| bounds.objective),
            bound: bounds.and_then(|bounds| bounds.bound),
            gap: bounds.and_then(Bounds::gap),
            claimed_bound: None,
            trace: self.trace.clone(),
            coverage: None,
            max_overlap: None,
            highest_coverage: bounds.and_then(|bounds| bounds.highest_coverage),
            widest: self.widest.clone(),
            bone_share: Some(self.bone_share),
            placements: bounds.map_or(0, |bounds| bounds.admitted),
            placements_built: bounds.map_or(0, |bounds| bounds.placements),
            nodes: 0,
            leaves: None,
            pieces: Vec::new(),
            candidate: None,
            refined: None,
            audit: None,
            severity: self.plan.as_ref().and_then(|plan| plan.severity),
            shape_score: self.shape_scores.map(|scores| ShapeScores {
                after: self.plan.as_ref().and_then(|plan| plan.shape_score),
                ..scores
            }),
            ideals: self.ideals.clone(),
            certificate: None,
            continuous: None,
            start: self.start,
            checked: None,
            is_checked_in_model: matches!(self.evidence, Evidence::CheckInModel),
            notices: self.notices.clone(),
            seconds: self.seconds,
        };
        match self.evidence {
            Evidence::Tree { nodes, leaves, .. } => {
                summary.nodes = nodes;
                summary.leaves = leaves;
            }
            Evidence::LocalRatio { certificate, .. } => summary.certificate = Some(certificate),
            Evidence::External { claimed_bound, .. } => summary.claimed_bound = claimed_bound,
            Evidence::Descents { starts } => {
                let breaches = self.breaches.clone();
                let remedy = self.remedy.clone();
                summary.continuous =
                    Some(Continuous { starts, breaches, remedy, ..Continuous::default() });
            }
            Evidence::Check | Evidence::CheckInModel => {
                summary.checked = Some(self.breaches.clone())
            }
        }
        if let Some(plan) = &self.plan {
            match &plan.origin {
                Origin::Placements(choice) => summary.put_choice(plan, choice),
                Origin::Design(design) => summary.put_without_model(plan, Some(design)),
                Origin::Meshes => summary.put_without_model(plan, None),
            }
        }
        summary
    }
}

impl Summary {
    fn put_choice(&mut self, plan: &Plan, choice: &Choice) {
        let stored = |(piece, chosen): (&Piece, &Chosen)| PlacedPiece {
            piece: chosen.piece,
            placement: chosen.placement,
            region: piece.region,
            cut: chosen.cut,
            part: None,
            area: piece.mesh.area(),
            cost: chosen.cost,
            covers: chosen.covers.iter().map(|face| face.0).collect(),
            motion: chosen.motion,
            refined_cost: chosen.refined_cost,
            refined_motion: piece.motion,
        };
        self.pieces = plan.pieces.iter().zip(&choice.placements).map(stored).collect();
        self.objective.get_or_insert(choice.objective);
        self.coverage = Some(choice.coverage);
        self.max_overlap = Some(choice.max_overlap);
        self.candidate = choice.candidate;
        self.refined = Some(choice.refined);
        self.audit = Some(Audits {
            unmoved: plan.unmoved,
            placed: choice.audit,
            refined: plan.audit,
            ideal: Some(plan.ideal),
        });
    }

    /// The audit stands in for the model, a region for its piece and its cut, and the plan for its
    /// own refinement.
    fn put_without_model(&mut self, plan: &Plan, design: Option<&Design>) {
        let is_cut = |piece: &Piece| match design {
            Some(design) => !design.cuts_of(piece.region.index()).is_empty(),
            None => plan.pieces.iter().filter(|other| other.region == piece.region).count() > 1,
        };
        let stored = |(index, piece): (usize, &Piece)| PlacedPiece {
            piece: PieceId(piece.region.0),
            placement: None,
            region: piece.region,
            cut: is_cut(piece).then_some(CutId(piece.region.0)),
            part: design.map(|design| design.placements[index].part),
            area: piece.mesh.area(),
            cost: piece.volume,
            covers: Vec::new(),
            motion: piece.motion,
            refined_cost: piece.volume,
            refined_motion: piece.motion,
        };
        self.pieces = plan.pieces.iter().enumerate().map(stored).collect();
        let audit = plan.audit;
        let refined = Refined {
            objective: audit.volume,
            coverage: audit.coverage,
            max_overlap: 1,
            sinus_faces_covered: 0,
        };
        self.objective = Some(refined.objective);
        self.coverage = Some(refined.coverage);
        self.max_overlap = Some(refined.max_overlap);
        self.refined = Some(refined);
        self.audit = Some(Audits {
            unmoved: plan.unmoved,
            placed: audit,
            refined: audit,
            ideal: Some(plan.ideal),
        });
        let continuous = self.continuous.get_or_insert_default();
        if let Some(design) = design {
            continuous.cuts.clone_from(&design.cuts);
            continuous.trimming = design.trimming;
            continuous.kerf = design.kerf;
        }
    }

    /// The design from which the pieces are carved, if they are.
    pub(crate) fn design(&self) -> Option<Design> {
        let continuous = self.continuous.as_ref()?;
        let placement = |piece: &PlacedPiece| {
            Some(Placement::new(piece.region.index(), piece.part?, piece.refined_motion))
        };
        let placements = self.pieces.iter().map(placement).collect::<Option<_>>()?;
        let mut design = Design::new(continuous.cuts.clone(), placements);
        design.trimming = continuous.trimming;
        design.kerf = continuous.kerf;
        Some(design)
    }
}

//! An outcome as a record of format 1 holds it. This is the one place that converts between them.

use calvaria_continuous::{Bend, Breach, Crease, Cut, Design, Placement, Remedy, Trimming};
use calvaria_geometry::{Mesh, Motion};
use calvaria_ip_model::{CutId, FaceId, PieceId, PlacementId, RegionId};
use calvaria_solver::Status;
use serde::{Deserialize, Serialize};

use crate::{
    Bounds, Choice, Chosen, Evidence, Figures, InForce, Limits, Origin, Outcome, PlacedPiece, Plan,
    RefineSettings, Sawing, SolverSettings, Tally, Trace,
};

/// The stored form of an [`Outcome`], to be written by serde and converted back. It holds no mesh.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    limits: Limits,
    in_force: Option<InForce>,
    solver: SolverSettings,
    refine: RefineSettings,
    status: Status,
    #[serde(flatten)]
    figures: Figures,
    #[serde(default)]
    trace: Trace,
    /// Those that stay off a forbidden sinus.
    placements: usize,
    placements_built: usize,
    pieces: Vec<StoredPiece>,
    continuous: Option<Continuous>,
    notices: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredPiece {
    /// In a continuous plan, its region.
    piece: PieceId,
    placement: Option<PlacementId>,
    region: RegionId,
    cut: Option<CutId>,
    part: Option<usize>,
    area: f64,
    cost: f64,
    covers: Vec<FaceId>,
    #[serde(with = "stored_motion")]
    motion: Motion,
    refined_cost: f64,
    #[serde(with = "stored_motion")]
    refined_motion: Motion,
}

/// The continuous solver's own results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Continuous {
    starts: u64,
    cuts: Vec<Cut>,
    #[serde(default)]
    trimming: Trimming,
    #[serde(default)]
    kerf: f64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    bends: Vec<Bend>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    creases: Vec<Crease>,
    /// Those of the nearest try, where there is no plan.
    breaches: Vec<Breach>,
    remedy: Option<Remedy>,
}

impl Outcome {
    /// The form in which it is stored.
    pub fn summary(&self) -> Summary {
        let bounds = self.evidence.bounds();
        let design = self.plan.as_ref().and_then(Plan::design);
        Summary {
            limits: self.limits,
            in_force: Some(self.in_force.clone()),
            solver: self.solver.clone(),
            refine: self.refine.clone(),
            status: self.status,
            figures: Figures::new(self, |point| point),
            trace: self.trace.clone(),
            placements: bounds.map_or(0, |bounds| bounds.admitted),
            placements_built: bounds.map_or(0, |bounds| bounds.placements),
            pieces: self.plan.iter().flat_map(stored_pieces).collect(),
            continuous: self.evidence.starts().map(|starts| Continuous {
                starts,
                cuts: design.map_or(Vec::new(), |design| design.cuts.clone()),
                trimming: design.map_or(Trimming::default(), |design| design.trimming),
                kerf: design.map_or(0.0, |design| design.kerf),
                bends: design.map_or(Vec::new(), |design| design.bends.clone()),
                creases: design.map_or(Vec::new(), |design| design.creases.clone()),
                breaches: self.plan.as_ref().map_or(self.breaches.clone(), |_| Vec::new()),
                remedy: self.remedy.clone(),
            }),
            notices: self.notices.clone(),
        }
    }
}

fn stored_pieces(plan: &Plan) -> impl Iterator<Item = StoredPiece> {
    plan.pieces.iter().enumerate().map(|(index, piece)| {
        let chosen = plan.choice().map(|choice| &choice.placements[index]);
        StoredPiece {
            piece: chosen.map_or(PieceId(piece.region.0), |chosen| chosen.piece),
            placement: chosen.and_then(|chosen| chosen.placement),
            region: piece.region,
            cut: piece.cut,
            part: plan.design().map(|design| design.placements[index].part),
            area: piece.area,
            cost: chosen.map_or(piece.cost, |chosen| chosen.cost),
            covers: chosen.map_or(Vec::new(), |chosen| chosen.covers.clone()),
            motion: plan.solved_motion(index),
            refined_cost: piece.cost,
            refined_motion: piece.motion,
        }
    })
}

impl From<Summary> for Outcome {
    fn from(summary: Summary) -> Self {
        let plan = summary.plan();
        let evidence = summary.evidence();
        let Summary { limits, figures, continuous, solver, .. } = summary;
        let nearest_try = continuous.as_ref().map_or(Vec::new(), |search| search.breaches.clone());
        let breaches = |plan: &Plan| limits.audited().breaches(&plan.audit);
        let in_force = InForce { limits: limits.in_force(solver.method), ignored: Vec::new() };
        Self {
            status: summary.status,
            breaches: plan.as_ref().map_or(nearest_try, breaches),
            plan,
            remedy: continuous.and_then(|search| search.remedy),
            evidence,
            trace: summary.trace,
            start: figures.start,
            limits,
            solver,
            refine: summary.refine,
            in_force: summary.in_force.unwrap_or(in_force),
            bone_share: figures.bone_share,
            shape_score: figures.shape_score,
            ideals: figures.ideals,
            notices: summary.notices,
            seconds: figures.seconds,
        }
    }
}

impl Summary {
    fn evidence(&self) -> Evidence {
        let Figures { objective, bound, highest_coverage, claimed_bound, nodes, leaves, .. } =
            self.figures;
        let bounds = Bounds {
            objective,
            bound,
            highest_coverage,
            widest: self.figures.widest.clone(),
            placements: self.placements_built,
            admitted: self.placements,
        };
        match (&self.continuous, self.figures.certificate) {
            (Some(search), _) => Evidence::Descents { starts: search.starts },
            (_, Some(certificate)) => Evidence::LocalRatio { bounds, certificate },
            _ if self.solver.command.is_some() => Evidence::External { bounds, claimed_bound },
            _ => Evidence::Tree { bounds, nodes, leaves },
        }
    }

    fn plan(&self) -> Option<Plan> {
        let audits = self.figures.audit?;
        let pieces = self.pieces.iter().map(|piece| PlacedPiece {
            region: piece.region,
            cut: piece.cut,
            mesh: Mesh::default(),
            bent: None,
            area: piece.area,
            motion: piece.refined_motion,
            cost: piece.refined_cost,
        });
        Some(Plan {
            pieces: pieces.collect(),
            audit: audits.refined,
            unmoved: audits.unmoved,
            ideal: audits.ideal,
            fixed: Mesh::default(),
            sawing: Sawing::default(),
            origin: match &self.continuous {
                Some(search) => Origin::Design(self.design(search)?),
                None => Origin::Placements(Box::new(self.choice()?)),
            },
            severity: self.figures.severity,
        })
    }

    fn design(&self, search: &Continuous) -> Option<Design> {
        let placements = self.pieces.iter().map(|piece| {
            Some(Placement::new(piece.region.index(), piece.part?, piece.refined_motion))
        });
        let placements = placements.collect::<Option<_>>()?;
        let Continuous { cuts, trimming, kerf, bends, creases, .. } = search.clone();
        Some(Design { cuts, placements, trimming, kerf, bends, creases })
    }

    fn choice(&self) -> Option<Choice> {
        let Figures { objective, coverage, max_overlap, refined, candidate, audit, .. } =
            self.figures;
        let placements = self.pieces.iter().map(|piece| Chosen {
            placement: piece.placement,
            piece: piece.piece,
            motion: piece.motion,
            cost: piece.cost,
            covers: piece.covers.clone(),
        });
        let solved = Tally {
            objective: candidate.map(|chosen| chosen.objective).or(objective)?,
            coverage: coverage?,
            max_overlap: max_overlap?,
            sinus_faces_covered: 0,
        };
        let placements = placements.collect();
        Some(Choice { placements, solved, audit: audit?.placed, refined: refined?, candidate })
    }
}

/// A motion as a translation and a unit quaternion, real part last. It reads back bit for bit.
mod stored_motion {
    use calvaria_geometry::{Motion, Vector};
    use nalgebra::{Quaternion, UnitQuaternion};
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    pub fn serialize<S: Serializer>(motion: &Motion, serializer: S) -> Result<S::Ok, S::Error> {
        let shift = motion.translation;
        let turn = motion.rotation;
        [shift.x, shift.y, shift.z, turn.i, turn.j, turn.k, turn.w].serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Motion, D::Error> {
        let [x, y, z, i, j, k, w] = <[f64; 7]>::deserialize(deserializer)?;
        let turn = Quaternion::new(w, i, j, k);
        if (turn.norm() - 1.0).abs() < 1e-6 {
            Ok(Motion::from_parts(Vector::new(x, y, z).into(), UnitQuaternion::new_unchecked(turn)))
        } else {
            Err(D::Error::custom("the motion is not rigid"))
        }
    }
}

//! An outcome's numbers, under the keys that records and `plan.json` share.

use calvaria_audit::{Audit, HeadMeasures};
use calvaria_solver::{CoverageRange, Leaves};
use serde::{Deserialize, Serialize};

use crate::{
    Candidate, Certificate, IdealTried, Outcome, Plan, Seconds, ShapeScores, StartUse, Tally,
    Widest,
};

/// The keys are the same for every method, and null where one has nothing to say.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    pub(crate) objective: Option<f64>,
    pub(crate) bound: Option<f64>,
    gap: Option<f64>,
    pub(crate) claimed_bound: Option<f64>,
    pub(crate) coverage: Option<f64>,
    pub(crate) max_overlap: Option<u32>,
    pub(crate) highest_coverage: Option<CoverageRange>,
    pub(crate) widest: Option<Widest>,
    pub(crate) bone_share: Option<f64>,
    pub(crate) refined: Option<Tally>,
    pub(crate) candidate: Option<Candidate>,
    pub(crate) severity: Option<f64>,
    pub(crate) shape_score: Option<ShapeScores>,
    pub(crate) ideals: Vec<IdealTried>,
    pub(crate) certificate: Option<Certificate>,
    pub(crate) start: Option<StartUse>,
    pub(crate) nodes: u64,
    pub(crate) leaves: Option<Leaves>,
    pub(crate) seconds: Seconds,
    pub(crate) audit: Option<Audits>,
}

/// The same measures at three stages.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Audits {
    pub unmoved: Audit,
    pub placed: Audit,
    pub refined: Audit,
    pub ideal: Option<HeadMeasures>,
}

impl Figures {
    /// `in_frame` takes a point from the head frame to that of the file.
    pub fn new(outcome: &Outcome, in_frame: impl Fn([f64; 3]) -> [f64; 3]) -> Self {
        let Outcome { evidence, plan, .. } = outcome;
        let plan = plan.as_ref();
        let framed = |mut audit: Audit| {
            if let Some(head) = &mut audit.head {
                head.largest_step_at = head.largest_step_at.map(&in_frame);
            }
            audit
        };
        Self {
            objective: outcome.objective(),
            bound: outcome.bound(),
            gap: outcome.gap(),
            claimed_bound: evidence.claimed_bound(),
            coverage: plan.map(|plan| plan.solved().coverage),
            max_overlap: plan.map(|plan| plan.solved().max_overlap),
            highest_coverage: evidence.bounds().and_then(|bounds| bounds.highest_coverage),
            widest: evidence.bounds().and_then(|bounds| bounds.widest.clone()),
            bone_share: outcome.bone_share,
            refined: plan.map(Plan::refined),
            candidate: outcome.choice().and_then(|choice| choice.candidate),
            severity: plan.and_then(|plan| plan.severity),
            shape_score: outcome.shape_score,
            ideals: outcome.ideals.clone(),
            certificate: evidence.certificate(),
            start: outcome.start,
            nodes: evidence.nodes(),
            leaves: evidence.leaves(),
            seconds: outcome.seconds,
            audit: plan.map(|plan| Audits {
                unmoved: framed(plan.unmoved),
                placed: framed(plan.solved_audit()),
                refined: framed(plan.audit),
                ideal: plan.ideal,
            }),
        }
    }
}

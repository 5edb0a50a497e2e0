//! Turns an earlier plan into what a solver can start from.

use calvaria_continuous::{Cut, Design, Placement, Search, Trimming};
use calvaria_geometry::{Motion, Plane, Point, Polyline};
use calvaria_ip_model::{CutId, Model, PieceId, PlacementId, Plan, check};

use crate::check::Verdict;
use crate::steps::{GivenPiece, ListedPiece, Steps};
use crate::{
    Limits, ModelSettings, Outcome, PlanError, Prepared, Request, Start, StartUse, prepare,
};

/// What a solver is given, or why it is given nothing.
pub(super) type Offer<T> = Result<T, String>;

/// What the continuous solver can make of an earlier plan.
#[derive(Default)]
pub(super) struct Seed {
    /// The design that it descends from.
    pub design: Option<Design>,
    /// The plan itself, where it is no design, to keep if nothing beats it.
    pub fallback: Option<Verdict>,
}

impl Start<'_> {
    fn limits(self) -> Limits {
        match self {
            Self::Plan(stored) => stored.limits(),
            Self::Outcome(outcome) => outcome.limits,
        }
    }
}

pub(super) fn note_start(outcome: &mut Outcome, used: Offer<StartUse>) {
    outcome.start = Some(*used.as_ref().unwrap_or(&StartUse::NotUsed));
    outcome.notices.push(match used {
        Ok(StartUse::Kept) => "the start keeps the limits, so this plan is no worse".into(),
        Ok(_) => "the start does not keep the limits, so the search set out to repair it".into(),
        Err(cause) => format!("the start was not used: {cause}"),
    });
}

impl Prepared {
    fn steps_of(&self, start: Start<'_>) -> Result<Offer<Steps>, PlanError> {
        let steps = match start {
            Start::Plan(stored) if !stored.is_of_skull(self) => {
                return Ok(Err("it was made for another skull".into()));
            }
            Start::Plan(stored) => stored.steps(self)?,
            Start::Outcome(outcome) => Steps::of(outcome.plan.as_ref()),
        };
        Ok(if steps.is_empty() { Err("it holds no piece".into()) } else { Ok(steps) })
    }

    fn model_of(&self, start: Start<'_>) -> ModelSettings {
        match start {
            Start::Plan(stored) => self.heads.publicly(&stored.settings().model),
            Start::Outcome(_) => self.settings.clone(),
        }
    }

    /// An earlier plan as placements of `model`. It is an error unless the checker accepts them.
    pub fn placements_of(&self, start: Start<'_>, model: &Model<'_>) -> Result<Plan, PlanError> {
        self.start_of_program(start, model)?.map_err(PlanError::Setting)
    }

    /// The earlier plan as placements of `model`, if it keeps the limits.
    pub(super) fn start_of_program(
        &self,
        start: Start<'_>,
        model: &Model<'_>,
    ) -> Result<Offer<Plan>, PlanError> {
        let listed = match self.steps_of(start)? {
            Ok(Steps::Placements(listed)) => listed,
            Ok(_) => return Ok(Err("it is no plan of the integer program".into())),
            Err(cause) => return Ok(Err(cause)),
        };
        let is_same_model = self.model_of(start) == self.settings;
        let placements =
            listed.iter().map(|piece| self.nearest_placement(piece, model, is_same_model));
        let Some(plan) = placements.collect::<Option<Plan>>() else {
            return Ok(Err("it has a piece that this model does not cut".into()));
        };
        let violation = |violation| format!("under these limits, {violation}");
        Ok(check(model, &plan).map(|_| plan).map_err(violation))
    }

    /// Another model may number the same bone otherwise, and may lack the very place.
    fn nearest_placement(
        &self,
        listed: &ListedPiece,
        model: &Model<'_>,
        is_same_model: bool,
    ) -> Option<PlacementId> {
        let is_same_bone = |&id: &PieceId| {
            self.placer.piece(id).region() == listed.region && self.has_area_of(id, listed)
        };
        let piece = match is_same_model {
            true if listed.renumbered.is_some() => return listed.renumbered,
            true => self.find_piece(listed)?,
            false => (0..self.placer.pieces().len() as u32).map(PieceId).find(is_same_bone)?,
        };
        let corners = self.placer.piece(piece).mesh().bounds()?;
        let centre = self.placer.piece(piece).centre();
        let misfit = |placement: PlacementId| {
            let motion = self.placer.motion(piece, model.table().pose(placement));
            let off = |point: &Point| (motion * point - listed.motion * point).norm();
            corners.iter().chain([&centre]).map(off).sum::<f64>()
        };
        let misfits =
            model.table().placements(piece).map(|placement| (placement, misfit(placement)));
        misfits.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(placement, _)| placement)
    }

    pub(super) fn start_of_continuous(
        &self,
        start: Start<'_>,
        request: &Request<'_>,
        search: &Search<'_>,
    ) -> Result<Offer<Seed>, PlanError> {
        let judge = |pieces| self.judge_meshes(pieces, &request.limits, request.own_limits);
        let blame = |error| match (start, error) {
            (Start::Plan(stored), PlanError::Setting(cause)) => stored.error(cause),
            (_, error) => error,
        };
        let model = self.model_of(start);
        if model.operate != self.settings.operate
            || model.bandeau_height != self.settings.bandeau_height
        {
            return Ok(Err("it operates on other regions".into()));
        }
        let seed = match self.steps_of(start)? {
            Err(cause) => return Ok(Err(cause)),
            Ok(Steps::Design(mut design)) => match self.validate_design(&design) {
                Ok(()) => {
                    // It is trimmed anew under these limits, so as it was, it may be the better plan.
                    let earlier = start.limits();
                    let is_free = design.trimming != Trimming::Straight;
                    let is_closed_alike = |limits: &Limits| {
                        self.closed_in(&design, limits) == self.closed(&request.limits)
                    };
                    let is_retrimmed =
                        is_free && !(is_closed_alike(&earlier) && is_closed_alike(&request.limits));
                    let as_it_was =
                        is_retrimmed.then(|| self.carved_pieces(&design, &earlier).and_then(judge));
                    if is_retrimmed {
                        design.trimming = Trimming::Opening;
                    }
                    Seed { design: Some(design), fallback: as_it_was.transpose()? }
                }
                Err(error) if model == self.settings => return Err(blame(error)),
                Err(_) => return Ok(Err("it was made of other regions".into())),
            },
            Ok(Steps::Meshes(pieces)) => Seed { design: None, fallback: Some(judge(pieces)?) },
            Ok(Steps::Placements(mut listed)) => {
                let earlier = prepare(&self.heads, &model)?;
                let pieces = earlier.resolve(&mut listed).map_err(blame)?;
                let motions: Vec<Motion> =
                    listed.iter().map(|piece| piece.refined_motion).collect();
                let given = pieces.iter().zip(&motions).map(|(&piece, &motion)| {
                    GivenPiece::unnamed(earlier.placer.piece(piece).mesh().clone(), motion)
                });
                Seed {
                    design: earlier.design_of(&pieces, &motions),
                    fallback: judge(given.collect()).ok(),
                }
            }
        };
        let allowed = self.settings.cuts_per_region;
        let is_overcut = |design: &Design| {
            (0..self.meshes.len()).any(|region| design.cuts_of(region).len() > allowed)
        };
        if seed.design.as_ref().is_some_and(is_overcut) {
            return Ok(Err(format!("it has more cuts in a region than the {allowed} allowed")));
        }
        let is_plan = |verdict: &Verdict| {
            verdict.breaches.is_empty() && search.is_worthwhile(&verdict.plan.audit)
        };
        let fallback = seed.fallback.filter(is_plan);
        if seed.design.is_none() && fallback.is_none() {
            return Ok(Err(
                "it breaks the limits or improves nothing, and holds no cuts from which to repair it".into()
            ));
        }
        Ok(Ok(Seed { design: seed.design, fallback }))
    }

    /// The planes of the pieces' cuts, and the part of each piece between them.
    fn design_of(&self, pieces: &[PieceId], motions: &[Motion]) -> Option<Design> {
        let mut design = Design::searched(Vec::new(), Vec::new());
        let mut made: Vec<CutId> = Vec::new();
        for (&id, &motion) in pieces.iter().zip(motions) {
            let piece = self.placer.piece(id);
            let region = piece.region().index();
            if let Some(cut) = piece.cut().filter(|cut| !made.contains(cut)) {
                made.push(cut);
                for line in self.placer.cut_lines(cut) {
                    let plane = plane_of(line)?;
                    let part = design.part_at(region, &plane.point());
                    design.cuts.push(Cut::new(region, part, &plane.point(), plane.normal()));
                }
            }
            let part = design.part_at(region, &piece.mesh().centroid()?);
            design.placements.push(Placement::new(region, part, motion));
        }
        Some(design)
    }
}

/// Through the line's middle and its ends. Bone is curved, so those three are not in a row.
fn plane_of(line: &Polyline) -> Option<Plane> {
    Plane::through(line.point_at(line.length() / 2.0)?, *line.points.first()?, *line.points.last()?)
}

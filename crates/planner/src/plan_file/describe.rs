//! Writes `plan.json`.

use calvaria_continuous::{Breach, Cut, Remedy};
use calvaria_geometry::Vector;
use calvaria_ip_model::FaceId;
use calvaria_placement::Targets;
use calvaria_solver::Status;
use calvaria_views::names::{BENT, COARSE_IDEAL, piece_file};
use calvaria_views::{Checksums, DISCLAIMER, FORMAT, PieceFigures, UNSEALED};
use serde::Serialize;

use super::frame::FileFrame;
use super::inputs::Inputs;
use super::recipe::{AsWritten, Basis, CutRecipe, PieceRecipe, Recipe, SettingsRecipe};
use crate::{Figures, Origin, Outcome, Plan, Prepared, Sinus, Trace};

#[derive(Serialize)]
struct PlanFile<'a> {
    format: u32,
    version: &'static str,
    checksum: &'static str,
    disclaimer: &'static str,
    status: Status,
    keeps_limits: Option<bool>,
    verdict: String,
    breaches: &'a [Breach],
    remedy: Option<&'a Remedy>,
    checked: bool,
    #[serde(flatten)]
    figures: Figures,
    #[serde(flatten)]
    recipe: Recipe<PieceEntry<'a>>,
    starts: Option<u64>,
    placements: usize,
    placements_allowed: usize,
    ideal: &'static str,
    centre: [f64; 3],
    reach: f64,
    sinus_faces: &'a [u32],
    sinus_vertices: Option<&'a [u32]>,
    notices: Vec<String>,
    trace: &'a Trace,
    files: &'a Checksums,
}

#[derive(Serialize)]
struct PieceEntry<'a> {
    number: usize,
    region_name: &'a str,
    #[serde(flatten)]
    recipe: PieceRecipe,
    #[serde(flatten)]
    figures: PieceFigures,
    cost: f64,
    refined_cost: f64,
    covers: &'a [FaceId],
}

impl Prepared {
    /// The text of the `plan.json` whose other files are `files`.
    pub(crate) fn describe(&self, outcome: &Outcome, files: &Checksums) -> String {
        let frame = FileFrame::new(self.vault().to_patient(), self.skull.overlay.plain_axes());
        let forbidden = self.forbidden(&outcome.limits);
        let on_vertices = self.settings.targets == Targets::Vertices;
        let bounds = outcome.evidence.bounds();
        let notices = self.public_notices().map(|notice| notice.to_string());
        let plan = PlanFile {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION"),
            checksum: UNSEALED,
            disclaimer: DISCLAIMER,
            status: outcome.status,
            keeps_limits: outcome.plan.as_ref().map(|_| outcome.breaches.is_empty()),
            verdict: self.verdict(outcome),
            breaches: &outcome.breaches,
            remedy: outcome.remedy.as_ref(),
            checked: outcome.evidence.is_check(),
            figures: Figures::new(outcome, |point| frame.write_point(&point.into())),
            recipe: self.recipe(outcome, &frame, files),
            starts: outcome.evidence.starts(),
            placements: bounds.map_or(0, |bounds| bounds.placements),
            placements_allowed: bounds.map_or(0, |bounds| bounds.admitted),
            ideal: COARSE_IDEAL,
            centre: frame.write_point(&self.ideal.centre()),
            reach: self.settings.reach,
            sinus_faces: match outcome.limits.sinus {
                Sinus::Forbidden if on_vertices => self.ideal.sinus_faces(),
                Sinus::Allowed if on_vertices => &[],
                _ => &forbidden,
            },
            sinus_vertices: on_vertices.then_some(&forbidden),
            notices: notices.chain(outcome.notices.clone()).chain(outcome.step_warning()).collect(),
            trace: &outcome.trace,
            files,
        };
        let text = serde_json::to_string_pretty(&plan).expect("every key and path is text");
        with_numbers_in_rows(&text)
    }

    fn recipe<'a>(
        &'a self,
        outcome: &'a Outcome,
        frame: &FileFrame,
        files: &Checksums,
    ) -> Recipe<PieceEntry<'a>> {
        let plan = outcome.plan.as_ref();
        let design = plan.and_then(Plan::design);
        let basis = match plan.map(|plan| &plan.origin) {
            _ if outcome.has_model() => Basis::Placements,
            Some(Origin::Meshes) => Basis::Meshes,
            _ => Basis::Cuts,
        };
        let entries = |plan: &'a Plan| {
            (0..plan.pieces.len()).map(move |index| self.entry(plan, index, frame))
        };
        let cuts = design.iter().flat_map(|design| &design.cuts);
        Recipe {
            rebuild_from: Some(basis),
            pieces: plan.into_iter().flat_map(entries).collect(),
            cuts: cuts.map(|cut| self.cut_recipe(cut, frame)).collect(),
            trimming: design.map(|design| design.trimming),
            kerf: design.map(|design| design.kerf),
            kerfs: design.map_or(Vec::new(), |design| design.creases.clone()),
            bends: design.map_or(Vec::new(), |design| design.bends.clone()),
            settings: SettingsRecipe {
                skull: self.skull.label.clone(),
                ideal: self.normal.label.clone(),
                limits: outcome.in_force.limits,
                model: self.settings.clone(),
                solver: outcome.solver.clone(),
                refine: outcome.refine.clone(),
                ignored: outcome.in_force.ignored.clone(),
            },
            inputs: Some(Inputs::new(&self.heads, files)),
            axes: Some(self.skull.overlay.plain_axes()),
            head_frame: frame.head_frame(),
            skull: self.vault().measurements(),
            ideal_scale: self.ideal.scale(),
        }
    }

    fn entry<'a>(&'a self, plan: &'a Plan, index: usize, frame: &FileFrame) -> PieceEntry<'a> {
        let piece = &plan.pieces[index];
        let chosen = plan.choice().map(|choice| &choice.placements[index]);
        let part = match chosen {
            Some(chosen) => {
                self.parts_of(piece.region, piece.cut).iter().position(|&id| id == chosen.piece)
            }
            None => plan.design().map(|design| design.placements[index].part),
        };
        let mut recipe = PieceRecipe {
            region: piece.region,
            cut: piece.cut,
            part,
            placement: chosen.and_then(|chosen| chosen.placement),
            mesh: Some(piece_file(index + 1, ".ply")),
            bent_mesh: piece.bent.as_ref().map(|_| piece_file(index + 1, BENT)),
            area: Some(piece.area),
            transform: Some(frame.write_motion(&plan.solved_motion(index))),
            refined_transform: Some(frame.write_motion(&piece.motion)),
            as_written: None,
        };
        recipe.as_written = Some(AsWritten::of(&recipe));
        PieceEntry {
            number: index + 1,
            region_name: &self.regions.regions[piece.region.index()].name,
            recipe,
            figures: self.case().figures(plan, piece),
            cost: chosen.map_or(piece.cost, |chosen| chosen.cost),
            refined_cost: piece.cost,
            covers: chosen.map_or(&[], |chosen| &chosen.covers),
        }
    }

    /// The point lies near the bone, so that a change of the normal turns the cut there.
    fn cut_recipe(&self, cut: &Cut, frame: &FileFrame) -> CutRecipe {
        let middle =
            self.meshes.get(cut.region).and_then(|mesh| mesh.centroid()).unwrap_or_default();
        let point = cut.plane().map_or(middle, |plane| plane.project(&middle));
        CutRecipe {
            region: cut.region,
            part: cut.part,
            point: frame.write_point(&point),
            normal: frame.write_direction(&Vector::from(cut.normal)),
            role: cut.role,
        }
    }
}

/// Puts each list of numbers on one line, so that a matrix can be read and edited.
fn with_numbers_in_rows(pretty: &str) -> String {
    let mut text = String::with_capacity(pretty.len());
    let mut follows_number = false;
    for line in pretty.lines() {
        let is_number = line.trim().trim_end_matches(',').parse::<f64>().is_ok();
        if is_number || follows_number && line.trim().starts_with(']') {
            text.pop();
            text.extend((is_number && follows_number).then_some(' '));
            text.push_str(line.trim());
        } else {
            text.push_str(line);
        }
        text.push('\n');
        follows_number = is_number;
    }
    text
}

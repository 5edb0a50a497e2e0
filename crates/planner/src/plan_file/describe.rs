//! Writes `plan.json`.

use calvaria_continuous::{Breach, Cut, Remedy};
use calvaria_geometry::Vector;
use calvaria_placement::Targets;
use calvaria_solver::{CoverageRange, Leaves, Status};
use calvaria_views::names::{COARSE_IDEAL, piece_file};
use calvaria_views::{Bones, Checksums, DISCLAIMER, FORMAT, PieceFigures, UNSEALED};
use serde::Serialize;

use super::frame::FileFrame;
use super::inputs::Inputs;
use super::recipe::{AsWritten, Basis, CutRecipe, PieceRecipe, Recipe, SettingsRecipe};
use crate::{
    Audits, Candidate, Certificate, IdealTried, PlacedPiece, Prepared, Refined, Seconds,
    ShapeScores, Sinus, StartUse, Summary, Trace, Widest,
};

#[derive(Serialize)]
struct PlanFile<'a> {
    format: u32,
    version: &'static str,
    checksum: &'static str,
    disclaimer: &'static str,
    status: Status,
    keeps_limits: Option<bool>,
    verdict: String,
    breaches: Vec<Breach>,
    remedy: Option<&'a Remedy>,
    checked: bool,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    claimed_bound: Option<f64>,
    coverage: Option<f64>,
    max_overlap: Option<u32>,
    highest_coverage: Option<CoverageRange>,
    widest: Option<&'a Widest>,
    bone_share: Option<f64>,
    #[serde(flatten)]
    recipe: Recipe<PieceEntry<'a>>,
    audit: Option<Audits>,
    refined: Option<Refined>,
    candidate: Option<Candidate>,
    severity: Option<f64>,
    shape_score: Option<ShapeScores>,
    ideals: &'a [IdealTried],
    certificate: Option<Certificate>,
    start: Option<StartUse>,
    starts: Option<u64>,
    placements: usize,
    placements_allowed: usize,
    nodes: u64,
    leaves: Option<Leaves>,
    ideal: &'static str,
    centre: [f64; 3],
    reach: f64,
    sinus_faces: &'a [u32],
    sinus_vertices: Option<&'a [u32]>,
    notices: Vec<String>,
    seconds: Seconds,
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
    covers: &'a [u32],
}

impl Prepared {
    /// The text of the `plan.json` whose other files are `files`.
    pub(crate) fn describe(&self, summary: &Summary, bones: &Bones, files: &Checksums) -> String {
        let frame = FileFrame::new(self.vault().to_patient(), self.skull.overlay.plain_axes());
        let forbidden = self.forbidden(&summary.limits);
        let on_vertices = self.settings.targets == Targets::Vertices;
        let search = summary.continuous.as_ref().filter(|_| summary.checked.is_none());
        let notices = self.public_notices().map(|notice| notice.to_string());
        let plan = PlanFile {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION"),
            checksum: UNSEALED,
            disclaimer: DISCLAIMER,
            status: summary.status,
            keeps_limits: summary.audit.map(|_| summary.breaches().is_empty()),
            verdict: self.verdict(summary),
            breaches: search.map_or_else(|| summary.breaches(), |search| search.breaches.clone()),
            remedy: search.and_then(|search| search.remedy.as_ref()),
            checked: summary.checked.is_some(),
            objective: summary.objective,
            bound: summary.bound,
            gap: summary.gap,
            claimed_bound: summary.claimed_bound,
            coverage: summary.coverage,
            max_overlap: summary.max_overlap,
            highest_coverage: summary.highest_coverage,
            widest: summary.widest.as_ref(),
            bone_share: summary.bone_share,
            recipe: self.recipe(summary, bones, &frame, files),
            audit: summary.audit.map(|audits| in_file_frame(audits, &frame)),
            refined: summary.refined,
            candidate: summary.candidate,
            severity: summary.severity,
            shape_score: summary.shape_score,
            ideals: &summary.ideals,
            certificate: summary.certificate,
            start: summary.start,
            starts: search.map(|search| search.starts),
            placements: summary.placements_built,
            placements_allowed: summary.placements,
            nodes: summary.nodes,
            leaves: summary.leaves,
            ideal: COARSE_IDEAL,
            centre: frame.write_point(&self.ideal.centre()),
            reach: self.settings.reach,
            sinus_faces: match summary.limits.sinus {
                Sinus::Forbidden if on_vertices => self.ideal.sinus_faces(),
                Sinus::Allowed if on_vertices => &[],
                _ => &forbidden,
            },
            sinus_vertices: on_vertices.then_some(&forbidden),
            notices: notices.chain(summary.notices.clone()).chain(summary.step_warning()).collect(),
            seconds: summary.seconds,
            trace: &summary.trace,
            files,
        };
        let text = serde_json::to_string_pretty(&plan).expect("every key and path is text");
        with_numbers_in_rows(&text)
    }

    fn recipe<'a>(
        &'a self,
        summary: &'a Summary,
        bones: &Bones,
        frame: &FileFrame,
        files: &Checksums,
    ) -> Recipe<PieceEntry<'a>> {
        let design = summary.design();
        let basis = match &design {
            _ if summary.has_model() => Basis::Placements,
            Some(_) => Basis::Cuts,
            None => Basis::Meshes,
        };
        let pieces = summary.pieces.iter().zip(1..).map(|(piece, number)| PieceEntry {
            number,
            region_name: &self.regions.regions[piece.region.index()].name,
            recipe: self.piece_recipe(piece, number, basis, frame),
            figures: self.case().figures(&bones.placed[number - 1]),
            cost: piece.cost,
            refined_cost: piece.refined_cost,
            covers: &piece.covers,
        });
        let cuts = design.iter().flat_map(|design| &design.cuts);
        Recipe {
            rebuild_from: Some(basis),
            pieces: pieces.collect(),
            cuts: cuts.map(|cut| self.cut_recipe(cut, frame)).collect(),
            trimming: design.as_ref().map(|design| design.trimming),
            kerf: design.as_ref().map(|design| design.kerf),
            settings: SettingsRecipe {
                skull: self.skull.label.clone(),
                ideal: self.normal.label.clone(),
                limits: summary.limits_in_force(),
                model: self.settings.clone(),
                solver: summary.solver.clone(),
                refine: summary.refine.clone(),
                ignored: summary
                    .in_force
                    .iter()
                    .flat_map(|in_force| in_force.ignored.clone())
                    .collect(),
            },
            inputs: Some(Inputs::new(&self.heads, files)),
            axes: Some(self.skull.overlay.plain_axes()),
            head_frame: frame.head_frame(),
            skull: self.vault().measurements(),
            ideal_scale: self.ideal.scale(),
        }
    }

    fn piece_recipe(
        &self,
        piece: &PlacedPiece,
        number: usize,
        basis: Basis,
        frame: &FileFrame,
    ) -> PieceRecipe {
        let part = match basis {
            Basis::Placements => {
                self.parts_of(piece.region, piece.cut).iter().position(|&id| id == piece.piece)
            }
            _ => piece.part,
        };
        let mut recipe = PieceRecipe {
            region: piece.region,
            cut: piece.cut,
            part,
            placement: piece.placement,
            mesh: Some(piece_file(number, ".ply")),
            area: Some(piece.area),
            transform: Some(frame.write_motion(&piece.motion)),
            refined_transform: Some(frame.write_motion(&piece.refined_motion)),
            as_written: None,
        };
        recipe.as_written = Some(AsWritten::of(&recipe));
        recipe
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

fn in_file_frame(mut audits: Audits, frame: &FileFrame) -> Audits {
    for audit in [&mut audits.unmoved, &mut audits.placed, &mut audits.refined] {
        if let Some(at) = audit.head.as_mut().and_then(|head| head.largest_step_at.as_mut()) {
            *at = frame.write_point(&(*at).into());
        }
    }
    audits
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

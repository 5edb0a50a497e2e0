//! Reads `plan.json`, with any edits, into steps in the head frame.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::HeadInput;
use calvaria_continuous::{Cut, Design, Placement};
use calvaria_formats::{Axes, FileError, FrameOverride, Units, read_text};
use calvaria_geometry::Motion;
use calvaria_views::names::PLAN;
use calvaria_views::{FORMAT, finish_replacing};
use serde::Deserialize;

use super::frame::FileFrame;
use super::inputs::Inputs;
use super::keys::unknown_key;
use super::recipe::{AsWritten, Basis, CutRecipe, PieceRecipe, Recipe};
use crate::check::bent::carried;
use crate::steps::{GivenPiece, ListedPiece, Steps};
use crate::{Limits, PlanError, Prepared, Settings};

/// Two loadings of one head agree to this, in mm or as a share, on any machine.
const SAME: f64 = 1e-6;

type Pick = fn(&Inputs) -> &HeadInput;

/// A plan as its folder holds it.
pub struct StoredPlan {
    path: PathBuf,
    recipe: Recipe<PieceRecipe>,
}

/// Where a piece goes, once its three keys have been reconciled.
struct Motions {
    placed: Motion,
    refined: Motion,
}

impl StoredPlan {
    /// Reads a plan's folder, or the `plan.json` in it.
    pub fn read(path: &Path) -> Result<Self, PlanError> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let path = if path.is_dir() { path.join(PLAN) } else { path.to_owned() };
        finish_replacing(path.parent().unwrap_or(&path));
        let text = read_text(&path).map_err(PlanError::Plan)?;
        let refuse = |cause: String| PlanError::Plan(FileError::new(&path, cause));
        let malformed = |error: serde_json::Error| {
            refuse(format!(
                "this is not a plan: {error}; undo the edit, or give the folder that `calvaria plan` wrote"
            ))
        };
        let Version { format } = serde_json::from_str(&text).map_err(malformed)?;
        if format > FORMAT {
            return Err(refuse(format!(
                "is a plan of format {format}, newer than this program's {FORMAT}; update Calvaria"
            )));
        }
        let recipe = serde_json::from_str(&text).map_err(malformed)?;
        if let Some(cause) = unknown_key(&serde_json::from_str(&text).map_err(malformed)?) {
            return Err(refuse(cause));
        }
        let plan = Self { path, recipe };
        let valid = plan.settings().validate().and_then(|()| plan.limits().validate_values());
        valid.map_err(|error| plan.error(error))?;
        Ok(plan)
    }

    /// The limits that it was made within.
    pub fn limits(&self) -> Limits {
        self.recipe.settings.limits
    }

    /// The settings that it was made with.
    pub fn settings(&self) -> Settings {
        let written = &self.recipe.settings;
        Settings {
            model: written.model.clone(),
            solver: written.solver.clone(),
            refine: written.refine.clone(),
        }
    }

    /// Its skull. It is an error if one of the files has gone or changed.
    pub fn skull(&self) -> Result<HeadInput, PlanError> {
        self.head(|inputs| &inputs.skull, self.recipe.settings.skull.as_deref(), "--skull")
    }

    /// Its ideal, likewise.
    pub fn ideal(&self) -> Result<HeadInput, PlanError> {
        self.head(|inputs| &inputs.ideal, self.recipe.settings.ideal.as_deref(), "--ideal")
    }

    /// The oldest plans have no `inputs`, and a path as the head's `name`.
    fn head(&self, of: Pick, name: Option<&str>, flag: &str) -> Result<HeadInput, PlanError> {
        match &self.recipe.inputs {
            Some(inputs) => inputs.locate(of(inputs), self.folder(), flag).map_err(PlanError::Plan),
            None => Ok(HeadInput::new(name.unwrap_or_default().parse()?)),
        }
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    pub(crate) fn error(&self, cause: impl Display) -> PlanError {
        PlanError::Plan(FileError::new(&self.path, cause.to_string()))
    }

    fn lacks(&self, piece: usize, key: &str) -> PlanError {
        self.error(format!("piece {piece} has no `{key}`; give it one"))
    }

    fn frame(&self, prepared: &Prepared) -> FileFrame {
        FileFrame::new(prepared.vault().to_patient(), self.recipe.axes.unwrap_or(Axes::RAS))
    }

    /// Whether it was made for this vault, in this position.
    pub(crate) fn is_of_skull(&self, prepared: &Prepared) -> bool {
        let now = prepared.vault().measurements();
        let then = self.recipe.skull;
        let frame = self.frame(prepared).head_frame();
        let mut entries = frame.iter().flatten().zip(self.recipe.head_frame.iter().flatten());
        is_same(now.area, then.area)
            && is_same(now.volume, then.volume)
            && entries.all(|(a, b)| is_same(*a, *b))
    }

    /// Whether its own ideal now loads at another size. Older plans hold no checksum to tell by.
    pub(crate) fn ideal_has_changed(&self, prepared: &Prepared) -> bool {
        self.ideal().is_ok_and(|ideal| ideal == prepared.heads.ideal)
            && !is_same(self.recipe.ideal_scale, prepared.ideal.scale())
    }

    /// What the plan does to the skull, which must be its own.
    pub(crate) fn steps(&self, prepared: &Prepared) -> Result<Steps, PlanError> {
        let older = match self.recipe.settings.solver.method.needs_table() {
            true => Basis::Placements,
            false => Basis::Meshes,
        };
        let frame = self.frame(prepared);
        let pieces = self.recipe.pieces.iter().zip(1..);
        let motions = |piece, number| self.motions(piece, number, &frame);
        Ok(match self.recipe.rebuild_from.unwrap_or(older) {
            Basis::Placements => {
                let listed =
                    pieces.map(|(piece, number)| Ok(listed(piece, motions(piece, number)?)));
                Steps::Placements(listed.collect::<Result<_, PlanError>>()?)
            }
            Basis::Cuts => {
                let cuts = self.recipe.cuts.iter().zip(1..);
                let cuts = cuts.map(|(cut, number)| self.cut(cut, number, &frame));
                let placements = pieces.map(|(piece, number)| {
                    let part = piece.part.ok_or_else(|| self.lacks(number, "part"))?;
                    Ok(Placement::new(piece.region.index(), part, motions(piece, number)?.refined))
                });
                let placements = placements.collect::<Result<_, PlanError>>()?;
                let mut design = Design::searched(cuts.collect::<Result<_, _>>()?, placements);
                design.trimming = self.recipe.trimming.unwrap_or(design.trimming);
                design.kerf = self.recipe.kerf.unwrap_or_default();
                design.creases.clone_from(&self.recipe.kerfs);
                design.bends.clone_from(&self.recipe.bends);
                Steps::Design(design)
            }
            Basis::Meshes if !self.recipe.cuts.is_empty() => {
                return Err(self.error(
                    "this plan's pieces are meshes, so it takes no `cuts`; edit the meshes",
                ));
            }
            Basis::Meshes => {
                let given =
                    pieces.map(|(piece, number)| self.given(piece, number, prepared, &frame));
                Steps::Meshes(given.collect::<Result<_, PlanError>>()?)
            }
        })
    }

    /// A piece from its mesh, and from its bent mesh if it has one.
    fn given(
        &self,
        piece: &PieceRecipe,
        number: usize,
        prepared: &Prepared,
        frame: &FileFrame,
    ) -> Result<GivenPiece, PlanError> {
        let name = piece.mesh.as_ref().ok_or_else(|| self.lacks(number, "mesh"))?;
        let file = self.folder().join(name);
        let axes = self.recipe.axes.or(Some(Axes::RAS));
        let stored = FrameOverride { axes, units: Some(Units::Millimetres) };
        let mesh = prepared.skull.read_wall(&file, stored)?;
        let motion = self.motions(piece, number, frame)?.refined;
        let rigid = GivenPiece { file, mesh, bent: None, motion };
        let Some(bent_name) = &piece.bent_mesh else { return Ok(rigid) };
        let before = prepared.skull.read_in_head_frame(&rigid.file, stored)?;
        let after = prepared.skull.read_in_head_frame(&self.folder().join(bent_name), stored)?;
        let Some(bent) = carried(&rigid.mesh, &before, &after) else {
            return Err(self.error(format!(
                "the `mesh` and the `bent_mesh` of piece {number} have other triangles; \
                 edit both alike"
            )));
        };
        Ok(rigid.bent_into(&bent.moved(&motion)))
    }

    fn cut(&self, cut: &CutRecipe, number: usize, frame: &FileFrame) -> Result<Cut, PlanError> {
        let normal = frame.read_direction(cut.normal);
        let mut read = Cut::new(cut.region, cut.part, &frame.read_point(cut.point), normal);
        read.role = cut.role;
        let flat = || self.error(format!("cut {number} is no plane; give its `normal` a length"));
        read.plane().map(|_| read).ok_or_else(flat)
    }

    /// An edit of one transform alone holds for both, or it would be passed over in silence.
    fn motions(
        &self,
        piece: &PieceRecipe,
        number: usize,
        frame: &FileFrame,
    ) -> Result<Motions, PlanError> {
        let read = |key: &str, rows: &Option<_>| {
            let motion = rows.as_ref().map(|rows| frame.read_motion(rows)).transpose();
            motion.map_err(|cause| {
                self.error(format!("the `{key}` of piece {number} is no rigid motion: {cause}"))
            })
        };
        let placed = read("transform", &piece.transform)?;
        let refined = read("refined_transform", &piece.refined_transform)?;
        let now = AsWritten::of(piece);
        let then = piece.as_written.as_ref().unwrap_or(&now);
        let both = |motion| Ok(Motions { placed: motion, refined: motion });
        let is_placed_edited = now.transform != then.transform;
        let is_refined_edited = now.refined_transform != then.refined_transform;
        match (placed, refined) {
            (None, None) => Err(self.lacks(number, "transform")),
            (Some(only), None) | (None, Some(only)) => both(only),
            (Some(placed), Some(_)) if is_placed_edited && !is_refined_edited => both(placed),
            (Some(_), Some(refined)) if is_refined_edited && !is_placed_edited => both(refined),
            (Some(placed), Some(refined)) => Ok(Motions { placed, refined }),
        }
    }
}

fn listed(piece: &PieceRecipe, motions: Motions) -> ListedPiece {
    let now = AsWritten::of(piece);
    let then = piece.as_written.as_ref();
    let is_renumbered = then.is_none_or(|then| then.placement != now.placement);
    ListedPiece {
        region: piece.region,
        cut: piece.cut,
        part: piece.part,
        area: piece.area,
        placement: piece.placement.filter(|_| then == Some(&now)),
        renumbered: piece.placement.filter(|_| is_renumbered),
        motion: motions.placed,
        refined_motion: motions.refined,
    }
}

fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= SAME * a.abs().max(1.0)
}

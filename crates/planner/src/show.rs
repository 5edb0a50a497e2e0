//! Hands a skull and its plans to the crate that draws them.

use calvaria_exhibit::{Case, Stages};
use calvaria_geometry::{Mesh, Motion};
use calvaria_intake::MeshSource;
use calvaria_ip_model::PieceId;
use calvaria_viewer::{Page, Table, series_html};

use crate::{PlanError, Prepared, Refinement, Summary};

/// What to draw.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Picture<'a> {
    /// The coarse ideal with its sinus faces (figure 2.1).
    Ideal,
    /// The patient's vault (figure 2.15).
    Skull,
    /// The regions and the uncut strip (figure 2.2).
    Regions,
    /// One region cut in two (figure 2.3).
    Cut,
    /// Those pieces on the ideal (figure 2.4).
    PlacedCut,
    /// The refined pieces of a plan on the ideal, from above: one small panel.
    Plan(&'a Summary),
    /// The cut skull, the result and its distance to the ideal.
    Sheet(&'a Summary),
}

impl Prepared {
    /// Draws a PNG. A plan needs only its summary: no table and no solve.
    pub fn draw(&self, picture: Picture<'_>) -> Result<Vec<u8>, PlanError> {
        let (case, piece) = (self.case(), |id| self.problem.piece(id));
        Ok(match picture {
            Picture::Ideal => case.draw_ideal(),
            Picture::Skull => case.draw_vault(),
            Picture::Regions => case.draw_regions(),
            Picture::Cut => {
                let example = self.example();
                let meshes: Vec<&Mesh> = example.iter().map(|&id| piece(id).mesh()).collect();
                case.draw_cut(example.first().map(|&id| piece(id).region().index()), &meshes)
            }
            Picture::PlacedCut => {
                let placed = |id| piece(id).mesh().moved(&self.onto_nearest_site(id));
                case.draw_placed(&self.example().into_iter().map(placed).collect::<Vec<_>>())
            }
            Picture::Plan(summary) => case.draw_result(&self.bones(summary)?),
            Picture::Sheet(summary) => match &summary.audit {
                Some(audits) => {
                    let bones = self.bones(summary)?;
                    case.draw_plan(self.title(), &bones, &audits.unmoved, &audits.refined)
                }
                None => case.draw_no_plan(self.title(), summary.why_no_plan().unwrap_or_default()),
            },
        })
    }

    /// One self-contained HTML page that steps through labelled plans, such as coverage levels.
    pub fn page(&self, title: &str, steps: &[(String, &Summary)]) -> Result<String, PlanError> {
        let steps = steps.iter().map(|(label, summary)| self.step(label, summary));
        Ok(series_html(title, &steps.collect::<Result<Vec<_>, _>>()?)?)
    }

    fn step(&self, title: &str, summary: &Summary) -> Result<Page, PlanError> {
        let stages = if summary.refined.is_none() {
            Stages::None
        } else if summary.refine.method == Refinement::None || summary.continuous.is_some() {
            Stages::Placed
        } else {
            Stages::PlacedAndRefined
        };
        let mut audit = summary.audit_table().into_iter().map(Vec::from);
        let reason = Vec::from_iter(summary.why_no_plan());
        Ok(Page {
            title: title.to_owned(),
            summary: summary.facts(),
            notices: [&reason[..], &self.warnings, &summary.notices].concat(),
            audit: Table { columns: audit.next().unwrap_or_default(), rows: audit.collect() },
            ..self.case().page(&self.bones(summary)?, stages)
        })
    }

    pub(crate) fn case(&self) -> Case<'_> {
        let (vault, target) = (self.vault(), self.target());
        Case { vault, regions: &self.regions, ideal: &self.ideal, target }
    }

    /// Names files without their folders, which can hold a patient's name.
    pub(crate) fn title(&self) -> String {
        let name = |source: &MeshSource| match source {
            MeshSource::File(path) => path.file_name().unwrap_or_default().display().to_string(),
            _ => source.to_string(),
        };
        format!("{} on {}", name(&self.heads.skull.mesh), name(&self.heads.ideal.mesh))
    }

    /// The pieces of the first cut or, where nothing is cut, the first region.
    fn example(&self) -> Vec<PieceId> {
        let pieces = self.problem.pieces();
        let first = pieces.iter().find(|piece| piece.cut().is_some()).or(pieces.first());
        let Some(first) = first else { return Vec::new() };
        ((0..).map(PieceId).zip(pieces))
            .filter(|(_, piece)| (piece.region(), piece.cut()) == (first.region(), first.cut()))
            .map(|(id, _)| id)
            .collect()
    }

    fn onto_nearest_site(&self, piece: PieceId) -> Motion {
        let nearest = self.ideal.coarse().closest(&self.problem.piece(piece).centre());
        self.problem.motion(piece, self.problem.pose(nearest.map_or(0, |site| site.triangle), 0))
    }
}

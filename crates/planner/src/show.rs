//! Hands a skull and its plans to the crate that draws them.

use calvaria_anatomy::Level;
use calvaria_geometry::{Mesh, Motion};
use calvaria_ip_model::PieceId;
use calvaria_views::{Bones, Case, Figures, Moved, Page, Stages, page_html};

use crate::{CostRule, PlanError, Prepared, Refinement, Summary};

/// What to draw.
#[derive(Clone, Copy, Debug)]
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
        let case = self.case();
        let piece = |id| self.placer.piece(id);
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
                let placed = |id| {
                    let motion = self.onto_nearest_site(id);
                    Moved {
                        region: piece(id).region().index(),
                        mesh: piece(id).mesh().clone(),
                        motion,
                        refined_motion: motion,
                    }
                };
                case.draw_placed(&self.example().into_iter().map(placed).collect::<Vec<_>>())
            }
            Picture::Plan(summary) => case.draw_result(&self.bones(summary)?),
            Picture::Sheet(summary) => self.sheet(summary, &self.bones(summary)?),
        })
    }

    /// One self-contained HTML page that steps through labelled plans, such as coverage levels. Each
    /// step links to the place that lists it.
    pub fn linked_page(
        &self,
        title: &str,
        steps: &[(String, &Summary)],
        ways_back: &[String],
    ) -> Result<String, PlanError> {
        let steps = steps.iter().enumerate().map(|(index, (label, summary))| {
            let way_back = ways_back.get(index).cloned();
            let mut page = self.step(label, summary, &self.bones(summary)?);
            page.way_back = way_back;
            Ok(page)
        });
        Ok(page_html(title, &steps.collect::<Result<Vec<_>, PlanError>>()?))
    }

    /// What a result means for the patient's bone, or why there is no plan, in a sentence or two.
    pub fn verdict(&self, summary: &Summary) -> String {
        summary.verdict(self.placer.weights().len())
    }

    pub(crate) fn sheet(&self, summary: &Summary, bones: &Bones) -> Vec<u8> {
        let case = self.case();
        match &summary.audit {
            Some(audits) => {
                let mark =
                    if summary.broken_limits().is_empty() { "" } else { "BREAKS ITS LIMITS: " };
                let figures = Figures {
                    before: &audits.unmoved,
                    after: &audits.refined,
                    ideal: audits.ideal,
                };
                let score =
                    summary.shape_score_in_words().map(|text| format!("Shape score: {text}."));
                let mut notes = vec![self.verdict(summary)];
                notes.extend(warnings(summary).into_iter().chain(score));
                case.draw_plan(mark.to_owned() + &self.title(), bones, &figures, &notes)
            }
            None => case.draw_no_plan(self.title(), summary.why_no_plan().unwrap_or_default()),
        }
    }

    pub(crate) fn step(&self, title: &str, summary: &Summary, bones: &Bones) -> Page {
        let stages = if summary.refined.is_none() {
            Stages::None
        } else if summary.refine.method == Refinement::None || !summary.has_model() {
            Stages::Placed
        } else {
            Stages::PlacedAndRefined
        };
        let table = |rows: Vec<[String; 4]>| Vec::from_iter(rows.into_iter().map(Vec::from));
        let closed = self.operation(&summary.limits).forbidden;
        let is_length = summary.has_model() && self.settings.cost != CostRule::Volume;
        let doubts = self.public_notices().filter(|notice| notice.level == Level::Warning);
        let doubts = doubts.map(|notice| notice.message).collect();
        let mut whole = self.case().page(bones, stages, closed);
        whole.verdict = Some(self.verdict(summary));
        whole.title = title.to_owned();
        whole.facts = summary.facts_in(if is_length { " mm" } else { " mm³" });
        whole.notices = [warnings(summary), doubts, summary.notices.clone()].concat();
        whole.audit_table = table(summary.audit_table());
        if stages == Stages::Placed {
            whole.audit_table.iter_mut().for_each(|row| row.truncate(3));
        }
        whole.head_table = table(summary.head_table());
        whole
    }

    pub(crate) fn case(&self) -> Case<'_> {
        Case {
            vault: self.vault(),
            regions: &self.regions,
            fixed: &self.fixed,
            base: &self.skull.base,
            ideal: &self.ideal,
            target: self.target(),
        }
    }

    pub(crate) fn title(&self) -> String {
        let skull = self.skull.label.as_deref().unwrap_or("A skull");
        let ideal = self.ideal_name().unwrap_or("its ideal");
        let shape = self.normal.library.as_ref().map(|_| format!(" ({})", self.heads.ideal.shape));
        format!("{skull} on {ideal}{}", shape.unwrap_or_default())
    }

    /// The pieces of the first cut or, where nothing is cut, the first region.
    fn example(&self) -> Vec<PieceId> {
        let pieces = self.placer.pieces();
        let first = pieces.iter().find(|piece| piece.cut().is_some()).or(pieces.first());
        let Some(first) = first else { return Vec::new() };
        ((0..).map(PieceId).zip(pieces))
            .filter(|(_, piece)| (piece.region(), piece.cut()) == (first.region(), first.cut()))
            .map(|(id, _)| id)
            .collect()
    }

    fn onto_nearest_site(&self, piece: PieceId) -> Motion {
        let nearest = self.ideal.coarse().closest(&self.placer.piece(piece).centre());
        self.placer.motion(piece, self.placer.pose(nearest.map_or(0, |site| site.triangle), 0))
    }
}

/// What anyone who looks at the plan must know of it.
fn warnings(summary: &Summary) -> Vec<String> {
    summary.broken_limits().into_iter().chain(summary.step_warning()).collect()
}

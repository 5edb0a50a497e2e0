//! Hands a skull and its plans to the crate that draws them.

use calvaria_anatomy::Level;
use calvaria_geometry::{Mesh, Motion};
use calvaria_ip_model::PieceId;
use calvaria_views::{Case, Page};

use crate::{CostRule, Outcome, Plan, Prepared};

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
    Plan(&'a Plan),
    /// The cut skull, the result and its distance to the ideal.
    Sheet(&'a Outcome),
}

impl Prepared {
    /// Draws a PNG. A plan from a record must first be [carved again](Self::carved_again).
    pub fn draw(&self, picture: Picture<'_>) -> Vec<u8> {
        let case = self.case();
        let piece = |id| self.placer.piece(id);
        let example = self.example();
        match picture {
            Picture::Ideal => case.draw_ideal(),
            Picture::Skull => case.draw_vault(),
            Picture::Regions => case.draw_regions(),
            Picture::Cut => {
                let meshes: Vec<&Mesh> = example.iter().map(|&id| piece(id).mesh()).collect();
                case.draw_cut(example.first().map(|&id| piece(id).region().index()), &meshes)
            }
            Picture::PlacedCut => case.draw_placed(
                example.iter().map(|&id| (piece(id).mesh(), self.onto_nearest_site(id))),
            ),
            Picture::Plan(plan) => case.draw_result(plan),
            Picture::Sheet(outcome) => case.draw_sheet(outcome),
        }
    }

    /// What a result means for the patient's bone, or why there is no plan, in a sentence or two.
    pub fn verdict(&self, outcome: &Outcome) -> String {
        outcome.verdict(self.placer.weights().len())
    }

    /// What a page shows of an outcome. [`page_html`](crate::page_html) writes one or several.
    pub fn page(&self, outcome: &Outcome) -> Page {
        let is_length = outcome.has_model() && self.settings.cost != CostRule::Volume;
        let unit = if is_length { " mm" } else { " mm³" };
        let mut page = self.case().page(outcome, unit, self.operation(&outcome.limits).forbidden);
        let doubts = self.public_notices().filter(|notice| notice.level == Level::Warning);
        page.notices.extend(doubts.map(|notice| notice.message).chain(outcome.notices.clone()));
        page
    }

    pub(crate) fn case(&self) -> Case<'_> {
        Case {
            title: self.title(),
            points: self.placer.weights().len(),
            vault: self.vault(),
            regions: &self.regions,
            fixed: &self.fixed,
            base: &self.skull.base,
            ideal: &self.ideal,
            target: self.target(),
        }
    }

    fn title(&self) -> String {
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

//! Hands a skull and its plans to the crate that draws them.

use calvaria_anatomy::Level;
use calvaria_geometry::Motion;
use calvaria_ip_model::PieceId;
use calvaria_views::{Case, Page};

use crate::{CostRule, Outcome, Plan, Prepared};

/// A picture of the skull before any plan.
pub struct Illustration {
    /// A word for the name of its file.
    pub name: &'static str,
    /// What it shows.
    pub caption: &'static str,
    /// The picture.
    pub png: Vec<u8>,
}

impl Prepared {
    /// The thesis's figures 2.1 to 2.4 for this skull. The last two need a region that is cut.
    pub fn illustrations(&self) -> Vec<Illustration> {
        let case = self.case();
        let mut all = Vec::new();
        let mut add = |name, caption, png| all.push(Illustration { name, caption, png });
        add("ideal", "The ideal, scaled to this skull", case.draw_ideal());
        add("regions", "The skull's regions", case.draw_regions());
        if let Some(first) = self.placer.pieces().iter().find(|piece| piece.cut().is_some()) {
            let parts = self.parts_of(first.region(), first.cut());
            let meshes = Vec::from_iter(parts.iter().map(|&id| self.placer.piece(id).mesh()));
            add("cut", "One of the cuts", case.draw_cut(first.region().index(), &meshes));
            let motions = parts.iter().map(|&id| self.onto_nearest_site(id));
            add(
                "placed",
                "Its pieces on the ideal",
                case.draw_placed(meshes.into_iter().zip(motions)),
            );
        }
        all
    }

    /// A plan from above, as a small PNG. One from a record must be [carved again](Self::carved_again).
    pub fn draw(&self, plan: &Plan) -> Vec<u8> {
        self.case().draw_result(plan)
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
            brow: self.brow,
            base: &self.skull.base,
            overlay: self.skull.overlay,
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

    fn onto_nearest_site(&self, piece: PieceId) -> Motion {
        let nearest = self.ideal.coarse().closest(&self.placer.piece(piece).centre());
        self.placer.motion(piece, self.placer.pose(nearest.map_or(0, |site| site.triangle), 0))
    }
}

//! PNG pictures of the head that a plan leaves.

use calvaria_audit::{Bone, Joins};
use calvaria_geometry::{Bvh, Mesh, Motion, Plane, Point, Vector};
use calvaria_plan::{Named, Outcome, PlacedPiece, Plan};

use crate::case::{bones, strains, surfaces};
use crate::picture::{numbered, row, sheet};
use crate::render::{Colour, ColourScale, Scene, Sheet, View};
use crate::{Case, DISCLAIMER};

const SMALL_PANEL: u32 = 300;
/// The colour scale ends at this many mean distances, so that one tip cannot flatten it.
const SCALE_SPAN: f64 = 4.0;
/// The scale of steps ends here, in mm, unless one is higher.
const STEP_SCALE: f64 = 5.0;
/// That of bending strain ends at no less than this percentage.
const STRAIN_SCALE: f64 = 1.0;
/// Gaps are shown by a surface this far under the bone, in mm.
const GAP_DEPTH: f64 = 1.5;
/// A section lies this far beside the middle, in mm, where a cut often runs.
const OFF_CENTRE: f64 = 1.0;
/// In pixels.
const BONE_LINE: f64 = 3.0;
const THIN_LINE: f64 = 1.2;

/// A plan's pieces in their final places, with what shows through the gaps between them.
struct After<'a> {
    fixed: &'a Mesh,
    pieces: &'a [PlacedPiece],
    placed: Vec<Mesh>,
    underlay: Mesh,
}

impl Case<'_> {
    /// The head from above, in one small panel.
    pub fn draw_result(&self, plan: &Plan) -> Vec<u8> {
        let scene = self.result_scene(&self.after(plan));
        Sheet::new(1).panel_size(SMALL_PANEL).panel("Plan", &scene, View::Top).png()
    }

    /// The cut skull, the head that is left, its distance to the ideal, its steps and two sections.
    pub fn draw_sheet(&self, outcome: &Outcome) -> Vec<u8> {
        let verdict = outcome.verdict(self.points);
        let Some(plan) = &outcome.plan else { return self.draw_no_plan(verdict) };
        let mark = if outcome.breaches.is_empty() { "" } else { "BREAKS ITS LIMITS: " };
        let title = [mark, &self.title].concat();
        let after = self.after(plan);
        let surfaces = surfaces(plan);
        let bones = bones(plan, &surfaces);
        let mut joins = self.fixed_bone(plan).joins(&bones);
        joins.steps.append(&mut joins.ledge);
        let head = plan.audit.head.filter(|_| self.brow.is_none());
        let mean = head.map_or(plan.audit.mean_distance, |head| head.mean_distance);
        let far = (SCALE_SPAN * mean).ceil().max(1.0);
        let distances = ColourScale::new(format!("Distance, 0 to {far} mm or more"), 0.0, far);
        let high = joins.largest().map_or(0.0, |step| step.height.ceil()).max(STEP_SCALE);
        let steps = ColourScale::new(format!("Step, 0 to {high} mm"), 0.0, high);

        let left_over = if plan.sawing.trims.is_empty() { "unused bone" } else { "trimmed off" };
        let sheet = row(sheet().title(title), "Cuts", &self.cut_scene(plan));
        let sheet = row(sheet, "Result", &self.result_scene(&after));
        let sheet = row(sheet, "Distance", &self.distance_scene(&after, &distances))
            .panel(
                "Section along, left",
                &self.section(&after, Vector::x(), OFF_CENTRE),
                View::Left,
            )
            .panel("Steps, top", &self.step_scene(&after, &joins, &steps), View::Top)
            .panel(
                "Section across, front",
                &self.section(&after, Vector::y(), OFF_CENTRE),
                View::Front,
            )
            .key(Colour::FIXED, "fixed bone")
            .key(Colour::BONE, left_over)
            .key(Colour::GREY, "gap")
            .key(Colour::INK, "ideal, in section")
            .colour_scale(&distances)
            .colour_scale(&steps);
        let is_reshaped = plan.audit.bending.is_some() || self.brow.is_some();
        let sheet = if is_reshaped { self.add_bending(sheet, plan, &after, &bones) } else { sheet };
        let advancement =
            outcome.advancement_in_words().map(|text| format!("Advancement: {text}."));
        let bending = outcome.bending_in_words().map(|text| format!("Bending: {text}."));
        let score = outcome.shape_score_in_words().map(|text| format!("Shape score: {text}."));
        let notes = [advancement, bending, of_head(plan)]
            .into_iter()
            .flatten()
            .chain([of_pieces(plan), verdict]);
        let notes = notes.chain(outcome.warnings()).chain(score);
        notes.fold(sheet, Sheet::note).note(DISCLAIMER).png()
    }

    /// Where the pieces are bent, and what becomes of the brow.
    fn add_bending(
        &self,
        sheet: Sheet,
        plan: &Plan,
        after: &After<'_>,
        bones: &[Bone<'_>],
    ) -> Sheet {
        let most = plan
            .audit
            .bending
            .map_or(0.0, |bending| (2.0 * bending.strain).ceil() / 2.0)
            .max(STRAIN_SCALE);
        let scale = ColourScale::new(format!("Bending strain, 0 to {most}%"), 0.0, most);
        let mut bending = self.fixed_scene(after.fixed);
        bending.mesh(&after.underlay, Colour::GREY);
        for (index, (bone, mesh)) in bones.iter().zip(&after.placed).enumerate() {
            bending.mesh_by_value(mesh, &strains(plan, bone), &scale).outline(mesh, Colour::INK);
            bending.label_mesh(mesh, (index + 1).to_string());
            for kerf in plan.pieces[index].kerfs() {
                bending.line(
                    &Vec::from_iter(kerf.points.iter().map(|point| bone.place(point))),
                    Colour::KERF,
                    BONE_LINE,
                );
            }
        }
        let mut level = Scene::default();
        for segment in self
            .vault
            .mesh()
            .section(&Plane::horizontal(self.level()))
            .iter()
            .flat_map(|line| line.segments())
        {
            level.line(&segment, Colour::GREY, BONE_LINE);
        }
        level.segments.extend(self.section(after, Vector::z(), self.level()).segments);
        let result = self.result_scene(after);
        let third = if self.brow.is_some() { View::FrontLeft } else { View::BackRight };
        let views = [View::Front, View::Top, third];
        let sheet = views.into_iter().fold(sheet, |sheet, view| {
            sheet.panel(format!("Bending, {}", view.name()), &bending, view)
        });
        let sheet = sheet
            .panel("Result, front", &result, View::Front)
            .panel(
                format!("Level section at {} mm, before in grey", self.level()),
                &level,
                View::Top,
            )
            .panel("Result, left", &result, View::Left)
            .colour_scale(&scale);
        if plan.audit.bending.is_some_and(|bending| bending.kerfs > 0) {
            sheet.key(Colour::KERF, "kerf")
        } else {
            sheet
        }
    }

    fn after<'a>(&self, plan: &'a Plan) -> After<'a> {
        let placed: Vec<Mesh> = plan.pieces.iter().map(PlacedPiece::moved).collect();
        let bone = Mesh::merged(placed.iter().chain([&plan.fixed]));
        let underlay = calvaria_audit::Envelope::new(self.vault.mesh(), &bone).sunk(GAP_DEPTH);
        After { fixed: &plan.fixed, pieces: &plan.pieces, placed, underlay }
    }

    fn cut_scene(&self, plan: &Plan) -> Scene {
        let mut scene = self.fixed_scene(&plan.fixed);
        for (index, piece) in plan.pieces.iter().enumerate() {
            numbered(&mut scene, &Bone::rigid(&Bvh::new(&piece.mesh), Motion::identity()), index);
            for kerf in piece.kerfs() {
                scene.line(&kerf.points, Colour::KERF, BONE_LINE);
            }
        }
        for Named { shape, .. } in &plan.sawing.unused {
            scene.mesh(shape, Colour::BONE).outline(shape, Colour::INK);
        }
        scene
    }

    fn result_scene(&self, after: &After<'_>) -> Scene {
        let mut scene = self.fixed_scene(after.fixed);
        scene.mesh(&after.underlay, Colour::GREY);
        for (index, piece) in after.pieces.iter().enumerate() {
            numbered(&mut scene, &piece.bone(&Bvh::new(&piece.mesh)), index);
        }
        scene
    }

    fn distance_scene(&self, after: &After<'_>, scale: &ColourScale) -> Scene {
        let mut scene = self.fixed_scene(&Mesh::default());
        scene.mesh(&after.underlay, Colour::GREY);
        for mesh in after.placed.iter().chain([after.fixed]) {
            scene.mesh_by_value(mesh, &self.distances(mesh), scale).outline(mesh, Colour::INK);
        }
        scene
    }

    /// Every edge that has bone beside it, the highest last. Nothing hides one: seen from above,
    /// they are all lifted clear of the bone.
    fn step_scene(&self, after: &After<'_>, joins: &Joins, scale: &ColourScale) -> Scene {
        let mut scene = self.fixed_scene(after.fixed);
        scene.mesh(&after.underlay, Colour::GREY);
        for mesh in &after.placed {
            scene.mesh(mesh, Colour::WHITE).outline(mesh, Colour::INK);
        }
        let top = self.vault.measurements().height * 1.5;
        let lifted = |point: Point| Point::new(point.x, point.y, top);
        let mut steps = joins.steps.clone();
        steps.sort_by(|a, b| a.height.total_cmp(&b.height));
        for step in &steps {
            scene.line(&step.edge.map(lifted), scale.colour(step.height), BONE_LINE);
        }
        scene
    }

    fn section(&self, after: &After<'_>, normal: Vector, offset: f64) -> Scene {
        let plane = Plane::new((normal * offset).into(), normal).expect("an axis has a length");
        let mut scene = Scene::default();
        let mut draw = |mesh: &Mesh, colour, width| {
            for segment in mesh.section(&plane).iter().flat_map(|line| line.segments()) {
                scene.line(&segment, colour, width);
            }
        };
        draw(self.base, Colour::FIXED, BONE_LINE);
        draw(after.fixed, Colour::FIXED, BONE_LINE);
        for (index, mesh) in after.placed.iter().enumerate() {
            draw(mesh, Colour::piece(index), BONE_LINE);
        }
        draw(self.ideal.mesh(), Colour::INK, THIN_LINE);
        scene
    }
}

fn of_head(plan: &Plan) -> Option<String> {
    let before = plan.unmoved.head?;
    let after = plan.audit.head?;
    let ideal = plan.ideal?;
    Some(format!(
        "Whole head: cephalic index {:.1} ({:.1} before, ideal {:.1}), mean distance {:.2} mm ({:.2} before), \
             largest step {:.1} mm, fixed edge {:.0}% met.",
        after.cephalic_index,
        before.cephalic_index,
        ideal.cephalic_index,
        after.mean_distance,
        before.mean_distance,
        after.largest_step,
        after.edge_met,
    ))
}

fn of_pieces(plan: &Plan) -> String {
    let audit = plan.audit;
    let sawn = |(cuts, trims)| format!(", cuts {cuts}, trims {trims}");
    let length =
        |name, mm: Option<f64>| mm.map_or(String::new(), |mm| format!(", {name} {mm:.1} mm"));
    format!(
        "Pieces alone: mean distance {:.2} mm, true coverage {:.1}%, overlap {:.1}%{}{}{}.",
        audit.mean_distance,
        audit.coverage,
        audit.overlap_share(),
        length("widest gap", audit.widest_gap),
        length("mean travel", audit.mean_travel),
        audit.cuts.zip(audit.trims).map_or(String::new(), sawn),
    )
}

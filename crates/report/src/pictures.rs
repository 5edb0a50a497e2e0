//! Pictures of skulls and plans, redrawn from the records and the frozen inputs.

use std::collections::HashMap;

use calvaria_geometry::Mesh;
use calvaria_planner::{Illustration, PlanError, Prepared, page_html};
use calvaria_runner::{Digest, Folder, Manifest, Pictures, RunError, geometry};
use calvaria_views::render::{Colour, Scene, Sheet, View};
use maud::{Markup, html};
use rayon::prelude::*;

use crate::Report;
use crate::page::Page;
use crate::rows::{Row, by_coverage, groups, listed};

/// The paths of what was drawn.
#[derive(Default)]
pub(crate) struct Gallery {
    /// All skulls from above, as in the thesis's figure 2.15.
    overview: Option<String>,
    /// For each skull, captions and paths.
    anatomy: HashMap<usize, Vec<(&'static str, String)>>,
    plans: HashMap<Digest, String>,
    /// The address of each plan's step in its page.
    pages: HashMap<Digest, String>,
}

/// What was drawn from one model of one skull.
#[derive(Default)]
struct Batch<'a> {
    vault: Option<Mesh>,
    anatomy: Vec<Illustration>,
    plans: Vec<(&'a Row<'a>, Vec<u8>)>,
    pages: Vec<(Vec<&'a Row<'a>>, String)>,
    warning: Option<String>,
}

impl Gallery {
    pub fn draw(report: &mut Report, folder: &Folder, manifest: &Manifest, rows: &[&Row]) -> Self {
        let mut gallery = Self::default();
        if manifest.pictures == Pictures::None {
            return gallery;
        }
        let model = |row: &Row| (format!("{:?}", row.cell.settings.model), row.has_table());
        let rows: Vec<&Row> = rows.iter().copied().filter(|row| manifest.shows(row.cell)).collect();
        let models = groups(&rows, |row| (row.cell.skull, row.cell.ideal, model(row)));
        let batch = |(index, rows): (usize, &Vec<_>)| {
            let first: &Row = rows[0];
            let is_first = index == 0 || models[index - 1][0].cell.skull != first.cell.skull;
            let is_first = is_first && manifest.pictures >= Pictures::Still;
            let draw = || -> Result<Batch, RunError> {
                let prepared = folder.prepare(manifest, first.cell)?;
                let mut batch = Batch::default();
                if is_first {
                    batch.vault = Some(prepared.vault().mesh().clone());
                    batch.anatomy = prepared.illustrations();
                }
                batch.add_plans(&prepared, rows, manifest.pictures)?;
                Ok(batch)
            };
            draw().unwrap_or_else(|cause| Batch {
                warning: Some(cause.to_string()),
                ..Batch::default()
            })
        };
        let batches: Vec<_> = models.par_iter().enumerate().map(batch).collect();
        let mut vaults = Vec::new();
        for (rows, mut batch) in models.iter().zip(batches) {
            vaults.extend(batch.vault.take().map(|vault| (rows[0].skull.name.as_str(), vault)));
            gallery.store(report, rows[0], batch);
        }
        if vaults.len() > 1 {
            let path = report.stem("pictures", &["skulls"]) + ".png";
            report.add(&path, from_above(&vaults));
            gallery.overview = Some(path);
        }
        gallery
    }

    /// The thesis's figures 2.1 to 2.4, for each skull.
    pub fn show_anatomy(&self, page: &mut Page, rows: &[&Row]) {
        if self.anatomy.is_empty() {
            return;
        }
        page.section("Skulls, regions and cuts");
        if let Some(path) = &self.overview {
            page.show(html! { p { img src=(path) alt="The skulls from above"; } });
        }
        for rows in groups(rows, |row| row.cell.skull) {
            let Some(pictures) = self.anatomy.get(&rows[0].cell.skull) else { continue };
            page.show(html! {
                h3 { (rows[0].skull.name) }
                @for (caption, path) in pictures {
                    figure.views { img src=(path) alt=(caption); figcaption { (caption) } }
                }
            });
        }
    }

    /// The plans of these rows, a coverage level at a time.
    pub fn steps(&self, rows: &[&Row]) -> Markup {
        html! {
            @if rows.iter().any(|row| self.plans.contains_key(&row.cell.id)) {
                div.steps id=(anchor(rows[0])) {
                    @for level in by_coverage(rows) {
                        @let coverage = level[0].limits().coverage;
                        div.level data-coverage=(coverage) {
                            h4 { (coverage) "% coverage asked" }
                            @for row in level { (self.plan(row)) "\n" }
                        }
                    }
                }
            }
        }
    }

    fn plan(&self, row: &Row) -> Markup {
        let status = row.state.label();
        let name = listed(&[&row.run, &format!("ω = {}", row.limits().omega)]);
        // The status is that of the solver's best plan, which may not be the one shown.
        let shown = match row.choice().and_then(|choice| choice.candidate) {
            Some(chosen) if chosen.rank > 1 => {
                format!("candidate {} of {}, refined", chosen.rank, chosen.tried)
            }
            _ if row.is_refined() => format!("{status} before refinement"),
            _ => status.clone(),
        };
        html! {
            figure.picture {
                @match self.plans.get(&row.cell.id) {
                    Some(path) => { img src=(path) alt=(name); }
                    None => { div.no-plan { (status) } }
                }
                figcaption {
                    (name) ": " (shown)
                    @if let Some(broken) = row.broken_limits() {
                        br; strong { "Refined as shown, it breaks its limits: " (broken) }
                    }
                    @if let Some(head) = row.head() {
                        br; (format_args!("Head {:.2} mm from the ideal, ", head.mean_distance))
                        (format_args!("steps to {:.1} mm", head.largest_step))
                    }
                    @if let Some(audit) = row.audit() {
                        br; (format_args!("Pieces {:.2} mm from the ideal, ", audit.mean_distance))
                        (format_args!("{:.1}% truly covered", audit.coverage))
                    }
                    @if let Some(page) = self.pages.get(&row.cell.id) {
                        br; a href=(page) { "Turn it in 3D" }
                    }
                }
            }
        }
    }

    fn store(&mut self, report: &mut Report, first: &Row, batch: Batch) {
        let skull = &first.skull.name;
        if let Some(cause) = batch.warning {
            report.warnings.push(format!("Pictures of {skull} are left out: {cause}"));
        }
        for Illustration { name, caption, png } in batch.anatomy {
            let path = report.stem("pictures", &[skull, name]) + ".png";
            report.add(&path, png);
            self.anatomy.entry(first.cell.skull).or_default().push((caption, path));
        }
        let stem = |report: &mut Report, folder, row: &Row, last: &str| {
            let (sinus, omega) = (row.limits().sinus.to_string(), row.limits().omega);
            report.stem(folder, &[skull, &row.arm, &sinus, &format!("omega {omega}"), last])
        };
        for (row, png) in batch.plans {
            let path = stem(report, "pictures", row, &row.limits().coverage.to_string()) + ".png";
            report.add(&path, png);
            self.plans.insert(row.cell.id, path);
        }
        for (rows, html) in batch.pages {
            let path = stem(report, "pages", rows[0], "") + ".html";
            report.add(&path, html);
            let steps = rows.iter().zip(1..);
            self.pages
                .extend(steps.map(|(row, step)| (row.cell.id, format!("{path}#step={step}"))));
        }
    }
}

impl<'a> Batch<'a> {
    fn add_plans(
        &mut self,
        prepared: &Prepared,
        rows: &[&'a Row<'a>],
        pictures: Pictures,
    ) -> Result<(), PlanError> {
        let geometry = geometry(prepared);
        let fits =
            |row: &&Row| row.state.record.as_ref().is_some_and(|record| record.fits(geometry));
        let (rows, changed): (Vec<_>, Vec<_>) =
            rows.iter().copied().filter(|r| r.plan().is_some()).partition(fits);
        if !changed.is_empty() {
            self.warning = Some(format!(
                "{} of its plans were made from other pieces than this release of Calvaria cuts.",
                changed.len()
            ));
        }
        let carved = rows.par_iter().filter_map(|row| Some(prepared.carved_again(row.outcome()?)));
        let outcomes = carved.collect::<Result<Vec<_>, _>>()?;
        let plans = outcomes.par_iter().flat_map(|outcome| &outcome.plan);
        let drawn: Vec<_> = plans.map(|plan| prepared.draw(plan)).collect();
        self.plans = rows.iter().copied().zip(drawn).collect();
        if pictures < Pictures::Interactive {
            return Ok(());
        }
        let outcomes: HashMap<_, _> = rows.iter().map(|row| row.cell.id).zip(&outcomes).collect();
        for rows in groups(&rows, |row| (&row.arm, row.limits().sinus, row.limits().omega)) {
            let rows = by_coverage(&rows).concat();
            let title = format!("{}, ω = {}", rows[0].title(), rows[0].limits().omega);
            let steps = rows.par_iter().map(|row| {
                let mut page = prepared.page(outcomes[&row.cell.id]);
                page.title = step_name(row);
                page.way_back = Some(way_back(row));
                page
            });
            let html = page_html(&title, &steps.collect::<Vec<_>>());
            self.pages.push((rows, html));
        }
        Ok(())
    }
}

fn step_name(row: &Row) -> String {
    let coverage = format!("{}% coverage", row.limits().coverage);
    let seed = row.cell.settings.solver.seed;
    let varies_seed = row.run != row.arm;
    if varies_seed { format!("{coverage}, seed {seed}") } else { coverage }
}

/// The id of the part of the index that shows this row's plan.
fn anchor(row: &Row) -> String {
    format!("plans-{}-{}", row.cell.skull + 1, row.limits().sinus)
}

/// From a page to this row's level in the index, as `index.js` reads it.
fn way_back(row: &Row) -> String {
    format!("../index.html?{0}={1}#{0}", anchor(row), row.limits().coverage)
}

fn from_above(vaults: &[(&str, Mesh)]) -> Vec<u8> {
    let mut sheet = Sheet::new(vaults.len().min(5)).panel_size(260);
    for (name, vault) in vaults {
        let mut scene = Scene::default();
        scene.mesh(vault, Colour::BONE);
        sheet = sheet.panel(*name, &scene, View::Top);
    }
    sheet.png()
}

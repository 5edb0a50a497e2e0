//! Results over coverage, a curve for each ω: what both of a skull's plots show.

use std::ops::RangeInclusive;

use calvaria_ip_model::Overlap;
use calvaria_planner::Widest;
use calvaria_solver::Status;
use calvaria_views::render::Colour;

use super::marks;
use crate::chart::{Axis, Figure, Key, Mark, Panel, Stroke, colour};
use crate::rows::groups;
use crate::seeds::Seeds;

/// Pixels between two series, so that equal values do not hide each other.
const SHIFT: f64 = 6.0;
const PLOT: (f64, f64) = (500.0, 280.0);

#[derive(Clone)]
pub(crate) struct Level {
    pub omega: Overlap,
    pub coverage: f64,
    pub status: Status,
    pub objective: Option<f64>,
    pub refined: Option<(f64, Mark)>,
    pub bound: Option<f64>,
    pub widest: Option<Widest>,
    pub seconds: Option<f64>,
    /// From the best seed to the worst, where there are several.
    pub objectives: Option<RangeInclusive<f64>>,
    pub times: Option<RangeInclusive<f64>>,
}

impl Level {
    pub fn mark(&self) -> Mark {
        marks::of_status(self.status)
    }

    pub fn has_plan(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Feasible)
    }
}

pub(crate) struct Curves {
    pub title: String,
    pub note: String,
    pub unit: &'static str,
    pub time_limit: f64,
    /// Whether some cell went on from an earlier attempt, and so may pass that limit.
    pub has_second_attempts: bool,
    pub levels: Vec<Level>,
}

impl Curves {
    /// The rows differ in ω and coverage only.
    pub fn of(rows: &[&Seeds]) -> Self {
        let level = |row: &&Seeds| {
            let outcome = row.outcome()?;
            let refined = row.refined_objective().filter(|_| row.is_refined());
            Some(Level {
                omega: row.limits().omega,
                coverage: row.limits().coverage.get(),
                status: outcome.status,
                objective: outcome.objective(),
                refined: refined.map(|cost| (cost, marks::of_plan(row))),
                bound: outcome.bound().filter(|bound| bound.is_finite()),
                widest: row.bounds().and_then(|bounds| bounds.widest.clone()),
                seconds: row.median_seconds(),
                objectives: row.spread(|row| row.outcome()?.objective()),
                times: row.spread(|row| row.seconds()),
            })
        };
        let levels: Vec<_> = rows.iter().filter_map(level).collect();
        let all = || rows.iter().flat_map(|seeds| &seeds.rows);
        let missing = all().filter(|row| row.outcome().is_none()).count();
        let seeds = rows[0].rows.len();
        let notes = [
            (seeds > 1).then(|| format!("Medians of {seeds} seeds; a pale bar spans them.")),
            (missing > 0)
                .then(|| format!("Failed or not yet run: {missing} of {} cells.", all().count())),
        ];
        let note = notes.into_iter().flatten().collect::<Vec<_>>().join(" ");
        Self {
            title: format!("Skull {}", rows[0].title()),
            note,
            unit: rows[0].unit(),
            time_limit: rows[0].cell.settings.solver.time_limit,
            has_second_attempts: all().any(|row| row.is_second_attempt()),
            levels,
        }
    }

    /// Each ω's colour and its levels by rising coverage.
    pub fn series(&self) -> Vec<(Colour, Vec<&Level>)> {
        let mut levels: Vec<&Level> = self.levels.iter().collect();
        levels.sort_by(|a, b| a.omega.cmp(&b.omega).then(a.coverage.total_cmp(&b.coverage)));
        let series = groups(&levels, |level| level.omega).into_iter().enumerate();
        series.map(|(index, levels)| (colour(index), levels)).collect()
    }

    /// An empty panel, with the cells that have no plan in its band.
    pub fn panel(&self, y: Axis) -> Panel {
        let coverages = self.levels.iter().map(|level| level.coverage);
        let mut panel = Panel::new(Axis::linear("Coverage asked (%)", coverages), y);
        let series = self.series();
        panel.set_apart(series.len(), (SHIFT, 0.0));
        for (colour, levels) in &series {
            let absent = levels.iter().filter(|level| !level.has_plan());
            panel.band.extend(absent.map(|level| (level.coverage, *colour, level.mark())));
        }
        panel
    }

    /// The figure of one panel, which shows `what`.
    pub fn figure(&self, what: &str, panel: Panel) -> Figure {
        let name = |(_, levels): (_, Vec<&Level>)| format!("ω = {}", levels[0].omega);
        Figure {
            title: format!("{}: {what}", self.title),
            panels: vec![panel],
            columns: 1,
            plot: PLOT,
            legend: Key::series(self.series().into_iter().map(name)),
            note: self.note.clone(),
        }
    }
}

/// Draws one value of each level. The line breaks where a level lacks it.
pub(crate) fn trace(
    panel: &mut Panel,
    (colour, levels): &(Colour, Vec<&Level>),
    stroke: Stroke,
    point: impl Fn(&Level) -> Option<(f64, Mark)>,
) {
    let points: Vec<_> =
        levels.iter().map(|l| point(l).map(|(y, s)| ((l.coverage, y), s))).collect();
    for run in points.split(Option::is_none) {
        panel.lines.push((run.iter().flatten().map(|(at, _)| *at).collect(), *colour, stroke));
    }
    panel.marks.extend(points.iter().flatten().map(|&(at, mark)| (at, *colour, mark)));
}

/// Draws the range that each level has over its seeds.
pub(crate) fn spread(
    panel: &mut Panel,
    (colour, levels): &(Colour, Vec<&Level>),
    range: impl Fn(&Level) -> Option<RangeInclusive<f64>>,
) {
    for level in levels {
        let Some(range) = range(level) else { continue };
        let ends = vec![(level.coverage, *range.start()), (level.coverage, *range.end())];
        panel.lines.push((ends, *colour, Stroke::Range));
    }
}

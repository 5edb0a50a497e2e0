//! Results over coverage, a curve for each ω: what both of a skull's plots show.

use calvaria_ip_model::Overlap;
use calvaria_render::Colour;
use calvaria_solver::Status;

use crate::chart::{Axis, Fill, NEUTRAL, Panel, Sample, Shape, Stroke, colour};
use crate::rows::{Row, groups};

/// Pixels between two series, so that equal values do not hide each other.
const SHIFT: f64 = 6.0;
pub(crate) const PLOT: (f64, f64) = (540.0, 300.0);

#[derive(Clone, Copy)]
pub(crate) struct Level {
    pub omega: Overlap,
    pub coverage: f64,
    pub status: Status,
    pub objective: Option<f64>,
    pub refined: Option<f64>,
    pub bound: Option<f64>,
    pub seconds: Option<f64>,
}

impl Level {
    pub fn fill(&self) -> Fill {
        if self.status == Status::Optimal { Fill::Full } else { Fill::Hollow }
    }

    /// The mark of a cell that has no plan.
    pub fn absence(&self) -> Option<Shape> {
        match self.status {
            Status::Infeasible => Some(Shape::Cross),
            Status::Unknown => Some(Shape::Question),
            Status::Optimal | Status::Feasible => None,
        }
    }
}

pub(crate) struct Curves {
    pub title: String,
    pub note: String,
    pub unit: &'static str,
    /// What a question mark stands for.
    pub unknown: &'static str,
    pub time_limit: f64,
    pub levels: Vec<Level>,
}

impl Curves {
    /// The rows differ in ω and coverage only.
    pub fn of(rows: &[&Row]) -> Self {
        let level = |row: &&Row| {
            let summary = row.summary()?;
            Some(Level {
                omega: row.limits().omega,
                coverage: row.limits().coverage.get(),
                status: summary.status,
                objective: summary.objective,
                refined: row.refined_objective(),
                bound: summary.bound.filter(|bound| bound.is_finite()),
                seconds: Some(summary.seconds.solve),
            })
        };
        let levels: Vec<_> = rows.iter().filter_map(level).collect();
        let note = match rows.len() - levels.len() {
            0 => String::new(),
            missing => format!("Failed or not yet run: {missing} of {} cells.", rows.len()),
        };
        Self {
            title: format!("Skull {}", rows[0].title()),
            note,
            unit: rows[0].unit(),
            unknown: "unknown",
            time_limit: rows[0].cell.settings.solver.time_limit,
            levels,
        }
    }

    /// Each ω's colour and its levels by rising coverage.
    pub fn series(&self) -> Vec<(Colour, Vec<Level>)> {
        let mut levels = self.levels.clone();
        levels.sort_by(|a, b| a.omega.cmp(&b.omega).then(a.coverage.total_cmp(&b.coverage)));
        let series = groups(&levels, |level| level.omega).into_iter().enumerate();
        series.map(|(index, levels)| (colour(index), levels)).collect()
    }

    /// An empty panel, with the cells that have no plan in its band.
    pub fn panel(&self, y: Axis) -> Panel {
        let coverages = self.levels.iter().map(|level| level.coverage);
        let mut panel = Panel::new(Axis::linear("Covered area (%)", coverages), y);
        let series = self.series();
        for (index, (colour, levels)) in series.iter().enumerate() {
            panel.shifts.push((*colour, SHIFT * (index as f64 - (series.len() - 1) as f64 / 2.0)));
            let absent = levels.iter().filter_map(|l| Some((l.coverage, *colour, l.absence()?)));
            panel.band.extend(absent);
        }
        panel
    }

    /// The colours, then `keys`, then the marks of the statuses that occur.
    pub fn legend(&self, keys: Vec<(Sample, String)>) -> Vec<(Sample, String)> {
        let swatch = |(colour, levels): (Colour, Vec<Level>)| {
            (Sample(colour, Some(Stroke::Swatch), None), format!("ω = {}", levels[0].omega))
        };
        let mut legend: Vec<_> = self.series().into_iter().map(swatch).chain(keys).collect();
        for (status, shape, text) in [
            (Status::Optimal, Shape::Circle(Fill::Full), "filled: optimal"),
            (Status::Feasible, Shape::Circle(Fill::Hollow), "hollow: unproved"),
            (Status::Infeasible, Shape::Cross, "infeasible"),
            (Status::Unknown, Shape::Question, self.unknown),
        ] {
            if self.levels.iter().any(|level| level.status == status) {
                legend.push((Sample(NEUTRAL, None, Some(shape)), text.into()));
            }
        }
        legend
    }
}

/// Draws one value of each level. The line breaks where a level lacks it.
pub(crate) fn trace(
    panel: &mut Panel,
    (colour, levels): &(Colour, Vec<Level>),
    stroke: Stroke,
    point: impl Fn(&Level) -> Option<(f64, Shape)>,
) {
    let points: Vec<_> =
        levels.iter().map(|l| point(l).map(|(y, s)| ((l.coverage, y), s))).collect();
    for run in points.split(Option::is_none) {
        panel.lines.push((run.iter().flatten().map(|(at, _)| *at).collect(), *colour, stroke));
    }
    panel.marks.extend(points.iter().flatten().map(|&(at, shape)| (at, *colour, shape)));
}

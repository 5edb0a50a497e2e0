//! What a limit on steps costs the whole head: its distance and its cephalic index.

use calvaria_planner::{HeadMeasures, Limit, Plan};

use crate::cases::Cases;
use crate::chart::{Axis, Figure, Key, Mark, NEUTRAL, Panel, Point, Stroke, colour};
use crate::rows::{Row, groups, mean};

struct Measure {
    title: &'static str,
    of: fn(&HeadMeasures, &Plan) -> Option<f64>,
}

/// Long and short heads would cancel in a mean of the index itself.
const MEASURES: [Measure; 2] = [
    Measure { title: "Head's distance (mm)", of: |head, _| Some(head.mean_distance) },
    Measure {
        title: "Cephalic index: points off the ideal's",
        of: |head, plan| Some((head.cephalic_index - plan.ideal?.cephalic_index).abs()),
    },
];

/// There is none unless the arms have several limits on steps.
pub(crate) fn steps(name: &str, cases: &Cases) -> Option<Figure> {
    let arms: Vec<&[&Row]> = cases.ranked().iter().map(|arm| arm.compared.as_slice()).collect();
    let limits: Vec<f64> = arms.iter().filter_map(|arm| arm[0].step_allowed()).collect();
    let has_heads = arms.iter().copied().flatten().all(|row| row.head().is_some());
    if groups(&limits, f64::to_bits).len() < 2 || !has_heads {
        return None;
    }
    let series = groups(&arms, |arm| arm[0].all_but(Limit::Step));
    let panels = MEASURES.iter().map(|measure| panel(&series, measure)).collect::<Option<_>>()?;

    let mut labels: Vec<String> = series.iter().map(|arms| label(arms[0][0])).collect();
    if groups(&Vec::from_iter(&labels), |label| label).len() < labels.len() {
        labels = series.iter().map(|arms| format!("as “{}”", arms[0][0].arm)).collect();
    }
    let mut legend = Key::series(labels);
    legend.push(Key::line(Stroke::Reference, Mark::Skull.meaning()));
    Some(Figure {
        title: format!("{name}: the whole head against the step"),
        panels,
        columns: MEASURES.len(),
        plot: (380.0, 360.0),
        legend,
        note: format!(
            "Lower is closer to the ideal. A variant with no limit stands at the mean of its \
             largest steps. Means are over {}.",
            cases.in_words()
        ),
    })
}

fn label(row: &Row) -> String {
    let model = &row.cell.settings.model;
    let strip = if model.strip_width > 0.0 { "strip stays" } else { "no strip" };
    let operate = model.operate.as_ref().map(|regions| format!(", {regions}"));
    format!("{}, {strip}{}", row.cell.settings.solver.method, operate.unwrap_or_default())
}

fn panel(series: &[Vec<&[&Row]>], measure: &Measure) -> Option<Panel> {
    let mean_of = |arm: &[&Row], head: fn(&Plan) -> Option<HeadMeasures>| {
        let plans = arm.iter().filter_map(|row| row.plan());
        mean(plans.filter_map(|plan| (measure.of)(&head(plan)?, plan)))
    };
    let point = |arm: &[&Row]| {
        let reached = || mean(arm.iter().filter_map(|row| Some(row.head()?.largest_step)));
        Some((arm[0].step_allowed().or_else(reached)?, mean_of(arm, |plan| plan.audit.head)?))
    };
    let all: Vec<Point> = series.iter().flatten().filter_map(|arm| point(arm)).collect();
    let before = mean_of(series.first()?[0], |plan| plan.unmoved.head)?;
    let x = Axis::from_zero("Step allowed (mm)", all.iter().map(|at| at.0));
    let mut panel =
        Panel::new(x, Axis::from_zero(measure.title, all.iter().map(|at| at.1).chain([before])));
    let widest = all.iter().map(|at| at.0).fold(0.0, f64::max);
    panel.lines.push((vec![(0.0, before), (widest, before)], NEUTRAL, Stroke::Reference));
    for (index, arms) in series.iter().enumerate() {
        let mut limited = Vec::new();
        for arm in arms {
            let is_limited = arm[0].step_allowed().is_some();
            let mark = if is_limited { Mark::Mean } else { Mark::MeanWithoutLimit };
            panel.marks.push((point(arm)?, colour(index), mark));
            limited.extend(point(arm).filter(|_| is_limited));
        }
        limited.sort_by(|a, b| a.0.total_cmp(&b.0));
        panel.lines.push((limited, colour(index), Stroke::Series));
    }
    Some(panel)
}

//! The figure that goes with the answer: how close the plans come, and how much they cover.

use super::marks;
use super::strips;
use crate::cases::{Arm, Cases};
use crate::chart::{Axis, Figure, Mark, NEUTRAL, PLAIN, Panel};
use crate::measures::{COVERAGE, Distance};
use crate::rows::{Row, by_coverage, groups};

/// More skulls than this share one line.
const MOST_SKULLS: usize = 20;
const WIDTH: f64 = 320.0;

/// There is none until a cell has a record.
pub(crate) fn overview(name: &str, rows: &[&Row], cases: Option<&Cases>) -> Option<Figure> {
    rows.iter().find_map(|row| row.outcome())?;
    let own_lines = if cases.is_none() { lines(rows) } else { Vec::new() };
    let lines = cases.map_or(&own_lines, |cases| &cases.arms);
    let figure = |title: &str, panels: Vec<Panel>, note| Figure {
        title: format!("{name}: {title}"),
        columns: panels.len(),
        panels,
        plot: (WIDTH, strips::height(lines)),
        legend: Vec::new(),
        note,
    };
    let plans = rows.iter().filter(|row| row.plan().is_some()).count();
    if plans == 0 {
        let note = "A cell's mark stands at the coverage asked.".into();
        return Some(figure("no plan", vec![without_plans(lines)], note));
    }

    let distance = Distance::of(rows);
    let before = |line: &Arm| distance.before(&line.compared);
    let befores: Vec<f64> = lines.iter().filter_map(before).collect();

    let mut closeness = strips::panel(lines, &distance.measure(), &befores, |_| PLAIN);
    closeness.title = "Less is closer to the ideal".into();
    for (index, line) in lines.iter().enumerate() {
        closeness.marks.extend(before(line).map(|x| ((x, index as f64), NEUTRAL, Mark::Skull)));
    }
    let mut coverage = strips::panel(lines, &COVERAGE, &[100.0], |_| PLAIN);
    coverage.title = "More leaves less of it bare".into();
    let mut note = format!("Cells with a plan: {plans} of {}.", rows.len());
    if rows.len() > lines.len() {
        let over = cases.map_or("each line's plans".into(), Cases::in_words);
        note += &format!(" The means, and the skull before, are over {over}.");
    }
    Some(figure("how close the plans come", vec![closeness, coverage], note))
}

/// With no variants to compare: a line for each coverage asked, or else for each skull.
fn lines<'a>(rows: &[&'a Row<'a>]) -> Vec<Arm<'a>> {
    let rows = by_coverage(rows).concat();
    let asked = |row: &Row| format!("{}% asked", row.limits().coverage);
    let by_skull =
        groups(&rows, asked).len() == 1 && groups(&rows, |row| row.cell.skull).len() <= MOST_SKULLS;
    let name = |row: &Row| if by_skull { row.skull.name.clone() } else { asked(row) };
    let line = |rows: Vec<&'a Row<'a>>| {
        let compared: Vec<&Row> = rows.iter().copied().filter(|row| row.plan().is_some()).collect();
        let name = match compared.len() {
            plans if plans == rows.len() => name(rows[0]),
            0 => format!("{}: no plan", name(rows[0])),
            plans => format!("{}: plans in {plans} of {}", name(rows[0]), rows.len()),
        };
        Arm { name, rows, compared }
    };
    groups(&rows, name).into_iter().map(line).collect()
}

fn without_plans(lines: &[Arm]) -> Panel {
    let mut marks = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        for (place, row) in line.rows.iter().enumerate().filter(|(_, row)| row.outcome().is_some())
        {
            let y = strips::lane(index, place, line.rows.len());
            marks.push(((row.limits().coverage.get(), y), PLAIN, marks::of_search(row)));
            let most = row.bounds().and_then(|bounds| bounds.highest_coverage);
            marks.extend(most.map(|most| ((most.found, y), PLAIN, Mark::Widest)));
        }
    }
    let x = Axis::linear("Coverage (%)", marks.iter().map(|((x, _), ..)| *x));
    Panel { marks, ..Panel::new(x, strips::names(lines)) }
}

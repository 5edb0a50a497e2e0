//! Intervals and sets of cells as bars, a band of rows for each activity.

use svg::node::element::Path;

use super::drawn::{Drawn, FAINT};
use super::page::{MARGIN, WIDTH, ticks};
use crate::Shape;
use crate::drawing::{Drawing, Set};
use crate::geometry::Extent;

const LEFT: f64 = 116.0;
const ROW: f64 = 20.0;
const TALLEST: f64 = 1600.0;

fn stretches(shape: &Shape) -> Vec<[f64; 2]> {
    match shape {
        Shape::Cells(cells) => {
            let runs = cells.chunk_by(|a, b| b - a == 1);
            runs.map(|run| [run[0].into(), f64::from(run[0]) + run.len() as f64]).collect()
        }
        _ => vec![[shape.extent().low[0], shape.extent().high[0]]],
    }
}

/// Gives each bar of one activity, sorted by start, the first row that is free for it.
fn rows_of(band: &[Drawn<'_>]) -> Vec<usize> {
    let mut ends: Vec<f64> = Vec::new();
    let place = |item: &Drawn<'_>| {
        let Extent { low, high } = item.instance.shape.extent();
        let row = ends.iter().position(|&end| end <= low[0]).unwrap_or(ends.len());
        ends.resize(ends.len().max(row + 1), 0.0);
        ends[row] = high[0];
        row
    };
    band.iter().map(place).collect()
}

/// Returns the height of the picture.
pub(super) fn draw(svg: &mut Drawing, top: f64, mut drawn: Vec<Drawn<'_>>) -> f64 {
    let start = |item: &Drawn<'_>| item.instance.shape.extent().low[0];
    drawn.sort_by(|a, b| a.id.activity.cmp(&b.id.activity).then(start(a).total_cmp(&start(b))));
    let bands: Vec<_> = drawn.chunk_by(|a, b| a.id.activity == b.id.activity).collect();
    let rows: Vec<_> = bands.iter().map(|band| rows_of(band)).collect();
    let count = |rows: &Vec<usize>| rows.iter().max().map_or(0, |last| last + 1) as f64;
    let total: f64 = rows.iter().map(count).sum();
    let row = ROW.min(TALLEST / total);
    let bottom = top + row * total;

    let all = drawn.iter().fold(Extent::NOTHING, |all, d| all.union(&d.instance.shape.extent()));
    let right = WIDTH - 2.0 * MARGIN;
    let at = |x: f64| LEFT + (x - all.low[0]) / all.sides()[0] * (right - LEFT);
    for (x, label) in ticks(all.low[0], all.high[0]) {
        svg.line([at(x), top], [at(x), bottom + 6.0], "#e8e8e8");
        svg.text([at(x), bottom + 20.0], Set::Centred, &label);
    }

    let mut band_top = top;
    for (band, rows) in bands.iter().zip(&rows) {
        let band_height = row * count(rows);
        if band_height >= 12.0 {
            svg.line([MARGIN, band_top], [right, band_top], "#ccc");
            let name = format!("activity {}", band[0].id.activity);
            svg.text([MARGIN, band_top + band_height / 2.0 + 4.0], Set::FromStart, &name);
        }
        for (item, &place) in band.iter().zip(rows) {
            // A bar is as thick as its instance is wide.
            let thickness = row * (0.1 + 0.65 * item.instance.width);
            let y = band_top + row * (place as f64 + 0.5) - thickness / 2.0;
            let bar = |[from, to]: [f64; 2]| {
                format!("M{0:.2} {y:.2}H{1:.2}v{thickness:.2}H{0:.2}z", at(from), at(to))
            };
            let path: String = stretches(&item.instance.shape).into_iter().map(bar).collect();
            svg.add(item.painted(Path::new().set("d", path), FAINT));
        }
        band_top += band_height;
    }
    bottom + 20.0 + MARGIN
}

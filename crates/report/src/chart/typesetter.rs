//! Places a figure's title, panels, legend and note. The figure grows to fit its words.

use calvaria_render::Colour;
use plotters::prelude::DrawingBackend;

use super::figure::{Figure, NEUTRAL, Panel, Point, Sample};
use super::pen::{Anchor, Done, Pen, text_width};

const MARGIN: f64 = 14.0;
const TITLE: f64 = 16.0;
const LABEL: f64 = 14.0;
const SMALL: f64 = 12.0;
const LINE: f64 = 21.0;
const BAND: f64 = 26.0;
const BELOW_PLOT: f64 = 56.0;
const SAMPLE: f64 = 28.0;
const GRID: Colour = Colour(228, 228, 228);
const INK: Colour = Colour(20, 20, 20);

pub(super) struct Typesetter<'a> {
    figure: &'a Figure,
    pub size: Point,
    /// The top left corner of each plot.
    corners: Vec<Point>,
    legend: Vec<Point>,
    lines: Vec<(String, Point, f64)>,
}

impl<'a> Typesetter<'a> {
    pub fn of(figure: &'a Figure) -> Self {
        let (mut lefts, mut x) = (Vec::new(), MARGIN);
        for column in 0..figure.columns.min(figure.panels.len()) {
            let panels = figure.panels.iter().skip(column).step_by(figure.columns);
            x += panels.map(left_margin).fold(0.0, f64::max);
            lefts.push(x);
            x += figure.plot.0 + MARGIN;
        }
        let keys = figure.legend.iter().map(|(_, text)| SAMPLE + 6.0 + text_width(text, LABEL));
        let keys: Vec<_> = keys.collect();
        let width = keys.iter().map(|key| key + 2.0 * MARGIN).fold(x + 4.0, f64::max);

        let (mut lines, mut y) = (Vec::new(), MARGIN);
        let mut paragraph = |text: &str, size: f64, y: &mut f64| {
            for line in wrapped(text, size, width - 2.0 * MARGIN) {
                lines.push((line, (MARGIN, *y + 0.7 * size), size));
                *y += 1.4 * size;
            }
        };
        paragraph(&figure.title, TITLE, &mut y);
        let mut corners = Vec::new();
        for row in figure.panels.chunks(figure.columns) {
            y += 8.0 + row.iter().map(top_margin).fold(0.0, f64::max);
            corners.extend(lefts.iter().take(row.len()).map(|&left| (left, y)));
            y += figure.plot.1 + BELOW_PLOT;
        }
        let (mut legend, mut x) = (Vec::new(), MARGIN);
        for key in keys {
            if x > MARGIN && x + key > width - MARGIN {
                (x, y) = (MARGIN, y + LINE);
            }
            legend.push((x, y + LINE / 2.0));
            x += key + 18.0;
        }
        y += LINE + 6.0;
        paragraph(&figure.note, SMALL, &mut y);
        Self { figure, size: (width, y + MARGIN / 2.0), corners, legend, lines }
    }

    pub fn draw(&self, pen: &Pen<impl DrawingBackend>) -> Done {
        pen.clear()?;
        for (text, at, size) in &self.lines {
            pen.text(text, *at, *size, Anchor::Start, if *size == TITLE { INK } else { NEUTRAL })?;
        }
        for (panel, &corner) in self.figure.panels.iter().zip(&self.corners) {
            draw_panel(pen, panel, corner, self.figure.plot)?;
        }
        for ((Sample(colour, stroke, shape), text), &(x, y)) in
            self.figure.legend.iter().zip(&self.legend)
        {
            stroke
                .map_or(Ok(()), |stroke| pen.line(&[(x, y), (x + SAMPLE, y)], *colour, stroke))?;
            shape.map_or(Ok(()), |shape| pen.mark((x + SAMPLE / 2.0, y), *colour, shape))?;
            pen.text(text, (x + SAMPLE + 6.0, y), LABEL, Anchor::Start, INK)?;
        }
        Ok(())
    }
}

fn draw_panel(
    pen: &Pen<impl DrawingBackend>,
    panel: &Panel,
    (left, top): Point,
    size: Point,
) -> Done {
    let (right, bottom) = (left + size.0, top + size.1);
    let across = |x| left + panel.x.share(x) * size.0;
    let up = |y| bottom - panel.y.share(y) * size.1;
    let mut taken = f64::NEG_INFINITY;
    for (x, label) in panel.x.ticks.iter().map(|(x, label)| (across(*x), label)) {
        pen.segment((x, top), (x, bottom), 0.7, GRID)?;
        pen.segment((x, bottom), (x, bottom + 4.0), 1.0, NEUTRAL)?;
        let reach = text_width(label, SMALL + 1.0) / 2.0 + 3.0;
        if x - reach > taken {
            pen.text(label, (x, bottom + 14.0), SMALL + 1.0, Anchor::Middle, INK)?;
            taken = x + reach;
        }
    }
    for (y, label) in panel.y.ticks.iter().map(|(y, label)| (up(*y), label)) {
        pen.segment((left, y), (right, y), 0.7, GRID)?;
        pen.segment((left - 4.0, y), (left, y), 1.0, NEUTRAL)?;
        pen.text(label, (left - 8.0, y), SMALL + 1.0, Anchor::End, INK)?;
    }
    pen.segment((left, top), (left, bottom), 1.0, NEUTRAL)?;
    pen.segment((left, bottom), (right, bottom), 1.0, NEUTRAL)?;
    let middle = (left + size.0 / 2.0, top + size.1 / 2.0);
    pen.text(&panel.title, (middle.0, top - top_margin(panel) + 8.0), LABEL, Anchor::Middle, INK)?;
    pen.text(&panel.x.title, (middle.0, bottom + 35.0), LABEL, Anchor::Middle, INK)?;
    let beside = (left - left_margin(panel) + 8.0, middle.1);
    pen.text(&panel.y.title, beside, LABEL, Anchor::Upright, INK)?;

    let shift =
        |colour| panel.shifts.iter().find(|(c, _)| *c == colour).map_or(0.0, |found| found.1);
    for (points, colour, stroke) in &panel.lines {
        let points: Vec<_> =
            points.iter().map(|&(x, y)| (across(x) + shift(*colour), up(y))).collect();
        pen.line(&points, *colour, *stroke)?;
    }
    for &((x, y), colour, shape) in &panel.marks {
        pen.mark((across(x) + shift(colour), up(y)), colour, shape)?;
    }
    if !panel.band.is_empty() {
        let y = top - BAND / 2.0 - 2.0;
        pen.segment((left, y), (right, y), BAND - 4.0, Colour(243, 243, 243))?;
        pen.text("no plan", (left - 8.0, y), SMALL, Anchor::End, INK)?;
        for &(x, colour, shape) in &panel.band {
            pen.mark((across(x) + 2.4 * shift(colour), y), colour, shape)?;
        }
    }
    Ok(())
}

fn left_margin(panel: &Panel) -> f64 {
    let labels = panel.y.ticks.iter().map(|(_, label)| text_width(label, SMALL + 1.0));
    labels.fold(0.0, f64::max) + if panel.y.title.is_empty() { 10.0 } else { 36.0 }
}

fn top_margin(panel: &Panel) -> f64 {
    let band = if panel.band.is_empty() { 0.0 } else { BAND };
    band + if panel.title.is_empty() { 0.0 } else { LINE }
}

fn wrapped(text: &str, size: f64, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}"), size) <= width => {
                *line = format!("{line} {word}");
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

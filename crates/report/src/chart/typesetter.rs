//! Places a figure's title, legend, panels and note. The figure grows to fit its words.

use calvaria_views::render::Colour;
use plotters::prelude::DrawingBackend;

use super::figure::{Figure, Key, NEUTRAL, Panel, Point, Sample};
use super::pen::{Anchor, Done, Pen, text_width};

const MARGIN: f64 = 14.0;
const TITLE: f64 = 16.0;
const LABEL: f64 = 14.0;
const SMALL: f64 = 12.0;
const LINE: f64 = 21.0;
const BAND: f64 = 26.0;
const BELOW_PLOT: f64 = 56.0;
const SAMPLE: f64 = 28.0;
/// The width of a plot on a phone.
const NARROW_PLOT: f64 = 240.0;
const GRID: Colour = Colour(228, 228, 228);
const INK: Colour = Colour(20, 20, 20);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Wide,
    /// One panel under the other, for a phone.
    Narrow,
}

pub(super) struct Typesetter<'a> {
    pub size: Point,
    plot: Point,
    panels: Vec<Placed<'a>>,
    legend: Vec<(Key, Point)>,
    lines: Vec<(String, Point, f64)>,
}

struct Placed<'a> {
    panel: &'a Panel,
    title: Vec<String>,
    /// A panel goes without the words of its y axis where its neighbour has the same.
    is_labelled: bool,
    /// The top left corner of its plot.
    corner: Point,
}

impl<'a> Typesetter<'a> {
    pub fn of(figure: &'a Figure, layout: Layout) -> Self {
        let (columns, plot) = match layout {
            Layout::Wide => (figure.columns, figure.plot),
            Layout::Narrow => (1, (NARROW_PLOT, figure.plot.1)),
        };
        let place = |(index, panel): (usize, &'a Panel)| Placed {
            panel,
            title: wrapped(&panel.title, LABEL, plot.0),
            is_labelled: index % columns == 0 || figure.panels[index - 1].y != panel.y,
            corner: (0.0, 0.0),
        };
        let mut panels: Vec<Placed> = figure.panels.iter().enumerate().map(place).collect();
        let (mut lefts, mut x) = (Vec::new(), MARGIN);
        for column in 0..columns.min(panels.len()) {
            x += panels
                .iter()
                .skip(column)
                .step_by(columns)
                .map(Placed::left_margin)
                .fold(0.0, f64::max);
            lefts.push(x);
            x += plot.0 + MARGIN;
        }
        let keys = figure.keys();
        let key_width = |key: &Key| SAMPLE + 6.0 + text_width(&key.text, LABEL);
        let width = keys.iter().map(|key| key_width(key) + 2.0 * MARGIN).fold(x + 4.0, f64::max);

        let (mut lines, mut y) = (Vec::new(), MARGIN);
        let mut paragraph = |text: &str, size: f64, y: &mut f64| {
            for line in wrapped(text, size, width - 2.0 * MARGIN) {
                lines.push((line, (MARGIN, *y + 0.7 * size), size));
                *y += 1.4 * size;
            }
        };
        paragraph(&figure.title, TITLE, &mut y);
        // The legend comes first, since panels may fill several screens.
        y += 4.0;
        let (mut legend, mut x) = (Vec::new(), MARGIN);
        for key in keys {
            let room = key_width(&key);
            if x > MARGIN && x + room > width - MARGIN {
                (x, y) = (MARGIN, y + LINE);
            }
            legend.push((key, (x, y + LINE / 2.0)));
            x += room + 18.0;
        }
        y += LINE + 4.0;
        for row in panels.chunks_mut(columns) {
            y += 8.0 + row.iter().map(Placed::top_margin).fold(0.0, f64::max);
            row.iter_mut().zip(&lefts).for_each(|(placed, &left)| placed.corner = (left, y));
            y += plot.1 + BELOW_PLOT;
        }
        paragraph(&figure.full_note(), SMALL, &mut y);
        Self { size: (width, y + MARGIN / 2.0), plot, panels, legend, lines }
    }

    pub fn draw(&self, pen: &Pen<impl DrawingBackend>) -> Done {
        pen.clear()?;
        for (text, at, size) in &self.lines {
            pen.text(text, *at, *size, Anchor::Start, if *size == TITLE { INK } else { NEUTRAL })?;
        }
        for placed in &self.panels {
            placed.draw_axes(pen, self.plot)?;
            placed.draw_values(pen, self.plot)?;
        }
        for &(ref key, (x, y)) in &self.legend {
            match key.sample {
                Sample::Line(colour, stroke) => {
                    pen.line(&[(x, y), (x + SAMPLE, y)], colour, stroke)
                }
                Sample::Mark(mark) => pen.mark((x + SAMPLE / 2.0, y), NEUTRAL, mark),
            }?;
            pen.text(&key.text, (x + SAMPLE + 6.0, y), LABEL, Anchor::Start, INK)?;
        }
        Ok(())
    }
}

impl Placed<'_> {
    fn draw_axes(&self, pen: &Pen<impl DrawingBackend>, size: Point) -> Done {
        let panel = self.panel;
        let (left, top) = self.corner;
        let (right, bottom) = (left + size.0, top + size.1);
        let mut taken = f64::NEG_INFINITY;
        for (value, label) in &panel.x.ticks {
            let x = left + panel.x.share(*value) * size.0;
            pen.segment((x, top), (x, bottom), 0.7, GRID)?;
            pen.segment((x, bottom), (x, bottom + 4.0), 1.0, NEUTRAL)?;
            let reach = text_width(label, SMALL + 1.0) / 2.0 + 3.0;
            if x - reach > taken {
                pen.text(label, (x, bottom + 14.0), SMALL + 1.0, Anchor::Middle, INK)?;
                taken = x + reach;
            }
        }
        for (value, label) in &panel.y.ticks {
            let y = bottom - panel.y.share(*value) * size.1;
            pen.segment((left, y), (right, y), 0.7, GRID)?;
            pen.segment((left - 4.0, y), (left, y), 1.0, NEUTRAL)?;
            let lines = if self.is_labelled { tick_lines(label) } else { Vec::new() };
            for (index, line) in lines.iter().enumerate() {
                let down = 14.0 * (index as f64 - (lines.len() - 1) as f64 / 2.0);
                pen.text(line, (left - 8.0, y + down), SMALL + 1.0, Anchor::End, INK)?;
            }
        }
        pen.segment((left, top), (left, bottom), 1.0, NEUTRAL)?;
        pen.segment((left, bottom), (right, bottom), 1.0, NEUTRAL)?;
        let middle = (left + size.0 / 2.0, top + size.1 / 2.0);
        for (index, line) in self.title.iter().enumerate() {
            let y = top - self.top_margin() + 8.0 + LINE * index as f64;
            pen.text(line, (middle.0, y), LABEL, Anchor::Middle, INK)?;
        }
        pen.text(&panel.x.title, (middle.0, bottom + 35.0), LABEL, Anchor::Middle, INK)?;
        if self.is_labelled {
            let beside = (left - self.left_margin() + 8.0, middle.1);
            pen.text(&panel.y.title, beside, LABEL, Anchor::Upright, INK)?;
        }
        Ok(())
    }

    fn draw_values(&self, pen: &Pen<impl DrawingBackend>, size: Point) -> Done {
        let panel = self.panel;
        let (left, top) = self.corner;
        let shift = |colour| {
            panel.shifts.iter().find(|(own, _)| *own == colour).map_or((0.0, 0.0), |found| found.1)
        };
        let across = |x| left + panel.x.share(x) * size.0;
        let place = |(x, y): Point, colour| {
            let (right, up) = shift(colour);
            (across(x) + right, top + (1.0 - panel.y.share(y)) * size.1 - up)
        };
        let path =
            |points: &[Point], colour| Vec::from_iter(points.iter().map(|&at| place(at, colour)));
        for (outline, colour) in &panel.areas {
            pen.area(&path(outline, *colour), *colour)?;
        }
        for (points, colour, stroke) in &panel.lines {
            pen.line(&path(points, *colour), *colour, *stroke)?;
        }
        for &(at, colour, mark) in &panel.marks {
            pen.mark(place(at, colour), colour, mark)?;
        }
        if !panel.band.is_empty() {
            let y = top - BAND / 2.0 - 2.0;
            pen.segment((left, y), (left + size.0, y), BAND - 4.0, Colour(243, 243, 243))?;
            pen.text("no plan", (left - 8.0, y), SMALL, Anchor::End, INK)?;
            for &(x, colour, mark) in &panel.band {
                pen.mark((across(x) + 2.0 * shift(colour).0, y), colour, mark)?;
            }
        }
        Ok(())
    }

    fn left_margin(&self) -> f64 {
        if !self.is_labelled {
            return 10.0;
        }
        let y = &self.panel.y;
        let lines = y.ticks.iter().flat_map(|(_, label)| tick_lines(label));
        let labels = lines.map(|line| text_width(&line, SMALL + 1.0)).fold(0.0, f64::max);
        labels + if y.title.is_empty() { 10.0 } else { 36.0 }
    }

    fn top_margin(&self) -> f64 {
        let band = if self.panel.band.is_empty() { 0.0 } else { BAND };
        band + LINE * self.title.len() as f64
    }
}

/// A long name takes two lines, which is all that its row has room for.
fn tick_lines(label: &str) -> Vec<String> {
    let width = (0.7 * text_width(label, SMALL + 1.0)).max(110.0);
    let mut lines = wrapped(label, SMALL + 1.0, width);
    if lines.len() > 2 {
        let rest = lines.split_off(1).join(" ");
        lines.push(rest);
    }
    lines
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

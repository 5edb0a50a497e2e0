//! Places a figure's title, legend, panels and note. The figure grows to fit its words.

use plotters::prelude::{DrawingBackend, WHITE};

use super::figure::{Figure, Key, NEUTRAL, Panel, Point, Sample};
use super::pen::{Anchor, Done, INK, Pen, pixel, text_width, wrapped};
use super::plot::{BAND, BELOW, Frame};

const MARGIN: f64 = 14.0;
const TITLE: f64 = 16.0;
const LABEL: f64 = 14.0;
const SMALL: f64 = 12.0;
const LINE: f64 = 21.0;
const SAMPLE: f64 = 28.0;
/// The width of a plot on a phone.
const NARROW_PLOT: f64 = 240.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Wide,
    /// One panel under the other, for a phone.
    Narrow,
}

pub(super) struct Typesetter<'a> {
    pub size: Point,
    panels: Vec<Placed<'a>>,
    legend: Vec<(Key, Point)>,
    lines: Vec<(String, Point, f64)>,
}

struct Placed<'a> {
    panel: &'a Panel,
    title: Vec<String>,
    frame: Frame,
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
            frame: Frame {
                corner: (0.0, 0.0),
                size: plot,
                is_labelled: index % columns == 0 || figure.panels[index - 1].y != panel.y,
            },
        };
        let mut panels: Vec<Placed> = figure.panels.iter().enumerate().map(place).collect();
        let (mut lefts, mut x) = (Vec::new(), MARGIN);
        for column in 0..columns.min(panels.len()) {
            let column = panels.iter().skip(column).step_by(columns);
            x += column.map(|placed| placed.panel.left_margin(placed.frame)).fold(0.0, f64::max);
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
            row.iter_mut().zip(&lefts).for_each(|(placed, &left)| placed.frame.corner = (left, y));
            y += plot.1 + BELOW + MARGIN;
        }
        paragraph(&figure.full_note(), SMALL, &mut y);
        Self { size: (width, y + MARGIN / 2.0), panels, legend, lines }
    }

    pub fn draw(&self, pen: &Pen<impl DrawingBackend>) -> Done {
        pen.part((0.0, 0.0), (self.size.0 + 2.0, self.size.1 + 2.0)).fill(&WHITE)?;
        for (text, at, size) in &self.lines {
            pen.text(text, *at, *size, Anchor::Start, if *size == TITLE { INK } else { NEUTRAL })?;
        }
        for placed in &self.panels {
            let Frame { corner: (left, top), size: (width, _), .. } = placed.frame;
            for (index, line) in placed.title.iter().enumerate() {
                let y = top - placed.top_margin() + 8.0 + LINE * index as f64;
                pen.text(line, (left + width / 2.0, y), LABEL, Anchor::Middle, INK)?;
            }
            placed.panel.draw(pen, placed.frame)?;
        }
        for &(ref key, (x, y)) in &self.legend {
            match key.sample {
                Sample::Line(colour, stroke) => {
                    pen.sample([(x, y), (x + SAMPLE, y)], colour, stroke)
                }
                Sample::Mark(mark) => pen.mark(pixel((x + SAMPLE / 2.0, y)), NEUTRAL, mark),
            }?;
            pen.text(&key.text, (x + SAMPLE + 6.0, y), LABEL, Anchor::Start, INK)?;
        }
        Ok(())
    }
}

impl Placed<'_> {
    fn top_margin(&self) -> f64 {
        let band = if self.panel.band.is_empty() { 0.0 } else { BAND };
        band + LINE * self.title.len() as f64
    }
}

//! One panel's axes and series, as a chart of plotters.

use plotters::coord::ranged1d::Ranged;
use plotters::prelude::*;

use super::figure::{NEUTRAL, Panel, Point};
use super::pen::{
    Anchor, Done, INK, Pen, SCALE, TINT, font, pixel, rgb, stroked, text_width, wrapped,
};

/// The sizes of an axis's title and of the words at its ticks.
const TITLE: f64 = 14.0;
pub(super) const TICK: f64 = 13.0;
/// The height of the band for cells without a plan.
pub(super) const BAND: f64 = 26.0;
/// The height of the x axis's words.
pub(super) const BELOW: f64 = 42.0;
const GRID: RGBColor = RGBColor(228, 228, 228);

/// Where a panel is drawn, in the figure's pixels.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The top left of the plot itself.
    pub corner: Point,
    pub size: Point,
    /// A panel goes without the words of its y axis where its neighbour has the same.
    pub is_labelled: bool,
}

impl Frame {
    /// The most ticks along and up that leave room for their words.
    fn ticks(self) -> [usize; 2] {
        [self.size.0 / 45.0, self.size.1 / 30.0].map(|count| (count as usize).clamp(5, 9))
    }
}

impl Panel {
    /// The room that the words of its y axis take.
    pub(super) fn left_margin(&self, frame: Frame) -> f64 {
        let [_, most] = frame.ticks();
        let numbers = self.y.key_points(most).into_iter().map(|tick| self.y.label(tick, most));
        let words = numbers.chain(self.y.names.iter().flat_map(|name| in_two_lines(name)));
        let widest = words.map(|line| text_width(&line, TICK)).fold(0.0, f64::max);
        let title = if self.y.title.is_empty() { 0.0 } else { 26.0 };
        10.0 + if frame.is_labelled { widest + title } else { 0.0 }
    }

    pub(super) fn draw(&self, pen: &Pen<impl DrawingBackend>, frame: Frame) -> Done {
        self.draw_axes(pen, frame)?;
        // A series that is set apart has a chart of its own, a few pixels away.
        let chart = |(right, up): Point| {
            let area = pen.part((frame.corner.0 + right, frame.corner.1 - up), frame.size);
            ChartBuilder::on(&area).build_cartesian_2d(self.x.clone(), self.y.clone())
        };
        let shifts = self.shifts.iter().map(|(_, shift)| *shift).chain([(0.0, 0.0)]);
        let mut charts = shifts.map(chart).collect::<Result<Vec<_>, _>>()?;
        let of = |colour| self.shifts.iter().take_while(|(own, _)| *own != colour).count();
        for (outline, colour) in &self.areas {
            let area = Polygon::new(outline.clone(), rgb(*colour).mix(TINT));
            charts[of(*colour)].draw_series([area])?;
        }
        for (points, colour, stroke) in &self.lines {
            charts[of(*colour)]
                .draw_series::<_, DynElement<_, _>, _, _>(stroked(points, *colour, *stroke))?;
        }
        for (at, colour, mark) in &self.marks {
            pen.mark(charts[of(*colour)].backend_coord(at), *colour, *mark)?;
        }
        if !self.band.is_empty() {
            let (left, middle) = (frame.corner.0, frame.corner.1 - BAND / 2.0 - 2.0);
            let band = pen.part((left, frame.corner.1 - BAND), (frame.size.0, BAND - 4.0));
            band.fill(&RGBColor(243, 243, 243))?;
            pen.text("no plan", (left - 8.0, middle), TICK - 1.0, Anchor::End, INK)?;
            for &(x, colour, mark) in &self.band {
                // Twice as far apart as in the plot, since they all lie level.
                let across = |series: usize| charts[series].backend_coord(&(x, self.y.low)).0;
                let across = 2 * across(of(colour)) - across(self.shifts.len());
                pen.mark((across, pixel((left, middle)).1), colour, mark)?;
            }
        }
        Ok(())
    }

    fn draw_axes(&self, pen: &Pen<impl DrawingBackend>, frame: Frame) -> Done {
        let Frame { corner: (left, top), size: (width, height), is_labelled } = frame;
        let margin = self.left_margin(frame);
        let area = pen.part((left - margin, top), (margin + width, height + BELOW));
        let (beside, below) = pixel((margin, BELOW));
        let [along, up] = frame.ticks();
        ChartBuilder::on(&area)
            .y_label_area_size(beside)
            .x_label_area_size(below)
            .build_cartesian_2d(self.x.clone(), self.y.clone())?
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID.stroke_width(2))
            .axis_style(rgb(NEUTRAL).stroke_width(SCALE))
            .set_all_tick_mark_size(4 * SCALE)
            .label_style(font(TICK).color(&rgb(INK)))
            .axis_desc_style(font(TITLE).color(&rgb(INK)))
            .x_labels(along)
            .y_labels(up)
            .y_label_offset(pen.rise(TICK))
            .x_label_formatter(&|&x| self.x.label(x, along))
            .y_label_formatter(&|&y| if is_labelled { self.y.label(y, up) } else { String::new() })
            .x_desc(&self.x.title)
            .y_desc(if is_labelled { &self.y.title } else { "" })
            .draw()?;
        for (row, name) in self.y.names.iter().enumerate().filter(|_| is_labelled) {
            let middle = top + height * (row as f64 + 0.5) / self.y.names.len() as f64;
            let lines = in_two_lines(name);
            for (index, line) in lines.iter().enumerate() {
                let down = (TICK + 1.0) * (index as f64 - (lines.len() - 1) as f64 / 2.0);
                pen.text(line, (left - 8.0, middle + down), TICK, Anchor::End, INK)?;
            }
        }
        Ok(())
    }
}

/// A long name takes two lines, which is all that its row has room for.
fn in_two_lines(name: &str) -> Vec<String> {
    let mut lines = wrapped(name, TICK, (0.7 * text_width(name, TICK)).max(110.0));
    if lines.len() > 2 {
        let rest = lines.split_off(1).join(" ");
        lines.push(rest);
    }
    lines
}

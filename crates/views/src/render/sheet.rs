//! Titled panels in a grid, all at one scale.

use crate::render::canvas::{Align, Area, Canvas};
use crate::render::legend::Entry;
use crate::render::{Colour, ColourScale, Scene, View, panel, text};

const MARGIN: f64 = 14.0;
/// The least space between a panel's edge and its scene.
const PADDING: f64 = 12.0;
const TITLE_SIZE: f64 = 22.0;
const CAPTION_SIZE: f64 = 17.0;
const NOTE_SIZE: f64 = 14.0;
const LEADING: f64 = 1.25;
const NOTE_COLOUR: Colour = Colour(0x5a, 0x60, 0x68);

#[derive(Clone, Debug)]
struct Panel {
    caption: String,
    scene: Scene,
    view: View,
}

/// One picture: panels in rows, above a legend and notes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Sheet {
    columns: usize,
    panel_size: f64,
    title: String,
    panels: Vec<Panel>,
    legend: Vec<Entry>,
    notes: Vec<String>,
}

/// Something to draw, once the sheet's height is known.
enum Mark<'a> {
    Text { line: String, middle: [f64; 2], size: f64, colour: Colour },
    Panel(&'a Panel, Area),
    Entry(&'a Entry, [f64; 2]),
}

impl Sheet {
    /// A sheet with this many panels to a row.
    pub fn new(columns: usize) -> Self {
        Self {
            columns: columns.max(1),
            panel_size: 360.0,
            title: String::new(),
            panels: Vec::new(),
            legend: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Sets the heading.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Sets a panel's width and greatest height, from 64 to 2048 pixels. The default is 360.
    pub fn panel_size(mut self, pixels: u32) -> Self {
        self.panel_size = pixels.clamp(64, 2048).into();
        self
    }

    /// Adds the next panel.
    pub fn panel(mut self, caption: impl Into<String>, scene: &Scene, view: View) -> Self {
        self.panels.push(Panel { caption: caption.into(), scene: scene.clone(), view });
        self
    }

    /// Says in the legend what a colour means.
    pub fn key(mut self, colour: Colour, meaning: impl Into<String>) -> Self {
        self.legend.push(Entry::Key(colour, meaning.into()));
        self
    }

    /// Adds a colour scale to the legend.
    pub fn colour_scale(mut self, scale: &ColourScale) -> Self {
        self.legend.push(Entry::Scale(scale.clone()));
        self
    }

    /// Adds a paragraph of small print.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Draws the sheet. The same sheet always gives the same bytes.
    pub fn png(&self) -> Vec<u8> {
        let sizes: Vec<_> =
            self.panels.iter().map(|p| p.scene.extent(&p.view.camera()).1).collect();
        let largest = sizes.iter().map(|size| size.x.max(size.y)).fold(1e-3, f64::max);
        let scale = (self.panel_size - 2.0 * PADDING) / largest;
        let ruler = Entry::ruler(scale);

        let room = self.columns as f64 * self.panel_size;
        let mut typesetter = Typesetter { marks: Vec::new(), room };
        let mut top =
            typesetter.paragraph(&self.title, [0.0, room], MARGIN, TITLE_SIZE, Colour::INK);
        for (row, sizes) in self.panels.chunks(self.columns).zip(sizes.chunks(self.columns)) {
            let tallest = sizes.iter().map(|size| size.y).fold(0.0, f64::max);
            let height = (tallest * scale + 2.0 * PADDING).ceil();
            top = typesetter.row(row, top + 8.0, self.panel_size, height);
        }
        top = typesetter.legend(self.legend.iter().chain([&ruler]), top + 4.0);
        for note in &self.notes {
            top = typesetter.paragraph(note, [0.0, room], top + 3.0, NOTE_SIZE, NOTE_COLOUR);
        }

        let mut canvas = Canvas::new((room + 2.0 * MARGIN) as usize, (top + MARGIN) as usize);
        for mark in typesetter.marks {
            match mark {
                Mark::Text { line, middle, size, colour } => {
                    canvas.write(&line, middle, Align::Centre, size, colour);
                }
                Mark::Panel(Panel { scene, view, .. }, area) => {
                    panel::draw(&mut canvas, scene, view.camera(), area, scale);
                }
                Mark::Entry(entry, [left, top]) => entry.draw(&mut canvas, left, top),
            }
        }
        canvas.png()
    }
}

/// Each method places things from `top` down, and returns where they end.
struct Typesetter<'a> {
    marks: Vec<Mark<'a>>,
    /// The width between the margins.
    room: f64,
}

impl<'a> Typesetter<'a> {
    fn paragraph(
        &mut self,
        words: &str,
        [left, width]: [f64; 2],
        mut top: f64,
        size: f64,
        colour: Colour,
    ) -> f64 {
        for line in text::wrap(words, size, width - 8.0) {
            // A word that cannot be broken shrinks.
            let fitted = size * (width / text::width(&line, size)).min(1.0);
            let middle = [MARGIN + left + width / 2.0, top + size * LEADING / 2.0];
            self.marks.push(Mark::Text { line, middle, size: fitted, colour });
            top += (size * LEADING).round();
        }
        top
    }

    fn row(&mut self, panels: &'a [Panel], top: f64, width: f64, height: f64) -> f64 {
        let placed =
            || panels.iter().enumerate().map(|(index, panel)| (index as f64 * width, panel));
        let top = placed().fold(top, |lowest, (left, panel)| {
            let end = self.paragraph(&panel.caption, [left, width], top, CAPTION_SIZE, Colour::INK);
            lowest.max(end)
        });
        for (left, panel) in placed() {
            self.marks.push(Mark::Panel(panel, Area { left: MARGIN + left, top, width, height }));
        }
        top + height
    }

    fn legend(&mut self, entries: impl Iterator<Item = &'a Entry>, mut top: f64) -> f64 {
        const SPACE: f64 = 22.0;
        let width = |line: &[&Entry]| line.iter().map(|e| e.width() + SPACE).sum::<f64>();
        let mut lines: Vec<Vec<&Entry>> = Vec::new();
        for entry in entries {
            match lines.last_mut() {
                Some(line) if width(line) + entry.width() <= self.room => line.push(entry),
                _ => lines.push(vec![entry]),
            }
        }
        for line in lines {
            let mut left = MARGIN + ((self.room - width(&line) + SPACE) / 2.0).max(0.0);
            for &entry in &line {
                self.marks.push(Mark::Entry(entry, [left.round(), top]));
                left += entry.width() + SPACE;
            }
            top += line.iter().map(|entry| entry.height()).fold(0.0, f64::max);
        }
        top
    }
}

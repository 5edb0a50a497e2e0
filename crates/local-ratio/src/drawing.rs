//! What the drawings of schedules and of the bandeau share.

use svg::node::element::{Path, Rectangle, Text, Title};
use svg::{Document, Node};

/// Okabe and Ito's colours, which stay distinct under colour blindness. The faintest is last.
pub(crate) const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#f0e442"];

/// How a text is set.
#[derive(Clone, Copy)]
pub(crate) enum Set {
    FromStart,
    Centred,
    ToEnd,
    AsHeading,
}

/// A drawing on white, whose size is given last.
pub(crate) struct Drawing(Document);

impl Drawing {
    /// The title names the drawing, and is not drawn.
    pub fn new(title: &str) -> Self {
        let ground = Rectangle::new().set("width", "100%").set("height", "100%");
        Self(Document::new().add(Title::new(printable(title))).add(ground.set("fill", "white")))
    }

    pub fn add(&mut self, element: impl Into<Box<dyn Node>>) {
        self.0.append(element);
    }

    pub fn text(&mut self, [x, y]: [f64; 2], set: Set, text: &str) {
        let text = Text::new(printable(text)).set("x", rounded(x)).set("y", rounded(y));
        self.add(match set {
            Set::FromStart => text,
            Set::Centred => text.set("text-anchor", "middle"),
            Set::ToEnd => text.set("text-anchor", "end"),
            Set::AsHeading => text.set("font-size", 16).set("font-weight", "bold"),
        });
    }

    pub fn line(&mut self, from: [f64; 2], to: [f64; 2], colour: &str) {
        self.add(Path::new().set("d", through([from, to])).set("stroke", colour));
    }

    pub fn finish(self, size: [f64; 2]) -> String {
        let [width, height] = size.map(f64::round);
        let sized = self.0.set("width", width).set("height", height);
        let lettered = sized.set("font-family", "sans-serif").set("font-size", 12);
        format!("{}\n", lettered.set("viewBox", (0, 0, width, height)))
    }
}

/// The data of a path that joins these points.
pub(crate) fn through(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let points = points.into_iter().map(|[x, y]| format!("{} {}", rounded(x), rounded(y)));
    format!("M{}", Vec::from_iter(points).join("L"))
}

/// To a hundredth of a pixel.
pub(crate) fn rounded(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0
}

/// XML has no way to write control characters.
fn printable(text: &str) -> String {
    text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

//! Just enough SVG for drawings to scale. Plotters draws the charts, but places everything on
//! whole pixels and has no tooltips.

use crate::escape_markup;

/// How a text is set.
#[derive(Clone, Copy, Debug)]
pub enum Text {
    /// From its point on.
    Start,
    /// Centred on its point.
    Middle,
    /// Up to its point.
    End,
    /// Large and bold, from its point on.
    Heading,
}

/// A drawing on white, whose size is given last.
#[derive(Debug)]
pub struct Svg(String);

impl Svg {
    /// The title names the drawing, and is not drawn.
    pub fn new(title: &str) -> Self {
        let ground = r#"<rect width="100%" height="100%" fill="white"/>"#;
        Self(format!("<title>{}</title>\n{ground}\n", line_of(title)))
    }

    /// Adds an element as it is written, so any text in it must be escaped.
    pub fn add(&mut self, element: String) {
        self.0 += &element;
        self.0.push('\n');
    }

    /// Writes one line of text.
    pub fn text(&mut self, [x, y]: [f64; 2], setting: Text, text: &str) {
        let style = match setting {
            Text::Start => "",
            Text::Middle => r#" text-anchor="middle""#,
            Text::End => r#" text-anchor="end""#,
            Text::Heading => r#" font-size="16" font-weight="bold""#,
        };
        self.add(format!(r#"<text x="{x:.1}" y="{y:.1}"{style}>{}</text>"#, line_of(text)));
    }

    /// Joins points, with the attributes in `style`.
    pub fn path(&mut self, points: impl IntoIterator<Item = [f64; 2]>, style: &str) {
        let points: Vec<_> = points.into_iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
        self.add(format!(r#"<path d="M{}" {style}/>"#, points.join("L")));
    }

    /// A thin line.
    pub fn line(&mut self, from: [f64; 2], to: [f64; 2], colour: &str) {
        self.path([from, to], &format!(r#"stroke="{colour}""#));
    }

    /// A circle, with the attributes in `style`.
    pub fn circle(&mut self, [x, y]: [f64; 2], radius: f64, style: &str) {
        self.add(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" {style}/>"#));
    }

    /// The file.
    pub fn finish(self, [width, height]: [f64; 2]) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"sans-serif\" font-size=\"12\">\n\
             {}</svg>\n",
            self.0
        )
    }
}

fn line_of(text: &str) -> String {
    escape_markup(&text.replace(char::is_control, " "))
}

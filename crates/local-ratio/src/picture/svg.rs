//! Just enough SVG.

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(crate) const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#f0e442"];
pub(crate) const WIDTH: f64 = 760.0;
pub(crate) const MARGIN: f64 = 24.0;

pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

pub(crate) struct Svg(String);

/// Makes text safe in XML, which cannot hold most control characters at all.
pub(crate) fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

impl Svg {
    /// Starts with a title and the lines of a caption, and returns the height they take.
    pub(crate) fn new(title: &str, caption: &str) -> (Self, f64) {
        let title = escape(title);
        let mut svg = Self(format!(
            "<title>{title}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
             <text x=\"{MARGIN}\" y=\"30\" font-size=\"16\" font-weight=\"bold\">{title}</text>\n"
        ));
        let mut y = 34.0;
        for line in caption.lines() {
            y += 17.0;
            svg.text([MARGIN, y], Anchor::Start, line);
        }
        (svg, y + 20.0)
    }

    pub(crate) fn add(&mut self, element: String) {
        self.0 += &element;
        self.0.push('\n');
    }

    pub(crate) fn text(&mut self, [x, y]: [f64; 2], anchor: Anchor, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "",
            Anchor::Middle => r#" text-anchor="middle""#,
            Anchor::End => r#" text-anchor="end""#,
        };
        self.add(format!(r#"<text x="{x:.1}" y="{y:.1}"{anchor}>{}</text>"#, escape(text)));
    }

    pub(crate) fn line(&mut self, [x, y]: [f64; 2], [to_x, to_y]: [f64; 2], colour: &str) {
        self.add(format!(r#"<path d="M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}" stroke="{colour}"/>"#));
    }

    pub(crate) fn finish(self, height: f64) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {WIDTH} {height:.0}\" font-family=\"sans-serif\" font-size=\"12\">\n\
             {}</svg>\n",
            self.0
        )
    }
}

/// Round values from `low` to `high`, with their labels.
pub(crate) fn ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let rough = (high - low) / 8.0;
    let power = rough.log10().floor().clamp(-300.0, 300.0) as i32;
    let unit = 10f64.powi(power);
    let step = unit * [1.0, 2.0, 5.0].into_iter().find(|m| m * unit >= rough).unwrap_or(10.0);
    let decimals = (-power - i32::from(step == 10.0 * unit)).max(0) as usize;
    let values = (0..12).map(|n| ((low / step).ceil() + f64::from(n)) * step + 0.0);
    let label = |value: f64| match format!("{value:.decimals$}") {
        plain if plain.len() <= 11 => plain,
        _ => format!("{value:.3e}"),
    };
    values.filter(|&value| value <= high + 1e-9 * step).map(|value| (value, label(value))).collect()
}

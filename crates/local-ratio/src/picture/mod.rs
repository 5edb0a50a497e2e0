//! An SVG picture of any schedule. Chosen instances are filled, in their activity's colour.

mod plane;
mod rows;

use std::collections::HashSet;

use svg::Node;
use svg::node::element::{Element, Title};

use crate::drawing::{COLOURS, Drawing, Set};
use crate::shape::Domain;
use crate::{Instance, InstanceId, Problem};

const WIDTH: f64 = 760.0;
const MARGIN: f64 = 24.0;
/// More than this would make a file that browsers choke on.
const MOST_DRAWN: usize = 20_000;

/// The outline of an instance that is not chosen.
#[derive(Clone, Copy)]
struct Outline {
    colour: &'static str,
    width: f64,
}

const FAINT: Outline = Outline { colour: "#888", width: 0.7 };

struct Drawn<'a> {
    id: InstanceId,
    instance: &'a Instance,
    is_chosen: bool,
}

impl Drawn<'_> {
    /// Gives its shape a colour and a tooltip.
    fn painted(&self, shape: impl Into<Element>, outline: Outline) -> Element {
        let Instance { profit, width, .. } = self.instance;
        let mut shape = shape.into();
        if self.is_chosen {
            let colour = COLOURS[self.id.activity % COLOURS.len()];
            shape.assign("fill", colour);
            shape.assign("fill-opacity", format!("{:.2}", 0.2 + 0.4 * width));
            shape.assign("stroke", colour);
        } else {
            shape.assign("fill", "none");
            shape.assign("stroke", outline.colour);
            shape.assign("stroke-width", outline.width);
        }
        shape.append(Title::new(format!("{}: profit {profit}, width {width}", self.id)));
        shape
    }
}

impl Problem {
    /// Draws the instances, with the chosen ones filled. Of more than 20,000 instances the chosen
    /// are drawn first, and the picture says how many are left out.
    pub fn to_svg(&self, chosen: &[InstanceId], title: &str, caption: &str) -> String {
        let picked: HashSet<_> = chosen.iter().collect();
        let all = self.instances.iter().enumerate().map(|(index, instance)| {
            let id = self.id(index);
            Drawn { id, instance, is_chosen: picked.contains(&id) }
        });
        let mut drawn: Vec<_> = all.filter(|drawn| !drawn.instance.shape.is_empty()).collect();
        drawn.sort_by_key(|drawn| !drawn.is_chosen);
        drawn.truncate(MOST_DRAWN);
        let caption = match self.instances.len() - drawn.len() {
            0 => caption.to_owned(),
            hidden => format!("{caption}\nInstances not drawn, being empty or too many: {hidden}."),
        };
        let (mut svg, top) = headed(title, &caption);
        let height = match self.domain {
            _ if drawn.is_empty() => top,
            Domain::Plane => plane::draw(&mut svg, top, &drawn),
            Domain::Line | Domain::Cells => rows::draw(&mut svg, top, drawn),
        };
        svg.finish([WIDTH, height])
    }
}

/// Starts with a title and the lines of a caption, and returns the height they take.
fn headed(title: &str, caption: &str) -> (Drawing, f64) {
    let mut svg = Drawing::new(title);
    svg.text([MARGIN, 30.0], Set::AsHeading, title);
    let mut y = 34.0;
    for line in caption.lines() {
        y += 17.0;
        svg.text([MARGIN, y], Set::FromStart, line);
    }
    (svg, y + 20.0)
}

/// Round values from `low` to `high`, with their labels.
fn ticks(low: f64, high: f64) -> Vec<(f64, String)> {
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

//! An SVG picture of any schedule. Chosen instances are filled, in their activity's colour.

mod plane;
mod rows;
pub(crate) mod svg;

use std::collections::HashSet;

use svg::{COLOURS, Svg};

use crate::shape::Domain;
use crate::{Instance, InstanceId, Problem};

/// More than this would make a file that browsers choke on.
const MOST_DRAWN: usize = 20_000;
const FAINT: &str = r##"stroke="#888" stroke-width="0.7""##;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Chosen,
    Other,
}

struct Drawn<'a> {
    id: InstanceId,
    instance: &'a Instance,
    role: Role,
}

impl Drawn<'_> {
    /// The element, with a tooltip. `outline` is the stroke for one that is not chosen.
    fn element(&self, tag: &str, geometry: &str, outline: &str) -> String {
        let style = match self.role {
            Role::Chosen => {
                let colour = COLOURS[self.id.activity % COLOURS.len()];
                let opacity = 0.2 + 0.4 * self.instance.width;
                format!(r#"fill="{colour}" fill-opacity="{opacity:.2}" stroke="{colour}""#)
            }
            Role::Other => format!(r#"fill="none" {outline}"#),
        };
        let Instance { profit, width, .. } = self.instance;
        let tooltip = format!("{}: profit {profit}, width {width}", self.id);
        format!("<{tag} {geometry} {style}><title>{tooltip}</title></{tag}>")
    }
}

impl Problem {
    /// Draws the instances, with the chosen ones filled. Of more than 20,000 instances the chosen
    /// are drawn first, and the picture says how many are left out.
    pub fn to_svg(&self, chosen: &[InstanceId], title: &str, caption: &str) -> String {
        let picked: HashSet<_> = chosen.iter().collect();
        let all = self.instances.iter().enumerate().map(|(index, instance)| {
            let id = self.id(index);
            Drawn {
                id,
                instance,
                role: if picked.contains(&id) { Role::Chosen } else { Role::Other },
            }
        });
        let mut drawn: Vec<_> = all.filter(|drawn| !drawn.instance.shape.is_empty()).collect();
        drawn.sort_by_key(|drawn| drawn.role == Role::Other);
        drawn.truncate(MOST_DRAWN);
        let caption = match self.instances.len() - drawn.len() {
            0 => caption.to_owned(),
            hidden => format!("{caption}\nInstances not drawn, being empty or too many: {hidden}."),
        };
        let (mut svg, top) = Svg::new(title, &caption);
        let height = match self.domain {
            _ if drawn.is_empty() => top,
            Domain::Plane => plane::draw(&mut svg, top, &drawn),
            Domain::Line | Domain::Cells => rows::draw(&mut svg, top, drawn),
        };
        svg.finish(height)
    }
}

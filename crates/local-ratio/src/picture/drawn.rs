//! One instance in a picture.

use calvaria_drawing::palette::{SERIES, hex};

use crate::{Instance, InstanceId};

pub(super) const FAINT: &str = r##"stroke="#888" stroke-width="0.7""##;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Chosen,
    Other,
}

pub(super) struct Drawn<'a> {
    pub(super) id: InstanceId,
    pub(super) instance: &'a Instance,
    pub(super) role: Role,
}

impl Drawn<'_> {
    /// The element, with a tooltip. `outline` is the stroke for one that is not chosen.
    pub(super) fn element(&self, tag: &str, geometry: &str, outline: &str) -> String {
        let style = match self.role {
            Role::Chosen => {
                let colour = hex(SERIES[self.id.activity % SERIES.len()]);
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

//! One instance in a picture.

use svg::Node;
use svg::node::element::{Element, Title};

use crate::drawing::COLOURS;
use crate::{Instance, InstanceId};

/// The outline of an instance that is not chosen.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub colour: &'static str,
    pub width: f64,
}

pub(super) const FAINT: Outline = Outline { colour: "#888", width: 0.7 };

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
    /// Gives its shape a colour and a tooltip.
    pub(super) fn painted(&self, shape: impl Into<Element>, outline: Outline) -> Element {
        let Instance { profit, width, .. } = self.instance;
        let mut shape = shape.into();
        if self.role == Role::Chosen {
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

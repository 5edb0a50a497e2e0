//! An SVG picture of any schedule. Chosen instances are filled, in their activity's colour.

mod drawn;
mod page;
mod plane;
mod rows;

use std::collections::HashSet;

use drawn::{Drawn, Role};
use page::{WIDTH, headed};

use crate::shape::Domain;
use crate::{InstanceId, Problem};

/// More than this would make a file that browsers choke on.
const MOST_DRAWN: usize = 20_000;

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
        let (mut svg, top) = headed(title, &caption);
        let height = match self.domain {
            _ if drawn.is_empty() => top,
            Domain::Plane => plane::draw(&mut svg, top, &drawn),
            Domain::Line | Domain::Cells => rows::draw(&mut svg, top, drawn),
        };
        svg.finish([WIDTH, height])
    }
}

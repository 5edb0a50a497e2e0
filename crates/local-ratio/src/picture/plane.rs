//! Shapes in the plane, to scale, with y upwards.

use svg::node::element::{Circle, Path};

use super::drawn::{Drawn, FAINT, Outline, Role};
use super::page::{MARGIN, WIDTH, ticks};
use crate::Shape;
use crate::drawing::{Drawing, Set, rounded, through};
use crate::geometry::{Extent, convex};

const BOLD: Outline = Outline { colour: "black", width: 1.5 };
const LEFT: f64 = 76.0;
const TALLEST: f64 = 520.0;

/// Returns the height of the picture.
pub(super) fn draw(svg: &mut Drawing, top: f64, drawn: &[Drawn<'_>]) -> f64 {
    let all = drawn.iter().fold(Extent::NOTHING, |all, d| all.union(&d.instance.shape.extent()));
    let ([across, up], room) = (all.sides(), WIDTH - LEFT - 2.0 * MARGIN);
    let span = across.max(up * room / TALLEST);
    let length = |length: f64| length / span * room;
    let (left, bottom) = (LEFT + (room - length(across)) / 2.0, top + length(up));
    let at = |[x, y]: [f64; 2]| [left + length(x - all.low[0]), bottom - length(y - all.low[1])];

    let sparse = |side: f64| (8.0 * 45.0 / length(side)).clamp(1.0, 12.0) as usize;
    for (x, label) in ticks(all.low[0], all.high[0]).into_iter().step_by(sparse(across)) {
        let x = at([x, 0.0])[0];
        svg.line([x, top], [x, bottom + 6.0], "#e8e8e8");
        svg.text([x, bottom + 20.0], Set::Centred, &label);
    }
    for (y, label) in ticks(all.low[1], all.high[1]).into_iter().step_by(sparse(2.0 * up)) {
        let y = at([0.0, y])[1];
        svg.line([left - 6.0, y], [left + length(across), y], "#e8e8e8");
        svg.text([left - 10.0, y + 4.0], Set::ToEnd, &label);
    }

    let outline = if drawn.len() <= 20 { BOLD } else { FAINT };
    for item in drawn {
        svg.add(match &item.instance.shape {
            &Shape::Disc([x, y, radius]) => {
                let [x, y] = at([x, y]).map(rounded);
                let disc = Circle::new().set("cx", x).set("cy", y);
                item.painted(disc.set("r", rounded(length(radius))), outline)
            }
            shape => {
                let corners = through(convex::corners(shape).iter().copied().map(at));
                item.painted(Path::new().set("d", corners + "z"), outline)
            }
        });
    }
    for item in drawn.iter().filter(|item| item.role == Role::Chosen) {
        let shape = &item.instance.shape;
        if shape.extent().sides().iter().all(|&side| length(side) >= 20.0) {
            let [x, y] = at(convex::middle(shape));
            svg.text([x, y + 4.0], Set::Centred, &item.id.activity.to_string());
        }
    }
    bottom + 20.0 + MARGIN
}

//! The area between two polylines, exactly, also where they cross.

use crate::bandeau::PlanePoint;

/// A side of the closed outline, stored left to right.
#[derive(Clone, Copy)]
struct Side {
    left: PlanePoint,
    right: PlanePoint,
    /// +1 if the outline runs rightwards here, else −1.
    winding: i32,
}

impl Side {
    fn height(&self, x: f64) -> f64 {
        let share = (x - self.left[0]) / (self.right[0] - self.left[0]);
        self.left[1] + share * (self.right[1] - self.left[1])
    }
}

/// The area enclosed by going out along `a` and back along `b`, with each point counted as often
/// as that outline winds round it, so that parts on opposite sides never cancel.
///
/// Upright lines through every corner and crossing cut it into trapezia.
pub(crate) fn between(a: &[PlanePoint], b: &[PlanePoint]) -> f64 {
    let outline: Vec<_> = a.iter().chain(b.iter().rev()).chain(a.first()).copied().collect();
    let side = |pair: &[PlanePoint]| match pair[0][0] < pair[1][0] {
        true => Side { left: pair[0], right: pair[1], winding: 1 },
        false => Side { left: pair[1], right: pair[0], winding: -1 },
    };
    let mut sides: Vec<_> = outline.windows(2).map(side).collect();
    sides.sort_by(|a, b| a.left[0].total_cmp(&b.left[0]));
    let mut corners: Vec<_> = outline.iter().map(|point| point[0]).collect();
    corners.sort_by(f64::total_cmp);
    corners.dedup();

    let mut waiting = sides.into_iter().peekable();
    let (mut open, mut cuts, mut heights) = (Vec::<Side>::new(), Vec::new(), Vec::new());
    let mut area = 0.0;
    for slab in corners.windows(2) {
        open.extend(std::iter::from_fn(|| waiting.next_if(|side| side.left[0] <= slab[0])));
        open.retain(|side| side.right[0] > slab[0]);
        cuts.clear();
        cuts.extend(slab);
        for (position, own) in open.iter().enumerate() {
            for other in &open[..position] {
                let [before, after] = [slab[0], slab[1]].map(|x| own.height(x) - other.height(x));
                if before * after < 0.0 {
                    cuts.push(slab[0] + (slab[1] - slab[0]) * before / (before - after));
                }
            }
        }
        cuts.sort_by(f64::total_cmp);
        for strip in cuts.windows(2) {
            let middle = f64::midpoint(strip[0], strip[1]);
            heights.clear();
            heights.extend(open.iter().map(|side| (side.height(middle), side.winding)));
            heights.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut winding = 0;
            for pair in heights.windows(2) {
                winding += pair[0].1;
                area += f64::from(winding.abs()) * (pair[1].0 - pair[0].0) * (strip[1] - strip[0]);
            }
        }
    }
    area
}

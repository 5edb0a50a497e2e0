//! An order of points in which every aligned run of 16, 256, … is compact.

use calvaria_geometry::Point;
use calvaria_system::simd::WIDTH;

/// The indices of the points, sorted by halving along the longest side again and again.
pub(super) fn compact_order(points: impl Iterator<Item = Point>) -> Vec<usize> {
    let mut numbered: Vec<_> = points.zip(0..).collect();
    halve(&mut numbered);
    numbered.into_iter().map(|(_, index)| index).collect()
}

fn halve(points: &mut [(Point, usize)]) {
    if points.len() <= WIDTH {
        return;
    }
    let run = WIDTH.pow((points.len() - 1).ilog(WIDTH));
    let middle = points.len().div_ceil(run).div_ceil(2) * run;
    let [low, high] =
        points.iter().fold([points[0].0; 2], |[low, high], (p, _)| [low.inf(p), high.sup(p)]);
    let axis = (high - low).imax();
    points.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (first, second) = points.split_at_mut(middle);
    halve(first);
    halve(second);
}

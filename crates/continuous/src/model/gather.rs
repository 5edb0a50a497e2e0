//! Puts probes in an order that suits the lanes.

use calvaria_geometry::Point;
use calvaria_system::simd::WIDTH;

/// Orders probes so that each run of sixteen lies close together.
pub(super) fn gather<T>(probes: &mut [T], point: fn(&T) -> Point) {
    if probes.len() <= WIDTH {
        return;
    }
    let start = [point(&probes[0]); 2];
    let [low, high] =
        probes.iter().map(point).fold(start, |[low, high], at| [low.inf(&at), high.sup(&at)]);
    let axis = (high - low).imax();
    probes.sort_by(|a, b| point(a)[axis].total_cmp(&point(b)[axis]));
    let (first, second) = probes.split_at_mut(probes.len().div_ceil(WIDTH) / 2 * WIDTH);
    gather(first, point);
    gather(second, point);
}

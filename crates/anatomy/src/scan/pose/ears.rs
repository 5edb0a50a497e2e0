//! Follows each side of the head down to where its smooth wall ends: outwards in the pinna on
//! skin, inwards at the roof of the ear canal on bone.

use calvaria_geometry::{Motion, Point, Ray, Vector};

use super::cranium::{Ball, REACH};
use crate::scan::{Scan, quantile};

/// Where the pinna is sought, in degrees from the middle of the cranium: to the front, and up.
const PINNA_AZIMUTHS: std::ops::RangeInclusive<i32> = -36..=26;
const PINNA_ELEVATIONS: std::ops::RangeInclusive<i32> = -45..=25;
/// A pinna stands out of the chord between points this many degrees before and behind it.
const CHORD: usize = 11;
/// In radii: the flattest pinna stands out by this much, for at least so many degrees of height.
const FLATTEST_PINNA: f64 = 0.03;
const PINNA_HEIGHT: usize = 8;
/// The pinna starts where it stands out by this share of its most.
const ONSET: f64 = 0.35;
/// In radii: how far the tragion is in front of that place, and below it.
const TOP_TO_TRAGION: [f64; 2] = [0.12, 0.25];
/// How far the tip of a pinna stands off the head, and how far above the base it is sought.
const TIP: std::ops::RangeInclusive<f64> = 3.0..=30.0;
const TALLEST_TIP: u32 = 22;

/// The porion lies between these shares of the way from the nasion to the back of the skull.
const PORION_DEPTHS: [f64; 2] = [0.44, 0.60];
/// In radii: the grid that it is sought on, and how far above and below the expected level.
const GRID: f64 = 0.0125;
const PORION_ROWS: i32 = 36;
/// In steps of that grid: under the porion, the wall falls back this far, over these rows.
const RECESS: f64 = 5.0;
const UNDER: std::ops::RangeInclusive<usize> = 3..=8;
/// An open suture is narrower than this many steps.
const SUTURE: usize = 8;
/// The canal is at least this many steps long.
const CANAL: usize = 5;

/// -1 for the left, 1 for the right.
pub(super) const SIDES: [f64; 2] = [-1.0, 1.0];

/// The top of the pinna. The frame's rotation is about that of the head.
pub(super) fn pinna_top(scan: &Scan, ball: &Ball, frame: &Motion, side: f64) -> Option<Point> {
    let look = |azimuth: i32, elevation: i32| {
        let [(front, out), (up, level)] =
            [azimuth, elevation].map(|degrees| f64::from(degrees).to_radians().sin_cos());
        let direction = frame * Vector::new(side * out * level, front * level, up);
        scan.surface.last_hit(&Ray::new(ball.centre, direction), 0.0..=REACH * ball.radius)
    };
    // From the top down: how far each row stands out, and where.
    let rows: Vec<Option<(f64, Point)>> = (PINNA_ELEVATIONS.rev())
        .map(|elevation| {
            let azimuths =
                PINNA_AZIMUTHS.start() - CHORD as i32..=PINNA_AZIMUTHS.end() + CHORD as i32;
            let row: Vec<_> = azimuths.map(|azimuth| look(azimuth, elevation)).collect();
            let rises = row.windows(2 * CHORD + 1).filter_map(|span| {
                let (before, hit, behind) = (span[0]?, span[CHORD]?, span[2 * CHORD]?);
                let rise = hit.distance - (before.distance + behind.distance) / 2.0;
                // Beside a pit, only one end of the chord is lower.
                let least = hit.distance - before.distance.max(behind.distance);
                Some((rise.min(2.0 * least + 0.05 * ball.radius) / ball.radius, hit.point))
            });
            rises.max_by(|a, b| a.0.total_cmp(&b.0))
        })
        .collect();
    let rises = || rows.iter().flatten().map(|row| row.0);
    let wall = quantile(rises(), 0.25)?.max(0.0);
    let onset = wall + FLATTEST_PINNA.max(ONSET * (rises().fold(0.0, f64::max).min(0.15) - wall));
    rows.windows(PINNA_HEIGHT).find_map(|rows| {
        let (rise, top) = rows[0]?;
        let lasting = rows.iter().flatten().filter(|row| row.0 > (wall + onset) / 2.0).count();
        let seen = rows.iter().flatten().count();
        (rise > onset && lasting == seen && seen > PINNA_HEIGHT / 2).then_some(top)
    })
}

/// The tragion, from the top of the pinna, since a scan is often cut between the two.
pub(super) fn tragion(scan: &Scan, ball: &Ball, frame: &Motion, side: f64) -> Option<Point> {
    let top = frame.inverse() * pinna_top(scan, ball, frame, side)?;
    let [forward, down] = TOP_TO_TRAGION.map(|share| share * ball.radius);
    let wall = |z: f64| {
        let ray = Ray::new(frame * Point::new(0.0, top.y + forward, z), frame * Vector::x() * side);
        Some(scan.surface.last_hit(&ray, 0.5 * ball.radius..=1.3 * ball.radius)?.distance)
    };
    let out = wall(top.z - down).or_else(|| wall(top.z)).unwrap_or(top.x.abs());
    Some(frame * Point::new(side * out, top.y + forward, top.z - down))
}

/// How far a base plane must rise over the tips of ears that stand off the head. Climbing the
/// side of the head, the surface falls back at once where a tip ends.
pub(in crate::scan) fn tip_clearance(scan: &Scan, base: &Motion) -> f64 {
    let tips = (-40..=40).chain(140..=220).step_by(2).filter_map(|degrees| {
        let (y, x) = f64::from(degrees).to_radians().sin_cos();
        let reach = |rise: u32| {
            let from = base * Point::new(0.0, 0.0, f64::from(rise));
            Some(scan.outermost(from, base * Vector::new(x, y, 0.0))?.distance)
        };
        let wall: Vec<Option<f64>> = (0..=TALLEST_TIP).map(reach).collect();
        // A much longer fall is into a hole.
        let falls = |pair: &[Option<f64>]| {
            pair[0].zip(pair[1]).is_some_and(|(a, b)| TIP.contains(&(a - b)))
        };
        Some(wall.windows(2).rposition(falls)? + 1)
    });
    tips.max().map_or(0.0, |rise| rise as f64)
}

/// The porion. The frame is at the nasion, `length` in front of the back of the skull.
pub(super) fn porion(
    scan: &Scan,
    ball: &Ball,
    frame: &Motion,
    length: f64,
    side: f64,
) -> Option<Point> {
    let step = GRID * ball.radius;
    let [first, last] = PORION_DEPTHS.map(|share| (share * length / step) as i32);
    let edges: Vec<Option<Point>> = (first..=last)
        .map(|column| {
            let wall: Vec<Option<Point>> = ((-PORION_ROWS..=PORION_ROWS).rev())
                .map(|row| Point::new(0.0, -f64::from(column) * step, f64::from(row) * step))
                .map(|from| {
                    let ray = Ray::new(frame * from, frame * Vector::x() * side);
                    let hit = scan.surface.last_hit(&ray, 0.0..=1.3 * ball.radius)?;
                    Some(from + Vector::x() * side * hit.distance)
                })
                .collect();
            (0..wall.len() - UNDER.end()).find_map(|row| {
                let edge = wall[row]?;
                let recessed = |point: &Point| point.x.abs() < edge.x.abs() - RECESS * step;
                let under = &wall[row + UNDER.start()..=row + UNDER.end()];
                let mut lower = wall[row + UNDER.start()..].iter().flatten();
                // Under a hole the wall goes on, and under the edge of the scan nothing does.
                let ends =
                    under.iter().flatten().all(recessed) && lower.next().is_some_and(recessed);
                // Under an open suture it goes on as wide as before.
                let as_wide = |point: &&Point| point.x.abs() > edge.x.abs() - RECESS * step;
                let resumes = wall[row + UNDER.start()..]
                    .iter()
                    .take(2 * SUTURE)
                    .flatten()
                    .filter(as_wide)
                    .count()
                    >= SUTURE;
                (ends && !resumes && edge.x.abs() > 0.45 * ball.radius).then_some(edge)
            })
        })
        .collect();
    let pitch = |point: &Point| point.z / -point.y;
    let roofs = edges.windows(CANAL).filter_map(|edges| {
        let edges: Option<Vec<Point>> = edges.iter().copied().collect();
        edges?.into_iter().min_by(|a, b| pitch(a).total_cmp(&pitch(b)))
    });
    roofs.max_by(|a, b| pitch(a).total_cmp(&pitch(b))).map(|roof| frame * roof)
}

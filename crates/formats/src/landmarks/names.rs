//! Finds the three landmarks among a file's points by their usual names.

use calvaria_geometry::Point;

use super::{Labelled, Landmarks};
use crate::error::{Fault, quoted};

/// Kinds of point, each with its spellings. Where a file has several kinds, the first is used.
const NOSE: [&[&str]; 2] = [&["sellion", "se"], &["nasion", "nas", "na", "n"]];
const EAR: [&[&str]; 3] = [&["tragus"], &["tragion"], &["porion", "po"]];
const LEFT: &[&str] = &["left", "lt", "l"];
const RIGHT: &[&str] = &["right", "rt", "r"];

/// A landmark, with its kind as an index into [`NOSE`] or [`EAR`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Name {
    Nose(usize),
    Left(usize),
    Right(usize),
}

impl Name {
    pub fn parse(label: &str) -> Option<Self> {
        let letters: String = label.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
        let ear = |sides: &[&str]| {
            let rests =
                sides.iter().flat_map(|s| [letters.strip_prefix(s), letters.strip_suffix(s)]);
            rests.flatten().find_map(|rest| EAR.iter().position(|kind| kind.contains(&rest)))
        };
        let nose = NOSE.iter().position(|kind| kind.contains(&letters.as_str()));
        nose.map(Self::Nose).or(ear(LEFT).map(Self::Left)).or(ear(RIGHT).map(Self::Right))
    }
}

pub(super) fn identify(points: &[Labelled]) -> Result<Landmarks, Fault> {
    let mut named: Vec<(Name, Point, &str)> = Vec::new();
    for point in points {
        let (Some(name), Some(position)) = (Name::parse(&point.label), point.position) else {
            continue;
        };
        match named.iter().find(|earlier| earlier.0 == name) {
            None => named.push((name, position, &point.label)),
            Some(earlier) if earlier.1 == position => {}
            Some(earlier) => {
                let cause = format!(
                    "{} and the earlier {} name one landmark in two places; remove one of them",
                    quoted(&point.label),
                    quoted(earlier.2)
                );
                return Err(match point.line {
                    Some(line) => Fault::at_line(line, cause),
                    None => Fault::new(cause),
                });
            }
        }
    }
    let at = |name: Name| named.iter().find(|found| found.0 == name).map(|found| found.1);
    // Two ears of one kind keep the base plane level.
    let paired =
        (0..EAR.len()).find(|&kind| at(Name::Left(kind)).and(at(Name::Right(kind))).is_some());
    let ear =
        |side: fn(usize) -> Name| paired.into_iter().chain(0..EAR.len()).find_map(|k| at(side(k)));
    let nose = (0..NOSE.len()).find_map(|kind| at(Name::Nose(kind)));
    match [nose, ear(Name::Left), ear(Name::Right)] {
        [Some(nasion), Some(left_tragus), Some(right_tragus)] => {
            Ok(Landmarks { nasion, left_tragus, right_tragus })
        }
        found => Err(missing(found, points)),
    }
}

fn missing(found: [Option<Point>; 3], points: &[Labelled]) -> Fault {
    const SHOWN: usize = 8;
    let wanted = ["nasion", "left tragus", "right tragus"].into_iter().zip(found);
    let absent: Vec<_> =
        wanted.filter(|(_, point)| point.is_none()).map(|(name, _)| name).collect();
    let describe = |point: &Labelled| {
        let unplaced = point.position.is_none() && Name::parse(&point.label).is_some();
        quoted(&point.label) + if unplaced { " (not placed)" } else { "" }
    };
    let labels: Vec<_> = points.iter().take(SHOWN).map(describe).collect();
    Fault::new(format!(
        "it has no {} among its {} points ({}{}); name three points nasion (or sellion), \
         left_tragus and right_tragus (or tragion or porion, with L and R)",
        absent.join(" and no "),
        points.len(),
        labels.join(", "),
        if points.len() > SHOWN { ", …" } else { "" }
    ))
}

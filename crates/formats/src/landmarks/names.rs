//! Finds the three landmarks among a file's points by their usual names.

use calvaria_geometry::Point;

use super::points::{Labelled, Landmarks};
use super::status::Unused;
use crate::error::{Fault, quoted};

/// Kinds of point, each with its spellings. Where a file has several kinds, the first is used.
const NOSE: [&[&str]; 2] = [&["sellion", "se"], &["nasion", "nas", "na", "nz", "n"]];
const EAR: [&[&str]; 4] =
    [&["tragus"], &["tragion"], &["porion", "po"], &["preauricular", "preauricularpoint", "pa"]];
const LEFT: &[&str] = &["left", "lt", "lh", "l"];
const RIGHT: &[&str] = &["right", "rt", "rh", "r"];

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

    /// Its place in the order nose, left ear, right ear.
    fn role(self) -> usize {
        match self {
            Self::Nose(_) => 0,
            Self::Left(_) => 1,
            Self::Right(_) => 2,
        }
    }
}

const ROLES: [&str; 3] = ["nasion", "left tragus", "right tragus"];
/// The most labels in one message.
const SHOWN: usize = 8;

/// The landmarks, with warnings about the points that were passed over and about unlike ears.
pub(super) fn identify(points: &[Labelled]) -> Result<(Landmarks, Vec<String>), Fault> {
    let named: Vec<(Name, &Labelled)> =
        points.iter().filter_map(|point| Some((Name::parse(&point.label)?, point))).collect();
    let placed = |name: Name| {
        let same = named.iter().filter(move |other| other.0 == name);
        same.filter_map(|&(_, point)| Some((point, point.position.ok()?)))
    };
    let has = |name: &Name| placed(*name).next().is_some();
    // Two ears of one kind keep the base plane level.
    let paired = (0..EAR.len()).find(|&kind| has(&Name::Left(kind)) && has(&Name::Right(kind)));
    let ear = |side: fn(usize) -> Name| paired.into_iter().chain(0..EAR.len()).map(side).find(has);
    let chosen = [(0..NOSE.len()).map(Name::Nose).find(has), ear(Name::Left), ear(Name::Right)];
    let found = chosen.map(|name| placed(name?).next());
    let unused =
        named.iter().filter_map(|&(name, point)| Some((name, point, point.position.err()?)));

    let [Some(nose), Some(left), Some(right)] = found else {
        let needed = Vec::from_iter(unused.filter(|(name, ..)| found[name.role()].is_none()));
        return Err(missing(chosen, &needed, points));
    };
    for (name, (first, position)) in chosen.into_iter().flatten().zip([nose, left, right]) {
        check_single(first, position, placed(name))?;
    }
    let passed_over = unused.take(SHOWN).map(|(name, point, why)| {
        let used = quoted(&[nose, left, right][name.role()].0.label);
        format!("{} ({why}) is passed over, and {used} is used", quoted(&point.label))
    });
    let unlike = paired.is_none().then(|| {
        format!(
            "{} and {} are different kinds of point, which tilts the base plane; place the same \
             kind on both ears",
            quoted(&left.0.label),
            quoted(&right.0.label)
        )
    });
    let landmarks = Landmarks { nasion: nose.1, left_tragus: left.1, right_tragus: right.1 };
    Ok((landmarks, passed_over.chain(unlike).collect()))
}

/// A landmark must have one finite position, however often the file names it.
fn check_single<'a>(
    first: &Labelled,
    position: Point,
    mut all: impl Iterator<Item = (&'a Labelled, Point)>,
) -> Result<(), Fault> {
    let label = quoted(&first.label);
    if position.iter().any(|x| !x.is_finite()) {
        let cause = format!("the position of {label} is too large to be a length; correct it");
        return Err(Fault::new(cause).with_line(first.line));
    }
    let Some((other, _)) = all.find(|other| other.1 != position) else { return Ok(()) };
    let cause = format!(
        "{} and the earlier {label} name one landmark in two places; remove one of them",
        quoted(&other.label)
    );
    Err(Fault::new(cause).with_line(other.line))
}

/// `unused` are the points that would fill a gap in `chosen`, if only they were placed.
fn missing(
    chosen: [Option<Name>; 3],
    unused: &[(Name, &Labelled, Unused)],
    points: &[Labelled],
) -> Fault {
    let is_unnamed =
        |&role: &usize| chosen[role].is_none() && unused.iter().all(|u| u.0.role() != role);
    let unnamed = Vec::from_iter((0..ROLES.len()).filter(is_unnamed).map(|role| ROLES[role]));
    let mut causes = Vec::new();
    if !unused.is_empty() {
        let described =
            unused.iter().map(|(_, point, why)| format!("{} ({why})", quoted(&point.label)));
        let is_zero = unused.iter().any(|(.., why)| *why == Unused::Zero);
        causes.push(format!(
            "it needs {}; place {} on the head and save the file again{}",
            listed(described),
            if unused.len() == 1 { "that point" } else { "those points" },
            if is_zero { ", or write 0.001 for a point that truly lies at the origin" } else { "" }
        ));
    }
    if !unnamed.is_empty() {
        causes.push(format!(
            "it has no {} among its {} points ({}); name three points nasion (or sellion), \
             left_tragus and right_tragus (or tragion or porion, with L and R, or LPA and RPA)",
            unnamed.join(" and no "),
            points.len(),
            listed(points.iter().map(|point| quoted(&point.label)))
        ));
    }
    Fault::new(causes.join("; also, "))
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = if items.len() > SHOWN { ", …" } else { "" };
    Vec::from_iter(items.take(SHOWN)).join(", ") + more
}

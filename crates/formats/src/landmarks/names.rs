//! Finds the three landmarks among a file's points by their usual names.

use std::collections::BTreeSet;

use calvaria_geometry::Point;

use super::points::{Labelled, LandmarkChoice, Landmarks};
use super::status::Unused;
use crate::error::{Fault, quoted};

/// Kinds of point, each with its spellings. Where a file has several kinds, the first is used.
const NOSE: [&[&str]; 2] = [&["sellion", "se"], &["nasion", "nas", "na", "nz", "n"]];
const EAR: [&[&str]; 4] =
    [&["tragus"], &["tragion"], &["porion", "po"], &["preauricular", "preauricularpoint", "pa"]];
const LEFT: &[&str] = &["left", "lt", "lh", "l"];
const RIGHT: &[&str] = &["right", "rt", "rh", "r"];

/// Cephalometry marks with a prime the point on the skin over a point of the bone: N and N′.
const PRIMES: [char; 5] = ['\'', '′', '’', '´', '`'];
/// Words that say the same, and that say the opposite.
const SOFT: [&str; 3] = ["softtissue", "soft", "skin"];
const HARD: [&str; 3] = ["hardtissue", "bony", "bone"];

/// A kind of point. The lesser is preferred.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Kind {
    /// An index into [`NOSE`] or [`EAR`].
    rank: usize,
    is_soft: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Name {
    /// An index into [`ROLES`].
    role: usize,
    kind: Kind,
}

impl Name {
    pub fn parse(label: &str) -> Option<Self> {
        // The letters of a spreadsheet's #N/A would spell a nasion.
        if label.starts_with('#') && !label.contains(char::is_lowercase) {
            return None;
        }
        let all: String = label.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
        let is_primed = label.contains(PRIMES) && !label.starts_with(PRIMES);
        let is_soft = is_primed || SOFT.iter().any(|word| all.contains(word));
        let letters = SOFT.iter().chain(&HARD).fold(all, |rest, word| rest.replace(word, ""));
        let kind = |kinds: &[&[&str]], word: &str| {
            Some(Kind { rank: kinds.iter().position(|kind| kind.contains(&word))?, is_soft })
        };
        let ear = |sides: &[&str]| {
            let rests =
                sides.iter().flat_map(|s| [letters.strip_prefix(s), letters.strip_suffix(s)]);
            rests.flatten().find_map(|rest| kind(&EAR, rest))
        };
        let by_role = [kind(&NOSE, &letters), ear(LEFT), ear(RIGHT)];
        (0..ROLES.len()).find_map(|role| Some(Self { role, kind: by_role[role]? }))
    }
}

const ROLES: [&str; 3] = ["nasion", "left tragus", "right tragus"];
/// The most labels in one message.
const SHOWN: usize = 8;

type Named<'a> = (Name, &'a Labelled);

/// Each way to choose the landmarks, the preferred one first. Only that one must be sound.
pub(super) fn identify(points: &[Labelled]) -> Result<Vec<LandmarkChoice>, Fault> {
    let named: Vec<Named> =
        points.iter().filter_map(|point| Some((Name::parse(&point.label)?, point))).collect();
    let kinds = |role: usize| -> BTreeSet<Kind> {
        let placed = named.iter().filter(|(_, point)| point.position.is_ok());
        placed.filter(|(name, _)| name.role == role).map(|(name, _)| name.kind).collect()
    };
    let [noses, lefts, rights] = [0, 1, 2].map(kinds);
    // Two ears of one kind keep the base plane level.
    let mut ears = Vec::from_iter(lefts.intersection(&rights).map(|&kind| [Some(kind); 2]));
    if ears.is_empty() {
        ears.push([lefts.first().copied(), rights.first().copied()]);
    }
    let choose = |nose: Option<&Kind>, [left, right]: [Option<Kind>; 2]| {
        let kinds = [nose.copied(), left, right];
        choice([0, 1, 2].map(|role| Some(Name { role, kind: kinds[role]? })), &named, points)
    };
    let first = choose(noses.first(), ears[0])?;
    let all = ears.iter().flat_map(|&ears| noses.iter().map(move |nose| choose(Some(nose), ears)));
    Ok([first].into_iter().chain(all.skip(1).flatten()).collect())
}

/// The chosen points, with warnings about those that were passed over and about unlike ears.
fn choice(
    chosen: [Option<Name>; 3],
    named: &[Named],
    points: &[Labelled],
) -> Result<LandmarkChoice, Fault> {
    let placed = |name: Name| {
        let same = named.iter().filter(move |other| other.0 == name);
        same.filter_map(|&(_, point)| Some((point, point.position.ok()?)))
    };
    let found = chosen.map(|name| placed(name?).next());
    let unused =
        named.iter().filter_map(|&(name, point)| Some((name, point, point.position.err()?)));

    let [Some(nose), Some(left), Some(right)] = found else {
        let needed = Vec::from_iter(unused.filter(|(name, ..)| found[name.role].is_none()));
        return Err(missing(chosen, &needed, points));
    };
    for (name, (first, position)) in chosen.into_iter().flatten().zip([nose, left, right]) {
        check_single(first, position, placed(name))?;
    }
    let passed_over = unused.take(SHOWN).map(|(name, point, why)| {
        let used = quoted(&[nose, left, right][name.role].0.label);
        format!("{} ({why}) is passed over, and {used} is used", quoted(&point.label))
    });
    let [_, left_rank, right_rank] = chosen.map(|name| Some(name?.kind.rank));
    let unlike = (left_rank != right_rank).then(|| {
        format!(
            "{} and {} are different kinds of point, which tilts the base plane; place the same \
             kind on both ears",
            quoted(&left.0.label),
            quoted(&right.0.label)
        )
    });
    let landmarks = Landmarks { nasion: nose.1, left: left.1, right: right.1 };
    let labels = [nose, left, right].map(|(point, _)| quoted(&point.label));
    Ok(LandmarkChoice { landmarks, labels, warnings: passed_over.chain(unlike).collect() })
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
        |&role: &usize| chosen[role].is_none() && unused.iter().all(|u| u.0.role != role);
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

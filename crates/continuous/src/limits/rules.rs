//! Each limit, described once. Flags, spec keys, tables, messages and the verdict come from here.

use calvaria_audit::{Audit, Goal};
use calvaria_words::words;

use super::{Kind, Limits, Setting};

/// The least area of a piece, in mm².
pub const SMALLEST_PIECE: f64 = 300.0;
/// The most overlap, bone on a forbidden sinus and bone below the rim, in percent of the ideal.
const MOST_TRESPASS: f64 = 0.1;
/// Pieces must meet this percentage of the fixed edge, so that retreat is no way round a limit on
/// steps. Under a coverage of this other percentage, they must meet less in proportion.
const LEAST_MET: f64 = 60.0;
const FULL_COVERAGE: f64 = 75.0;

/// Where trims are limited: the least area that one takes off, in mm², the sharpest corner, in
/// degrees, and the least width of a piece, in mm.
const SMALLEST_TRIM: f64 = 50.0;
const SHARPEST_CORNER: f64 = 30.0;
const LEAST_WIDTH: f64 = 8.0;
/// A symmetric plan may miss its mirror image by this, in mm, as planes found from meshes do.
const MOST_LOPSIDED: f64 = 1.0;

words! {
    /// One of the limits.
    #[non_exhaustive]
    Limit {
        /// [`Limits::coverage`].
        Coverage = "coverage",
        /// [`Limits::max_gap`].
        Gap = "gap",
        /// [`Limits::max_travel`].
        Travel = "travel",
        /// Bone where none may be, in percent of the ideal.
        Trespass = "trespass",
        /// The area of the smallest piece.
        PieceArea = "piece-area",
        /// The largest step, at fixed bone or between pieces.
        Step = "step",
        /// With a limit on steps, the share of the fixed edge that pieces meet.
        EdgeMet = "edge-met",
        /// With the same, the pieces that nothing holds.
        Loose = "loose",
        /// The volume that the head gains.
        VolumeGain = "volume-gain",
        /// The number of trims.
        Trims = "trims",
        /// With a limit on trims, the area that the smallest takes off.
        TrimArea = "trim-area",
        /// With the same, the notches and bent trims.
        Notches = "notches",
        /// With the same, the sharpest corner.
        Corner = "corner",
        /// With the same, the least width of a piece.
        Width = "width",
        /// The bone that the saw takes.
        Kerf = "kerf",
        /// How far cuts and motions are from mirror images.
        Symmetry = "symmetry",
        /// In the integer program, the most pieces on one face.
        Omega = "omega",
        /// In the integer program, the forbidden faces that are covered.
        Sinus = "sinus",
        /// One of the caller's [own](crate::OwnLimit).
        Own = "own",
    }
    else String = |text, words| format!("`{text}` is not one of: {}", words.join(", "))
}

/// Which side of its value a limit allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    AtLeast,
    AtMost,
}

impl Sense {
    /// The direction in which a value grows stricter.
    pub fn stricter(self) -> f64 {
        match self {
            Self::AtLeast => 1.0,
            Self::AtMost => -1.0,
        }
    }

    /// By how much a measure is past a value; negative within it.
    pub fn excess(self, value: f64, measure: f64) -> f64 {
        self.stricter() * (value - measure)
    }
}

/// Where a limit's value comes from.
pub(crate) enum Source {
    /// The user.
    Set(Setting),
    /// The other limits. It may not be in force.
    Implied(fn(&Limits) -> Option<f64>),
}

pub(crate) struct Rule {
    pub source: Source,
    pub sense: Sense,
    /// `None` where there is nothing to measure, which keeps the limit.
    pub measure: fn(&Audit, Goal) -> Option<f64>,
    /// What a plan that breaks it does, with `{}` for the measure.
    pub complaint: &'static str,
    /// What to change where no plan is found.
    pub advice: &'static str,
    /// How far inside the limit the search aims, in its unit.
    pub spare: f64,
}

impl Limit {
    /// How the limit is set, if only the continuous solver takes it and a user may choose it.
    pub fn setting(self) -> Option<Setting> {
        match self.rule().source {
            Source::Set(setting) => Some(setting),
            Source::Implied(_) => None,
        }
    }

    /// The limits that have a [`Self::setting`].
    pub fn settings() -> impl Iterator<Item = (Self, Setting)> {
        Self::ALL.iter().filter_map(|&limit| Some((limit, limit.setting()?)))
    }

    pub(crate) fn rule(self) -> Rule {
        match self {
            // Every solver has this limit, so its flag and key are the planner's.
            Self::Coverage => Rule {
                source: Source::Implied(|limits| Some(limits.coverage)),
                sense: Sense::AtLeast,
                measure: |audit, _| Some(audit.coverage),
                complaint: "has a coverage of {}%",
                advice: "lower --coverage, or allow more --cuts-per-region",
                spare: 0.05,
            },
            Self::Gap => Rule {
                source: Source::Set(Setting {
                    key: "max_gap",
                    noun: "gap",
                    kind: Kind::Measure("mm"),
                    help: "the diameter of the widest bare disc",
                    default: Some(Limits::MAX_GAP),
                    range: 0.0..=1000.0,
                    phrase: "gaps to {} mm",
                }),
                sense: Sense::AtMost,
                measure: |audit, _| audit.widest_gap,
                complaint: "leaves a gap of {} mm",
                advice: "raise --max-gap, or allow more --cuts-per-region",
                spare: 0.3,
            },
            Self::Travel => Rule {
                source: Source::Set(Setting {
                    key: "max_travel",
                    noun: "travel",
                    kind: Kind::Measure("mm"),
                    help: "the mean distance that bone may move",
                    default: Some(Limits::MAX_TRAVEL),
                    range: 0.0..=1000.0,
                    phrase: "mean travel to {} mm",
                }),
                sense: Sense::AtMost,
                measure: |audit, _| audit.mean_travel,
                complaint: "has a mean travel of {} mm",
                advice: "raise --max-travel",
                spare: 0.02,
            },
            Self::Trespass => Rule {
                source: Source::Implied(|_| Some(MOST_TRESPASS)),
                sense: Sense::AtMost,
                measure: |audit, goal| Some(audit.trespass(goal)),
                complaint: "trespasses, by overlap or stray bone, on {}% of the ideal",
                advice: "raise --time-limit, or relax another limit",
                spare: 0.03,
            },
            Self::PieceArea => Rule {
                source: Source::Implied(|_| Some(SMALLEST_PIECE)),
                sense: Sense::AtLeast,
                measure: |audit, _| audit.smallest_piece,
                complaint: "has a piece of {} mm²",
                advice: "allow fewer --cuts-per-region",
                spare: 0.0,
            },
            Self::Step => Rule {
                source: Source::Set(Setting {
                    key: "max_step",
                    noun: "step",
                    kind: Kind::Measure("mm"),
                    help: "how far an edge may stand above or below the bone beside it",
                    default: None,
                    range: 0.0..=1000.0,
                    phrase: "steps to {} mm",
                }),
                sense: Sense::AtMost,
                measure: |audit, _| Some(audit.head.map_or(f64::MAX, |head| head.largest_step)),
                complaint: "has a step of {} mm",
                advice: "raise --max-step, or allow more --cuts-per-region",
                spare: 0.05,
            },
            Self::EdgeMet => Rule {
                source: Source::Implied(|limits| {
                    limits
                        .get(Self::Step)
                        .map(|_| LEAST_MET * (limits.coverage / FULL_COVERAGE).min(1.0))
                }),
                sense: Sense::AtLeast,
                measure: |audit, _| Some(audit.head?.edge_met),
                complaint: "meets {}% of the fixed edge",
                advice: "raise --max-step, or allow more --cuts-per-region",
                spare: 1.0,
            },
            Self::Loose => Rule {
                source: Source::Implied(|limits| limits.get(Self::Step).map(|_| 0.0)),
                sense: Sense::AtMost,
                measure: |audit, _| Some(audit.head?.loose_pieces as f64),
                complaint: "has a count of {} pieces that nothing holds",
                advice: "raise --coverage, or lower --max-gap",
                spare: 0.0,
            },
            Self::VolumeGain => Rule {
                source: Source::Set(Setting {
                    key: "volume_gain",
                    noun: "gain in volume",
                    kind: Kind::Measure("percent"),
                    help: "the least by which the head's volume must grow",
                    default: None,
                    range: -50.0..=100.0,
                    phrase: "a gain in volume of {}%",
                }),
                sense: Sense::AtLeast,
                measure: |audit, _| Some(audit.head.map_or(-100.0, |head| head.volume_gain)),
                complaint: "gains {}% in volume",
                advice: "lower --volume-gain",
                spare: 0.1,
            },
            Self::Trims => Rule {
                source: Source::Set(Setting {
                    key: "max_trims",
                    noun: "number of trims",
                    kind: Kind::Count,
                    help: "the most trims, each one plane cut right across a piece",
                    default: None,
                    range: 0.0..=1000.0,
                    phrase: "at most {} trims",
                }),
                sense: Sense::AtMost,
                measure: |audit, _| Some(audit.trims? as f64),
                complaint: "has a count of {} trims",
                advice: "raise --max-trims",
                spare: 0.0,
            },
            Self::TrimArea => Rule {
                source: Source::Implied(|limits| limits.get(Self::Trims).map(|_| SMALLEST_TRIM)),
                sense: Sense::AtLeast,
                measure: |audit, _| audit.sawing?.smallest_trim,
                complaint: "has a trim that takes off {} mm²",
                advice: "lower --max-trims, or raise --time-limit",
                spare: 10.0,
            },
            Self::Notches => Rule {
                source: Source::Implied(|limits| limits.get(Self::Trims).map(|_| 0.0)),
                sense: Sense::AtMost,
                measure: |audit, _| Some(audit.sawing?.notches as f64),
                complaint: "has a count of {} notches or bent trims",
                advice: "allow fewer --cuts-per-region, or raise --time-limit",
                spare: 0.0,
            },
            Self::Corner => Rule {
                source: Source::Implied(|limits| limits.get(Self::Trims).map(|_| SHARPEST_CORNER)),
                sense: Sense::AtLeast,
                measure: |audit, _| audit.sawing?.sharpest_corner,
                complaint: "has a corner of {}°",
                advice: "allow fewer --cuts-per-region, or raise --time-limit",
                spare: 2.0,
            },
            Self::Width => Rule {
                source: Source::Implied(|limits| limits.get(Self::Trims).map(|_| LEAST_WIDTH)),
                sense: Sense::AtLeast,
                measure: |audit, _| audit.sawing?.narrowest,
                complaint: "has a piece that narrows to {} mm",
                advice: "allow fewer --cuts-per-region, or raise --time-limit",
                spare: 0.5,
            },
            Self::Kerf => Rule {
                source: Source::Set(Setting {
                    key: "kerf",
                    noun: "kerf",
                    kind: Kind::Measure("mm"),
                    help: "the width of bone that the saw takes",
                    default: None,
                    range: 0.0..=5.0,
                    phrase: "a kerf of {} mm",
                }),
                sense: Sense::AtLeast,
                measure: |audit, _| Some(audit.sawing?.kerf),
                complaint: "leaves the saw {} mm",
                advice: "lower --kerf",
                spare: 0.0,
            },
            Self::Symmetry => Rule {
                source: Source::Set(Setting {
                    key: "symmetric",
                    noun: "lopsidedness",
                    kind: Kind::Switch(MOST_LOPSIDED),
                    help: "make cuts and motions mirror images about the midline",
                    default: None,
                    range: 0.0..=1000.0,
                    phrase: "symmetric",
                }),
                sense: Sense::AtMost,
                measure: |audit, _| Some(audit.sawing?.lopsidedness),
                complaint: "is {} mm from its mirror image",
                advice: "leave out --symmetric",
                spare: 0.0,
            },
            // The integer program's checker measures these two.
            Self::Omega => Rule {
                source: Source::Implied(|_| None),
                sense: Sense::AtMost,
                measure: |_, _| None,
                complaint: "has an overlap of {} pieces on one face",
                advice: "raise --omega",
                spare: 0.0,
            },
            Self::Sinus => Rule {
                source: Source::Implied(|_| None),
                sense: Sense::AtMost,
                measure: |_, _| None,
                complaint: "covers {} faces over the sinus",
                advice: "give --sinus allowed",
                spare: 0.0,
            },
            // The caller's own code measures these.
            Self::Own => Rule {
                source: Source::Implied(|_| None),
                sense: Sense::AtMost,
                measure: |_, _| None,
                complaint: "passes a limit of your own by {} mm",
                advice: "relax it, or another limit",
                spare: 0.1,
            },
        }
    }
}

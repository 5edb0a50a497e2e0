//! Each limit, described once. Flags, spec keys, tables, messages and the verdict come from here.

use calvaria_audit::Audit;
use serde::{Deserialize, Serialize};
use strum::{Display, VariantArray};

use super::rule::{Rule, Sense};
use super::{LimitKind, Setting};

/// The least area of a piece, in mm².
pub const SMALLEST_PIECE: f64 = 300.0;
/// The most overlap, bone on fixed bone or a forbidden sinus and bone below the rim, in percent of the ideal.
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

/// Bone does not stretch. A bend may change a length by this percentage.
const MOST_STRETCH: f64 = 0.3;
/// A strain under this percentage is the rounding of a saved mesh, and no bend.
const RIGID: f64 = 0.01;
/// The forehead must lie beside this percentage of an advanced bandeau's upper edge.
const LEAST_RESTING: f64 = 60.0;
/// The middle of that bandeau may move this far to one side, in mm.
const MOST_SIDEWAYS: f64 = 3.0;

/// One of the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Limit {
    /// [`Limits::coverage`](super::Limits::coverage).
    Coverage,
    /// The diameter of the widest bare disc.
    Gap,
    /// The same on the front of the forehead.
    ForeheadGap,
    /// The mean distance that bone moves.
    Travel,
    /// The angle through which a piece is turned.
    Turn,
    /// Bone where none may be, in percent of the ideal.
    Trespass,
    /// The area of the smallest piece.
    PieceArea,
    /// The largest step, at fixed bone or between pieces.
    Step,
    /// With a limit on steps, the share of the fixed edge that pieces meet.
    EdgeMet,
    /// With the same, the pieces that nothing holds.
    Loose,
    /// The volume that the head gains.
    VolumeGain,
    /// The number of trims.
    Trims,
    /// With a limit on trims, the area that the smallest takes off.
    TrimArea,
    /// With the same, the notches and bent trims.
    Notches,
    /// With the same, the sharpest corner.
    Corner,
    /// With the same, the least width of a piece.
    Width,
    /// The bone that the saw takes.
    Kerf,
    /// How far cuts and motions are from mirror images.
    Symmetry,
    /// The number of pieces.
    Pieces,
    /// The strain of bending.
    Strain,
    /// Without that, no piece may be bent.
    Rigid,
    /// How much a bend changes any length.
    Stretch,
    /// The furthest that any bone moves inwards.
    Inward,
    /// In an advancement, the parts of the bandeau on one side of the midline.
    Bandeau,
    /// In the same, how far the middle of the bandeau moves to one side.
    Midline,
    /// In the same, the share of the bandeau's upper edge that the forehead rests on.
    Resting,
    /// In a search, how much closer to the ideal the pieces come.
    Improvement,
    /// In the integer program, the most pieces on one face.
    Omega,
    /// In the integer program, the forbidden faces that are covered.
    Sinus,
    /// One of the caller's [own](crate::OwnLimit).
    Own,
}

impl Limit {
    /// How the limit is set, if only the continuous solver takes it and a user may choose it.
    pub fn setting(self) -> Option<Setting> {
        self.rule().setting
    }

    /// The value that it has in a fronto-orbital advancement, unless it is given another. All bone is
    /// put back and comes forward as far as it must, so the gap behind it is as wide as that leaves it.
    pub fn default_in_advancement(self) -> Option<f64> {
        match self {
            Self::Gap | Self::Travel => None,
            Self::ForeheadGap => Some(5.0),
            Self::Trims => Some(0.0),
            Self::Strain => Some(2.0),
            Self::Inward => Some(1.0),
            _ => self.setting()?.default,
        }
    }

    /// The limits that have a [`Self::setting`].
    pub fn settings() -> impl Iterator<Item = (Self, Setting)> {
        Self::VARIANTS.iter().filter_map(|&limit| Some((limit, limit.setting()?)))
    }

    pub(crate) fn rule(self) -> Rule {
        match self {
            // Every solver has this limit, so its flag and key are the planner's.
            Self::Coverage => Rule::new(Sense::AtLeast, "has a coverage of {}%")
                .measured(|audit| Some(audit.coverage))
                .sparing(0.05)
                .implied(|limits| Some(limits.coverage)),
            Self::Gap => Rule::new(Sense::AtMost, "leaves a gap of {} mm")
                .measured(|audit| audit.widest_gap)
                .sparing(0.3)
                .set_by(Setting {
                    key: "max_gap",
                    noun: "gap",
                    kind: LimitKind::Measure("mm"),
                    help: "the diameter of the widest bare disc",
                    default: Some(15.0),
                    baseline: Some(25.0),
                    range: 0.0..=1000.0,
                    phrase: "gaps to {} mm",
                }),
            Self::ForeheadGap => Rule::new(Sense::AtMost, "leaves a gap of {} mm on the forehead")
                .measured(|audit| audit.forehead_gap)
                .sparing(0.3)
                .set_by(Setting {
                    key: "max_forehead_gap",
                    noun: "gap on the forehead",
                    kind: LimitKind::Measure("mm"),
                    help: "the diameter of the widest bare disc on the front of the forehead",
                    default: Some(8.0),
                    baseline: None,
                    range: 0.0..=1000.0,
                    phrase: "gaps on the forehead to {} mm",
                }),
            Self::Travel => Rule::new(Sense::AtMost, "has a mean travel of {} mm")
                .measured(|audit| audit.mean_travel)
                .sparing(0.02)
                .set_by(Setting {
                    key: "max_travel",
                    noun: "travel",
                    kind: LimitKind::Measure("mm"),
                    help: "the mean distance that bone may move",
                    default: Some(12.0),
                    baseline: Some(20.0),
                    range: 0.0..=1000.0,
                    phrase: "mean travel to {} mm",
                }),
            Self::Turn => Rule::new(Sense::AtMost, "turns a piece by {}°")
                .measured(|audit| audit.largest_turn)
                .sparing(0.1)
                .set_by(Setting {
                    key: "max_turn",
                    noun: "turn",
                    kind: LimitKind::Measure("degrees"),
                    help: "the angle through which a piece may be turned",
                    default: Some(45.0),
                    baseline: None,
                    range: 0.0..=180.0,
                    phrase: "turns to {}°",
                }),
            Self::Trespass => Rule::new(
                Sense::AtMost,
                "has overlap, or bone on fixed bone or below the rim, on {}% of the ideal",
            )
            .measured(|audit| Some(audit.trespass()))
            .sparing(0.03)
            .implied(|_| Some(MOST_TRESPASS)),
            Self::PieceArea => Rule::new(Sense::AtLeast, "has a piece of {} mm²")
                .measured(|audit| audit.smallest_piece)
                .implied(|_| Some(SMALLEST_PIECE)),
            Self::Step => Rule::new(Sense::AtMost, "has a step of {} mm")
                .measured(|audit| Some(audit.head.map_or(f64::MAX, |head| head.largest_step)))
                .sparing(0.05)
                .set_by(Setting {
                    key: "max_step",
                    noun: "step",
                    kind: LimitKind::Measure("mm"),
                    help: "how far an edge may stand above or below the bone beside it, \
                           or across a gap",
                    default: Some(5.0),
                    baseline: None,
                    range: 0.0..=1000.0,
                    phrase: "steps to {} mm",
                }),
            Self::EdgeMet => Rule::new(Sense::AtLeast, "meets {}% of the fixed edge")
                .measured(edge_met)
                .sparing(1.0)
                .implied(|limits| {
                    let share = (limits.coverage / FULL_COVERAGE).min(1.0);
                    limits.get(Self::Step).map(|_| LEAST_MET * share)
                }),
            Self::Loose => Rule::new(Sense::AtMost, "has a count of {} pieces that nothing holds")
                .measured(|audit| Some(audit.head?.loose_pieces as f64))
                .implied(|limits| limits.get(Self::Step).map(|_| 0.0)),
            Self::VolumeGain => Rule::new(Sense::AtLeast, "gains {}% in volume")
                .measured(|audit| Some(audit.head.map_or(-100.0, |head| head.volume_gain)))
                .sparing(0.1)
                .set_by(Setting {
                    key: "volume_gain",
                    noun: "gain in volume",
                    kind: LimitKind::Measure("percent"),
                    help: "the least by which the head's volume must grow",
                    default: Some(0.0),
                    baseline: None,
                    range: -50.0..=100.0,
                    phrase: "a gain in volume of {}%",
                }),
            Self::Trims => Rule::new(Sense::AtMost, "has a count of {} trims")
                .measured(|audit| Some(audit.trims? as f64))
                .set_by(Setting {
                    key: "max_trims",
                    noun: "number of trims",
                    kind: LimitKind::Count,
                    help: "the most trims, each one plane cut right across a piece",
                    default: Some(8.0),
                    baseline: None,
                    range: 0.0..=1000.0,
                    phrase: "at most {} trims",
                }),
            Self::TrimArea => Rule::new(Sense::AtLeast, "has a trim that takes off {} mm²")
                .measured(|audit| audit.sawing?.smallest_trim)
                .sparing(10.0)
                .implied(|limits| limits.get(Self::Trims).map(|_| SMALLEST_TRIM)),
            Self::Notches => Rule::new(Sense::AtMost, "has a count of {} notches or bent trims")
                .measured(|audit| Some(audit.sawing?.notches as f64))
                .implied(|limits| limits.get(Self::Trims).map(|_| 0.0)),
            Self::Corner => Rule::new(Sense::AtLeast, "has a corner of {}°")
                .measured(|audit| audit.sawing?.sharpest_corner)
                .sparing(2.0)
                .implied(|limits| limits.get(Self::Trims).map(|_| SHARPEST_CORNER)),
            Self::Width => Rule::new(Sense::AtLeast, "has a piece that narrows to {} mm")
                .measured(|audit| audit.sawing?.narrowest)
                .sparing(0.5)
                .implied(|limits| limits.get(Self::Trims).map(|_| LEAST_WIDTH)),
            Self::Kerf => Rule::new(Sense::AtLeast, "leaves the saw {} mm")
                .measured(|audit| Some(audit.sawing?.kerf))
                .set_by(Setting {
                    key: "kerf",
                    noun: "kerf",
                    kind: LimitKind::Measure("mm"),
                    help: "the width of bone that the saw takes",
                    default: Some(1.0),
                    baseline: None,
                    range: 0.0..=5.0,
                    phrase: "a kerf of {} mm",
                }),
            Self::Symmetry => Rule::new(Sense::AtMost, "is {} mm from its mirror image")
                .measured(|audit| Some(audit.sawing?.lopsidedness))
                .set_by(Setting {
                    key: "symmetric",
                    noun: "lopsidedness",
                    kind: LimitKind::Switch(MOST_LOPSIDED),
                    help: "make cuts and motions mirror images about the midline",
                    default: None,
                    baseline: None,
                    range: 0.0..=1000.0,
                    phrase: "symmetric",
                }),
            Self::Pieces => Rule::new(Sense::AtMost, "has a count of {} pieces")
                .measured(|audit| Some(audit.pieces? as f64))
                .set_by(Setting {
                    key: "max_pieces",
                    noun: "number of pieces",
                    kind: LimitKind::Count,
                    help: "the most pieces; each region that is placed gives at least one",
                    default: None,
                    baseline: None,
                    range: 1.0..=1000.0,
                    phrase: "at most {} pieces",
                }),
            Self::Strain => Rule::new(Sense::AtMost, "bends bone to a strain of {}%")
                .measured(strain)
                .sparing(0.02)
                .set_by(Setting {
                    key: "max_strain",
                    noun: "strain",
                    kind: LimitKind::Measure("percent"),
                    help: "let pieces bend, to this strain at their faces; \
                           without it they are rigid",
                    default: None,
                    baseline: None,
                    range: 0.0..=20.0,
                    phrase: "bending to {}% of strain",
                }),
            Self::Rigid => {
                Rule::new(Sense::AtMost, "bends bone to a strain of {}%, with no --max-strain")
                    .measured(strain)
                    .implied(|limits| limits.get(Self::Strain).is_none().then_some(0.0))
            }
            Self::Stretch => Rule::new(Sense::AtMost, "stretches bone by {}%")
                .measured(|audit| Some(audit.bending?.stretch))
                .sparing(0.006)
                .implied(|_| Some(MOST_STRETCH)),
            Self::Inward => Rule::new(Sense::AtMost, "moves bone {} mm inwards")
                .measured(|audit| audit.largest_inward)
                .sparing(0.05)
                .set_by(Setting {
                    key: "max_inward",
                    noun: "movement inwards",
                    kind: LimitKind::Measure("mm"),
                    help: "how far any bone may move inwards",
                    default: None,
                    baseline: None,
                    range: 0.0..=1000.0,
                    phrase: "bone inwards by {} mm at most",
                }),
            Self::Bandeau => {
                Rule::new(Sense::AtMost, "has a count of {} parts of the bandeau on one side")
                    .measured(|audit| Some(audit.head?.advancement?.bandeau_parts as f64))
                    .implied(|_| Some(1.0))
            }
            Self::Midline => Rule::new(Sense::AtMost, "takes the bandeau {} mm off the midline")
                .measured(|audit| audit.head?.advancement?.sideways.map(f64::abs))
                .implied(|_| Some(MOST_SIDEWAYS)),
            Self::Resting => Rule::new(Sense::AtLeast, "rests the forehead on {}% of the bandeau")
                .measured(|audit| Some(audit.head?.advancement?.forehead_rests))
                .implied(|_| Some(LEAST_RESTING)),
            Self::Improvement => {
                Rule::new(Sense::AtLeast, "brings the bone {} mm closer to the ideal")
                    .measured(|audit| Some(audit.distance_before? - audit.mean_distance))
                    .implied(|limits| limits.get(Self::Improvement))
            }
            // The integer program's checker measures these two.
            Self::Omega => Rule::new(Sense::AtMost, "has an overlap of {} pieces on one face"),
            Self::Sinus => Rule::new(Sense::AtMost, "covers {} faces over the sinus"),
            // The caller's own code measures these.
            Self::Own => {
                Rule::new(Sense::AtMost, "passes a limit of your own by {} mm").sparing(0.1)
            }
        }
    }
}

fn strain(audit: &Audit) -> Option<f64> {
    Some(audit.bending?.strain).filter(|strain| strain.is_nan() || *strain > RIGID)
}

/// An advancement leaves its gap along the fixed edge, so it need not meet it.
fn edge_met(audit: &Audit) -> Option<f64> {
    Some(audit.head.filter(|head| head.advancement.is_none())?.edge_met)
}

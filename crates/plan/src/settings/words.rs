//! Settings that are one of a few words.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantArray};

/// Whether bone may be placed over the sagittal sinus (§2.2.2).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display, EnumString, VariantArray)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Sinus {
    /// It may.
    #[default]
    Allowed,
    /// It may not, and coverage is a share of the rest.
    Forbidden,
}

/// How a piece is laid on its site before it is priced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display, EnumString, VariantArray)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Fit {
    /// Centre on the site and normal along the ideal's, as in §2.1.
    #[default]
    Normal,
    /// The same, then fitted to the ideal by Kabsch's algorithm.
    Kabsch,
}

/// How a plan is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display, EnumString, VariantArray)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum SolverMethod {
    /// Exact: column generation inside a search tree.
    #[default]
    BranchAndPrice,
    /// Exact: the same tree, whose leaves CBC closes on the literal integer program.
    Cbc,
    /// A heuristic from chapter 3, with a certificate.
    LocalRatio,
    /// A heuristic without a table, whose limits hold on the full meshes.
    Continuous,
    /// Exact: CBC on the whole literal program, the independent reference for small sizes.
    CbcWhole,
    /// The user's own program, on the table. Its plans are checked, and it proves nothing.
    External,
}

/// How the pieces of a solved plan are adjusted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display, EnumString, VariantArray)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Refinement {
    /// Not at all.
    None,
    /// Each is turned about its site: Algorithm 1 as written.
    Rotation,
    /// Each is turned and shifted, with no regard for the others.
    #[default]
    Kabsch,
    /// As `Kabsch`, but the model's overlap, coverage and sinus limits are kept.
    WithinLimits,
    /// All slide together to the least true distance that loses no true coverage and adds no
    /// overlap, compared with `Kabsch`.
    Joint,
    /// All slide together until they truly stay off each other and a forbidden sinus.
    Separate,
}

/// What became of the earlier plan that a search was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[derive(Display)]
#[strum(serialize_all = "kebab-case")]
pub enum StartUse {
    /// It kept the limits, so the result is no worse.
    Kept,
    /// It did not, and the search set out from it all the same.
    Repaired,
    /// Nothing.
    NotUsed,
}

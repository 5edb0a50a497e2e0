//! The paths of a plan's files within its folder.

/// The description.
pub const PLAN: &str = "plan.json";
/// The picture.
pub const PICTURE: &str = "plan.png";
/// The page.
pub const PAGE: &str = "plan.html";
/// The coarse ideal.
pub const COARSE_IDEAL: &str = "ideal-coarse.ply";
/// There only if the plan breaks its limits, and says which.
pub const BROKEN: &str = "BREAKS-ITS-LIMITS.txt";
/// The skull as it was read, from which the plan is rebuilt.
pub const SKULL_VAULT: &str = "skull-vault.json";
/// The same for the ideal, or its library.
pub const IDEAL_VAULT: &str = "ideal-vault.json";
/// The ending of a piece's file that holds it bent, before its motion.
pub const BENT: &str = "-bent.ply";
pub(crate) const FULL_IDEAL: &str = "ideal-full.stl";
pub(crate) const FIXED: &str = "fixed.stl";
pub(crate) const FIXED_SOLID: &str = "fixed-solid.stl";
pub(crate) const HEAD_AFTER: &str = "head-after.stl";
pub(crate) const CUTS: &str = "cuts.mrk.json";
pub(crate) const PIECES: &str = "pieces";
const PIECE_PREFIX: &str = "piece-";

/// One of a piece's files. Pieces are numbered from 1.
pub fn piece_file(number: usize, ending: &str) -> String {
    format!("{PIECES}/{PIECE_PREFIX}{number:02}{ending}")
}

/// Every file that a plan can have, apart from its pieces'.
pub(crate) const FILES: [&str; 12] = [
    PLAN,
    PICTURE,
    PAGE,
    COARSE_IDEAL,
    BROKEN,
    SKULL_VAULT,
    IDEAL_VAULT,
    FULL_IDEAL,
    FIXED,
    FIXED_SOLID,
    HEAD_AFTER,
    CUTS,
];

/// Whether a plan could give this name to a file among its pieces.
pub(crate) fn is_of_piece(name: &str) -> bool {
    let ending = name.strip_prefix(PIECE_PREFIX).unwrap_or_default();
    let ending = ending.trim_start_matches(|letter: char| letter.is_ascii_digit());
    [".ply", BENT, "-before.stl", "-after.stl", "-solid.stl"].contains(&ending)
}

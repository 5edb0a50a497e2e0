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
pub(crate) const FULL_IDEAL: &str = "ideal-full.stl";
pub(crate) const FIXED: &str = "fixed.stl";
pub(crate) const FIXED_SOLID: &str = "fixed-solid.stl";
pub(crate) const HEAD_AFTER: &str = "head-after.stl";
pub(crate) const CUTS: &str = "cuts.mrk.json";
pub(crate) const PIECES: &str = "pieces";
pub(crate) const PIECE_PREFIX: &str = "piece-";

/// One of a piece's files. Pieces are numbered from 1.
pub fn piece_file(number: usize, ending: &str) -> String {
    format!("{PIECES}/{PIECE_PREFIX}{number:02}{ending}")
}

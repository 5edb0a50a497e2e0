//! The ways in which files say that a point is not to be used.

/// Why a point has no position. Programs keep a stale position, or zeros, beside such a mark.
#[derive(Clone, Copy, PartialEq, Eq, strum::Display)]
pub(super) enum Unused {
    /// It never was placed, or it was cleared.
    #[strum(to_string = "not placed")]
    NotPlaced,
    /// It still followed the pointer when the file was saved.
    #[strum(to_string = "not placed, only previewed")]
    Preview,
    #[strum(to_string = "skipped")]
    Skipped,
    /// Its status is none of Slicer's.
    #[strum(to_string = "of unknown status")]
    UnknownStatus,
    /// At 0, 0, 0.
    #[strum(to_string = "at zero, which stands for not placed")]
    Zero,
}

impl Unused {
    /// By Slicer's position status: a number in `.fcsv`, a word in JSON.
    pub fn by_slicer_status(status: &str) -> Option<Self> {
        match status.trim().to_lowercase().as_str() {
            "" | "2" | "2.0" | "defined" => None,
            "0" | "undefined" => Some(Self::NotPlaced),
            "1" | "preview" => Some(Self::Preview),
            "3" | "missing" => Some(Self::Skipped),
            _ => Some(Self::UnknownStatus),
        }
    }

    /// By a column, key or attribute, whose name is in lower case and without punctuation.
    pub fn by_field(name: &str, value: &str) -> Option<Self> {
        let value = value.trim().to_lowercase();
        let is_no = ["false", "no", "n"].contains(&value.as_str()) || value.parse() == Ok(0.0);
        let is_yes = ["true", "yes", "y"].contains(&value.as_str()) || value.parse() == Ok(1.0);
        match (name, value.as_str()) {
            ("positionstatus", status) => Self::by_slicer_status(status),
            ("skip" | "skipped" | "missing", _) => is_yes.then_some(Self::Skipped),
            ("defined" | "placed" | "active" | "status", value) => match value {
                "undefined" | "unplaced" | "not placed" | "cleared" => Some(Self::NotPlaced),
                "preview" => Some(Self::Preview),
                "missing" | "skipped" => Some(Self::Skipped),
                _ => is_no.then_some(Self::NotPlaced),
            },
            _ => None,
        }
    }
}

/// Whether a coordinate is written as one that is not there.
pub(super) fn is_blank(cell: &str) -> bool {
    ["", "-", "na", "n/a", "#n/a", "nan", "null", "none"].contains(&&*cell.trim().to_lowercase())
}

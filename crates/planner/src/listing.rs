//! A plan as another solver gives it: a line of JSON with the numbers of its placements.

use std::path::{Path, PathBuf};

use calvaria_formats::{FileError, read_text};
use calvaria_ip_model::{PlacementId, Plan};
use serde::Deserialize;
use serde_json::Value;

use crate::PlanError;

/// What every message about the form gives as its example.
pub(crate) const EXAMPLE: &str = r#"{"placements": [12, 345]}"#;

#[derive(Deserialize)]
pub(crate) struct Listing {
    placements: Option<Vec<PlacementId>>,
    pub bound: Option<f64>,
    /// That of the table which the numbers refer to.
    pub checksum: Option<String>,
}

impl Listing {
    /// It has placements, a bound, or both.
    pub fn parse(text: &str) -> Option<Self> {
        let fields: serde_json::Map<String, Value> = serde_json::from_str(text).ok()?;
        let listing: Self = serde_json::from_value(fields.into()).ok()?;
        (listing.placements.is_some() || listing.bound.is_some()).then_some(listing)
    }

    pub fn plan(&self) -> Option<Plan> {
        Some(self.placements.as_ref()?.iter().copied().collect())
    }
}

/// A file with the placements of one plan.
pub struct ListedPlan {
    pub(crate) path: PathBuf,
    pub(crate) plan: Plan,
    pub(crate) checksum: Option<String>,
}

impl ListedPlan {
    /// Reads `{"placements": [...]}`, a bare list, or the last plan in a solver's output. There is
    /// none if the path is a [stored plan](crate::StoredPlan)'s.
    pub fn read(path: &Path) -> Result<Option<Self>, PlanError> {
        if path.is_dir() {
            return Ok(None);
        }
        let text = read_text(path).map_err(PlanError::Plan)?;
        if text.contains("\"head_frame\"") {
            return Ok(None);
        }
        let wrapped = format!("{{\"placements\": {text}}}");
        let mut texts = [text.as_str(), &wrapped].into_iter().chain(text.lines().rev());
        let listed = texts.find_map(|text| {
            let listing = Listing::parse(text)?;
            Some(Self { path: path.to_owned(), plan: listing.plan()?, checksum: listing.checksum })
        });
        let cause = format!(
            "this is not a plan; give the folder that `calvaria plan` wrote, or whole numbers from 0 \
             in the form {EXAMPLE}"
        );
        listed.map(Some).ok_or_else(|| PlanError::Plan(FileError::new(path, cause)))
    }
}

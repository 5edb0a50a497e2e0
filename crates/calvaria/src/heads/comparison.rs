//! What `calvaria inspect --library` says and draws of a head.

use calvaria_anatomy::{HeadShape, Library, OwnScores, Vault};
use calvaria_views::render::{ColourScale, Scene, Sheet, View};
use serde::Serialize;

const VIEWS: [View; 5] = [View::Left, View::Front, View::Top, View::Back, View::Right];
const PANEL: u32 = 300;
/// The scales reach at least this far to each side, so that a normal head looks pale.
const LEAST_MILLIMETRES: f64 = 5.0;
const LEAST_DEVIATIONS: f64 = 6.0;
const NO_DIAGNOSIS: &str = "This is no diagnosis. Research software, not a medical device";

/// A head beside a library.
pub struct Comparison<'a> {
    library: &'a Library,
    shape: HeadShape,
}

/// Where a score lies among those of the library's own heads, each left out in turn.
#[derive(Serialize)]
pub struct Rank {
    #[serde(flatten)]
    own: OwnScores,
    /// How many of them score less, and the same as a percentage.
    below: usize,
    percentile: f64,
}

impl<'a> Comparison<'a> {
    pub fn new(vault: &Vault, library: &'a Library) -> Self {
        Self { library, shape: HeadShape::of(vault) }
    }

    pub fn score(&self) -> Option<f64> {
        self.library.score(&self.shape)
    }

    pub fn rank(&self) -> Option<Rank> {
        let own = self.library.own_scores()?;
        let below = self.library.heads_below(self.score()?);
        Some(Rank { own, below, percentile: 100.0 * below as f64 / own.heads as f64 })
    }

    pub fn in_words(&self) -> String {
        let Some((score, Rank { own, below, .. })) = self.score().zip(self.rank()) else {
            return "none: the library has too few heads".into();
        };
        format!(
            "{score:.1}, above {below} of the library's own {} heads, each left out in turn \
             (median {:.1}, highest {:.1})",
            own.heads, own.median, own.highest
        )
    }

    /// The head, coloured by how far it lies outside the mean, as a PNG file.
    pub fn draw(&self, title: &str) -> Vec<u8> {
        let departure = self.library.departure(&self.shape);
        let row = |sheet: Sheet, values: &[f64], unit: &str, least: f64| {
            let most = values.iter().fold(least, |most, value| most.max(value.abs())).ceil();
            let scale = ColourScale::signed(format!("Outside the mean ({unit})"), most);
            let mut scene = Scene::default();
            scene.mesh_by_value(&departure.surface, values, &scale);
            let panel = |sheet: Sheet, view: View| {
                sheet.panel(format!("{}, in {unit}", view.name()), &scene, view)
            };
            VIEWS.into_iter().fold(sheet, panel).colour_scale(&scale)
        };
        let sheet = Sheet::new(VIEWS.len()).panel_size(PANEL).title(title);
        let mut sheet = row(sheet, &departure.millimetres, "mm", LEAST_MILLIMETRES);
        if let Some(deviations) = &departure.deviations {
            sheet = row(sheet, deviations, "standard deviations", LEAST_DEVIATIONS);
        }
        sheet
            .note("Red bulges beyond the library's mean of the same volume, and blue falls short.")
            .note(format!("Shape score: {}.", self.in_words()))
            .note(NO_DIAGNOSIS)
            .png()
    }
}

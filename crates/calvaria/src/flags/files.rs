//! The flags that say how the heads' files are read.

use std::path::PathBuf;

use calvaria_anatomy::IdealShape;
use calvaria_anatomy::intake::{HeadInput, MeshSource};
use calvaria_planner::{Heads, StoredPlan};

use super::{PairFlags, word};
use crate::exit::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "Input files")]
pub struct FileFlags {
    /// Nasion and both tragi of the skull: CSV, .fcsv, JSON or .pp.
    #[arg(long, value_name = "FILE")]
    skull_landmarks: Option<PathBuf>,
    /// The same for the ideal; with several ideals, one for each, in order.
    #[arg(long, value_name = "FILE")]
    ideal_landmarks: Vec<PathBuf>,
    /// What a library gives as the ideal: its mean, or the normal shape nearest to the skull, or to
    /// the bone that stays.
    #[arg(long, value_name = "mean|nearest|nearest-fixed", default_value_t, value_parser = word::<IdealShape>)]
    ideal_shape: IdealShape,
    /// A region of your own, in the skull file's frame. Repeat it for each region.
    #[arg(long, value_name = "FILE")]
    region: Vec<PathBuf>,
    #[command(flatten)]
    frames: PairFlags,
    /// How far the base plane lies above the landmarks, given or found, in each head that has them
    /// [default: that of a library, or else 22]
    #[arg(long, value_name = "MM")]
    base_offset: Option<f64>,
}

impl FileFlags {
    pub fn pair(&self, skull: &MeshSource, ideal: &MeshSource) -> Result<Heads, Failure> {
        Ok(self.pairs(skull, std::slice::from_ref(ideal))?.remove(0))
    }

    /// The skull with each ideal.
    pub fn pairs(&self, skull: &MeshSource, ideals: &[MeshSource]) -> Result<Vec<Heads>, Failure> {
        let count = ideals.len();
        let landmarks = self.ideal_landmarks.len();
        if landmarks != 0 && landmarks != count {
            return Err(Failure::bad_input(format!(
                "{count} --ideal but {landmarks} --ideal-landmarks: give one for each ideal, or none"
            )));
        }
        let mut skull = self.frames.skull(skull);
        skull.landmarks = self.skull_landmarks.clone();
        skull.regions = self.region.clone();
        // The shape is for libraries. If there is none, the ideal's loader says so.
        let is_library = |mesh: &MeshSource| HeadInput::new(mesh.clone()).library_file().is_some();
        let has_library = ideals.iter().any(is_library);
        let pairs = ideals.iter().enumerate().map(|(index, mesh)| {
            let mut ideal = self.frames.ideal(mesh);
            ideal.landmarks = self.ideal_landmarks.get(index).cloned();
            if is_library(mesh) || !has_library {
                ideal.shape = self.ideal_shape;
            }
            self.with_one_base(Heads::new(skull.clone(), ideal))
        });
        Ok(pairs.collect())
    }

    /// The heads of a stored plan, apart from one that is given or of which any flag is.
    pub fn over(
        &self,
        stored: &StoredPlan,
        skull: Option<&MeshSource>,
        ideals: &[MeshSource],
    ) -> Result<Vec<Heads>, Failure> {
        let own_skull = skull.is_none().then(|| stored.skull()).transpose()?;
        let own_ideal = ideals.is_empty().then(|| stored.ideal()).transpose()?;
        let skull =
            skull.or(own_skull.as_ref().map(|own| &own.mesh)).expect("it is one of the two");
        let ideals = own_ideal.as_ref().map_or(ideals, |own| std::slice::from_ref(&own.mesh));
        let choose = |flagged: HeadInput, own: &Option<HeadInput>| {
            own.clone().filter(|own| flagged == HeadInput::new(own.mesh.clone())).unwrap_or(flagged)
        };
        let pairs = self.pairs(skull, ideals)?.into_iter();
        let chosen = |Heads { skull, ideal }| {
            Heads::new(choose(skull, &own_skull), choose(ideal, &own_ideal))
        };
        Ok(pairs.map(chosen).collect())
    }

    /// Cuts both heads as far above their landmarks.
    fn with_one_base(&self, mut heads: Heads) -> Heads {
        if self.base_offset.is_some() {
            let is_for_ideal = heads.ideal.takes_base_offset();
            heads.ideal.base_offset = self.base_offset.filter(|_| is_for_ideal);
            // If it is for neither, the skull's loader says so.
            heads.skull.base_offset =
                self.base_offset.filter(|_| !is_for_ideal || heads.skull.takes_base_offset());
        }
        heads.skull.follow_base_offset(heads.ideal.stored_base_offset());
        heads.ideal.follow_base_offset(heads.skull.stored_base_offset());
        heads
    }
}

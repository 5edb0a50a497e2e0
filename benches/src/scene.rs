//! The meshes that the geometric benchmarks share.

use std::ops::ControlFlow;

use calvaria_anatomy::intake::HeadInput;
use calvaria_anatomy::{Ideal, SINUS_WIDTH, Scaling};
use calvaria_geometry::Mesh;
use calvaria_ip_model::Table;
use calvaria_placement::{Placer, Settings};

use crate::Fallible;

/// The default number of sites.
const SITES: usize = 250;

/// A skull's regions and its scaled ideal, at the default size.
pub struct Scene {
    /// The regions to cut.
    pub regions: Vec<Mesh>,
    /// The ideal, coarse and full.
    pub ideal: Ideal,
}

impl Scene {
    /// Loads two heads.
    pub fn new(ideal: &HeadInput, skull: &HeadInput) -> Fallible<Self> {
        Self::with_sites(ideal, skull, SITES)
    }

    /// The same with another number of sites.
    pub fn with_sites(ideal: &HeadInput, skull: &HeadInput, sites: usize) -> Fallible<Self> {
        let (ideal, skull) = (ideal.load()?, skull.load()?);
        let regions = skull.regions(SINUS_WIDTH)?.regions.into_iter().map(|region| region.mesh);
        let ideal = Ideal::new(&ideal.vault, &skull.vault, Scaling::default(), sites, SINUS_WIDTH)?;
        Ok(Self { regions: regions.collect(), ideal })
    }

    /// The synthetic sagittal skull on the synthetic normal one.
    pub fn synthetic() -> Fallible<Self> {
        let ideal = HeadInput::new("synthetic:normal".parse()?);
        Self::new(&ideal, &HeadInput::new("synthetic:sagittal".parse()?))
    }

    /// Cuts the regions.
    pub fn placer(&self, settings: &Settings) -> Fallible<Placer> {
        Ok(Placer::new(&self.regions, self.ideal.coarse(), self.ideal.centre(), settings)?)
    }
}

/// Builds a placer's table on the current threads.
pub fn table(placer: &Placer) -> Fallible<Table> {
    Ok(placer.table(&|_, _| ControlFlow::Continue(()))?)
}

//! Why no table can be built.

use calvaria_ip_model::TableError;

use crate::Size;

const SMALLER: &str = "ask for fewer cuts, rotations or sites, or give coarser region meshes";

/// Why no table can be built. All but `Cancelled` come of bad input.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PlacementError {
    /// Θ is empty.
    #[error("the number of rotations must be at least 1")]
    NoRotations,
    /// The reach is not a positive length.
    #[error("the reach must be a positive number of millimetres, not {0}")]
    Reach(f64),
    /// There is no bone.
    #[error("there are no regions to place: give at least one")]
    NoRegions,
    /// A region, counted from 0, has no surface.
    #[error("region {0} has no area: leave it out")]
    EmptyRegion(usize),
    /// The ideal has no faces.
    #[error("the ideal has no faces: ask for more sites")]
    NoSites,
    /// A face of the ideal, counted from 0, has no normal to place a piece by.
    #[error("face {0} of the ideal has no area: remove it")]
    FlatSite(usize),
    /// The rays have no origin.
    #[error("the centre of the ideal is not a finite point")]
    Centre,
    /// The model would not fit in memory.
    #[error("the model has {size}, but only {:.2} GB of memory is free: {SMALLER}", *free as f64 / 1e9)]
    TooLarge {
        /// What it needs.
        size: Size,
        /// The bytes that this process may still use.
        free: u64,
    },
    /// The placements cannot be numbered in 32 bits.
    #[error("the model has {0}, and a table holds at most {max} placements: {SMALLER}", max = u32::MAX)]
    TooMany(Size),
    /// The coordinates are so large that costs overflow.
    #[error("{0}: check the meshes' units")]
    Table(#[from] TableError),
    /// The caller asked to stop.
    #[error("the placement table was cancelled")]
    Cancelled,
}

impl Size {
    /// Refuses a model that needs more memory than is free.
    pub fn check(self) -> Result<(), PlacementError> {
        self.check_against(calvaria_system::memory::free())
    }

    pub(crate) fn check_against(self, free: Option<u64>) -> Result<(), PlacementError> {
        match free {
            Some(free) if self.bytes > free => Err(PlacementError::TooLarge { size: self, free }),
            _ if self.placements > u32::MAX.into() => Err(PlacementError::TooMany(self)),
            _ => Ok(()),
        }
    }
}

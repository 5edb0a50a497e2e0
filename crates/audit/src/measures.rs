//! The figures of an audit.

use calvaria_geometry::Mesh;

use crate::{Bending, Bone, HeadMeasures, Sawability, Target};

/// What 100% coverage means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The whole ideal.
    Everything,
    /// The ideal without its sinus strip.
    AllButSinus,
}

/// One arrangement of bone, measured against the ideal. Areas are in mm².
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Audit {
    /// The percentage of the area to be covered that has bone over it.
    pub coverage: f64,
    /// The area of the ideal that lies under two pieces or more.
    pub overlap_area: f64,
    /// The area that has bone over it and must stay bare: fixed bone, and a forbidden sinus.
    pub sinus_area: f64,
    /// The area of bone below the rim.
    pub overhang_area: f64,
    /// The area of bone that is not placed.
    pub unused_area: f64,
    /// The area of bone that is placed.
    pub bone_area: f64,
    /// The area of the whole ideal, which turns the other areas into shares.
    pub ideal_area: f64,
    /// The length of all cuts within regions, in mm.
    pub cut_length: f64,
    /// The distance to the ideal, integrated over the placed bone, in mm³.
    pub volume: f64,
    /// That volume over the placed area, in mm.
    pub mean_distance: f64,
    /// The furthest that any placed bone lies from the ideal, in mm.
    pub max_distance: f64,
    /// The width of the placed bone alone as a percentage of its length; 0 with no bone. It is not
    /// the head's: see [`Self::head`].
    pub cephalic_index: f64,
    /// The percentage by which the mean distance is less than that of the same bone where it was.
    pub deformity_removed: Option<f64>,
    /// The diameter of the widest bare disc, in mm. Older records lack it.
    pub widest_gap: Option<f64>,
    /// The same on the front of the forehead. Older records lack it, and the next two.
    pub forehead_gap: Option<f64>,
    /// The mean distance of the placed bone from the ideal before it was moved, in mm.
    pub distance_before: Option<f64>,
    /// The greatest angle through which a piece is turned, in degrees.
    pub largest_turn: Option<f64>,
    /// The mean distance that the placed bone has moved, in mm. Older records lack it.
    pub mean_travel: Option<f64>,
    /// The area of the smallest placed piece. Older records lack it.
    pub smallest_piece: Option<f64>,
    /// The placed and the fixed bone together. Older records lack it.
    pub head: Option<HeadMeasures>,
    /// The number of cuts within regions. Older records lack it, and the next two.
    pub cuts: Option<usize>,
    /// The number of trims.
    pub trims: Option<usize>,
    /// What else the saw must do.
    pub sawing: Option<Sawability>,
    /// The number of placed pieces. Older records lack it, and the next.
    pub pieces: Option<usize>,
    /// The furthest that any bone moves inwards, in mm.
    pub largest_inward: Option<f64>,
    /// How far the pieces are bent, if any is.
    pub bending: Option<Bending>,
}

impl Audit {
    /// Below this mean distance, in mm, there is no deformity to take a share of.
    const UNDEFORMED: f64 = 0.01;

    /// Fills in how `placed`, which this audit is of, compare with the same bone where it was.
    /// Bone that is left out or added counts on neither side.
    pub fn compare(&mut self, ideal: &Target, placed: &[Bone<'_>]) {
        let before = ideal.mean_distance(&Mesh::merged(placed.iter().map(|b| b.surface.mesh())));
        let removed = 100.0 * (1.0 - self.mean_distance / before);
        self.distance_before = Some(before);
        self.deformity_removed = (before > Self::UNDEFORMED).then_some(removed);
    }

    /// The overlapped area as a percentage of the ideal.
    pub fn overlap_share(&self) -> f64 {
        100.0 * self.overlap_area / self.ideal_area
    }

    /// Overlap, and bone below the rim, on fixed bone or on a forbidden sinus, as a percentage of
    /// the ideal.
    pub fn trespass(&self) -> f64 {
        100.0 * (self.overlap_area + self.overhang_area + self.sinus_area) / self.ideal_area
    }

    /// The covered part of the sinus strip as a percentage of the ideal.
    pub fn sinus_share(&self) -> f64 {
        100.0 * self.sinus_area / self.ideal_area
    }
}

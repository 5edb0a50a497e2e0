//! Why a mesh gives no vault, or a vault no regions.

/// A fault of the input or of a setting.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum AnatomyError {
    /// The mesh is far too small or too large.
    #[error("the mesh is {} mm across, but a head is about 100 to 250 mm", rounded(*.size))]
    WrongSize {
        /// The longest side of its bounding box.
        size: f64,
    },
    /// The mesh has the size of a head but not the shape.
    #[error("the mesh does not look like a head: {reason}")]
    NotAHead {
        /// What gave it away.
        reason: &'static str,
    },
    /// The head's base is not at the bottom.
    #[error(
        "the head seems to lie on its side, face up or down, or upside down: its top is {tilt:.0}° from upright"
    )]
    NotUpright {
        /// Degrees between the head's vertical and the z axis.
        tilt: f64,
        /// The head's vertical.
        up: [f64; 3],
    },
    /// The landmarks cannot be a nasion and two ears.
    #[error(
        "the landmarks do not span a head: the ears are {ears:.1} mm apart and the nasion is \
         {depth:.1} mm from the line between them"
    )]
    LandmarksDegenerate {
        /// The distance between the tragi.
        ears: f64,
        /// The nasion's distance from the line through them.
        depth: f64,
    },
    /// By the landmarks, the vault would be under the ears.
    #[error("left and right seem to be swapped: by these landmarks the vault is below the ears")]
    SidesSwapped,
    /// A user's region is not part of the skull.
    #[error("{percent:.0}% of the region lies off the skull")]
    RegionOffSkull {
        /// How much of its area does.
        percent: f64,
    },
    /// A user's region is not connected.
    #[error("the region falls into {parts} separate parts")]
    RegionInParts {
        /// How many.
        parts: usize,
    },
    /// A number is outside its range.
    #[error("{setting} must be from {least} to {most}, not {value}")]
    OutOfRange {
        /// The setting, in words.
        setting: &'static str,
        /// What was given.
        value: f64,
        /// The least it may be.
        least: f64,
        /// The most it may be.
        most: f64,
    },
}

impl AnatomyError {
    pub(crate) fn check_range(
        setting: &'static str,
        value: f64,
        [least, most]: [f64; 2],
    ) -> Result<(), Self> {
        if (least..=most).contains(&value) {
            Ok(())
        } else {
            Err(Self::OutOfRange { setting, value, least, most })
        }
    }
}

/// About three significant figures, whatever the magnitude.
fn rounded(size: f64) -> String {
    match size {
        0.001..1.0 => format!("{size:.3}"),
        1.0..100.0 => format!("{size:.1}"),
        100.0..1e7 => format!("{size:.0}"),
        _ => format!("{size:.1e}"),
    }
}

/// Text that names no synthetic skull, or no way of scaling.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct NameError(pub(crate) String);

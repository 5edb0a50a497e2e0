//! What was assumed, mended or doubted on the way from a scan to its vault.

use std::fmt::{self, Formatter};

use calvaria_geometry::Point;
use serde::{Deserialize, Serialize};
use strum::Display;

/// How much attention a finding needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Level {
    /// How the input was understood.
    Note,
    /// A fault that was mended with no effect on the vault.
    Repair,
    /// The vault may not be what was meant.
    Warning,
}

/// A part of the vault where the scan has no surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Hole {
    /// Its middle, in the scan's coordinates.
    pub centre: Point,
    /// Where that is on the head, in words.
    pub place: String,
    /// The area that was filled in.
    pub area: f64,
    /// The greatest distance between two of its points.
    pub length: f64,
}

impl Hole {
    fn size(&self) -> String {
        if self.length > 1.5 * self.diameter() {
            format!("a hole or open suture about {:.0} mm long", self.length)
        } else {
            format!("a hole about {:.0} mm across", self.diameter())
        }
    }

    /// The diameter of a disc of the same area.
    pub fn diameter(&self) -> f64 {
        2.0 * (self.area / std::f64::consts::PI).sqrt()
    }
}

/// Why a base plane that was found without landmarks may be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display)]
pub enum Doubt {
    /// The scan seems to hold more than a vault, but shows no clear face.
    #[strum(
        to_string = "the scan seems to hold more than a vault but shows no clear face, so its rim is taken to be level"
    )]
    NoFace,
    /// Something else could look as much like a face.
    #[strum(to_string = "the face is indistinct")]
    FaintFace,
    /// Neither ear was found.
    #[strum(to_string = "neither ear was found, so the pitch is a guess")]
    NoEars,
    /// One ear was not found, or the two disagree.
    #[strum(to_string = "the ears were not both found at one level, so one mirrors the other")]
    OneEar,
    /// The ears are unusually high, low or uneven.
    #[strum(to_string = "the ears seem unusually high, low or uneven")]
    OddEars,
    /// A small error in the landmarks would change the measurements much.
    #[strum(to_string = "a few degrees of pitch would change this head's measurements")]
    Sensitive,
    /// The ears hardly stand out of the head.
    #[strum(to_string = "the ears hardly stand out, so they may have been placed too low")]
    FlatEars,
}

/// One observation about a scan. Numbers are counts, millimetres or degrees.
#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    /// Vertices at the place of another were merged with it.
    DuplicateVertices(usize),
    /// Faces with the corners of another were dropped.
    DuplicateFaces(usize),
    /// Faces without area were dropped.
    ZeroAreaFaces(usize),
    /// Edges belong to more than two faces.
    NonManifoldEdges(usize),
    /// Loose parts were dropped.
    Fragments(usize),
    /// A second surface lies under the outer one.
    InnerWall,
    /// This percentage of the vault faced inwards.
    ReversedWinding(f64),
    /// A region was reduced to this many faces.
    Simplified(usize),
    /// The head is this far from the origin.
    FarFromOrigin(f64),
    /// The surface is closed underneath.
    Closed,
    /// The base plane lies this far above the landmarks.
    BaseFromLandmarks(f64),
    /// The base plane went this much higher than asked, to clear the rim or the ears.
    BaseRaised(f64),
    /// The base plane was fitted to the rim, and is tilted by this angle.
    BaseFromRim(f64),
    /// The landmarks were found from the face and the ears.
    BaseFromFace {
        /// How far the base plane lies above them.
        height: f64,
        /// The angle between the head's vertical and the z axis.
        tilt: f64,
        /// How far it faces to the left of the y axis.
        turn: f64,
    },
    /// The base plane may not be where landmarks would put it.
    Unsure(Doubt),
    /// The landmarks lie up to this far below the edge of a trimmed scan.
    LandmarksBelowRim(f64),
    /// A whole head with neither landmarks nor a face was cut at its ears or its middle.
    BaseFromProportions,
    /// This many gaps of a few millimetres were bridged.
    SmallGaps(usize),
    /// A hole was filled.
    Hole(Hole),
    /// The face is where the axes put the back of the head.
    FacesBackwards,
    /// The face is this far to the left of where the axes put it.
    FacesSideways(f64),
    /// The shape of a bare vault does not confirm which end is its front.
    FrontUnknown,
    /// Something stands on the vault.
    Lump {
        /// Its top, in the scan's coordinates.
        top: Point,
        /// How far that stands above its surroundings.
        height: f64,
        /// Where that is on the head, in words.
        place: String,
    },
    /// The head's plane of symmetry is turned by this angle from the assumed midline.
    Turned(f64),
    /// Something sticks out of the vault.
    Uneven,
    /// This many parts that stand before the vault, such as a head holder, were dropped.
    Equipment(usize),
    /// Many small holes in the outer wall were bridged.
    Pitted,
    /// A part of the vault is a plane, as where a head reached out of the scanned volume.
    FlatCap {
        /// Its middle, in the scan's coordinates.
        centre: Point,
        /// Its area.
        area: f64,
        /// Where that is on the head, in words.
        place: String,
    },
    /// The given landmarks are not where the anatomy puts them.
    LandmarksAstray {
        /// How far the nasion, the left ear and the right ear are from there.
        distances: [f64; 3],
        /// The angle between the two head frames.
        angle: f64,
    },
}

impl Finding {
    /// How much attention this needs.
    pub fn level(&self) -> Level {
        match self {
            Self::BaseFromLandmarks(_)
            | Self::BaseFromFace { .. }
            | Self::LandmarksBelowRim(_)
            | Self::BaseFromRim(_)
            | Self::Equipment(_)
            | Self::BaseRaised(_) => Level::Note,
            Self::BaseFromProportions
            | Self::Hole(_)
            | Self::FacesBackwards
            | Self::FacesSideways(_)
            | Self::FrontUnknown
            | Self::Unsure(_)
            | Self::Lump { .. }
            | Self::FlatCap { .. }
            | Self::LandmarksAstray { .. }
            | Self::Turned(_)
            | Self::Uneven => Level::Warning,
            _ => Level::Repair,
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::DuplicateVertices(count) => format!("duplicate vertices merged: {count}"),
            Self::DuplicateFaces(count) => format!("duplicate faces dropped: {count}"),
            Self::ZeroAreaFaces(count) => format!("zero-area faces dropped: {count}"),
            Self::NonManifoldEdges(count) => {
                format!("non-manifold edges removed by resampling: {count}")
            }
            Self::Fragments(count) => format!("stray fragments dropped: {count}"),
            Self::InnerWall => "the bone has two walls; the outer one is used".into(),
            Self::ReversedWinding(percent) => {
                format!("reversed winding corrected on {percent:.0}% of the surface")
            }
            Self::Simplified(faces) => format!("simplified to {faces} triangles"),
            Self::FarFromOrigin(distance) => format!(
                "the head is {distance:.0} mm from the origin; it is centred, and results are moved back"
            ),
            Self::Closed => "the surface is closed; its underside is left out".into(),
            Self::BaseFromLandmarks(height) => {
                format!("the base plane is {height:.1} mm above the plane of the landmarks")
            }
            Self::BaseRaised(extra) => {
                format!("the base plane was raised by {extra:.1} mm to clear the rim or the ears")
            }
            Self::BaseFromRim(tilt) => format!(
                "without landmarks, the base plane is fitted to the rim (tilted {tilt:.0}°) and \
                 raised until the surface above it is whole"
            ),
            Self::BaseFromFace { height, tilt, turn } => format!(
                "without landmarks, the nasion and the ears were found from the anatomy; the head \
                 was straightened (tilted {tilt:.0}°, turned {:.0}°), and the base plane is \
                 {height:.1} mm above them",
                turn.abs()
            ),
            Self::Unsure(doubt) => format!("the base plane is uncertain: {doubt}"),
            Self::LandmarksBelowRim(depth) => format!(
                "the landmarks lie up to {depth:.0} mm below the edge of the scan, which seems to \
                 have been trimmed since"
            ),
            Self::BaseFromProportions => {
                "this seems to be a whole head, but no face was found; it is taken to be level and \
                 to face the front, and its base plane is only estimated"
                    .into()
            }
            Self::SmallGaps(count) => format!("gaps of a few millimetres bridged: {count}"),
            Self::Hole(hole) => format!(
                "{} ({:.0} mm²) {}, at {}, was filled and counts as bone",
                hole.size(),
                hole.area,
                hole.place,
                in_ras(&hole.centre)
            ),
            Self::FacesBackwards => {
                "the head faces backwards, as when an LPS file is read as RAS; it was turned round"
                    .into()
            }
            Self::FacesSideways(turn) => format!(
                "the head faces {:.0}° to the {}; it was turned to the front",
                turn.abs(),
                if *turn > 0.0 { "left" } else { "right" }
            ),
            Self::FrontUnknown => {
                "front and back could not be told apart without a face, so the front is where the \
                 axes put it"
                    .into()
            }
            Self::Lump { top, height, place } => format!(
                "a lump about {height:.0} mm high {place}, at {}, counts as bone, but may be hair, \
                 the knot of a cap or equipment",
                in_ras(top)
            ),
            Self::Turned(angle) => format!(
                "the head seems to be turned by about {angle:.0}° about the vertical, so the \
                 midline strip may miss the sinus"
            ),
            Self::Uneven => {
                "the vault is uneven: ears, face, hair or equipment may reach above the base plane"
                    .into()
            }
            Self::Equipment(count) => format!(
                "parts that stand clear of the head, such as a head holder or a table, were left \
                 out: {count}"
            ),
            Self::Pitted => {
                "the bone has many small holes; the pits that they leave were bridged".into()
            }
            Self::FlatCap { centre, area, place } => format!(
                "a flat cap of {area:.0} mm² {place}, at {}, counts as bone, but the head may have \
                 reached out of the scan there, which makes the vault too small",
                in_ras(centre)
            ),
            Self::LandmarksAstray { distances: [nasion, left, right], angle } => format!(
                "the landmarks are far from where the anatomy puts them (nasion {nasion:.0} mm, \
                 left ear {left:.0} mm, right ear {right:.0} mm, turned {angle:.0}°)"
            ),
        };
        out.write_str(&text)
    }
}

fn in_ras(point: &Point) -> String {
    // Adding zero turns -0 into 0.
    let whole = point.map(|x| x.round() + 0.0);
    format!("RAS ({:.0}, {:.0}, {:.0})", whole.x, whole.y, whole.z)
}

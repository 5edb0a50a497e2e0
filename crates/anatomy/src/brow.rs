//! The bone of a fronto-orbital advancement: the bandeau, and the forehead above it.

use calvaria_geometry::{Mesh, Motion, Plane, Point, Vector};

use crate::scan::{BASE_PITCH, BASE_ROWS};
use crate::vault::extent;
use crate::{AnatomyError, Region, Regions, Vault};

/// The usual height of the bandeau, in mm.
pub const BANDEAU_HEIGHT: f64 = 20.0;
/// The orbits end about this far above the plane of the nasion and the ears, in mm.
const ORBITS: f64 = 10.0;
/// The share of the vault's length that comes off, which reaches the temples.
const OPERATED_SHARE: f64 = 0.33;
/// Each lateral rim lies this share of the vault's width from the midline.
const LATERAL_SHARE: f64 = 0.25;
/// A row of the base is the patient's own if the scan shows this share of it, at the front.
const SHOWN: f64 = 0.8;

/// A vault, divided for an advancement.
pub struct FrontoOrbital {
    /// The bandeau, and then the forehead.
    pub regions: Regions,
    /// The rest of the vault.
    pub fixed: Mesh,
    /// The y at which they are parted from that.
    pub back: f64,
    /// How far each lateral rim is from the midline.
    pub lateral: f64,
}

/// A vault that reaches further down, in a head frame that has moved with its rim.
pub struct Lowered {
    /// The vault.
    pub vault: Vault,
    /// What is left of the base under it.
    pub base: Mesh,
}

impl Vault {
    fn back_of_forehead(&self) -> f64 {
        let [low, high] = self.mesh().bounds().unwrap_or_default();
        high.y - OPERATED_SHARE * (high.y - low.y)
    }

    /// The bandeau lies along the rim, and is so many mm high.
    pub fn fronto_orbital(&self, height: f64) -> Result<FrontoOrbital, AnatomyError> {
        let size = extent(self.mesh());
        AnatomyError::check_range(
            "the height of the bandeau",
            height,
            [10.0, (size.z / 2.0).floor()],
        )?;
        let back = self.back_of_forehead();
        let coronal = Plane::new(Point::new(0.0, back, 0.0), Vector::y()).expect("a finite plane");
        let parts = self.mesh().split(&coronal);
        let front = parts.above.split(&Plane::horizontal(height));
        let region = |name: &str, mesh: Mesh| Region {
            name: name.into(),
            mesh: mesh.components().into_iter().next().unwrap_or_default(),
        };
        let regions = vec![region("bandeau", front.below), region("frontal", front.above)];
        Ok(FrontoOrbital {
            regions: Regions { regions, strip: Mesh::default() },
            fixed: parts.below,
            back,
            lateral: LATERAL_SHARE * size.x,
        })
    }

    /// How far under the rim the brow reaches, in mm, as far as `base` shows it. The rim is
    /// `offset` above the landmarks.
    pub fn depth_of_brow(&self, base: &Mesh, offset: f64) -> f64 {
        let rows: Vec<&[Point]> =
            base.vertices().chunks((base.vertices().len() / (BASE_ROWS + 1)).max(1)).collect();
        let back = self.back_of_forehead();
        // Where the scan has no surface, the base goes straight down.
        let is_shown = |pair: &&[&[Point]]| {
            let front = || pair[0].iter().zip(pair[1]).filter(|(above, _)| above.y > back);
            let shown = front().filter(|(above, below)| above.xy() != below.xy());
            shown.count() as f64 >= SHOWN * front().count() as f64
        };
        let wanted = (((offset - ORBITS) / BASE_PITCH) as usize).min(BASE_ROWS - 1);
        rows.windows(2).take(wanted).take_while(is_shown).count() as f64 * BASE_PITCH
    }

    /// This vault with so much of its `base`, as [`Self::depth_of_brow`] has found. Without a base of
    /// its own, it goes straight down.
    pub fn lowered(&self, base: &Mesh, depth: f64) -> Lowered {
        let rim = self.mesh().boundary_loops().into_iter().next().unwrap_or_default();
        let mut vertices = self.mesh().vertices().to_vec();
        let mut triangles = self.mesh().triangles().to_vec();
        let is_own = base.vertices().len() == (BASE_ROWS + 1) * rim.len()
            && rim
                .iter()
                .zip(base.vertices())
                .all(|(&vertex, top)| vertices[vertex as usize] == *top);
        let round = rim.len();
        let mut above = rim;
        for row in 1..=(depth / BASE_PITCH).round() as usize {
            let below = Vec::from_iter((vertices.len() as u32..).take(round));
            for column in 0..round {
                let straight = vertices[above[column] as usize] - Vector::z() * BASE_PITCH;
                vertices.push(if is_own {
                    base.vertices()[row * round + column]
                } else {
                    straight
                });
                let next = (column + 1) % round;
                triangles.push([above[next], above[column], below[column]]);
                triangles.push([above[next], below[column], below[next]]);
            }
            above = below;
        }
        let lift = Motion::translation(0.0, 0.0, depth);
        let mesh = Mesh::new(vertices, triangles).expect("each row is made from the last");
        Lowered {
            vault: Self::new(mesh.moved(&lift), self.to_patient() * lift.inverse()),
            base: base.subset(|face| base.face_centre(face).z < -depth).moved(&lift),
        }
    }
}

//! Reads the user's own regions and checks that they are disjoint parts of the skull.

use calvaria_formats::{Axes, SaidBy, read_mesh};
use calvaria_geometry::Mesh;

use crate::intake::region_names::RegionName;
use crate::intake::stored::as_notices;
use crate::intake::{Head, HeadInput, InputError, Notice};
use crate::{AnatomyError, Level, Region, Scan, Vault};

/// The shares of a region that may lie on another before no plan is made of them, and before they
/// are not even read.
const TOUCHING: f64 = 0.02;
const SAME_BONE: f64 = 0.2;

pub(crate) fn read(
    input: &HeadInput,
    scan: &Scan,
    vault: &Vault,
    skull_axes: Axes,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Region>, InputError> {
    let mut regions: Vec<Region> = Vec::new();
    for (path, RegionName { typed, public }) in input.regions.iter().zip(input.region_names()) {
        let name = path.display();
        let file = read_mesh(path, input.mesh_frame())?;
        let (mut mesh, mut frame) = (file.mesh, file.frame.to_string());
        if file.frame.axes_basis == SaidBy::Assumed {
            mesh = mesh.mapped(|&point| skull_axes.to_ras(point));
            frame = format!("{skull_axes} in {}, like the skull", file.frame.units);
        }
        let (mesh, findings) = scan.region(vault, &mesh).map_err(|error| {
            let remedy = match error {
                AnatomyError::RegionInParts { .. } => "save each part in a file of its own",
                _ => "save it in the same position, axes (RAS or LPS) and units as the skull",
            };
            InputError::new(&name, format!("{error}; {remedy}"))
        })?;
        let renamed =
            if typed == public { String::new() } else { format!(", and called {public}") };
        notices.push(Notice::new(Level::Note, &name, format!("read as {frame}{renamed}")));
        notices.extend(as_notices(path, file.warnings));
        notices.extend(findings.iter().map(|found| Notice::new(found.level(), &name, found)));

        for (earlier, earlier_path) in regions.iter().zip(&input.regions) {
            let share = shared(vault, &mesh, &earlier.mesh);
            let problem = format!(
                "overlaps {} by {:.0}%, so that bone would be used twice; make the regions disjoint",
                earlier_path.display(),
                100.0 * share
            );
            if share > SAME_BONE {
                return Err(InputError::new(&name, problem));
            }
            notices.extend((share > TOUCHING).then(|| Notice::new(Level::Warning, &name, problem)));
        }
        regions.push(Region { name: public, mesh });
    }
    Ok(regions)
}

impl Head {
    /// Refuses regions that would put the same bone in two places.
    pub fn check_regions(&self) -> Result<(), InputError> {
        for (index, region) in self.own_regions.iter().enumerate() {
            let overlaps =
                |other: &&Region| shared(&self.vault, &region.mesh, &other.mesh) > TOUCHING;
            if let Some(other) = self.own_regions[..index].iter().find(overlaps) {
                let problem = format!(
                    "its regions {} and {} overlap, so a plan would use bone twice; make them disjoint",
                    other.name, region.name
                );
                return Err(InputError::new(&self.name, problem));
            }
        }
        Ok(())
    }
}

/// The greater of the shares of two regions that lie on each other.
fn shared(vault: &Vault, first: &Mesh, second: &Mesh) -> f64 {
    vault.overlap(first, second).max(vault.overlap(second, first))
}

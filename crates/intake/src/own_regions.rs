//! Reads the user's own regions and checks that they are disjoint parts of the skull.

use std::path::Path;

use calvaria_anatomy::{AnatomyError, Level, Region, Scan, Vault};
use calvaria_formats::{Axes, Basis, read_mesh};

use crate::stored::as_notices;
use crate::{HeadInput, InputError, Notice};

/// The shares of a region that may lie on another before it is a warning, and an error.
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
    for path in &input.regions {
        let name = path.display();
        let file = read_mesh(path, input.mesh_frame())?;
        let (mut mesh, mut frame) = (file.mesh, file.frame.to_string());
        if file.frame.axes_basis == Basis::Assumed {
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
        notices.push(Notice::new(Level::Note, &name, format!("read as {frame}")));
        notices.extend(as_notices(path, file.warnings));
        notices.extend(findings.iter().map(|finding| Notice::of(&name, finding)));

        for (earlier, earlier_path) in regions.iter().zip(&input.regions) {
            let share =
                vault.overlap(&mesh, &earlier.mesh).max(vault.overlap(&earlier.mesh, &mesh));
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
        regions.push(Region { name: unused_name(path, &regions), mesh });
    }
    Ok(regions)
}

/// The file's stem, numbered if files in two folders share it.
fn unused_name(path: &Path, regions: &[Region]) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let (mut name, mut number) = (stem.to_string(), 1);
    while regions.iter().any(|region| region.name == name) {
        number += 1;
        name = format!("{stem}-{number}");
    }
    name
}

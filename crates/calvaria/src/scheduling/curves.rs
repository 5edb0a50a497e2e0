//! The two curves of `calvaria bandeau`, each read from a table or sliced from a head.

use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::{Head, HeadInput, MeshSource};
use calvaria_formats::{SaidBy, read_lengths};
use calvaria_local_ratio::bandeau::Curve;

use crate::exit::Failure;
use crate::flags::PairFlags;

#[derive(clap::Args)]
#[command(next_help_heading = "Input files")]
pub struct Flags {
    /// The skull's nasion and tragi.
    #[arg(long, value_name = "FILE")]
    skull_landmarks: Option<PathBuf>,
    /// The ideal's nasion and tragi.
    #[arg(long, value_name = "FILE")]
    ideal_landmarks: Option<PathBuf>,
    #[command(flatten)]
    frames: PairFlags,
    /// The height of the base plane above the landmarks. The slice moves with it.
    #[arg(long, value_name = "MM")]
    base_offset: Option<f64>,
}

fn is_table(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["csv", "tsv", "txt"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The curve, and the head if it came from one.
fn load(input: &HeadInput) -> Result<(Curve, Option<Head>), Failure> {
    let refuse =
        |cause: &dyn std::fmt::Display| Failure::bad_input(format!("{}: {cause}", input.mesh));
    let (points, head) = match &input.mesh {
        MeshSource::File(path) if is_table(path) => {
            if input.landmarks.is_some() || input.axes.is_some() {
                return Err(refuse(
                    &"a curve has no use for landmarks or axes: leave those flags out",
                ));
            }
            let table = read_lengths(path, &["x", "y"], input.units).map_err(Failure::bad_input)?;
            if table.units_basis == SaidBy::Declared {
                eprintln!("note: {}: read in {} (stated in the file)", input.mesh, table.units);
            }
            table.warnings.iter().for_each(|text| eprintln!("warning: {}: {text}", input.mesh));
            (table.rows.iter().map(|row| [row[0], row[1]]).collect(), None)
        }
        _ => {
            let head = input.load().map_err(Failure::bad_input)?;
            head.notices.iter().for_each(|notice| eprintln!("{notice}"));
            (head.vault.bandeau(), Some(head))
        }
    };
    let given = Vec::len(&points);
    let curve = Curve::new(points).map_err(|error| refuse(&error))?;
    if curve.points().len() < given {
        eprintln!("note: {}: {given} points became {}", input.mesh, curve.points().len());
    }
    Ok((curve, head))
}

impl Flags {
    /// The deformed curve and the ideal.
    pub fn curves(
        &self,
        skull: &MeshSource,
        ideal: &MeshSource,
    ) -> Result<(Curve, Curve), Failure> {
        let mut skull = self.frames.skull(skull);
        skull.landmarks.clone_from(&self.skull_landmarks);
        let mut ideal = self.frames.ideal(ideal);
        ideal.landmarks.clone_from(&self.ideal_landmarks);
        if self.base_offset.is_some() && skull.landmarks.is_none() && ideal.landmarks.is_none() {
            return Err(Failure::bad_input("--base-offset is measured from landmarks: give some"));
        }
        for input in [&mut skull, &mut ideal] {
            input.base_offset = self.base_offset.filter(|_| input.landmarks.is_some());
        }

        let ((deformed, skull), (target, ideal)) = (load(&skull)?, load(&ideal)?);
        if let Some((skull, ideal)) = skull.zip(ideal) {
            skull.compared_with(&ideal).iter().for_each(|notice| eprintln!("{notice}"));
        }
        Ok((deformed, target))
    }
}

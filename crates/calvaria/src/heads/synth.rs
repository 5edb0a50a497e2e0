//! `calvaria synth`.

use std::path::PathBuf;

use calvaria_anatomy::intake::MeshSource;
use calvaria_anatomy::{NameError, Sex, Synthetic};
use calvaria_formats::{Axes, write_mesh, write_output};

use crate::exit::{Exit, Failure, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// normal, sagittal, metopic, unicoronal, bicoronal or lambdoid.
    #[arg(value_name = "KIND", value_parser = parse)]
    skull: Synthetic,
    /// From 0 (normal) through 1 (the published figures; the default) to 2.
    #[arg(long, allow_negative_numbers = true)]
    severity: Option<f64>,
    /// Picks the individual; 0, the default, is the average one.
    #[arg(long)]
    seed: Option<u64>,
    /// From 3 to 24. With the sex, it sets the normal volume and cephalic index.
    #[arg(long, value_name = "MONTHS", allow_negative_numbers = true)]
    age: Option<f64>,
    /// Without an age, of nine months.
    #[arg(long, value_name = "male|female")]
    sex: Option<Sex>,
    /// The file to write: .ply, which keeps every digit, .obj or .stl.
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

fn parse(text: &str) -> Result<Synthetic, NameError> {
    text.strip_prefix("synthetic:").unwrap_or(text).parse()
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let mut skull = arguments.skull;
    skull.severity = arguments.severity.unwrap_or(skull.severity);
    skull.seed = arguments.seed.unwrap_or(skull.seed);
    skull.age = arguments.age.or(skull.age);
    skull.sex = arguments.sex.or(skull.sex);
    skull.validate().map_err(Failure::bad_input)?;
    write_output(&arguments.out, |path| write_mesh(path, &skull.mesh(), Axes::RAS))?;
    print(format!("wrote {} to {}", MeshSource::Synthetic(skull), arguments.out.display()))?;
    Ok(Exit::Done)
}

//! `calvaria bandeau`: rearrange its segments, and bend it at kerfs.

use std::path::PathBuf;

use calvaria_anatomy::intake::MeshSource;
use calvaria_local_ratio::bandeau::{
    Bandeau, Bending, Cuts, KerfSettings, PlanePoint, RearrangeSettings, Rearrangement,
};

use super::curves::Flags;
use super::{FORMAT, print_json, write_picture};
use crate::exit::{Exit, Failure, print};
use crate::flags::ending;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Scale {
    Length,
    None,
}

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The most kerfs to bend the bandeau at.
    #[arg(long, value_name = "K", default_value_t = KerfSettings::default().kerfs)]
    kerfs: usize,
    /// Evenly spaced places that the kerfs are chosen from.
    #[arg(long, value_name = "N", default_value_t = KerfSettings::default().places)]
    places: usize,
    /// Cut the bandeau into this many equal segments, to rearrange [default: 6]
    #[arg(long, value_name = "N")]
    segments: Option<usize>,
    /// Or cut it at these lengths from its first point.
    #[arg(long, value_name = "MM,MM", value_delimiter = ',', conflicts_with = "segments")]
    cut_at: Option<Vec<f64>>,
    /// Evenly spaced points of the ideal that a segment may begin at.
    #[arg(long, value_name = "N", default_value_t = RearrangeSettings::default().sites)]
    sites: usize,
    /// The mean distance from the ideal at which a placed segment earns nothing.
    #[arg(long, value_name = "MM", default_value_t = RearrangeSettings::default().tolerance)]
    tolerance: f64,
    /// What the ideal is scaled to match. The bone is never scaled.
    #[arg(long, value_enum, default_value_t = Scale::Length)]
    scale: Scale,
    /// Print the result as JSON, with every piece's points.
    #[arg(long)]
    json: bool,
    /// Draw the bandeau as it is, rearranged and bent.
    #[arg(long, value_name = "FILE.svg", value_parser = ending(".svg"))]
    svg: Option<PathBuf>,
    /// The shape to reach: a CSV file of x and y in mm, a mesh file, or synthetic:KIND.
    #[arg(long, value_name = "CSV|MESH")]
    ideal: MeshSource,
    /// The deformed bandeau, or the skull to slice it from.
    #[arg(long, value_name = "CSV|MESH")]
    skull: MeshSource,
    #[command(flatten)]
    files: Flags,
}

#[derive(serde::Serialize)]
struct Report<'a> {
    format: u32,
    length: f64,
    scale: f64,
    area: f64,
    deformed: &'a [PlanePoint],
    ideal: &'a [PlanePoint],
    rearranged: Rearrangement,
    bent: Bending,
}

impl Report<'_> {
    fn text(&self) -> String {
        let Self { length, scale, area, rearranged, bent, .. } = self;
        let mut lines = vec![
            format!("Bandeau of {length:.1} mm; ideal scaled by {scale:.3}."),
            format!("As it is: {area:.1} mm² between the curves."),
            format!(
                "Rearranged: {} of {} segments cover {:.1}% of the ideal, with {:.1} mm² between.",
                rearranged.placed.len(),
                rearranged.segments.len(),
                rearranged.coverage,
                rearranged.area
            ),
            format!(
                "  profit {:.1}, guaranteed {} of the best, which is at most {:.1}",
                rearranged.profit, rearranged.ratio, rearranged.upper_bound
            ),
        ];
        for placed in &rearranged.placed {
            let ([from, to], [start, end]) = (placed.piece.from, placed.piece.onto);
            let number = placed.segment;
            lines.push(format!(
                "  segment {number}, {from:.1} to {to:.1} mm, onto {start:.1} to {end:.1} mm"
            ));
        }
        lines.push(format!("Bent: {:.1} mm² between the curves.", bent.area));
        lines.extend(bent.kerfs.iter().map(|kerf| {
            format!(
                "  kerf at {:.1} mm, bent {:+.1}°, ends {:.2} mm apart",
                kerf.at, kerf.bend, kerf.mismatch
            )
        }));
        lines.push("Research software, not a medical device.".into());
        lines.join("\n")
    }
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let (deformed, ideal) = arguments.files.curves(&arguments.skull, &arguments.ideal)?;
    let ratio = deformed.length() / ideal.length();
    if !(0.5..=2.0).contains(&ratio) {
        eprintln!(
            "warning: the bandeau is {:.3} mm long and the ideal {:.3} mm: check --units and --ideal-units",
            deformed.length(),
            ideal.length()
        );
    }
    let scale = match arguments.scale {
        Scale::Length => ratio,
        Scale::None => 1.0,
    };
    let bandeau = Bandeau::new(deformed, ideal, scale);
    if bandeau.ideal_reversed {
        eprintln!("note: the curves run opposite ways round, so the ideal was reversed");
    }

    let cuts = arguments.cut_at.clone().map(Cuts::At).or(arguments.segments.map(Cuts::Even));
    let cuts = cuts.unwrap_or(RearrangeSettings::default().cuts);
    let rearranging =
        RearrangeSettings { cuts, sites: arguments.sites, tolerance: arguments.tolerance };
    let bending = KerfSettings { kerfs: arguments.kerfs, places: arguments.places };
    let report = Report {
        format: FORMAT,
        length: bandeau.deformed.length(),
        scale: bandeau.scale,
        area: bandeau.untouched().area,
        deformed: bandeau.deformed.points(),
        ideal: bandeau.ideal.points(),
        rearranged: bandeau.rearrange(&rearranging).map_err(Failure::bad_input)?,
        bent: bandeau.bend(&bending).map_err(Failure::bad_input)?,
    };
    if arguments.json { print_json(&report) } else { print(report.text()) }?;
    if let Some(path) = &arguments.svg {
        write_picture(path, &bandeau.to_svg(&report.rearranged, &report.bent))?;
    }
    Ok(Exit::Done)
}

//! `calvaria inspect`.

use std::path::PathBuf;

use calvaria_anatomy::intake::{
    Axes, Head, HeadInput, InputError, MeshSource, StoredMesh, Units, read_library,
};
use calvaria_anatomy::{Landmarks, Regions, SINUS_WIDTH, Scan, Sighting};
use calvaria_formats::{
    FileError, FrameOverride, read_landmark_choices, write_atomically, write_output,
};
use serde_json::{Value, json};

use super::comparison::Comparison;
use super::landmark_file;
use super::picture::{self, Marks};
use crate::exit::{Exit, Failure, print};
use crate::flags::{FrameFlags, ending};

#[derive(clap::Args)]
pub struct Arguments {
    /// An STL, PLY, OBJ, VTK or VTP file, synthetic:KIND, or a library for its mean.
    mesh: MeshSource,
    /// Print JSON. This describes any mesh, so it succeeds even if the mesh is no head.
    #[arg(long)]
    json: bool,
    /// Draw the base plane and the regions or, if the mesh is refused, what is wrong with it.
    #[arg(long, value_name = "FILE.png", value_parser = ending(".png"))]
    picture: Option<PathBuf>,
    /// Score the head's shape by a library of normal ones. --picture then shows where it departs.
    #[arg(long, value_name = "FILE")]
    library: Option<PathBuf>,
    /// Write the landmarks that were inferred, to correct in 3D Slicer and give as --landmarks.
    #[arg(long, value_name = "FILE.mrk.json", value_parser = ending(".mrk.json"))]
    #[arg(conflicts_with = "landmarks")]
    write_landmarks: Option<PathBuf>,
    #[command(flatten)]
    frame: FrameFlags,
    /// The nasion and both ears, as CSV, .fcsv, JSON or .pp.
    #[arg(long, value_name = "FILE", visible_alias = "skull-landmarks", alias = "ideal-landmarks")]
    landmarks: Option<PathBuf>,

    /// The height of the base plane above the landmarks [default: 22, or more to clear the ears].
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    base_offset: Option<f64>,
    /// One of your own regions, in the frame of the mesh. Repeat it for each.
    #[arg(long = "region", value_name = "FILE")]
    regions: Vec<PathBuf>,
    /// The width of the midline strip that is never cut.
    #[arg(long, value_name = "MM", default_value_t = SINUS_WIDTH)]
    strip_width: f64,
}

impl Arguments {
    fn input(&self) -> HeadInput {
        let mut input = self.frame.of(&self.mesh);
        input.landmarks = self.landmarks.clone();
        input.regions = self.regions.clone();
        input.base_offset = self.base_offset;
        input
    }

    /// The mean of the library, which brings the library with it.
    fn normal(&self) -> Option<Result<Head, InputError>> {
        let path = self.library.as_ref()?;
        Some(read_library(path).map(|library| Head::mean_of(library, path.display().to_string())))
    }

    /// Only plain `--json` asks about a mesh without taking it for a head.
    fn needs_a_head(&self) -> bool {
        !self.json
            || self.writes()
            || self.landmarks.is_some()
            || self.library.is_some()
            || !self.regions.is_empty()
    }

    fn writes(&self) -> bool {
        self.picture.is_some() || self.write_landmarks.is_some()
    }

    /// The user's landmarks, wherever they lie.
    fn given_landmarks(&self, stored: &StoredMesh) -> Option<Landmarks> {
        let frame =
            FrameOverride { axes: self.frame.landmark_axes, units: self.frame.landmark_units };
        let mesh = stored.frame.map_or((Axes::RAS, Units::Millimetres), |of| (of.axes, of.units));
        let (_, choices) = read_landmark_choices(self.landmarks.as_ref()?, frame, mesh).ok()?;
        Some(choices[0].landmarks)
    }
}

type Examined = Result<(Head, Regions), InputError>;

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let mut input = arguments.input();
    let normal = arguments.normal().transpose().map_err(Failure::bad_input)?;
    input.follow_base_offset(normal.as_ref().and_then(|normal| normal.base_offset));
    let stored = match input.read_surface() {
        Err(error) if error.is_surfaceless() && !arguments.needs_a_head() => {
            eprintln!("warning: {error}");
            print(format!("{:#}", as_json(None, &Err(error), None)))?;
            return Ok(Exit::Done);
        }
        read => read.map_err(Failure::bad_input)?,
    };
    let examined: Examined = input.examine(&stored).and_then(|mut head| {
        if let Some(normal) = &normal {
            head.check_base_of(normal)?;
            let unlike = head.compared_with(normal);
            head.notices.extend(normal.notices.iter().cloned().chain(unlike));
        }
        let regions = head.regions(arguments.strip_width)?;
        Ok((head, regions))
    });
    let library = normal.as_ref().and_then(|normal| normal.library.as_ref());
    let both = examined.as_ref().ok().zip(library);
    let comparison = both.map(|((head, _), library)| Comparison::new(&head.vault, library));
    let comparison = comparison.as_ref();
    if arguments.json {
        print(format!("{:#}", as_json(Some(&stored), &examined, comparison)))?;
    } else {
        print(as_text(&input, &stored, &examined, comparison))?;
    }
    let written =
        if arguments.writes() { write(arguments, &stored, &examined, comparison) } else { Ok(()) };
    match examined {
        Err(error) if arguments.needs_a_head() => {
            // The refusal matters more than a file that could not be written.
            written.unwrap_or_else(|failure| eprintln!("warning: {}", failure.message));
            return Err(Failure::bad_input(error));
        }
        Err(error) => eprintln!("warning: {error}"),
        Ok(_) => written?,
    }
    Ok(Exit::Done)
}

/// The picture and the landmarks, which help most when the mesh is refused.
fn write(
    arguments: &Arguments,
    stored: &StoredMesh,
    examined: &Examined,
    comparison: Option<&Comparison<'_>>,
) -> Result<(), Failure> {
    let look = || Scan::new(&stored.mesh).map(|scan| scan.sighting()).unwrap_or_default();
    let by_hand = arguments.landmarks.is_some() && examined.is_ok();
    let sighting = if by_hand { Sighting::default() } else { look() };
    if let Some(path) = &arguments.picture {
        // A picture travels, and the name of a scan is often the patient's.
        let label = examined.as_ref().ok().and_then(|(head, _)| head.label.as_deref());
        let title = label.unwrap_or("A scan");
        let marks =
            Marks { given: arguments.given_landmarks(stored), inferred: sighting.landmarks };
        let png = match examined {
            Ok((head, regions)) => match comparison {
                Some(comparison) => comparison.draw(title),
                None => picture::draw(title, &stored.mesh, &head.vault, regions, &marks),
            },
            Err(error) => {
                let mut cause = error.to_string();
                for file in arguments.input().files() {
                    cause = cause.replace(&format!("{}: ", file.display()), "");
                }
                picture::draw_refused(&cause, &stored.mesh, &sighting.outliers, &marks)
            }
        };
        write_output(path, |path| write_atomically(path, png))?;
    }
    if let Some(path) = &arguments.write_landmarks {
        let unseen = || FileError::new(path, "not written, because no face and no vault was found");
        landmark_file::write(path, &sighting.landmarks.ok_or_else(unseen)?)?;
        if let Some(advice) = stored.frame.and_then(|frame| landmark_file::to_line_up(&frame)) {
            eprintln!("note: {}: {advice}", path.display());
        }
    }
    Ok(())
}

fn as_json(
    stored: Option<&StoredMesh>,
    examined: &Examined,
    comparison: Option<&Comparison<'_>>,
) -> Value {
    let frame = stored.and_then(|stored| stored.frame);
    let found = examined.as_ref().ok();
    let regions: Vec<Value> = found
        .iter()
        .flat_map(|(_, regions)| &regions.regions)
        .map(|region| json!({ "name": region.name, "area": region.mesh.area() }))
        .collect();
    json!({
        "format": 1,
        "file_format": stored.map(|stored| &stored.format),
        "axes": frame.map(|frame| frame.axes),
        "units": frame.map(|frame| frame.units),
        "triangles": stored.map_or(0, |stored| stored.mesh.triangles().len()),
        "area": stored.map_or(0.0, |stored| stored.area),
        "vault": found.map(|(head, _)| head.vault.measurements()),
        "regions": regions,
        "shape_score": comparison.and_then(Comparison::score),
        "shape_rank": comparison.and_then(Comparison::rank),
        "notices": found.map_or(&[][..], |(head, _)| &head.notices),
        "problem": examined.as_ref().err().map(ToString::to_string),
    })
}

fn as_text(
    input: &HeadInput,
    stored: &StoredMesh,
    examined: &Examined,
    comparison: Option<&Comparison<'_>>,
) -> String {
    let mut rows = vec![
        ("Mesh", input.mesh.to_string()),
        ("Format", stored.format.clone()),
        ("Frame", stored.frame.map_or("RAS, mm".into(), |frame| frame.to_string())),
        ("Triangles", stored.mesh.triangles().len().to_string()),
    ];
    let mut notices = Vec::new();
    if let Ok((head, regions)) = examined {
        let vault = head.vault.measurements();
        rows.extend([
            ("Length", format!("{:.1} mm", vault.length)),
            ("Width", format!("{:.1} mm", vault.width)),
            ("Cephalic index", format!("{:.1}", vault.cephalic_index)),
            ("Circumference", format!("{:.1} mm", vault.circumference)),
            ("Height", format!("{:.1} mm above the base plane", vault.height)),
            ("Volume", format!("{:.0} mL above the base plane", vault.volume / 1000.0)),
            ("Vault area", format!("{:.1} cm²", vault.area / 100.0)),
        ]);
        rows.extend(regions.regions.iter().map(|region| {
            ("Region", format!("{}, {:.1} cm²", region.name, region.mesh.area() / 100.0))
        }));
        rows.extend(
            comparison.map(|found| ("Shape score", found.in_words() + ". This is no diagnosis.")),
        );
        notices.push(String::new());
        notices.extend(head.notices.iter().map(ToString::to_string));
    }
    let rows = rows.into_iter().map(|(label, value)| format!("{label:<16}{value}"));
    rows.chain(notices).collect::<Vec<_>>().join("\n")
}

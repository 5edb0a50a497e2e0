//! `calvaria inspect`.

use std::path::PathBuf;

use calvaria_anatomy::{Measurements, Regions, SINUS_WIDTH};
use calvaria_formats::write_atomically;
use calvaria_intake::{Axes, Head, HeadInput, InputError, MeshSource, StoredMesh, Units};
use serde_json::{Value, json};

use super::picture;
use crate::exit::{Exit, Failure, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// An STL, PLY, OBJ, VTK or VTP file, or synthetic:KIND.
    mesh: MeshSource,
    /// Print JSON. This describes any mesh, so it succeeds even if the mesh is no head.
    #[arg(long)]
    json: bool,
    /// Draw the base plane and the regions.
    #[arg(long, value_name = "FILE.png", value_parser = png)]
    picture: Option<PathBuf>,
    /// Where the mesh's x, y and z point: RAS, LPS or any three such letters.
    #[arg(long, visible_alias = "skull-axes", alias = "ideal-axes")]
    axes: Option<Axes>,
    /// The mesh's units: mm, cm or m.
    #[arg(long, alias = "ideal-units")]
    units: Option<Units>,
    /// The nasion and both ears, as CSV, .fcsv or .mrk.json.
    #[arg(long, value_name = "FILE", visible_alias = "skull-landmarks", alias = "ideal-landmarks")]
    landmarks: Option<PathBuf>,
    /// The axes of the landmarks.
    #[arg(long, value_name = "AXES", aliases = ["skull-landmark-axes", "ideal-landmark-axes"])]
    landmark_axes: Option<Axes>,
    /// The units of the landmarks.
    #[arg(long, value_name = "UNITS", aliases = ["skull-landmark-units", "ideal-landmark-units"])]
    landmark_units: Option<Units>,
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

fn png(text: &str) -> Result<PathBuf, &'static str> {
    let is_png = text.to_ascii_lowercase().ends_with(".png");
    is_png.then(|| text.into()).ok_or("the picture is a PNG file; end its name with .png")
}

impl Arguments {
    fn input(&self) -> HeadInput {
        let mut input = HeadInput::new(self.mesh.clone());
        input.axes = self.axes;
        input.units = self.units;
        input.landmarks = self.landmarks.clone();
        input.landmark_axes = self.landmark_axes;
        input.landmark_units = self.landmark_units;
        input.regions = self.regions.clone();
        input.base_offset = self.base_offset;
        input
    }

    /// Only plain `--json` asks about a mesh without taking it for a head.
    fn needs_a_head(&self) -> bool {
        !self.json || self.picture.is_some() || self.landmarks.is_some() || !self.regions.is_empty()
    }
}

type Examined = Result<(Head, Regions), InputError>;

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let input = arguments.input();
    let stored = match input.read() {
        Err(error) if error.is_surfaceless() && !arguments.needs_a_head() => {
            eprintln!("warning: {error}");
            print(format!("{:#}", as_json(None, &Err(error))))?;
            return Ok(Exit::Done);
        }
        read => read.map_err(Failure::bad_input)?,
    };
    let examined: Examined = input.examine(&stored).and_then(|head| {
        let regions = head.regions(arguments.strip_width)?;
        Ok((head, regions))
    });
    if arguments.json {
        print(format!("{:#}", as_json(Some(&stored), &examined)))?;
    } else {
        print(as_text(&input, &stored, &examined))?;
    }
    match (examined, &arguments.picture) {
        (Ok((head, regions)), Some(path)) => {
            let png = picture::draw(&input.mesh.to_string(), &stored.mesh, &head.vault, &regions);
            write_atomically(path, png).map_err(Failure::bad_input)?;
        }
        (Err(error), _) if arguments.needs_a_head() => return Err(Failure::bad_input(error)),
        (Err(error), _) => eprintln!("warning: {error}"),
        (Ok(_), None) => {}
    }
    Ok(Exit::Done)
}

fn as_json(stored: Option<&StoredMesh>, examined: &Examined) -> Value {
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
        "notices": found.map_or(&[][..], |(head, _)| &head.notices),
        "problem": examined.as_ref().err().map(ToString::to_string),
    })
}

fn as_text(input: &HeadInput, stored: &StoredMesh, examined: &Examined) -> String {
    let mut rows = vec![
        ("Mesh", input.mesh.to_string()),
        ("Format", stored.format.clone()),
        ("Frame", stored.frame.map_or("RAS, mm".into(), |frame| frame.to_string())),
        ("Triangles", stored.mesh.triangles().len().to_string()),
    ];
    let mut notices = Vec::new();
    if let Ok((head, regions)) = examined {
        rows.extend(sizes(&head.vault.measurements()));
        rows.extend(regions.regions.iter().map(|region| {
            ("Region", format!("{}, {:.1} cm²", region.name, region.mesh.area() / 100.0))
        }));
        notices.push(String::new());
        notices.extend(head.notices.iter().map(ToString::to_string));
    }
    let rows = rows.into_iter().map(|(label, value)| format!("{label:<16}{value}"));
    rows.chain(notices).collect::<Vec<_>>().join("\n")
}

fn sizes(vault: &Measurements) -> [(&'static str, String); 7] {
    [
        ("Length", format!("{:.1} mm", vault.length)),
        ("Width", format!("{:.1} mm", vault.width)),
        ("Cephalic index", format!("{:.1}", vault.cephalic_index)),
        ("Circumference", format!("{:.1} mm", vault.circumference)),
        ("Height", format!("{:.1} mm above the base plane", vault.height)),
        ("Volume", format!("{:.0} mL above the base plane", vault.volume / 1000.0)),
        ("Vault area", format!("{:.1} cm²", vault.area / 100.0)),
    ]
}

//! Landmarks in Slicer's `.mrk.json`.

use calvaria_geometry::Point;
use serde::Deserialize;
use serde_json::Value;

use super::Labelled;
use super::names::Name;
use crate::error::{Fault, quoted};
use crate::frame::Declarations;

#[derive(Deserialize)]
struct Document {
    markups: Vec<Markup>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Markup {
    coordinate_system: Option<String>,
    /// A code, or a list of code, scheme and meaning.
    coordinate_units: Option<Value>,
    #[serde(default)]
    control_points: Vec<ControlPoint>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ControlPoint {
    #[serde(default)]
    label: String,
    /// Slicer writes an empty string for a point that is not placed.
    #[serde(default)]
    position: Value,
    position_status: Option<String>,
}

pub(super) fn read(text: &str, declared: &mut Declarations) -> Result<Vec<Labelled>, Fault> {
    let document: Document = serde_json::from_str(text).map_err(|error| {
        Fault::new(format!("it is not a Slicer markups file: {error}; save the point list again"))
    })?;
    let mut points = Vec::new();
    for markup in document.markups {
        if markup.control_points.iter().any(|point| Name::parse(&point.label).is_some()) {
            declared.axes.extend(markup.coordinate_system);
            let units = markup.coordinate_units.as_ref().map(|units| units.get(0).unwrap_or(units));
            declared.units.extend(units.and_then(Value::as_str).map(str::to_owned));
        }
        for ControlPoint { label, position, position_status } in markup.control_points {
            let is_placed =
                position_status.is_none_or(|status| status == "defined") && position != "";
            let coordinates = <[f64; 3]>::deserialize(&position).ok().filter(|_| is_placed);
            if is_placed && coordinates.is_none() && Name::parse(&label).is_some() {
                return Err(Fault::new(format!(
                    "the position of {} is {}; give three numbers",
                    quoted(&label),
                    quoted(position.to_string())
                )));
            }
            points.push(Labelled { label, position: coordinates.map(Point::from), line: None });
        }
    }
    Ok(points)
}

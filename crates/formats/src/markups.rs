//! Curves for 3D Slicer.

use std::path::Path;

use calvaria_geometry::Point;
use serde_json::json;

use crate::{Axes, FileError, write_atomically};

/// Slicer reads the version of the format from this address; it does not fetch it.
const SCHEMA: &str = "https://raw.githubusercontent.com/slicer/slicer/master/Modules/Loadable/Markups/Resources/Schema/markups-schema-v1.0.3.json#";

/// A named polyline.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    /// The name that Slicer shows.
    pub name: String,
    /// Its points in order, in RAS and millimetres.
    pub points: Vec<Point>,
}

/// Writes a Slicer markups file (`.mrk.json`) with one locked, open curve for each polyline.
pub fn write_markups(path: &Path, curves: &[Curve]) -> Result<(), FileError> {
    let markup = |curve: &Curve| {
        let control_points = curve.points.iter().enumerate().map(|(index, &point)| {
            let point = Axes::LPS.from_ras(point);
            json!({
                "id": (index + 1).to_string(),
                "label": format!("{}-{}", curve.name, index + 1),
                "position": [point.x, point.y, point.z],
                "positionStatus": "defined",
            })
        });
        json!({
            "type": "Curve",
            "name": curve.name,
            "coordinateSystem": "LPS",
            "coordinateUnits": "mm",
            "locked": true,
            "controlPoints": control_points.collect::<Vec<_>>(),
            "display": { "pointLabelsVisibility": false, "glyphScale": 1.0 },
        })
    };
    let markups: Vec<_> = curves.iter().map(markup).collect();
    write_atomically(path, format!("{:#}\n", json!({ "@schema": SCHEMA, "markups": markups })))
}

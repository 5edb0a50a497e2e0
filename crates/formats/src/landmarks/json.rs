//! Landmarks in JSON: Slicer's `.mrk.json`, and named points at any depth, as in the reports of
//! CraniumPy.

use calvaria_geometry::Point;

use super::names::Name;
use super::points::{Labelled, Reading, not_three_numbers};
use super::status::Unused;
use super::tree::{Json, plain};
use crate::Axes;
use crate::error::Fault;

/// Keys are compared in lower case and without punctuation.
const LABELS: &[&str] = &["label", "name", "landmark"];
const POSITIONS: &[&str] =
    &["position", "pos", "coordinates", "coords", "xyz", "point", "location"];
/// The sets of points in a BIDS file, the best first. Coils are named after the landmarks that
/// they are taped near, and each set has its own axes and units.
const BIDS_SETS: [&str; 7] =
    ["anatomicallandmark", "fiducials", "headcoil", "digitizedheadpoints", "meg", "eeg", "nirs"];

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<(), Fault> {
    let document: Json = serde_json::from_str(text).map_err(|error| {
        Fault::new(format!(
            "it is not a Slicer markups file, nor other JSON: {error}; save the point list again"
        ))
    })?;
    let mut walk = Walk { reading, has_markups: false, has_bare_markup: false };
    walk.visit(None, &document)?;
    // Slicer's schema makes LPS the default of each list, whatever another list states.
    let axes = &mut walk.reading.declared.axes;
    if walk.has_bare_markup && !axes.is_empty() {
        axes.extend(["LPS"]);
    }
    if walk.has_markups {
        axes.usual = Axes::LPS;
    } else {
        walk.reading.follow_mesh();
    }
    Ok(())
}

struct Walk<'a> {
    reading: &'a mut Reading,
    /// Whether a list of Slicer's holds a landmark, and whether one such states no axes.
    has_markups: bool,
    has_bare_markup: bool,
}

impl Walk<'_> {
    /// Gathers the points in a value, and tells whether a landmark is among them.
    fn visit(&mut self, key: Option<&str>, value: &Json) -> Result<bool, Fault> {
        let point = point(key, value)?;
        let mut has_landmark = point.as_ref().is_some_and(|p| Name::parse(&p.label).is_some());
        // The rest of a list of Slicer's is colours and measurements.
        match (point, value.get(&["controlpoints"]).unwrap_or(value)) {
            (Some(point), _) => self.reading.points.push(point),
            (None, Json::List(items)) => {
                for item in items {
                    has_landmark |= self.visit(None, item)?;
                }
            }
            (None, Json::Object(members)) => {
                for (key, member) in members.iter().filter(|(key, _)| !is_other_set(value, key)) {
                    has_landmark |= self.visit(Some(key), member)?;
                }
            }
            (None, _) => {}
        }
        // Units elsewhere in the file belong to other things.
        if has_landmark {
            self.note_frame(value);
        }
        Ok(has_landmark)
    }

    fn note_frame(&mut self, holder: &Json) {
        let declared = &mut self.reading.declared;
        let mut states_axes = false;
        for (key, value) in holder.members().filter(|(key, _)| !is_other_set(holder, key)) {
            if key == "space" || key.ends_with("coordinatesystem") {
                states_axes |= value.code().is_some();
                declared.axes.extend(value.code());
            } else if key == "unit" || key == "units" || key.ends_with("coordinateunits") {
                declared.units.extend(value.code());
            }
        }
        if holder.get(&["controlpoints"]).is_some() {
            self.has_markups = true;
            self.has_bare_markup |= !states_axes;
        }
    }
}

/// Whether a key of a BIDS file is about another set of points than the best that it holds.
fn is_other_set(holder: &Json, key: &str) -> bool {
    let key = plain(key);
    let set = ["coordinates", "coordinatesystem", "coordinateunits"]
        .iter()
        .find_map(|ending| key.strip_suffix(ending));
    let holds_landmarks = |set: &&str| {
        let points = holder.get(&[&format!("{set}coordinates")]);
        points.is_some_and(|points| points.members().any(|(key, _)| Name::parse(&key).is_some()))
    };
    set.filter(|set| BIDS_SETS.contains(set)).is_some_and(|set| {
        BIDS_SETS.into_iter().find(holds_landmarks).is_some_and(|best| best != set)
    })
}

/// The point that a value is, if it is one. Its label is its own, or else its key.
fn point(key: Option<&str>, value: &Json) -> Result<Option<Labelled>, Fault> {
    let own = value.get(LABELS).and_then(Json::text);
    let is_known = |label: &&str| Name::parse(label).is_some();
    let known = own.filter(is_known).or(key.filter(is_known));
    let Some(label) = known.or(own).or(key) else { return Ok(None) };
    let place = value.get(POSITIONS).unwrap_or(value);
    let cells = match place {
        Json::List(items) => items.iter().take(4).collect(),
        Json::Object(_) => ["x", "y", "z"].iter().filter_map(|axis| place.get(&[axis])).collect(),
        // A key such as "n" may hold a count.
        Json::Number(_) | Json::Flag(_) if own.is_none() => return Ok(None),
        _ => vec![place],
    };
    let numbers: Option<Vec<f64>> = cells.iter().map(|cell| cell.number()).collect();
    let coordinates = numbers.and_then(|numbers| <[f64; 3]>::try_from(numbers).ok());
    if known.is_none() && coordinates.is_none() {
        return Ok(None);
    }
    let status = value.members().find_map(|(key, value)| Unused::by_field(&key, &value.code()?));
    let has_other_list =
        place.members().any(|(key, value)| key != "orientation" && matches!(value, Json::List(_)));
    let position = match (status, coordinates) {
        (Some(unused), _) => Err(unused),
        (None, Some(coordinates)) => Ok(Point::from(coordinates)),
        // Slicer writes an empty string for a point that is not placed.
        (None, None) if cells.iter().all(|cell| cell.is_blank()) && !has_other_list => {
            Err(Unused::NotPlaced)
        }
        (None, None) => return Err(not_three_numbers(label, &place.to_string())),
    };
    Ok(Some(Labelled { label: label.to_owned(), position, line: None }))
}

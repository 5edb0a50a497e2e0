//! MeshLab's picked points, `.pp`.

use calvaria_geometry::Point;

use super::names::Name;
use super::points::{Labelled, Reading, not_three_numbers};
use super::status::{Unused, is_blank};
use crate::error::Fault;
use crate::xml::{self, Tag};

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<(), Fault> {
    if !text.contains("<PickedPoints") {
        return Err(Fault::new(
            "it is XML, but not MeshLab's picked points; save the landmarks as CSV, or from \
             Slicer or MeshLab",
        ));
    }
    reading.follow_mesh();
    for tag in xml::scan(text.as_bytes(), &["/PickedPoints", "PickedPoints/"])? {
        match tag.name {
            b"!--" => reading.declared.scan(tag.attributes),
            b"point" => reading.points.push(point(&tag)?),
            _ => {}
        }
    }
    Ok(())
}

fn point(tag: &Tag) -> Result<Labelled, Fault> {
    let attribute = |name| String::from_utf8_lossy(tag.get(name).unwrap_or_default());
    let (label, cells) = (attribute("name").into_owned(), ["x", "y", "z"].map(attribute));
    let number = |cell: &str| cell.replace(',', ".").parse().ok().filter(|x: &f64| x.is_finite());
    let status = Unused::by_field("active", &attribute("active"));
    let position = match (status, cells.each_ref().map(|cell| number(cell))) {
        (Some(unused), _) => Err(unused),
        (None, [Some(x), Some(y), Some(z)]) => Ok(Point::new(x, y, z)),
        _ if Name::parse(&label).is_none() || cells.iter().all(|cell| is_blank(cell)) => {
            Err(Unused::NotPlaced)
        }
        _ => return Err(not_three_numbers(&label, &cells.join(" "))),
    };
    Ok(Labelled { label, position, line: None })
}

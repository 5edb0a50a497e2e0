//! VTP, the XML form of VTK's polygon data.

mod arrays;

use arrays::{Arrays, count};

use super::MeshFormat;
use super::builder::{Builder, Cell, Cells};
use super::vtk::no_surface;
use crate::declared::Declarations;
use crate::error::{Fault, quoted};
use crate::xml::{self, Tag};

pub(super) fn read(bytes: &[u8], builder: &mut Builder) -> Result<MeshFormat, Fault> {
    let tags = xml::scan(bytes, &["AppendedData", "/VTKFile"])?;
    let named = |name: &[u8]| tags.iter().find(|tag| tag.name == name);
    let root = named(b"VTKFile").ok_or_else(|| Fault::damaged("it has no VTKFile element"))?;
    let kind = root.get("type").unwrap_or_default();
    if kind != b"PolyData" {
        return Err(no_surface(format!("a {} data set", quoted(kind))));
    }
    let mut arrays = Arrays::new(root, named(b"AppendedData"), bytes.len())?;
    for tag in &tags {
        if tag.name == b"!--" {
            builder.declared.scan(tag.attributes);
        } else if let Some(name) = tag.get("Name").filter(|name| Declarations::is_frame_field(name))
            && tag.get("type") == Some(b"String")
        {
            // Slicer states the axes in an array of character codes.
            let codes = arrays.values(tag)?.into_iter().take_while(|&code| code != 0.0);
            builder.declared.field(name, &Vec::from_iter(codes.map(|code| code as u8)));
        }
    }
    for piece in tags.chunk_by(|_, next| next.name != b"Piece") {
        if piece[0].name == b"Piece" {
            read_piece(piece, &mut arrays, builder)?;
        }
    }
    Ok(MeshFormat::Vtp)
}

fn read_piece<'a>(
    piece: &[Tag<'a>],
    arrays: &mut Arrays<'a>,
    builder: &mut Builder,
) -> Result<(), Fault> {
    let is_unit = |tag: &&Tag| tag.get("name") == Some(b"UNITS_LABEL");
    for label in contents(piece, "Points").filter(is_unit) {
        builder.declared.field(b"units", label.text);
    }
    let mut values = |section: &str, name: Option<&str>| {
        let array = contents(piece, section)
            .filter(|tag| tag.name == b"DataArray")
            .find(|tag| name.is_none_or(|name| tag.get("Name") == Some(name.as_bytes())));
        array.map_or(Ok(Vec::new()), |array| arrays.values(array))
    };
    let first = builder.vertices().len() as u32;
    let (points, coordinates) = (count(&piece[0], "NumberOfPoints")?, values("Points", None)?);
    check_count(points.saturating_mul(3), coordinates.len(), "coordinates")?;
    coordinates.as_chunks().0.iter().try_for_each(|&point| builder.vertex(point))?;
    for (section, cell) in [("Polys", Cell::Polygon), ("Strips", Cell::Strip)] {
        let ends = values(section, Some("offsets"))?;
        check_count(count(&piece[0], &format!("NumberOf{section}"))?, ends.len(), "faces")?;
        let mut cells = Cells::new(&values(section, Some("connectivity"))?, &ends)?;
        // Each piece counts its points from 0.
        if let Some(index) = cells.corners.iter().find(|&&index| u64::from(index) >= points) {
            return Err(Fault::damaged(format!(
                "a face has the vertex index {index}, which is out of range for {points} points"
            )));
        }
        cells.corners.iter_mut().for_each(|index| *index += first);
        cells.iter().try_for_each(|corners| builder.cell(cell, corners))?;
    }
    Ok(())
}

/// The tags inside one section of a piece.
fn contents<'t, 'a>(piece: &'t [Tag<'a>], section: &str) -> impl Iterator<Item = &'t Tag<'a>> {
    let closing = format!("/{section}");
    let inside =
        piece.iter().skip_while(|tag| tag.name != section.as_bytes() || tag.is_empty_element());
    inside.take_while(move |tag| tag.name != closing.as_bytes())
}

fn check_count(claimed: u64, held: usize, things: &str) -> Result<(), Fault> {
    if claimed == held as u64 {
        return Ok(());
    }
    Err(Fault::damaged(format!("its header claims {claimed} {things}, but it holds {held}")))
}

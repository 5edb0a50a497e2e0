//! PLY: a header that describes elements and their properties, then the data in that order.

use super::MeshFormat;
use super::builder::{Builder, Cell};
use super::cursor::{Cursor, parse, words};
use super::scalar::{ByteOrder, Encoding, Scalar, whole};
use crate::error::{Fault, quoted};

/// What a property means to us.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Coordinate(usize),
    Corners,
    Other,
}

struct Property {
    role: Role,
    /// The type of a list's length, if it is a list.
    length: Option<Scalar>,
    scalar: Scalar,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Vertex,
    Face,
    Strips,
    Other,
}

struct Element {
    kind: Kind,
    count: u64,
    properties: Vec<Property>,
}

pub(super) fn read(bytes: &[u8], builder: &mut Builder) -> Result<MeshFormat, Fault> {
    let mut cursor = Cursor::new(bytes);
    let (encoding, elements) = read_header(&mut cursor, builder)?;
    for element in &elements {
        element.read(&mut cursor, encoding, builder)?;
    }
    if cursor.word().is_some() {
        return Err(Fault::damaged("it holds more data than its header describes"));
    }
    Ok(if encoding == Encoding::Ascii { MeshFormat::AsciiPly } else { MeshFormat::BinaryPly })
}

fn read_header(
    cursor: &mut Cursor,
    builder: &mut Builder,
) -> Result<(Encoding, Vec<Element>), Fault> {
    let binary = |order| Some(Encoding::Binary(order));
    let mut encoding = None;
    let mut elements: Vec<Element> = Vec::new();
    loop {
        let line = cursor.line().ok_or_else(|| Fault::damaged("it ends before `end_header`"))?;
        let lower = line.to_ascii_lowercase();
        let parts: Vec<&[u8]> = words(&lower).take(6).collect();
        match (parts.as_slice(), elements.last_mut()) {
            ([b"end_header"], _) => break,
            ([b"format", b"ascii", ..], _) => encoding = Some(Encoding::Ascii),
            ([b"format", b"binary_little_endian", ..], _) => encoding = binary(ByteOrder::Little),
            ([b"format", b"binary_big_endian", ..], _) => encoding = binary(ByteOrder::Big),
            ([b"element", name, count], _) => {
                let kind = match *name {
                    b"vertex" => Kind::Vertex,
                    b"face" => Kind::Face,
                    b"tristrips" => Kind::Strips,
                    _ => Kind::Other,
                };
                let count = parse(count).map_err(|fault| cursor.locate(fault))?;
                elements.push(Element { kind, count, properties: Vec::new() });
            }
            ([b"property", description @ ..], Some(element)) => {
                let property = Property::parse(description).map_err(|f| cursor.locate(f))?;
                element.properties.push(property);
            }
            ([b"format" | b"element" | b"property", ..], _) => {
                return Err(cursor.unexpected(line, "a line of a PLY header"));
            }
            // Comments, which some exporters write without the keyword.
            _ => builder.declared.scan(line),
        }
    }
    Ok((encoding.ok_or_else(|| Fault::damaged("its header has no `format` line"))?, elements))
}

impl Property {
    fn parse(description: &[&[u8]]) -> Result<Self, Fault> {
        let (length, scalar, name) = match *description {
            [b"list", length, scalar, name] => (Some(Scalar::named(length)?), scalar, name),
            [scalar, name, ..] => (None, scalar, name),
            _ => {
                let text = quoted(description.join(&b' '));
                return Err(Fault::damaged(format!("the property {text} lacks a type or name")));
            }
        };
        let role = match (length, name) {
            (None, [letter @ b'x'..=b'z']) => Role::Coordinate(usize::from(letter - b'x')),
            (Some(_), b"vertex_indices" | b"vertex_index") => Role::Corners,
            _ => Role::Other,
        };
        Ok(Self { role, length, scalar: Scalar::named(scalar)? })
    }
}

impl Element {
    fn check_roles(&self) -> Result<(), Fault> {
        let once = |role| self.properties.iter().filter(|p| p.role == role).count() == 1;
        match self.kind {
            Kind::Vertex if !(0..3).map(Role::Coordinate).all(once) => {
                Err(Fault::damaged("its vertices do not have one each of x, y and z"))
            }
            Kind::Face | Kind::Strips if !once(Role::Corners) => {
                Err(Fault::damaged("its faces do not have one list of `vertex_indices`"))
            }
            _ => Ok(()),
        }
    }

    fn read(
        &self,
        cursor: &mut Cursor,
        encoding: Encoding,
        builder: &mut Builder,
    ) -> Result<(), Fault> {
        if self.count == 0 || (self.kind == Kind::Other && self.properties.is_empty()) {
            return Ok(());
        }
        self.check_roles()?;
        let least = |p: &Property| encoding.least_size(p.length.unwrap_or(p.scalar));
        let things = match self.kind {
            Kind::Vertex => "vertices",
            Kind::Face | Kind::Strips => "faces",
            Kind::Other => "elements",
        };
        let count =
            cursor.check_room(self.count, self.properties.iter().map(least).sum(), things)?;
        let (mut point, mut corners) = ([0.0; 3], Vec::new());
        for _ in 0..count {
            for property in &self.properties {
                let length = match property.length {
                    Some(scalar) => whole(cursor.value(scalar, encoding)?)?,
                    None => 1,
                };
                for _ in 0..length {
                    let value = cursor.value(property.scalar, encoding)?;
                    match (self.kind, property.role) {
                        (Kind::Vertex, Role::Coordinate(axis)) => point[axis] = value,
                        // −1 ends one strip and begins the next.
                        (Kind::Strips, Role::Corners) if value == -1.0 => {
                            builder.cell(Cell::Strip, &std::mem::take(&mut corners))?;
                        }
                        (Kind::Face | Kind::Strips, Role::Corners) => corners.push(whole(value)?),
                        _ => {}
                    }
                }
            }
            match self.kind {
                Kind::Vertex => builder.vertex(point)?,
                Kind::Face => builder.cell(Cell::Polygon, &corners)?,
                Kind::Strips => builder.cell(Cell::Strip, &corners)?,
                Kind::Other => {}
            }
            corners.clear();
        }
        Ok(())
    }
}

//! Legacy VTK, up to version 5.1: polygon data, or an unstructured grid of surface cells.

use super::MeshFormat;
use super::builder::{Builder, Cell, Cells};
use super::cursor::{Cursor, words};
use super::scalar::{ByteOrder, Encoding, Scalar, whole};
use crate::declared::Declarations;
use crate::error::{Fault, quoted};

const INTEGER: Scalar = Scalar::Signed(4);

pub(super) fn read(bytes: &[u8], builder: &mut Builder) -> Result<MeshFormat, Fault> {
    let mut cursor = Cursor::new(bytes);
    // The version, after any blank lines, and then a title, which may be empty.
    cursor.word();
    cursor.line();
    builder.declared.scan(cursor.line().unwrap_or_default());
    let word = cursor.word().ok_or_else(Fault::ends_early)?;
    let (encoding, format) = match word.to_ascii_uppercase().as_slice() {
        b"ASCII" => (Encoding::Ascii, MeshFormat::AsciiVtk),
        b"BINARY" => (Encoding::Binary(ByteOrder::Big), MeshFormat::BinaryVtk),
        _ => return Err(cursor.unexpected(word, "ASCII or BINARY")),
    };
    Reader { cursor, encoding }.sections(builder).map(|()| format)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    encoding: Encoding,
}

impl<'a> Reader<'a> {
    fn word(&mut self) -> Result<&'a [u8], Fault> {
        self.cursor.word().ok_or_else(Fault::ends_early)
    }

    fn sections(&mut self, builder: &mut Builder) -> Result<(), Fault> {
        let mut grid = Cells::default();
        while let Some(word) = self.cursor.word() {
            match word.to_ascii_uppercase().as_slice() {
                b"DATASET" => self.dataset()?,
                b"POINTS" => {
                    let count: u64 = self.cursor.number()?;
                    let scalar = Scalar::named(self.word()?)?;
                    let values = self.values(count.saturating_mul(3), scalar)?;
                    if let Some(units) = self.metadata() {
                        builder.declared.field(b"units", units);
                    }
                    values.as_chunks().0.iter().try_for_each(|&point| builder.vertex(point))?;
                }
                b"POLYGONS" => {
                    self.cells()?.iter().try_for_each(|c| builder.cell(Cell::Polygon, c))?
                }
                b"TRIANGLE_STRIPS" => {
                    self.cells()?.iter().try_for_each(|c| builder.cell(Cell::Strip, c))?;
                }
                b"VERTICES" | b"LINES" => drop(self.cells()?),
                b"CELLS" => grid = self.cells()?,
                b"CELL_TYPES" => self.cell_types(&std::mem::take(&mut grid), builder)?,
                b"FIELD" => self.field(builder)?,
                // Attributes come last, and we need none.
                b"POINT_DATA" | b"CELL_DATA" => break,
                _ => return Err(self.cursor.unexpected(word, "a section such as POLYGONS")),
            }
        }
        if grid.ends.is_empty() { Ok(()) } else { Err(Fault::ends_early()) }
    }

    fn dataset(&mut self) -> Result<(), Fault> {
        if self.cursor.accept("POLYDATA") || self.cursor.accept("UNSTRUCTURED_GRID") {
            return Ok(());
        }
        Err(no_surface(format!("a {} data set", quoted(self.word()?))))
    }

    /// The values that follow the present line, without their metadata.
    fn array(&mut self, count: u64, scalar: Scalar) -> Result<Vec<f64>, Fault> {
        self.values(count, scalar).inspect(|_| _ = self.metadata())
    }

    fn values(&mut self, count: u64, scalar: Scalar) -> Result<Vec<f64>, Fault> {
        if self.encoding != Encoding::Ascii {
            self.cursor.line();
        }
        let count = self.cursor.check_room(count, self.encoding.least_size(scalar), "values")?;
        (0..count).map(|_| self.cursor.value(scalar, self.encoding)).collect()
    }

    /// Passes an array's metadata, if it has any, and returns the unit that it names.
    fn metadata(&mut self) -> Option<&'a [u8]> {
        if !self.cursor.accept("METADATA") {
            return None;
        }
        self.cursor.line();
        let (mut units, mut previous): (_, &[u8]) = (None, b"METADATA");
        loop {
            let mut ahead = self.cursor.clone();
            let Some(line) = ahead.line().map(<[u8]>::trim_ascii) else { return units };
            // A blank line ends it, but an empty name or string is a blank line too. Those are
            // written with their spaces escaped, so the end is where a heading follows.
            match Vec::from_iter(words(line).take(4)).as_slice() {
                [b"INFORMATION", _] | [b"NAME", _, b"LOCATION", _] => {}
                [b"NULL_ARRAY"] | [_, _, ..] if previous.is_empty() => return units,
                [b"DATA", label] if previous.starts_with(b"NAME UNITS_LABEL ") => {
                    units = Some(*label);
                }
                _ => {}
            }
            (self.cursor, previous) = (ahead, line);
        }
    }

    fn cells(&mut self) -> Result<Cells, Fault> {
        let (count, size): (u64, u64) = (self.cursor.number()?, self.cursor.number()?);
        if self.cursor.accept("OFFSETS") {
            let scalar = Scalar::named(self.word()?)?;
            let offsets = self.array(count, scalar)?;
            if !self.cursor.accept("CONNECTIVITY") {
                return Err(Fault::damaged("no CONNECTIVITY follows its OFFSETS"));
            }
            let scalar = Scalar::named(self.word()?)?;
            return Cells::new(&self.array(size, scalar)?, offsets.get(1..).unwrap_or_default());
        }
        // Before version 5, each cell is its number of corners and then the corners.
        let mismatch = || Fault::damaged(format!("its {count} cells do not fill {size} values"));
        let values = self.array(size, INTEGER)?;
        let (mut cells, mut rest) = (Cells::default(), values.as_slice());
        while let [length, tail @ ..] = rest {
            let corners;
            (corners, rest) =
                tail.split_at_checked(whole(*length)? as usize).ok_or_else(mismatch)?;
            for &corner in corners {
                cells.corners.push(whole(corner)?);
            }
            cells.ends.push(cells.corners.len() as u32);
        }
        if cells.ends.len() as u64 == count { Ok(cells) } else { Err(mismatch()) }
    }

    fn cell_types(&mut self, grid: &Cells, builder: &mut Builder) -> Result<(), Fault> {
        let count = self.cursor.number()?;
        let types = self.array(count, INTEGER)?;
        if types.len() != grid.ends.len() {
            return Err(Fault::damaged("its CELLS and CELL_TYPES differ in number"));
        }
        grid.iter().zip(types).try_for_each(|(corners, code)| match (whole(code)?, corners) {
            // Points and lines.
            (0..=4, _) => Ok(()),
            // Triangles, polygons and quadrilaterals.
            (5 | 7 | 9, _) => builder.cell(Cell::Polygon, corners),
            // Strips, and pixels, whose corners zigzag in the same way.
            (6 | 8, _) => builder.cell(Cell::Strip, corners),
            _ => Err(no_surface(format!("solid or curved cells (type {code})"))),
        })
    }

    /// Arrays about the whole data set, where Slicer may state the axes, and others the units.
    fn field(&mut self, builder: &mut Builder) -> Result<(), Fault> {
        self.word()?;
        for _ in 0..self.cursor.number::<u64>()? {
            let name = self.word()?;
            if name == b"NULL_ARRAY" {
                continue;
            }
            let (components, tuples): (u64, u64) = (self.cursor.number()?, self.cursor.number()?);
            let count = components.saturating_mul(tuples);
            match (self.word()?.to_ascii_lowercase().as_slice(), self.encoding) {
                (b"string" | b"utf8_string", _) => {
                    self.cursor.line();
                    for _ in 0..count {
                        let text = self.string()?;
                        if Declarations::is_frame_field(name) {
                            builder.declared.field(name, text);
                        }
                    }
                }
                // Each value is a line of text, even in a binary file.
                (b"variant", _) => {
                    for _ in 0..=count {
                        self.cursor.line().ok_or_else(Fault::ends_early)?;
                    }
                }
                (b"bit", Encoding::Ascii) => drop(self.values(count, INTEGER)?),
                // VTK itself writes a bit for each tuple, however many components it has.
                (b"bit", _) => self.skip_block([count, tuples].map(|bits| bits.div_ceil(8)))?,
                // Its size is that of the machine that wrote it.
                (b"long" | b"unsigned_long", Encoding::Binary(_)) => {
                    self.skip_block([8, 4].map(|size| count.saturating_mul(size)))?;
                }
                (kind, _) => drop(self.values(count, Scalar::named(kind)?)?),
            }
            self.metadata();
        }
        Ok(())
    }

    /// Passes binary data of the first of two sizes after which a line ends, as it should.
    fn skip_block(&mut self, sizes: [u64; 2]) -> Result<(), Fault> {
        self.cursor.line();
        let sizes = sizes.map(|size| usize::try_from(size).unwrap_or(usize::MAX));
        let ends_line = |&size: &usize| self.cursor.rest().get(size) == Some(&b'\n');
        self.cursor.take(sizes.into_iter().find(ends_line).unwrap_or(sizes[0])).map(drop)
    }

    fn string(&mut self) -> Result<&'a [u8], Fault> {
        if self.encoding == Encoding::Ascii {
            return self.cursor.line().ok_or_else(Fault::ends_early);
        }
        // The top two bits say how many more bytes the length takes.
        let first = self.cursor.take(1)?[0];
        let more = self.cursor.take([7, 3, 1, 0][usize::from(first >> 6)])?;
        let length = more.iter().fold(u64::from(first & 0x3f), |n, &byte| n << 8 | u64::from(byte));
        self.cursor.take(usize::try_from(length).unwrap_or(usize::MAX))
    }
}

pub(super) fn no_surface(contents: String) -> Fault {
    Fault::new(format!(
        "it holds {contents}, not a surface of polygons; extract the surface and save that"
    ))
}

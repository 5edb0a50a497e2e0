//! The pyramid in legacy VTK and VTP: its base as a polygon and its sides as two strips.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use calvaria_formats::MeshFormat;
use flate2::{Compression, write::ZlibEncoder};

use crate::samples::{Sample, VERTICES, sample, spaced};

const BASE: [i32; 4] = [0, 3, 2, 1];
const STRIPS: [i32; 8] = [0, 1, 4, 2, 2, 3, 4, 0];

pub fn all() -> Vec<Sample> {
    let mut samples = vec![sample("text.vtp", MeshFormat::Vtp, ascii_vtp())];
    let empty_sections = ascii_vtp().replace("<PointData/>", "<Polys /><Strips />");
    samples.push(sample("empty-sections.vtp", MeshFormat::Vtp, empty_sections));
    for format in [MeshFormat::AsciiVtk, MeshFormat::BinaryVtk] {
        for layout in [CellList::Counts, CellList::Offsets, CellList::Grid] {
            samples.push(sample(
                &format!("{format:?}-{layout:?}.vtk"),
                format,
                legacy(format, layout),
            ));
        }
    }
    for storage in [Storage::Inline, Storage::AppendedRaw, Storage::AppendedBase64] {
        for packing in [Packing::Plain, Packing::Zlib] {
            for (header, order) in [(4, "LittleEndian"), (8, "LittleEndian"), (8, "BigEndian")] {
                let name = format!("{storage:?}-{packing:?}-{header}-{order}.vtp");
                samples.push(sample(
                    &name,
                    MeshFormat::Vtp,
                    Vtp { storage, packing, header, order }.file(),
                ));
            }
        }
    }
    samples
}

#[derive(Clone, Copy, Debug)]
pub enum CellList {
    Counts,
    Offsets,
    Grid,
}

pub fn legacy(format: MeshFormat, layout: CellList) -> Vec<u8> {
    let is_text = format == MeshFormat::AsciiVtk;
    let section = |heading: &str, text: String, binary: Vec<u8>| {
        [heading.as_bytes(), b"\n", if is_text { text.as_bytes() } else { &binary }, b"\n"].concat()
    };
    let narrow = |heading, values: &[i32]| {
        section(heading, spaced(values), values.iter().flat_map(|v| v.to_be_bytes()).collect())
    };
    let wide = |heading, values: &[i32]| {
        section(
            heading,
            spaced(values),
            values.iter().flat_map(|&v| i64::from(v).to_be_bytes()).collect(),
        )
    };
    let (version, kind, cells) = match layout {
        CellList::Counts => (
            "4.2",
            "POLYDATA",
            vec![
                narrow("LINES 1 3", &[2, 0, 1]),
                narrow("POLYGONS 1 5", &[4, 0, 3, 2, 1]),
                narrow("TRIANGLE_STRIPS 2 10", &[4, 0, 1, 4, 2, 4, 2, 3, 4, 0]),
            ],
        ),
        CellList::Offsets => (
            "5.1",
            "POLYDATA",
            vec![
                wide("POLYGONS 2 4\nOFFSETS vtktypeint64", &[0, 4]),
                wide("CONNECTIVITY vtktypeint64", &BASE),
                narrow("TRIANGLE_STRIPS 3 8\nOFFSETS vtktypeint32", &[0, 4, 8]),
                narrow("CONNECTIVITY vtktypeint32", &STRIPS),
            ],
        ),
        CellList::Grid => (
            "2.0",
            "UNSTRUCTURED_GRID",
            vec![
                narrow("CELLS 3 15", &[4, 0, 3, 2, 1, 4, 0, 1, 4, 2, 4, 2, 3, 4, 0]),
                narrow("CELL_TYPES 3", &[9, 6, 6]),
            ],
        ),
    };
    let encoding = if is_text { "ASCII" } else { "BINARY" };
    let coordinates = VERTICES.as_flattened();
    [
        format!("# vtk DataFile Version {version}\n\n{encoding}\nDATASET {kind}\n").into_bytes(),
        narrow("FIELD FieldData 7\nAge 1 1 int", &[9]),
        b"METADATA\nCOMPONENT_NAMES\n\nINFORMATION 1\nNAME notes LOCATION me\nDATA 3\n\na%20b\n\n\n".into(),
        section("DATA 1 9 bit", spaced([1; 9]), vec![0xff, 0x80]),
        section("flags 3 3 bit", spaced([1; 9]), vec![0xe0]),
        narrow("Windows 1 2 long", &[1, 2]),
        wide("Linux 1 2 long", &[1, 2]),
        b"mixed 1 2 variant\n13 \n11 2.5\n".into(),
        section("SPACE 1 1 string", "LPS".into(), b"\xc3LPS".into()),
        section(
            "POINTS 5 float",
            spaced(coordinates),
            coordinates.iter().flat_map(|x| x.to_be_bytes()).collect(),
        ),
        b"METADATA\nCOMPONENT_NAMES\nx\n\n\n".into(),
        b"INFORMATION 1\nNAME L2_NORM_RANGE LOCATION vtkDataArray\nDATA 2 0 1\n\n".into(),
        cells.concat(),
        narrow("POINT_DATA 5\nSCALARS id int\nLOOKUP_TABLE default", &[0; 5]),
    ]
    .concat()
}

/// In two pieces, each with its own points.
pub fn ascii_vtp() -> String {
    let piece = |section: &str, corners: &[i32], ends: &[i32]| {
        format!(
            "<Piece NumberOfPoints='5' NumberOf{section} = \"{}\"><PointData/><Points>\
             <DataArray type=\"Float32\" Name=\"a > b\" format=\"ascii\">{}</DataArray></Points><{section}>\
             <DataArray type=\"Int32\" Name=\"offsets\" format=\"ascii\">{}</DataArray>\
             <DataArray type=\"Int32\" Name=\"connectivity\" format=\"ascii\">{}</DataArray>\
             </{section}></Piece>\n",
            ends.len(),
            spaced(VERTICES.as_flattened()),
            spaced(ends),
            spaced(corners)
        )
    };
    let pieces = piece("Polys", &BASE, &[4]) + &piece("Strips", &STRIPS, &[4, 8]);
    format!(
        "<?xml version=\"1.0\"?>\n<!-- <Piece> SPACE=LPS -->\n<VTKFile type=\"PolyData\"><PolyData>\n{pieces}</PolyData></VTKFile>\n"
    )
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Storage {
    Inline,
    AppendedRaw,
    AppendedBase64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Packing {
    Plain,
    Zlib,
}

struct Vtp {
    storage: Storage,
    packing: Packing,
    /// The bytes in each of a header's sizes.
    header: usize,
    order: &'static str,
}

pub fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

impl Vtp {
    fn words(&self, width: usize, values: impl IntoIterator<Item = u64>) -> Vec<u8> {
        let word = |value: u64| match self.order {
            "BigEndian" => value.to_be_bytes()[8 - width..].to_vec(),
            _ => value.to_le_bytes()[..width].to_vec(),
        };
        values.into_iter().flat_map(word).collect()
    }

    /// As VTK does, base64 pads between the header and the data only if that is compressed.
    fn stored(&self, data: &[u8]) -> Vec<u8> {
        const BLOCK: usize = 16;
        let header =
            |sizes: Vec<usize>| self.words(self.header, sizes.into_iter().map(|n| n as u64));
        let parts = if self.packing == Packing::Plain {
            vec![[&header(vec![data.len()]), data].concat()]
        } else {
            let blocks: Vec<_> = data.chunks(BLOCK).map(zlib).collect();
            let mut sizes = vec![blocks.len(), BLOCK, data.len() % BLOCK];
            sizes.extend(blocks.iter().map(Vec::len));
            vec![header(sizes), blocks.concat()]
        };
        match self.storage {
            Storage::AppendedRaw => parts.concat(),
            _ => parts.iter().flat_map(|part| BASE64_STANDARD.encode(part).into_bytes()).collect(),
        }
    }

    fn file(&self) -> Vec<u8> {
        let mut appended = Vec::new();
        let mut array = |kind: &str, name: &str, data: Vec<u8>| {
            let start = format!("<DataArray type=\"{kind}\" Name=\"{name}\" format=");
            let (offset, stored) = (appended.len(), self.stored(&data));
            if self.storage == Storage::Inline {
                return format!(
                    "{start}\"binary\">\n {}\n</DataArray>",
                    String::from_utf8(stored).unwrap()
                );
            }
            appended.extend(stored);
            format!("{start}\"appended\" offset=\"{offset}\"/>")
        };
        let space = array("String", "SPACE", b"LPS\0".into());
        let bits = VERTICES.as_flattened().iter().map(|x| x.to_bits().into());
        let points = array("Float32", "Points", self.words(4, bits));
        let mut cells = |corners: &[i32], ends: &[u64]| {
            array("Int64", "connectivity", self.words(8, corners.iter().map(|&c| c as u64)))
                + &array("UInt16", "offsets", self.words(2, ends.iter().copied()))
        };
        let (polygons, strips) = (cells(&BASE, &[4]), cells(&STRIPS, &[4, 8]));
        let compressor = if self.packing == Packing::Zlib { "vtkZLibDataCompressor" } else { "" };
        let mut bytes = format!(
            "<VTKFile type=\"PolyData\" byte_order=\"{}\" header_type=\"UInt{}\" compressor=\"{compressor}\">\
             <PolyData><FieldData>{space}</FieldData>\
             <Piece NumberOfPoints=\"5\" NumberOfPolys=\"1\" NumberOfStrips=\"2\">\
             <Points>{points}</Points><Strips>{strips}</Strips><Polys>{polygons}</Polys></Piece></PolyData>",
            self.order,
            8 * self.header
        )
        .into_bytes();
        if self.storage != Storage::Inline {
            let encoding = if self.storage == Storage::AppendedRaw { "raw" } else { "base64" };
            bytes.extend(format!("<AppendedData encoding=\"{encoding}\">\n _").bytes());
            bytes.extend(appended.iter().chain(b"\n</AppendedData>"));
        }
        [bytes, b"</VTKFile>\n".into()].concat()
    }
}

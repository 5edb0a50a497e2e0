//! NumPy's `.npz`: a zip archive of `.npy` arrays. It is not compressed, so that it loads at once,
//! and always Zip64, so that it may pass 4 GB.

use std::io::{self, Write};

/// A type of which NumPy has arrays.
pub trait Element: Copy {
    /// NumPy's name for it.
    const DTYPE: &str;

    /// Appends it, little-endian.
    fn append_to(self, bytes: &mut Vec<u8>);
}

macro_rules! numbers {
    ($($number:ty = $dtype:literal),*) => {$(
        impl Element for $number {
            const DTYPE: &str = $dtype;

            fn append_to(self, bytes: &mut Vec<u8>) {
                bytes.extend(self.to_le_bytes());
            }
        }
    )*};
}
numbers!(u8 = "|u1", i32 = "<i4", f32 = "<f4", f64 = "<f8");

impl Element for bool {
    const DTYPE: &str = "|b1";

    fn append_to(self, bytes: &mut Vec<u8>) {
        bytes.push(self.into());
    }
}

/// A named array, stored row by row.
pub struct Array {
    name: &'static str,
    dtype: String,
    shape: Vec<usize>,
    bytes: Vec<u8>,
}

impl Array {
    /// Of one dimension.
    pub fn list<T: Element>(name: &'static str, items: impl IntoIterator<Item = T>) -> Self {
        let mut bytes = Vec::new();
        items.into_iter().for_each(|item| item.append_to(&mut bytes));
        Self { name, dtype: T::DTYPE.into(), shape: vec![bytes.len() / size_of::<T>()], bytes }
    }

    /// Of two dimensions, with `width` items in a row.
    pub fn rows<T: Element>(
        name: &'static str,
        width: usize,
        items: impl IntoIterator<Item = T>,
    ) -> Self {
        let list = Self::list(name, items);
        Self { shape: vec![list.shape[0] / width, width], ..list }
    }

    /// One number.
    pub fn scalar(name: &'static str, value: impl Element) -> Self {
        Self { shape: Vec::new(), ..Self::list(name, [value]) }
    }

    /// One string.
    pub fn text(name: &'static str, text: &str) -> Self {
        let letters = Self::list(name, text.chars().map(|letter| letter as i32));
        Self { dtype: format!("<U{}", letters.shape[0]), shape: Vec::new(), ..letters }
    }

    /// What NumPy's `tobytes` gives.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn header(&self) -> Vec<u8> {
        const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
        const ALIGNMENT: usize = 64;
        let shape: String = self.shape.iter().map(|length| format!("{length},")).collect();
        let fields =
            format!("{{'descr': '{}', 'fortran_order': False, 'shape': ({shape})}}", self.dtype);
        let before = MAGIC.len() + size_of::<u16>();
        let length = (before + fields.len() + 1).next_multiple_of(ALIGNMENT) - before;
        let line = format!("{fields:<width$}\n", width = length - 1);
        [MAGIC, &(length as u16).to_le_bytes(), line.as_bytes()].concat()
    }
}

/// The bytes of some numbers, little-endian.
macro_rules! fields {
    ($($number:expr),*) => { [$(&$number.to_le_bytes()[..]),*].concat() };
}

const ZIP64: u16 = 45;
/// Stands for a size or an offset that is in the Zip64 field.
const ELSEWHERE: u32 = u32::MAX;
const ZIP64_FIELD: u16 = 1;
/// The first of January 1980, so that equal arrays give equal files.
const DATE: u16 = 0x21;

/// Writes what `numpy.load` reads.
pub fn write_npz(arrays: &[Array], mut out: impl Write) -> io::Result<()> {
    let mut directory = Vec::new();
    let mut offset = 0_u64;
    for array in arrays {
        let name = format!("{}.npy", array.name).into_bytes();
        let header = array.header();
        let size = (header.len() + array.bytes.len()) as u64;
        let mut crc = flate2::Crc::new();
        crc.update(&header);
        crc.update(&array.bytes);
        // No flags, no compression, and midnight.
        let facts =
            fields![ZIP64, 0_u16, 0_u32, DATE, crc.sum(), ELSEWHERE, ELSEWHERE, name.len() as u16];

        let extra = fields![ZIP64_FIELD, 16_u16, size, size];
        let local =
            [b"PK\x03\x04", &facts[..], &fields![extra.len() as u16], &name, &extra].concat();
        for part in [&local, &header, &array.bytes] {
            out.write_all(part)?;
        }

        let extra = fields![ZIP64_FIELD, 24_u16, size, size, offset];
        // No comment, the first disk, and no attributes.
        let more = fields![extra.len() as u16, 0_u16, 0_u16, 0_u16, 0_u32, ELSEWHERE];
        directory
            .extend([b"PK\x01\x02", &fields![ZIP64][..], &facts, &more, &name, &extra].concat());
        offset += local.len() as u64 + size;
    }
    out.write_all(&directory)?;
    out.write_all(&ending(arrays.len() as u64, directory.len() as u64, offset))
}

/// The three records that say where the directory is.
fn ending(entries: u64, size: u64, offset: u64) -> Vec<u8> {
    let zip64 = fields![ZIP64, ZIP64, 0_u32, 0_u32, entries, entries, size, offset];
    let locator = fields![0_u32, offset + size, 1_u32];
    let plain = fields![0_u32, entries as u16, entries as u16, ELSEWHERE, ELSEWHERE, 0_u16];
    let length = fields![zip64.len() as u64];
    [b"PK\x06\x06", &length[..], &zip64, b"PK\x06\x07", &locator, b"PK\x05\x06", &plain].concat()
}

//! NumPy's `.npz`: a zip archive of `.npy` arrays. It is not compressed, so that it loads at once,
//! and always Zip64, so that it may pass 4 GB.

use std::io::{self, Seek, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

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

/// Writes what `numpy.load` reads. The archive has no dates, so equal arrays give equal files.
pub fn write_npz(arrays: &[Array], out: impl Write + Seek) -> io::Result<()> {
    let mut archive = ZipWriter::new(out);
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for array in arrays {
        archive.start_file(format!("{}.npy", array.name), stored.large_file(true))?;
        archive.write_all(&array.header())?;
        archive.write_all(&array.bytes)?;
    }
    archive.finish()?;
    Ok(())
}

//! The number types of PLY and VTK arrays.

use crate::error::{Fault, quoted};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Ascii,
    Binary(ByteOrder),
}

impl Encoding {
    /// The fewest bytes that a value can take.
    pub fn least_size(self, scalar: Scalar) -> usize {
        match self {
            Self::Ascii => 1,
            Self::Binary(_) => scalar.size(),
        }
    }
}

/// A number type, with its size in bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
}

impl Scalar {
    /// By its name in PLY, legacy VTK or VTP, which never clash.
    pub fn named(name: &[u8]) -> Result<Self, Fault> {
        let lower = name.to_ascii_lowercase();
        Ok(match lower.strip_prefix(b"vtktype").unwrap_or(&lower) {
            b"char" | b"int8" | b"signed_char" => Self::Signed(1),
            b"uchar" | b"uint8" | b"unsigned_char" => Self::Unsigned(1),
            b"short" | b"int16" => Self::Signed(2),
            b"ushort" | b"uint16" | b"unsigned_short" => Self::Unsigned(2),
            b"int" | b"int32" | b"vtkidtype" => Self::Signed(4),
            b"uint" | b"uint32" | b"unsigned_int" => Self::Unsigned(4),
            b"long" | b"int64" => Self::Signed(8),
            b"uint64" | b"unsigned_long" => Self::Unsigned(8),
            b"float" | b"float32" => Self::Single,
            b"double" | b"float64" => Self::Double,
            _ => return Err(Fault::damaged(format!("{} is not a type of number", quoted(name)))),
        })
    }

    pub fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) => size,
            Self::Single => 4,
            Self::Double => 8,
        }
    }

    /// The value in `bytes`, which are [`Self::size`] long.
    pub fn decode(self, bytes: &[u8], order: ByteOrder) -> f64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = match order {
            ByteOrder::Big => bytes.iter().fold(0, append),
            ByteOrder::Little => bytes.iter().rev().fold(0, append),
        };
        match self {
            Self::Signed(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            Self::Unsigned(_) => bits as f64,
            Self::Single => f64::from(f32::from_bits(bits as u32)),
            Self::Double => f64::from_bits(bits),
        }
    }
}

/// A value that must be a count or an index.
pub(super) fn whole(value: f64) -> Result<u32, Fault> {
    let whole = value as u32;
    if f64::from(whole) == value {
        Ok(whole)
    } else {
        Err(Fault::damaged(format!("it has an index or count of {value:?}, which is out of range")))
    }
}

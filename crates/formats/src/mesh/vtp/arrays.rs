//! The contents of a VTP array: text, or binary that is inline or appended, raw or base64,
//! plain or in zlib blocks.

use std::borrow::Cow;
use std::io::Read;

use flate2::bufread::ZlibDecoder;

use crate::error::{Fault, quoted};
use crate::mesh::cursor::{Cursor, parse, words};
use crate::mesh::scalar::{ByteOrder, Scalar};
use crate::xml::Tag;

/// Bytes as they are stored.
enum Stream<'a> {
    Raw(Cursor<'a>),
    /// With the decoded bytes left over from the latest group of four characters.
    Base64(&'a [u8], Vec<u8>),
}

impl<'a> Stream<'a> {
    fn take(&mut self, count: usize) -> Result<Cow<'a, [u8]>, Fault> {
        let (text, decoded) = match self {
            Self::Raw(cursor) => return cursor.take(count).map(Cow::Borrowed),
            Self::Base64(text, decoded) => (text, decoded),
        };
        // Group by group, because writers differ on whether they pad between header and data.
        while decoded.len() < count {
            let (mut bits, mut padding) = (0, 0);
            for _ in 0..4 {
                let (&character, rest) =
                    text.trim_ascii_start().split_first().ok_or_else(Fault::ends_early)?;
                *text = rest;
                padding += usize::from(character == b'=');
                bits = bits << 6 | u32::from(sextet(character)?);
            }
            decoded.extend(&bits.to_be_bytes()[1..4 - padding.min(3)]);
        }
        let left_over = decoded.split_off(count);
        Ok(Cow::Owned(std::mem::replace(decoded, left_over)))
    }
}

fn sextet(character: u8) -> Result<u8, Fault> {
    Ok(match character {
        b'A'..=b'Z' => character - b'A',
        b'a'..=b'z' => character - b'a' + 26,
        b'0'..=b'9' => character - b'0' + 52,
        b'+' => 62,
        b'/' => 63,
        b'=' => 0,
        _ => return Err(Fault::damaged(format!("{} is not base64", quoted([character])))),
    })
}

/// Decodes the arrays of one file.
pub(super) struct Arrays<'a> {
    order: ByteOrder,
    header: Scalar,
    compressor: Option<&'a [u8]>,
    /// The appended data, and its `encoding`.
    appended: (&'a [u8], Option<&'a [u8]>),
    /// Meshes compress a few times over. A file that unpacks to far more is refused.
    bytes_left: usize,
}

impl<'a> Arrays<'a> {
    pub fn new(root: &Tag<'a>, appended: Option<&Tag<'a>>, length: usize) -> Result<Self, Fault> {
        let data = |tag: &Tag<'a>| {
            let data = tag.text.trim_ascii_start().strip_prefix(b"_")?;
            Some((data, tag.get("encoding")))
        };
        Ok(Self {
            order: match root.get("byte_order") {
                Some(b"BigEndian") => ByteOrder::Big,
                _ => ByteOrder::Little,
            },
            header: Scalar::named(root.get("header_type").unwrap_or(b"UInt32"))?,
            compressor: root.get("compressor").filter(|name| !name.is_empty()),
            appended: appended.and_then(data).unwrap_or_default(),
            bytes_left: length.saturating_mul(64).saturating_add(4 << 20),
        })
    }

    pub fn values(&mut self, array: &Tag<'a>) -> Result<Vec<f64>, Fault> {
        let scalar = match array.get("type").unwrap_or_default() {
            b"String" => Scalar::Unsigned(1),
            name => Scalar::named(name)?,
        };
        let stream = match array.get("format") {
            None | Some(b"ascii") => return words(array.text).map(parse).collect(),
            Some(b"binary") => Stream::Base64(array.text, Vec::new()),
            Some(b"appended") => {
                let offset = usize::try_from(count(array, "offset")?).unwrap_or(usize::MAX);
                let data = self.appended.0.get(offset..).ok_or_else(Fault::ends_early)?;
                match self.appended.1 {
                    Some(b"raw") => Stream::Raw(Cursor::binary(data)),
                    _ => Stream::Base64(data, Vec::new()),
                }
            }
            Some(other) => {
                return Err(Fault::damaged(format!("an array has the format {}", quoted(other))));
            }
        };
        let bytes = self.unpack(stream)?;
        Ok(bytes.chunks_exact(scalar.size()).map(|one| scalar.decode(one, self.order)).collect())
    }

    /// A size from an array's header.
    fn size(&mut self, stream: &mut Stream) -> Result<usize, Fault> {
        self.spend(self.header.size())?;
        Ok(self.header.decode(&stream.take(self.header.size())?, self.order) as usize)
    }

    fn spend(&mut self, size: usize) -> Result<usize, Fault> {
        self.bytes_left = self.bytes_left.checked_sub(size).ok_or_else(|| {
            Fault::damaged(format!("an array claims {size} bytes, far more than the file can hold"))
        })?;
        Ok(size)
    }

    fn unpack(&mut self, mut stream: Stream<'a>) -> Result<Cow<'a, [u8]>, Fault> {
        let first = self.size(&mut stream)?;
        match self.compressor {
            None => stream.take(self.spend(first)?),
            Some(b"vtkZLibDataCompressor") => self.inflate(first, &mut stream).map(Cow::Owned),
            Some(other) => Err(Fault::new(format!(
                "it is compressed with {}; save it with zlib compression or none",
                quoted(other)
            ))),
        }
    }

    fn inflate(&mut self, blocks: usize, stream: &mut Stream) -> Result<Vec<u8>, Fault> {
        let (full, partial) = (self.size(stream)?, self.size(stream)?);
        let packed_sizes = (0..blocks).map(|_| self.size(stream)).collect::<Result<Vec<_>, _>>()?;
        let mut bytes = Vec::new();
        for (block, packed_size) in packed_sizes.into_iter().enumerate() {
            let size =
                self.spend(if block + 1 == blocks && partial > 0 { partial } else { full })?;
            let packed = stream.take(self.spend(packed_size)?)?;
            // Asking for one byte more makes the decoder reach and verify the checksum.
            let found = ZlibDecoder::new(&*packed).take(size as u64 + 1).read_to_end(&mut bytes);
            if found.ok() != Some(size) {
                return Err(Fault::damaged("a compressed block does not unpack"));
            }
        }
        Ok(bytes)
    }
}

/// An attribute that is a count, and zero if absent.
pub(super) fn count(tag: &Tag, name: &str) -> Result<u64, Fault> {
    tag.get(name).map_or(Ok(0), parse)
}

//! The table as bytes, for caches: a tag with the version, then counted little-endian arrays.

use std::io::{self, BufReader, BufWriter, ErrorKind, Read, Write};

use crate::{CutId, Piece, Pose, RegionId, Table, TableParts};

const TAG: &[u8; 16] = b"calvaria table 1";
const WHOLE: u32 = u32::MAX;

impl Table {
    /// Writes the table so that [`Table::read_from`] restores it exactly.
    pub fn write_to(&self, out: impl Write) -> io::Result<()> {
        let parts = self.parts();
        let mut out = BufWriter::with_capacity(1 << 16, out);
        out.write_all(TAG)?;
        write_array(&mut out, &parts.weights, |weight| weight.to_le_bytes())?;
        write_array(&mut out, &parts.pieces, |piece| {
            (u64::from(piece.region.0) << 32 | u64::from(piece.cut.map_or(WHOLE, |cut| cut.0)))
                .to_le_bytes()
        })?;
        write_array(&mut out, &parts.starts, |start| start.to_le_bytes())?;
        write_array(&mut out, &parts.costs, |cost| cost.to_le_bytes())?;
        write_array(&mut out, &parts.covers, |word| word.to_le_bytes())?;
        write_array(&mut out, &parts.poses, |pose| pose.0.to_le_bytes())?;
        out.flush()
    }

    /// Reads what [`Table::write_to`] wrote.
    pub fn read_from(input: impl Read) -> io::Result<Self> {
        let mut input = BufReader::with_capacity(1 << 16, input);
        if read_bytes(&mut input)? != *TAG {
            return Err(io::Error::new(
                ErrorKind::InvalidData,
                "not a placement table of version 1",
            ));
        }
        let parts = TableParts {
            weights: read_array(&mut input, f64::from_le_bytes)?,
            pieces: read_array(&mut input, |bytes| {
                let packed = u64::from_le_bytes(bytes);
                let cut = Some(CutId(packed as u32)).filter(|cut| cut.0 != WHOLE);
                Piece { region: RegionId((packed >> 32) as u32), cut }
            })?,
            starts: read_array(&mut input, u32::from_le_bytes)?,
            costs: read_array(&mut input, f32::from_le_bytes)?,
            covers: read_array(&mut input, u64::from_le_bytes)?,
            poses: read_array(&mut input, |bytes| Pose(u32::from_le_bytes(bytes)))?,
        };
        Self::new(parts).map_err(|error| io::Error::new(ErrorKind::InvalidData, error))
    }
}

fn write_array<T, const N: usize>(
    out: &mut impl Write,
    items: &[T],
    encode: impl Fn(&T) -> [u8; N],
) -> io::Result<()> {
    out.write_all(&(items.len() as u64).to_le_bytes())?;
    items.iter().try_for_each(|item| out.write_all(&encode(item)))
}

/// Grows with what is really there, so that a damaged count cannot cause a large allocation.
fn read_array<T, const N: usize>(
    input: &mut impl Read,
    decode: impl Fn([u8; N]) -> T,
) -> io::Result<Vec<T>> {
    let count = u64::from_le_bytes(read_bytes(input)?);
    let mut items =
        (0..count).map(|_| read_bytes(input).map(&decode)).collect::<io::Result<Vec<_>>>()?;
    items.shrink_to_fit();
    Ok(items)
}

fn read_bytes<const N: usize>(input: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes)?;
    Ok(bytes)
}

//! STL, which repeats each vertex in every triangle that uses it.

use std::hash::{BuildHasher, RandomState};

use calvaria_geometry::Point;

use super::MeshFormat;
use super::builder::{Builder, Cell, check_limit, is_usable, unusable_vertex};
use super::cursor::{Cursor, is_blank};
use super::scalar::{ByteOrder, Scalar};
use crate::error::Fault;

pub(super) const TITLE_BYTES: usize = 80;
const HEADER_BYTES: usize = 84;
const RECORD_BYTES: usize = 50;

fn claimed_count(head: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*head.get(TITLE_BYTES..)?.first_chunk()?).into())
}

/// Whether the size is just what the header says. Binary files too may begin with "solid".
pub(super) fn fits_binary(head: &[u8], length: u64) -> bool {
    claimed_count(head).is_some_and(|n| HEADER_BYTES as u64 + n * RECORD_BYTES as u64 == length)
}

/// Whether whole records follow a count that was never filled in, as a writer to a pipe leaves it.
pub(super) fn is_uncounted(head: &[u8], length: u64) -> bool {
    let held = room(length);
    let has_facet = head.iter().skip(HEADER_BYTES).any(|byte| !is_blank(byte));
    claimed_count(head) == Some(0)
        && has_facet
        && HEADER_BYTES as u64 + held * RECORD_BYTES as u64 == length
}

/// The count in the header if the file is long enough for it, or else the count that was left out.
pub(super) fn binary_count(head: &[u8], length: u64) -> Result<usize, Fault> {
    let held = room(length);
    let written = claimed_count(head).ok_or_else(Fault::ends_early)?;
    let claimed = if is_uncounted(head, length) { held } else { written };
    if claimed > held {
        return Err(miscounted(claimed, held));
    }
    check_limit(claimed as usize, "triangles").map(|()| claimed as usize)
}

/// The number of records that fit.
fn room(length: u64) -> u64 {
    length.saturating_sub(HEADER_BYTES as u64) / RECORD_BYTES as u64
}

fn miscounted(claimed: u64, held: u64) -> Fault {
    Fault::damaged(format!(
        "as a binary STL, its header claims {claimed} triangles, but it holds {held}"
    ))
}

/// What the two bytes at the end of each record are.
#[derive(Clone, Copy)]
enum Attribute {
    /// Nothing or a colour, as in nearly every file.
    Value,
    /// A count of the bytes that follow, as the format first defined them.
    ByteCount,
}

impl Attribute {
    /// The next record. Whatever belongs to it is passed.
    fn record<'a>(self, rest: &mut &'a [u8]) -> Option<&'a [u8; RECORD_BYTES]> {
        let (record, after) = rest.split_first_chunk()?;
        *rest = match self {
            Self::Value => after,
            Self::ByteCount => {
                after.get(usize::from(u16::from_le_bytes(*record.last_chunk()?))..)?
            }
        };
        Some(record)
    }
}

/// The number of records and their kind, by which reading accounts for the whole file.
fn records(bytes: &[u8]) -> Result<(usize, Attribute), Fault> {
    let claimed = binary_count(bytes, bytes.len() as u64)?;
    let mut rest = &bytes[HEADER_BYTES..];
    let surplus = &rest[claimed * RECORD_BYTES..];
    if surplus.is_empty() {
        Ok((claimed, Attribute::Value))
    } else if (0..claimed).all(|_| Attribute::ByteCount.record(&mut rest).is_some())
        && rest.is_empty()
    {
        Ok((claimed, Attribute::ByteCount))
    } else if surplus.len() < RECORD_BYTES || surplus.iter().all(is_blank) {
        Ok((claimed, Attribute::Value))
    } else {
        Err(miscounted(claimed as u64, room(bytes.len() as u64)))
    }
}

pub(super) fn read_binary(bytes: &[u8], builder: &mut Builder) -> Result<MeshFormat, Fault> {
    let (count, attribute) = records(bytes)?;
    if is_uncounted(bytes, bytes.len() as u64) {
        builder
            .notes
            .push(format!("its header counts 0 triangles; the {count} that follow are read"));
    }
    builder.declared.scan(&bytes[..TITLE_BYTES]);
    let mut shared = SharedVertices::with_capacity(count / 2);
    let mut rest = &bytes[HEADER_BYTES..];
    for record in std::iter::from_fn(|| attribute.record(&mut rest)).take(count) {
        let mut corners = [0; 3];
        // The first twelve bytes are a normal, which the order of the corners makes redundant.
        for (corner, point) in corners.iter_mut().zip(record[12..].chunks_exact(12)) {
            let value = |axis| Scalar::Single.decode(&point[4 * axis..][..4], ByteOrder::Little);
            *corner = shared.index(std::array::from_fn(value), builder)?;
        }
        builder.cell(Cell::Polygon, &corners)?;
    }
    Ok(MeshFormat::BinaryStl)
}

pub(super) fn read_ascii(bytes: &[u8], builder: &mut Builder) -> Result<MeshFormat, Fault> {
    let mut cursor = Cursor::new(bytes);
    let mut shared = SharedVertices::with_capacity(0);
    while let Some(word) = cursor.word() {
        if !word.to_ascii_lowercase().starts_with(b"solid") {
            return Err(cursor.unexpected(word, "`solid`"));
        }
        builder.declared.scan(cursor.line().unwrap_or_default());
        read_solid(&mut cursor, &mut shared, builder)?;
    }
    Ok(MeshFormat::AsciiStl)
}

fn read_solid(
    cursor: &mut Cursor,
    shared: &mut SharedVertices,
    builder: &mut Builder,
) -> Result<(), Fault> {
    let mut corners = Vec::new();
    loop {
        let word = cursor.word().ok_or_else(|| Fault::damaged("it ends before `endsolid`"))?;
        // Exporters write both `endloop` and `end loop`, and so on.
        let is_end = word.eq_ignore_ascii_case(b"end");
        let part = if is_end { cursor.word().ok_or_else(Fault::ends_early)? } else { word };
        let is = |keyword: &str| match keyword.strip_prefix("end") {
            Some(ended) if is_end => part.eq_ignore_ascii_case(ended.as_bytes()),
            _ => word.eq_ignore_ascii_case(keyword.as_bytes()),
        };
        if is("vertex") {
            let point = [cursor.number()?, cursor.number()?, cursor.number()?];
            corners.push(shared.index(point, builder).map_err(|fault| cursor.locate(fault))?);
        } else if is("endloop") && corners.len() >= 3 {
            builder.cell(Cell::Polygon, &corners)?;
            corners.clear();
        } else if !corners.is_empty() {
            return Err(cursor.unexpected(word, "a facet's next `vertex` or its `endloop`"));
        } else if is("normal") || is("facetnormal") {
            // Unparsed, since exporters spell the normal of a flat facet in many ways.
            (0..3).try_for_each(|_| cursor.word().map(drop)).ok_or_else(Fault::ends_early)?;
        } else if is("color") {
            cursor.line();
        } else if is("endsolid") {
            cursor.line();
            return Ok(());
        } else if !["facet", "outer", "loop", "outerloop", "endfacet"].into_iter().any(is) {
            return Err(cursor.unexpected(word, "a facet"));
        }
    }
}

/// Gives corners with the very same coordinates one vertex. Its open-addressed table holds only
/// indices, so for a large scan it is an eighth the size of a map and misses the cache far less.
struct SharedVertices {
    slots: Vec<u32>,
    hasher: RandomState,
}

impl SharedVertices {
    const FREE: u32 = u32::MAX;

    fn with_capacity(vertices: usize) -> Self {
        let slots = vec![Self::FREE; (2 * vertices + 2).next_power_of_two()];
        Self { slots, hasher: RandomState::new() }
    }

    /// The slot that holds `point`, or else the free one where it belongs.
    fn slot(&mut self, point: &Point, vertices: &[Point]) -> &mut u32 {
        let last = self.slots.len() - 1;
        // Adding zero turns −0 into 0.
        let bits = [point.x, point.y, point.z].map(|x| (x + 0.0).to_bits());
        let mut slot = self.hasher.hash_one(bits) as usize & last;
        while self.slots[slot] != Self::FREE && vertices[self.slots[slot] as usize] != *point {
            slot = (slot + 1) & last;
        }
        &mut self.slots[slot]
    }

    fn index(&mut self, point: [f64; 3], builder: &mut Builder) -> Result<u32, Fault> {
        let vertices = builder.vertices();
        if !is_usable(&point.into()) {
            return Err(unusable_vertex(vertices.len(), &point.into()));
        }
        if 4 * vertices.len() > 3 * (self.slots.len() - 1) {
            *self = Self::with_capacity(vertices.len());
            for (index, vertex) in (0..).zip(vertices) {
                *self.slot(vertex, vertices) = index;
            }
        }
        let slot = self.slot(&point.into(), vertices);
        if *slot == Self::FREE {
            *slot = vertices.len() as u32;
            builder.vertex(point)?;
        }
        Ok(*slot)
    }
}

//! Hashes that name cells, input files and cached tables.

use std::fmt;
use std::str::FromStr;

use calvaria_geometry::Mesh;
use serde_with::{DeserializeFromStr, SerializeDisplay};

/// The first 64 bits of a BLAKE3 hash, written as 16 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, SerializeDisplay, DeserializeFromStr)]
pub struct Digest(u64);

impl Digest {
    pub(crate) fn of_bytes(bytes: &[u8]) -> Self {
        Self::shorten(blake3::hash(bytes))
    }

    /// The hash of a value's JSON, whose keys are sorted so that field order does not count.
    pub(crate) fn of(value: &serde_json::Value) -> Self {
        let mut value = value.clone();
        value.sort_all_objects();
        Self::of_bytes(value.to_string().as_bytes())
    }

    /// Coordinates count to the micrometre, so that the last bits of a sine may differ
    /// between machines.
    pub(crate) fn of_meshes<'a>(meshes: impl IntoIterator<Item = &'a Mesh>) -> Self {
        let mut hasher = blake3::Hasher::new();
        for mesh in meshes {
            // An odd offset keeps round coordinates away from the steps of `floor`.
            let coordinates = mesh.vertices().iter().flat_map(|vertex| vertex.iter());
            let numbers = coordinates.map(|x| (x * 1e3 + 0.387).floor() as i64);
            let corners = mesh.triangles().iter().flatten().map(|&corner| i64::from(corner));
            hasher.update(&numbers.chain(corners).flat_map(i64::to_le_bytes).collect::<Vec<_>>());
        }
        Self::shorten(hasher.finalize())
    }

    fn shorten(hash: blake3::Hash) -> Self {
        Self(u64::from_be_bytes(std::array::from_fn(|byte| hash.as_bytes()[byte])))
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl FromStr for Digest {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match u64::from_str_radix(text, 16) {
            Ok(number) if text.len() == 16 => Ok(Self(number)),
            _ => Err(format!("`{text}` is not an identity of 16 hexadecimal digits")),
        }
    }
}

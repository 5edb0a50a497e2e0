//! Checksums of files.

use std::fs::File;
use std::path::Path;

/// The checksum of a plain file, if it can be read.
pub fn checksum(path: &Path) -> Option<String> {
    let file = path.is_file().then(|| File::open(path).ok())??;
    Some(short(blake3::Hasher::new().update_reader(file).ok()?.finalize()))
}

/// The checksum of some bytes.
pub fn checksum_of(bytes: &[u8]) -> String {
    short(blake3::hash(bytes))
}

fn short(hash: blake3::Hash) -> String {
    hash.to_hex()[..16].to_owned()
}

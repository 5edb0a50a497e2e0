//! Placement tables on disk, built once and shared by a skull's cells.

use calvaria_formats::write_atomically;
use calvaria_ip_model::Table;
use calvaria_planner::{Build, PlanError, TimedTable};

use crate::stored::FORMAT;
use crate::{Digest, Folder};

/// Reads the table of this key, or builds and stores it if the file is missing or damaged.
pub(crate) fn table(
    folder: &Folder,
    key: Digest,
    build: Build<'_>,
) -> Result<TimedTable, PlanError> {
    let path = folder.scratch("tables", &format!("{key}.table"));
    let stored = || decode(&std::fs::read(&path).ok()?);
    if let Some(timed) = stored() {
        return Ok(timed);
    }
    // Without the lock, the table is at worst built twice.
    let _lock = folder.lock_named(&format!("table-{key}"), || ());
    if let Some(timed) = stored() {
        return Ok(timed);
    }
    let timed = build()?;
    if let Err(error) = write_atomically(&path, encode(&timed)) {
        eprintln!("warning: the table is not cached: {error}");
    }
    Ok(timed)
}

/// The format, the seconds, the table, and a BLAKE3 checksum of those three.
fn encode(TimedTable { table, seconds }: &TimedTable) -> Vec<u8> {
    let mut bytes = [&FORMAT.to_le_bytes()[..], &seconds.to_le_bytes()].concat();
    table.write_to(&mut bytes).expect("writing to memory cannot fail");
    let checksum = blake3::hash(&bytes);
    bytes.extend(checksum.as_bytes());
    bytes
}

fn decode(bytes: &[u8]) -> Option<TimedTable> {
    let (content, checksum) = bytes.split_last_chunk::<32>()?;
    if blake3::hash(content) != *checksum {
        return None;
    }
    let (seconds, table) = content.strip_prefix(&FORMAT.to_le_bytes())?.split_first_chunk()?;
    Some(TimedTable { table: Table::read_from(table).ok()?, seconds: f64::from_le_bytes(*seconds) })
}

#[cfg(test)]
mod tests {
    use calvaria_ip_model::{CutId, Piece, Pose, RegionId, TableParts};

    use super::*;

    fn sample() -> TimedTable {
        let piece = |cut| Piece { region: RegionId(0), cut };
        let parts = TableParts {
            weights: vec![1.5, 2.0, 4.0],
            pieces: vec![piece(None), piece(Some(CutId(7)))],
            starts: vec![0, 1, 3],
            costs: vec![3.0, 0.25, 1.0],
            covers: vec![0b111, 0b001, 0b110],
            poses: vec![Pose(5), Pose(0), Pose(9)],
        };
        TimedTable { table: Table::new(parts).unwrap(), seconds: 0.5 }
    }

    #[test]
    fn format_1_reads_and_writes_the_same() {
        let stored = include_bytes!("../fixtures/format-1.table");
        assert_eq!(decode(stored), Some(sample()));
        assert_eq!(encode(&sample()), stored);
    }

    #[test]
    fn every_truncation_and_changed_byte_is_noticed() {
        let bytes = encode(&sample());
        for at in 0..bytes.len() {
            assert_eq!(decode(&bytes[..at]), None);
            let mut changed = bytes.clone();
            changed[at] ^= 1;
            assert_eq!(decode(&changed), None);
        }
    }

    #[test]
    fn a_table_is_built_once() {
        let temporary = tempfile::tempdir().unwrap();
        let (folder, key) = (Folder::new(temporary.path()), Digest::of_bytes(b"key"));
        let built = table(&folder, key, &|| Ok(sample())).unwrap();
        assert_eq!(table(&folder, key, &|| panic!("built twice")).unwrap(), built);
    }
}

//! Which of a folder's cells Slurm still has.

use std::collections::{BTreeSet, HashSet};

use super::{JobArray, client};
use crate::{Digest, Folder, RunError};

/// The cells of the tasks, submitted from this folder, that Slurm still has waiting or running.
pub fn queued(folder: &Folder) -> Result<HashSet<Digest>, RunError> {
    let arrays = JobArray::all(folder)?;
    let clusters: BTreeSet<_> = arrays.iter().map(|array| array.cluster.as_deref()).collect();
    let mut cells = HashSet::new();
    for cluster in clusters {
        // Asking by job id is an error once Slurm has forgotten the job.
        let listing = client::list("squeue", cluster, &["--array", "--me", "--format=%F %K %o"])?;
        for (job, task, command) in listing.lines().filter_map(task) {
            let here = arrays.iter().filter(|array| array.cluster.as_deref() == cluster);
            let own = here.filter(|array| array.is(job, command));
            cells.extend(own.flat_map(|array| array.cells_of(task)));
        }
    }
    Ok(cells)
}

fn task(line: &str) -> Option<(u64, usize, &str)> {
    let mut fields = line.trim().splitn(3, ' ');
    let job = fields.next()?.parse().ok()?;
    let task = match fields.next()? {
        "N/A" => 0,
        index => index.parse().ok()?,
    };
    Some((job, task, fields.next().unwrap_or_default()))
}

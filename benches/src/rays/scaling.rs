//! How the table's time and memory follow threads, size and Kabsch.

use calvaria_placement::{Placer, Settings};
use serde::{Deserialize, Serialize};

use crate::peer::fastest;
use crate::scene::table;
use crate::{Fallible, Scene};

/// Cutting the regions and building one table.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Build {
    /// The placements kept.
    pub placements: usize,
    /// Wall-clock time.
    pub seconds: f64,
    /// How far the process's resident memory rose at its peak, where the system says.
    pub peak_bytes: Option<u64>,
}

/// Builds that each differ from the first in one way.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scaling {
    /// The default size, on one thread.
    pub plain: Build,
    /// On two threads.
    pub two_threads: Build,
    /// With ten times the cuts.
    pub tenfold_cuts: Build,
    /// With ten times the rotations.
    pub tenfold_rotations: Build,
    /// With Kabsch on every placement.
    pub fitted: Build,
}

/// Measures each build. Nothing else should run in the process meanwhile.
pub fn scaling(scene: &Scene) -> Fallible<Scaling> {
    let plain = Settings::default();
    let (mut cuts, mut rotations) = (plain, plain);
    cuts.cuts *= 10;
    rotations.rotations *= 10;
    Ok(Scaling {
        plain: build(1, || scene.placer(&plain))?,
        two_threads: build(2, || scene.placer(&plain))?,
        tenfold_cuts: build(1, || scene.placer(&cuts))?,
        tenfold_rotations: build(1, || scene.placer(&rotations))?,
        fitted: build(1, || Ok(scene.placer(&plain)?.fitted_to(scene.ideal.mesh())))?,
    })
}

fn build(threads: usize, placer: impl Fn() -> Fallible<Placer> + Sync) -> Fallible<Build> {
    let (seconds, (placements, peak_bytes)) = fastest(threads, || {
        let before = reset_peak();
        let placements = table(&placer()?)?.placement_count();
        Ok((
            placements,
            resident("VmHWM:").zip(before).map(|(peak, before)| peak.saturating_sub(before)),
        ))
    })?;
    Ok(Build { placements, seconds, peak_bytes })
}

/// Starts a new measurement of the peak, and returns the memory now resident.
fn reset_peak() -> Option<u64> {
    // Otherwise a build could hide in pages that the last one freed.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: malloc_trim has no preconditions.
    unsafe {
        libc::malloc_trim(0);
    }
    std::fs::write("/proc/self/clear_refs", "5").ok()?;
    resident("VmRSS:")
}

fn resident(label: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix(label))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? * 1024)
}

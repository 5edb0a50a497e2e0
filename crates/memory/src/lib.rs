//! How much memory this process may take, where the system says.
//!
//! Internal to Calvaria.

use std::path::{Path, PathBuf};

/// The least of the machine's free memory, the process's limits and its control groups'.
/// Where there is no `/proc`, all of the machine's memory.
pub fn free() -> Option<u64> {
    free_by(|path| std::fs::read_to_string(path).ok()).or_else(installed)
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn installed() -> Option<u64> {
    // SAFETY: `sysconf` only reads.
    let ask = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
    ask(libc::_SC_PHYS_PAGES)?.checked_mul(ask(libc::_SC_PAGESIZE)?)
}

#[cfg(not(unix))]
fn installed() -> Option<u64> {
    None
}

fn free_by(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let number = |path: &Path, label: &str| -> Option<u64> {
        let text = read(path)?;
        text.lines()
            .find_map(|line| line.strip_prefix(label))?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    };
    let machine = number(Path::new("/proc/meminfo"), "MemAvailable:").map(|kib| kib * 1024);
    let process = ["Max address space", "Max data size"]
        .map(|label| number(Path::new("/proc/self/limits"), label));
    let membership = read(Path::new("/proc/self/cgroup")).unwrap_or_default();
    let groups = membership.lines().flat_map(limit_files).map(|file| number(&file, ""));
    groups.chain(process).chain([machine]).flatten().min()
}

/// The files that may limit one control group, of either version, or any group above it.
fn limit_files(membership: &str) -> Vec<PathBuf> {
    let (root, group, name) = match membership.splitn(3, ':').collect::<Vec<_>>()[..] {
        [_, "", group] => ("/sys/fs/cgroup", group, "memory.max"),
        [_, "memory", group] => ("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"),
        _ => return Vec::new(),
    };
    let groups = Path::new(group.trim_start_matches('/')).ancestors();
    groups.map(|group| Path::new(root).join(group).join(name)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_counts() {
        let files = [
            ("/proc/meminfo", "MemTotal: 9 kB\nMemAvailable:    8 kB\n"),
            (
                "/proc/self/limits",
                "Max data size unlimited unlimited\nMax address space 7000 9000\n",
            ),
            ("/proc/self/cgroup", "0::/jobs/one\n"),
            ("/sys/fs/cgroup/jobs/one/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/memory.max", "6000\n"),
        ];
        for (present, expected) in [(0, None), (1, Some(8192)), (4, Some(7000)), (5, Some(6000))] {
            let read = |path: &Path| {
                files[..present].iter().find(|file| path == file.0).map(|file| file.1.to_owned())
            };
            assert_eq!(free_by(read), expected);
        }
    }
}

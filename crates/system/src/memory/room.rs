//! Each limit on memory, less what already counts against it.

use std::path::Path;

/// A limit of the process, and its line in `/proc/self/status`.
const PROCESS_LIMITS: [[&str; 2]; 2] =
    [["Max address space", "VmSize:"], ["Max data size", "VmData:"]];

/// Where one version of control groups keeps its figures.
struct Controller {
    root: &'static str,
    limits: &'static [&'static str],
    usage: &'static str,
    /// The lines of `memory.stat` for cached files, which give way to whoever needs the room.
    caches: [&'static str; 2],
}

const VERSION_1: Controller = Controller {
    root: "/sys/fs/cgroup/memory",
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    caches: ["total_active_file ", "total_inactive_file "],
};
const VERSION_2: Controller = Controller {
    root: "/sys/fs/cgroup",
    // Above `memory.high` a process lives on, but hardly moves.
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    caches: ["active_file ", "inactive_file "],
};

/// The least room that the machine, the process's limits and its control groups leave.
pub fn free() -> Option<u64> {
    Files(|path: &Path| std::fs::read_to_string(path).ok()).free()
}

/// The system's files, by a function that reads one.
struct Files<R>(R);

impl<R: Fn(&Path) -> Option<String>> Files<R> {
    fn free(&self) -> Option<u64> {
        let machine = self.number("/proc/meminfo", "MemAvailable:").map(|kib| kib * 1024);
        let process = PROCESS_LIMITS.map(|[limit, usage]| {
            let used = self.number("/proc/self/status", usage).unwrap_or(0) * 1024;
            Some(self.number("/proc/self/limits", limit)?.saturating_sub(used))
        });
        let memberships = self.0(Path::new("/proc/self/cgroup")).unwrap_or_default();
        let groups = memberships.lines().map(|membership| self.room_in_groups(membership));
        groups.chain(process).chain([machine]).flatten().min()
    }

    /// In one control group, of either version, and every group above it.
    fn room_in_groups(&self, membership: &str) -> Option<u64> {
        let (controller, group) = match membership.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => (VERSION_2, group),
            [_, "memory", group] => (VERSION_1, group),
            _ => return None,
        };
        let room = |group: &Path| {
            let folder = Path::new(controller.root).join(group);
            let number = |file: &str, label: &str| self.number(folder.join(file), label);
            let limit = controller.limits.iter().filter_map(|file| number(file, "")).min()?;
            let cached = controller.caches.iter().filter_map(|label| number("memory.stat", label));
            let used = number(controller.usage, "").unwrap_or(0).saturating_sub(cached.sum());
            Some(limit.saturating_sub(used))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(room).min()
    }

    fn number(&self, path: impl AsRef<Path>, label: &str) -> Option<u64> {
        let text = self.0(path.as_ref())?;
        let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
        rest.split_whitespace().next()?.parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row adds a file, and gives the room that is then left.
    fn check(rows: &[(&str, &str, Option<u64>)]) {
        for (last, (added, _, expected)) in rows.iter().enumerate() {
            let read = |path: &Path| {
                let found = rows[..=last].iter().find(|(name, ..)| path == *name);
                found.map(|(_, text, _)| (*text).to_owned())
            };
            assert_eq!(Files(read).free(), *expected, "{added}");
        }
    }

    #[test]
    fn the_tightest_limit_counts_less_what_is_in_use() {
        let limits = "Max data size unlimited unlimited\nMax address space 8000 9000\n";
        check(&[
            ("/proc/self/cgroup", "0::/jobs/one\n", None),
            ("/proc/meminfo", "MemTotal: 9 kB\nMemAvailable:    8 kB\n", Some(8192)),
            ("/proc/self/limits", limits, Some(8000)),
            ("/proc/self/status", "VmSize:\t 1 kB\nVmData:\t 9 kB\n", Some(6976)),
            ("/sys/fs/cgroup/jobs/one/memory.max", "max\n", Some(6976)),
            ("/sys/fs/cgroup/jobs/memory.max", "6000\n", Some(6000)),
            ("/sys/fs/cgroup/jobs/memory.high", "5000\n", Some(5000)),
            ("/sys/fs/cgroup/jobs/memory.current", "5500\n", Some(0)),
            ("/sys/fs/cgroup/jobs/memory.stat", "inactive_file 900\nactive_file 600\n", Some(1000)),
        ]);
    }

    #[test]
    fn so_it_does_in_the_first_version_of_control_groups() {
        check(&[
            ("/proc/self/cgroup", "3:cpu:/other\n2:memory:/job\n", None),
            ("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "6000\n", Some(6000)),
            ("/sys/fs/cgroup/memory/job/memory.usage_in_bytes", "2000\n", Some(4000)),
            ("/sys/fs/cgroup/memory/job/memory.stat", "total_inactive_file 500\n", Some(4500)),
        ]);
    }
}

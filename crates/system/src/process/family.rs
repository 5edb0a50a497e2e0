//! What Linux tells of a running process and the processes that it has forked.

use procfs::process::{Process, all_processes};

/// A process as it was at one moment.
pub struct Running {
    process: Process,
    is_suspended: bool,
    resident_kilobytes: u64,
}

impl Running {
    /// There is none if it has gone, or if the system has no `/proc`.
    pub fn look_up(id: u32) -> Option<Self> {
        let process = Process::new(id as i32).ok()?;
        let stat = process.stat().ok()?;
        let resident_kilobytes = stat.rss * procfs::page_size() / 1024;
        Some(Self { process, is_suspended: stat.state == 'T', resident_kilobytes })
    }

    /// Whether a signal has stopped it.
    pub fn is_suspended(&self) -> bool {
        self.is_suspended
    }

    /// Whether it and its descendants hold more than so many kilobytes.
    pub fn holds_more_than(self, limit: u64) -> bool {
        let family = self.family();
        let resident: u64 = family.iter().map(|member| member.resident_kilobytes).sum();
        // That sum is cheap, but has a page once for each process that shares it.
        resident > limit
            && (family.len() == 1 || family.iter().map(Self::share).sum::<u64>() > limit)
    }

    /// Parents come first: once a child has ended, its share of the pages falls to its parent.
    fn family(self) -> Vec<Self> {
        let mut family = vec![self];
        let mut next = 0;
        while let Some(parent) = family.get(next) {
            family.extend(parent.children().into_iter().filter_map(Self::look_up));
            next += 1;
        }
        family
    }

    pub(super) fn children(&self) -> Vec<u32> {
        self.listed_children().unwrap_or_else(|| self.sought_children())
    }

    /// Only some kernels keep these lists.
    fn listed_children(&self) -> Option<Vec<u32>> {
        self.process.task_main_thread().ok()?.children().ok()?;
        let threads = self.process.tasks().ok()?.flatten();
        Some(threads.flat_map(|thread| thread.children().unwrap_or_default()).collect())
    }

    fn sought_children(&self) -> Vec<u32> {
        let all = all_processes().into_iter().flatten().flatten().flat_map(|other| other.stat());
        all.filter(|other| other.ppid == self.process.pid).map(|child| child.pid as u32).collect()
    }

    /// Its kilobytes, with each page divided among those that share it. Old kernels have no rollup.
    fn share(&self) -> u64 {
        let rollup = self.process.smaps_rollup().map(|rollup| rollup.memory_map_rollup);
        let Ok(maps) = rollup.or_else(|_| self.process.smaps()) else {
            return self.resident_kilobytes;
        };
        maps.iter().filter_map(|map| map.extension.map.get("Pss")).sum::<u64>() / 1024
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    use super::*;

    #[test]
    fn pages_shared_with_a_fork_count_once() {
        const KILOBYTES: u64 = 20_000;
        // The subshell is a fork. It waits for its input to close, and the shell for it.
        let script = format!("big=$(printf %{}s); (echo forked; read _); exit", KILOBYTES * 1024);
        let mut shell = Command::new("bash");
        shell.args(["-c", &script]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut shell = shell.spawn().unwrap();
        BufReader::new(shell.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();

        let parent = || Running::look_up(shell.id()).unwrap();
        let [child] = parent().sought_children()[..] else { panic!("there is one fork") };
        assert!(parent().listed_children().is_none_or(|listed| listed == [child]));
        let resident = |id| Running::look_up(id).unwrap().resident_kilobytes;
        assert!(resident(child) > KILOBYTES);
        assert!(parent().holds_more_than(KILOBYTES));
        assert!(!parent().holds_more_than(resident(shell.id()) + KILOBYTES / 2));
        shell.wait().unwrap();
    }
}

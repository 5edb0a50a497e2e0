//! What Linux tells of a running process and the processes that it has forked.

use std::fs;
use std::path::Path;

/// A process as it was at one moment.
pub struct Process {
    id: u32,
    status: String,
}

impl Process {
    /// There is none if it has gone, or if the system has no `/proc`.
    pub fn look_up(id: u32) -> Option<Self> {
        Some(Self { id, status: read(id, "status")? })
    }

    /// Whether a signal has stopped it.
    pub fn is_suspended(&self) -> bool {
        values(&self.status, "State:").any(|state| state == "T")
    }

    /// Whether it and its descendants hold more than so many kilobytes.
    pub fn holds_more_than(self, limit: u64) -> bool {
        let family = self.family();
        let resident: u64 = family.iter().map(|member| total(&member.status, "VmRSS:")).sum();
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

    pub(crate) fn children(&self) -> Vec<u32> {
        self.listed_children().unwrap_or_else(|| self.sought_children())
    }

    /// Only some kernels keep these lists.
    fn listed_children(&self) -> Option<Vec<u32>> {
        let list = |thread| read(self.id, &format!("task/{thread}/children"));
        list(self.id)?;
        let lists: String = ids_in(format!("/proc/{}/task", self.id)).filter_map(list).collect();
        Some(lists.split_whitespace().filter_map(|child| child.parse().ok()).collect())
    }

    fn sought_children(&self) -> Vec<u32> {
        let is_child = |other: &Self| total(&other.status, "PPid:") == u64::from(self.id);
        ids_in("/proc").filter_map(Self::look_up).filter(is_child).map(|child| child.id).collect()
    }

    /// Its kilobytes, with each page divided among those that share it. Old kernels have no rollup.
    fn share(&self) -> u64 {
        let maps = read(self.id, "smaps_rollup").or_else(|| read(self.id, "smaps"));
        maps.map_or_else(|| total(&self.status, "VmRSS:"), |maps| total(&maps, "Pss:"))
    }
}

fn read(process: u32, file: &str) -> Option<String> {
    let bytes = fs::read(format!("/proc/{process}/{file}")).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

pub(crate) fn ids_in(folder: impl AsRef<Path>) -> impl Iterator<Item = u32> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok())
}

fn values<'a>(text: &'a str, label: &'a str) -> impl Iterator<Item = &'a str> {
    text.lines().filter_map(move |line| line.strip_prefix(label)?.split_whitespace().next())
}

fn total(text: &str, label: &str) -> u64 {
    values(text, label).filter_map(|value| value.parse::<u64>().ok()).sum()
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

        let parent = || Process::look_up(shell.id()).unwrap();
        let [child] = parent().sought_children()[..] else { panic!("there is one fork") };
        assert!(parent().listed_children().is_none_or(|listed| listed == [child]));
        let resident = |id| total(&Process::look_up(id).unwrap().status, "VmRSS:");
        assert!(resident(child) > KILOBYTES);
        assert!(parent().holds_more_than(KILOBYTES));
        assert!(!parent().holds_more_than(resident(shell.id()) + KILOBYTES / 2));
        shell.wait().unwrap();
    }
}

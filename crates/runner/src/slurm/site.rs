//! What the user's arguments and environment say, and what `sinfo` says of the partitions.

use super::client;

/// A year, which Slurm takes for no limit.
pub(super) const MOST_MINUTES: u64 = 365 * 24 * 60;

/// What the partitions in which a job may run allow: anything, if `sinfo` does not tell.
pub(super) struct Partitions {
    /// The longest that any of them allows, since a job needs only one.
    pub most_minutes: u64,
    /// A node whose memory was never configured has 1 MB, and no request for memory fits it.
    pub ignore_memory: bool,
}

impl Partitions {
    /// `asked` is a list with commas; without it, the default partition is meant.
    pub fn look_up(cluster: Option<&str>, asked: Option<&str>) -> Self {
        let listing = client::list("sinfo", cluster, &["--format=%P %l %m"]).unwrap_or_default();
        let is_meant = |name: &str| match asked {
            Some(asked) => asked.split(',').any(|asked| asked == name.trim_end_matches('*')),
            None => name.ends_with('*'),
        };
        let partition = |line: &str| {
            let mut fields = line.split_whitespace();
            fields.next().filter(|name| is_meant(name))?;
            let most_minutes = minutes(fields.next()?)?;
            let smallest_node = fields.next().and_then(|megabytes| megabytes.parse::<u64>().ok());
            Some(Self { most_minutes, ignore_memory: smallest_node == Some(1) })
        };
        let all = listing.lines().filter_map(partition).reduce(|a, b| Self {
            most_minutes: a.most_minutes.max(b.most_minutes),
            ignore_memory: a.ignore_memory && b.ignore_memory,
        });
        all.unwrap_or(Self { most_minutes: MOST_MINUTES, ignore_memory: false })
    }
}

pub(super) fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// The last value of an option with these names: `--long=x`, `--long x`, `-sx` or `-s x`.
pub(super) fn option(arguments: &[String], names: &[&str]) -> Option<String> {
    let value = |at: usize, name: &str| match arguments[at].strip_prefix(name)? {
        "" => arguments.get(at + 1).cloned(),
        rest if name.starts_with("--") => rest.strip_prefix('=').map(Into::into),
        rest => Some(rest.into()),
    };
    (0..arguments.len()).rev().find_map(|at| names.iter().find_map(|name| value(at, name)))
}

/// Reads a time limit in any of Slurm's forms, and rounds it up as Slurm does.
pub(super) fn minutes(time: &str) -> Option<u64> {
    const HOUR: u64 = 3600;
    if ["infinite", "unlimited", "-1"].contains(&time.to_lowercase().as_str()) {
        return Some(MOST_MINUTES);
    }
    let fields: Vec<u64> =
        time.split([':', '-']).map(|field| field.parse().ok()).collect::<Option<_>>()?;
    let units: &[u64] = match fields.len() {
        _ if time.contains('-') => &[24 * HOUR, HOUR, 60, 1],
        3 => &[HOUR, 60, 1],
        _ => &[60, 1],
    };
    let seconds = fields.iter().zip(units).map(|(field, unit)| field.saturating_mul(*unit));
    Some(match seconds.fold(0, u64::saturating_add) {
        0 => MOST_MINUTES,
        seconds => seconds.div_ceil(60).min(MOST_MINUTES),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_is_found_in_each_spelling_and_the_last_wins() {
        for line in ["--partition=b", "--partition b", "-pb", "-p b", "-pa --hold --partition=b"] {
            let arguments: Vec<_> = line.split(' ').map(String::from).collect();
            assert_eq!(option(&arguments, &["--partition", "-p"]).unwrap(), "b", "{line}");
        }
        assert_eq!(option(&["--mem-bind=local".into()], &["--mem"]), None);
    }

    #[test]
    fn time_limits_are_read_in_every_form() {
        let times = ["30", "30:01", "4:00:00", "1-2", "1-2:03", "2-01:05:00"];
        assert_eq!(times.map(minutes), [30, 31, 240, 1560, 1563, 2945].map(Some));
        assert_eq!(["infinite", "UNLIMITED", "0"].map(minutes), [Some(MOST_MINUTES); 3]);
        assert_eq!(minutes("n/a"), None);
    }
}

//! A stopwatch that stands still while its process is suspended. Internal to Calvaria.
//!
//! No clock of the system leaves out the time under SIGSTOP or in a frozen container, and CPU time
//! would depend on the number of threads. So a thread beats at a steady rate, and a long silence
//! between two beats is taken for a suspension.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::time::{Duration, Instant};

const BEAT: Duration = Duration::from_millis(50);
/// The most that one suspension counts for. A busy machine delays a beat by less than this.
const LONGEST_SILENCE: Duration = Duration::from_millis(250);

/// Measures the time for which this process has been free to run.
///
/// A forked child has no beating thread, so there the time since the fork counts in full.
#[derive(Clone, Copy, Debug)]
pub struct Stopwatch(Duration);

impl Stopwatch {
    /// Starts from zero.
    pub fn start() -> Self {
        Self(awake())
    }

    /// The time since the start. Each suspension adds at most a quarter of a second.
    pub fn elapsed(&self) -> Duration {
        awake().saturating_sub(self.0)
    }
}

struct Heart {
    origin: Instant,
    /// The process in which the thread runs, if it could be started.
    process: Option<u32>,
}

static PULSE: Pulse = Pulse::new();
static HEART: LazyLock<Heart> = LazyLock::new(|| {
    let origin = Instant::now();
    let thread = std::thread::Builder::new().name("stopwatch".into()).spawn(move || {
        loop {
            std::thread::sleep(BEAT);
            PULSE.beat(origin.elapsed());
        }
    });
    Heart { origin, process: thread.is_ok().then(std::process::id) }
});

fn awake() -> Duration {
    let heart = &*HEART;
    PULSE.awake(|| heart.origin.elapsed(), || heart.process == Some(std::process::id()))
}

/// In nanoseconds. It has no lock, which a forked child could inherit held.
struct Pulse {
    awake_at_beat: AtomicU64,
    suspended: AtomicU64,
}

impl Pulse {
    const fn new() -> Self {
        Self { awake_at_beat: AtomicU64::new(0), suspended: AtomicU64::new(0) }
    }

    /// Stores in the reverse of the order in which [`Self::awake`] loads, so that no reader
    /// sees a new beat without the suspension that came before it.
    fn beat(&self, now: Duration) {
        let awake = self.awake(|| now, || true);
        self.suspended.store((now - awake).as_nanos() as u64, SeqCst);
        self.awake_at_beat.store(awake.as_nanos() as u64, SeqCst);
    }

    /// A reader may resume before the beating thread does, so it too discounts a silence.
    fn awake(&self, now: impl FnOnce() -> Duration, beats: impl FnOnce() -> bool) -> Duration {
        let most = Duration::from_nanos(self.awake_at_beat.load(SeqCst)) + LONGEST_SILENCE;
        let suspended = Duration::from_nanos(self.suspended.load(SeqCst));
        let awake = now().saturating_sub(suspended);
        if awake > most && beats() { most } else { awake }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: Duration = Duration::from_secs(3600);

    #[test]
    fn steady_beats_count_in_full_and_a_silence_hardly_at_all() {
        let pulse = Pulse::new();
        let read = |now| pulse.awake(|| now, || true);
        (1..=100).for_each(|beat| pulse.beat(BEAT * beat));
        let before = BEAT * 100;
        assert_eq!(read(before + BEAT / 2), before + BEAT / 2);

        assert_eq!(read(before + HOUR), before + LONGEST_SILENCE);
        pulse.beat(before + HOUR);
        assert_eq!(read(before + HOUR + BEAT), before + LONGEST_SILENCE + BEAT);
    }

    #[test]
    fn without_a_beating_thread_all_time_counts() {
        assert_eq!(Pulse::new().awake(|| HOUR, || false), HOUR);
    }

    #[test]
    fn a_stopwatch_runs_on_past_the_longest_silence() {
        let (real, stopwatch) = (Instant::now(), Stopwatch::start());
        while stopwatch.elapsed() <= 2 * LONGEST_SILENCE {
            assert!(real.elapsed() < Duration::from_secs(120), "it stands still");
            std::thread::sleep(BEAT);
        }
        assert!(real.elapsed() >= 2 * LONGEST_SILENCE);
    }
}

//! Progress on standard error: one live line on a terminal, and plain lines anywhere else.

use std::io::{IsTerminal, stderr};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use calvaria_planner::ContinuousProgress;
use calvaria_solver::Progress;
use indicatif::{ProgressBar, ProgressStyle};

use crate::exit::note;

/// The least time between two plain lines of one step.
const PAUSE: Duration = Duration::from_secs(2);

/// The progress of one step.
pub enum Meter {
    Live(ProgressBar),
    /// Holds the time of the next line.
    Plain(Mutex<Instant>),
}

impl Meter {
    pub fn for_table() -> Self {
        Self::new("table [{bar:30}] {percent}%, {eta} left", PAUSE)
    }

    pub fn for_solve() -> Self {
        Self::new("{wide_msg}", Duration::ZERO)
    }

    fn new(template: &str, first_line: Duration) -> Self {
        match ProgressStyle::with_template(template) {
            Ok(style) if stderr().is_terminal() => {
                Self::Live(ProgressBar::new(1).with_style(style.progress_chars("=> ")))
            }
            _ => Self::Plain(Mutex::new(Instant::now() + first_line)),
        }
    }

    pub fn table(&self, done: u64, total: u64) {
        if let Self::Live(bar) = self {
            bar.set_length(total);
            bar.set_position(done);
        }
        self.show(|| format!("table: {}%", 100 * done / total.max(1)));
    }

    pub fn solve(&self, progress: &Progress) {
        if progress.objective.is_none() && progress.bound.is_none() && progress.elapsed < PAUSE {
            return;
        }
        let figure =
            |value: Option<f64>| value.map_or("none".into(), |value| format!("{value:.1}"));
        self.show(|| {
            format!(
                "solve: {:.1} s, plan {}, bound {}, gap {}, {} nodes{}",
                progress.elapsed.as_secs_f64(),
                figure(progress.objective),
                figure(progress.bound),
                progress.gap().map_or("none".into(), |gap| format!("{:.2}%", 100.0 * gap)),
                progress.nodes,
                match progress.leaves {
                    0 => String::new(),
                    leaves => format!(", {leaves} closed by CBC"),
                }
            )
        });
    }

    pub fn search(&self, progress: &ContinuousProgress) {
        if progress.distance.is_none() && progress.elapsed < PAUSE {
            return;
        }
        self.show(|| {
            format!(
                "solve: {:.1} s, {} starts, best mean distance {}",
                progress.elapsed.as_secs_f64(),
                progress.starts,
                progress.distance.map_or("none".into(), |distance| format!("{distance:.3} mm"))
            )
        });
    }

    fn show(&self, text: impl FnOnce() -> String) {
        match self {
            Self::Live(bar) => bar.set_message(text()),
            Self::Plain(next) => {
                if let Ok(mut next) = next.try_lock()
                    && Instant::now() >= *next
                {
                    *next = Instant::now() + PAUSE;
                    note(text());
                }
            }
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Self::Live(bar) = self {
            bar.finish_and_clear();
        }
    }
}

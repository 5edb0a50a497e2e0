//! Progress on standard error: one live line on a terminal, and plain lines anywhere else.

use std::io::{IsTerminal, stderr};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use calvaria_planner::{ContinuousProgress, Event, TimedTable};
use calvaria_solver::Progress;
use indicatif::{ProgressBar, ProgressStyle};

use crate::exit::note;

/// The least time between two plain lines of one step.
const PAUSE: Duration = Duration::from_secs(2);

/// Shows the step that the planner is at.
#[derive(Default)]
pub struct Display(Mutex<Option<Meter>>);

impl Display {
    pub fn show(&self, event: Event<'_>) {
        let mut meter = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match event {
            Event::Building { done, total } => {
                let meter = meter.get_or_insert_with(Meter::for_table);
                meter.advance(done, total);
                meter.show(|| format!("table: {}%", 100 * done / total.max(1)));
            }
            Event::Searching(built) => {
                *meter = None;
                if let Some(TimedTable { table, seconds }) = built {
                    let count = table.placement_count();
                    note(format_args!("table: {count} placements in {seconds:.1} s"));
                }
            }
            Event::Tree(progress) => meter.get_or_insert_with(Meter::for_solve).solve(progress),
            Event::Descents(progress) => {
                meter.get_or_insert_with(Meter::for_solve).search(progress)
            }
            Event::Said(line) => note(line),
            Event::BetterPlan { elapsed, objective } if meter.is_none() => {
                note(format_args!("solve: {:.1} s, plan {objective:.1}", elapsed.as_secs_f64()));
            }
            _ => {}
        }
    }
}

/// Counts things as they are done, on any thread.
pub struct Tally {
    things: &'static str,
    total: u64,
    done: AtomicU64,
    meter: Mutex<Meter>,
}

impl Tally {
    pub fn new(things: &'static str, total: usize) -> Self {
        let template = format!("{things} [{{bar:30}}] {{pos}} of {{len}}, {{eta}} left");
        let meter = Mutex::new(Meter::new(&template, Duration::ZERO));
        let tally = Self { things, total: total as u64, done: AtomicU64::new(0), meter };
        tally.add(0);
        tally
    }

    pub fn add(&self, more: u64) {
        let mut meter = self.meter.lock().unwrap_or_else(PoisonError::into_inner);
        let done = self.done.fetch_add(more, Ordering::Relaxed) + more;
        meter.advance(done, self.total);
        meter.show(|| format!("{}: {done} of {}", self.things, self.total));
    }
}

/// The progress of one step.
enum Meter {
    /// The bar clears itself when dropped.
    Live(ProgressBar),
    /// Holds the time of the next line.
    Plain(Instant),
}

impl Meter {
    fn for_table() -> Self {
        Self::new("table [{bar:30}] {percent}%, {eta} left", PAUSE)
    }

    fn for_solve() -> Self {
        Self::new("{wide_msg}", Duration::ZERO)
    }

    fn new(template: &str, first_line: Duration) -> Self {
        match ProgressStyle::with_template(template) {
            Ok(style) if stderr().is_terminal() => {
                Self::Live(ProgressBar::new(1).with_style(style.progress_chars("=> ")))
            }
            _ => Self::Plain(Instant::now() + first_line),
        }
    }

    fn advance(&self, done: u64, total: u64) {
        if let Self::Live(bar) = self {
            bar.set_length(total);
            bar.set_position(done);
        }
    }

    fn solve(&mut self, progress: &Progress) {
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

    fn search(&mut self, progress: &ContinuousProgress) {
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

    fn show(&mut self, text: impl FnOnce() -> String) {
        match self {
            Self::Live(bar) => bar.set_message(text()),
            Self::Plain(next) if Instant::now() < *next => {}
            Self::Plain(next) => {
                *next = Instant::now() + PAUSE;
                note(text());
            }
        }
    }
}

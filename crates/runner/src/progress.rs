//! A bar on a terminal, and a plain line for each cell anywhere.

use std::io::Write;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::survey::{Stage, State};

/// The bar clears itself when dropped.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub fn new(cells: usize) -> Self {
        let style =
            ProgressStyle::with_template("{bar:32} {pos}/{len} cells, {elapsed} gone {msg}");
        let bar = ProgressBar::new(cells as u64);
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        bar.enable_steady_tick(Duration::from_millis(500));
        Self(bar)
    }

    pub fn ended(&self, cell: &str, state: &State) {
        let bar = &self.0;
        bar.inc(1);
        let (done, total) = (bar.position(), bar.length().unwrap_or(0));
        // The mean so far: cells differ too much for the bar's own short memory.
        let left = bar.elapsed().as_secs_f64() * total.saturating_sub(done) as f64 / done as f64;
        let left =
            if done < total { format!("(about {} left)", duration(left)) } else { String::new() };
        let mut line = format!("[{done}/{total}] {cell}: {}", in_words(state));
        if bar.is_hidden() {
            line = format!("{line} {left}");
        }
        bar.set_message(left);
        self.note(line.trim_end());
    }

    pub fn note(&self, text: &str) {
        self.0.suspend(|| note(text));
    }
}

/// A run must survive the loss of its terminal, which `eprintln!` would not.
pub(crate) fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

fn in_words(state: &State) -> String {
    match (&state.stage, &state.record) {
        (Stage::Failed(cause), _) => format!("failed: {cause}"),
        (Stage::Finished, Some(record)) => {
            let outcome = &record.outcome;
            let objective = outcome.objective().map(|cost| format!(", objective {cost:.0}"));
            let gap = outcome.gap().filter(|_| !record.is_closed());
            let gap = gap.map(|gap| format!(", gap {:.1}%", gap * 100.0));
            let details = [objective, gap].into_iter().flatten().collect::<String>();
            format!("{}{details}, {:.1} s", outcome.status, outcome.seconds.solve)
        }
        _ => "ended without a result".into(),
    }
}

pub(crate) fn duration(seconds: f64) -> String {
    match seconds.ceil() as u64 {
        seconds @ ..120 => format!("{seconds} s"),
        seconds @ ..7200 => format!("{} min", seconds.div_ceil(60)),
        seconds => format!("{:.1} h", seconds as f64 / 3600.0),
    }
}

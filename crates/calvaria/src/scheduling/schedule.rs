//! `calvaria schedule`: local ratio on a problem in JSON.

use std::path::{Path, PathBuf};
use std::time::Duration;

use calvaria_formats::{FileError, read_text};
use calvaria_local_ratio::{
    Alpha, Answer, Error, Optimum, Order, OverlapNumbers, Problem, Scheme, Settings, optimum,
    overlap_numbers, schedule,
};

use super::{FORMAT, print_json, write_picture};
use crate::exit::{Exit, Failure, print};
use crate::flags::{ending, word};

/// A longer schedule is cut short for people; `--json` gives all of it.
const MOST_LISTED: usize = 40;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The activities, as JSON; - for standard input.
    file: PathBuf,
    /// Print the answer as JSON.
    #[arg(long)]
    json: bool,
    /// Which instance is taken next: earliest-end, shortest-interval, smallest-square, bottom-left,
    /// lowest-top, least-overlap or as-given [default: the order with the best guarantee]
    #[arg(long, value_parser = word::<Order>)]
    order: Option<Order>,
    /// The weight of a conflict, above 0 [default: the one with the best guarantee]
    #[arg(long)]
    alpha: Option<Alpha>,
    /// One run, or one each for narrow and wide instances [default: the better guarantee]
    #[arg(long, value_name = "single|narrow-wide", value_parser = word::<Scheme>)]
    method: Option<Scheme>,
    /// Also find the optimum with CBC, for up to 2,000 instances.
    #[arg(long)]
    exact: bool,
    /// The time allowed for --exact.
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
    /// Also give the shapes' overlap, relaxed overlap, kissing and ordered overlap numbers.
    #[arg(long)]
    overlap_numbers: bool,
    /// Draw the schedule.
    #[arg(long, value_name = "FILE.svg", value_parser = ending(".svg"))]
    svg: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let positive = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    positive.map(|seconds| Duration::from_secs_f64(seconds.min(1e9))).ok_or("give seconds above 0")
}

#[derive(serde::Serialize)]
struct Report {
    format: u32,
    #[serde(flatten)]
    answer: Answer,
    #[serde(skip_serializing_if = "Option::is_none")]
    optimum: Option<Optimum>,
    #[serde(skip_serializing_if = "Option::is_none")]
    overlap_numbers: Option<OverlapNumbers>,
}

/// To twelve digits, which hides the rounding of sums.
fn short(number: f64) -> f64 {
    format!("{number:.11e}").parse().unwrap_or(number)
}

fn guarantee(answer: &Answer) -> String {
    let share = 1.0 / answer.ratio;
    match share.round() {
        whole if whole < 1e6 && (whole - share).abs() < 1e-9 && whole > 1.0 => format!("1/{whole}"),
        _ => short(answer.ratio).to_string(),
    }
}

impl Report {
    fn text(&self, problem: &Problem) -> String {
        let Answer { profit, chosen, upper_bound, runs, .. } = &self.answer;
        let mut lines = vec![
            format!("profit       {}", short(*profit)),
            format!("guarantee    {} of the optimum", guarantee(&self.answer)),
            format!("upper bound  {}", short(*upper_bound)),
        ];
        lines
            .extend(self.optimum.iter().map(|best| format!("optimum      {}", short(best.profit))));
        lines.extend(runs.iter().map(|run| {
            format!(
                "run          {} instances, order {}, alpha {}, k = {} ({})",
                run.instances,
                run.order,
                short(run.alpha.get()),
                run.k,
                run.basis
            )
        }));
        if let Some(numbers) = &self.overlap_numbers {
            let each = numbers.shapes.iter().map(|s| [s.overlap, s.relaxed_overlap, s.kissing]);
            let [overlap, relaxed, kissing] =
                each.fold([0; 3], |most, own| [0, 1, 2].map(|n| most[n].max(own[n])));
            lines.push(format!(
                "numbers      greatest overlap {overlap}, relaxed overlap {relaxed}, kissing \
                 {kissing}; least ordered overlap {}",
                numbers.ordered_overlap
            ));
        }
        lines.push(format!(
            "chosen       {} of {} activities",
            chosen.len(),
            problem.activities().len()
        ));
        lines.extend(chosen.iter().take(MOST_LISTED).map(|id| format!("  {id}")));
        if chosen.len() > MOST_LISTED {
            lines.push(format!("  and {} more; --json lists them all", chosen.len() - MOST_LISTED));
        }
        lines.join("\n")
    }
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let file = arguments.file.as_path();
    let refuse = |error: Error| FileError::new(file, error.to_string());
    let source = if file == "-" { Path::new("/dev/stdin") } else { file };
    let text = read_text(source).map_err(Failure::bad_input)?;
    let problem = Problem::from_json(&text).map_err(refuse)?;
    drop(text);
    let settings =
        Settings { order: arguments.order, alpha: arguments.alpha, method: arguments.method };
    let answer = schedule(&problem, &settings).map_err(refuse)?;
    let numbers = arguments.overlap_numbers.then(|| overlap_numbers(&problem));
    let overlap_numbers = numbers.transpose().map_err(refuse)?;
    let (optimum, exit) = match arguments.exact.then(|| optimum(&problem, arguments.time_limit)) {
        Some(Err(error @ Error::Unproved)) => {
            eprintln!("warning: {error}");
            (None, Exit::NoPlan)
        }
        Some(Err(error @ Error::Backend(_))) => return Err(Failure::failed(error)),
        other => (other.transpose().map_err(refuse)?, Exit::Done),
    };

    let report = Report { format: FORMAT, answer, optimum, overlap_numbers };
    if arguments.json { print_json(&report) } else { print(report.text(&problem)) }?;
    if let Some(path) = &arguments.svg {
        let Answer { profit, chosen, upper_bound, .. } = &report.answer;
        let (profit, upper_bound) = (short(*profit), short(*upper_bound));
        let title = file.file_name().unwrap_or_default().to_string_lossy();
        let caption = format!(
            "Profit {profit}; the optimum is at most {upper_bound}.\nGuarantee {}. Filled: chosen, \
             coloured by activity.",
            guarantee(&report.answer)
        );
        write_picture(path, &problem.to_svg(chosen, &title, &caption))?;
    }
    Ok(exit)
}

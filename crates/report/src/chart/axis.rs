//! An axis: the values that it spans, and which of plotters' scales it has.

use std::ops::Range;

use plotters::coord::combinators::{IntoLogRange, LogCoord};
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::coord::types::RangedCoordf64;

/// Times below this many seconds are drawn at it.
const LEAST_LOGARITHMIC: f64 = 1e-3;
/// The share of its length that an axis has to spare at each end, so that no mark sits on the frame.
const MARGIN: f64 = 0.05;

#[derive(Clone, PartialEq)]
pub(crate) struct Axis {
    pub title: String,
    pub low: f64,
    pub high: f64,
    /// Name `i` lies at value `i`, the first at the top. An axis of numbers has none.
    pub names: Vec<String>,
    scale: Scale,
}

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Linear,
    Counts,
    Magnitudes,
    Ratios,
    Names,
}

impl Axis {
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let Range { mut start, mut end } = extent(values).unwrap_or(0.0..1.0);
        if end - start < 1e-6 * end.abs().max(1.0) {
            start = if start == 0.0 { 0.0 } else { start - 1.0 };
            end += 1.0;
        }
        Self { title: title.into(), low: start, high: end, names: Vec::new(), scale: Scale::Linear }
    }

    pub fn from_zero(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::linear(title, values.into_iter().chain([0.0]))
    }

    /// Has ticks at whole numbers only.
    pub fn of_counts(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self { scale: Scale::Counts, ..Self::linear(title, values) }
    }

    /// Spans whole powers of ten.
    pub fn logarithmic(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let axis = Self::of_ratios(title, values);
        let first = axis.low.log10().floor();
        // What barely passes a power of ten, as a time limit does, fits in the margin.
        let last = (axis.high.log10() - 0.04).ceil().max(first + 1.0);
        Self { low: 10f64.powf(first), high: 10f64.powf(last), scale: Scale::Magnitudes, ..axis }
    }

    /// A logarithmic axis for values that span few powers of ten, with ticks at 1, 2 and 5.
    pub fn of_ratios(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let values = values.into_iter().map(|value| value.max(LEAST_LOGARITHMIC));
        let Range { start, end } = extent(values).unwrap_or(1.0..10.0);
        let low = round_ratios().take_while(|&ratio| ratio <= start).last().unwrap_or(start);
        let high = round_ratios().find(|&ratio| ratio >= end && ratio > low).unwrap_or(end);
        let title = format!("{title}, log scale");
        Self { title, low, high, names: Vec::new(), scale: Scale::Ratios }
    }

    pub fn categories(names: impl IntoIterator<Item = String>) -> Self {
        let names = Vec::from_iter(names);
        let low = names.len() as f64 - 0.5;
        Self { title: String::new(), low, high: -0.5, names, scale: Scale::Names }
    }

    /// The words at a tick, of which there are at most so many. Names are set apart from these.
    pub(super) fn label(&self, value: f64, most: usize) -> String {
        let step = match (self.scale, &self.key_points(most)[..]) {
            (Scale::Names, _) => return String::new(),
            (Scale::Linear | Scale::Counts, [first, second, ..]) => second - first,
            _ => value.abs().max(LEAST_LOGARITHMIC),
        };
        let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
        format!("{:.decimals$}", value + 0.0)
    }

    fn logarithmic_scale(&self) -> Option<LogCoord<f64>> {
        matches!(self.scale, Scale::Magnitudes | Scale::Ratios).then(|| {
            let margin = (self.high / self.low).powf(MARGIN);
            (self.low / margin..self.high * margin).log_scale().into()
        })
    }

    fn linear_scale(&self) -> RangedCoordf64 {
        let margin = if self.scale == Scale::Names { 0.0 } else { MARGIN * (self.high - self.low) };
        (self.low - margin..self.high + margin).into()
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, pixels: (i32, i32)) -> i32 {
        match self.logarithmic_scale() {
            Some(scale) => scale.map(&value.max(LEAST_LOGARITHMIC), pixels),
            None => self.linear_scale().map(value, pixels),
        }
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let most = hint.max_num_points();
        let ratios = round_ratios().filter(|ratio| (self.low..=self.high).contains(ratio));
        let mut ticks: Vec<f64> = match self.logarithmic_scale() {
            _ if most == 0 => Vec::new(),
            Some(_) if self.scale == Scale::Ratios && ratios.clone().count() <= most => {
                ratios.collect()
            }
            Some(scale) => scale.key_points(most.min(9)),
            None if self.scale == Scale::Names => {
                (0..self.names.len()).map(|at| at as f64).collect()
            }
            None => self.linear_scale().key_points(most),
        };
        ticks.retain(|tick| self.scale != Scale::Counts || (tick - tick.round()).abs() < 1e-6);
        ticks
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

fn round_ratios() -> impl Iterator<Item = f64> + Clone {
    (-3..12).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)))
}

fn extent(values: impl IntoIterator<Item = f64>) -> Option<Range<f64>> {
    let ranges = values.into_iter().filter(|value| value.is_finite()).map(|value| value..value);
    ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_within_the_plot() {
        for (axis, expected) in [
            (Axis::linear("", [70.0, 100.0]), "70 75 80 85 90 95 100"),
            (Axis::linear("", [80.0]), "79.0 79.5 80.0 80.5 81.0"),
            (Axis::from_zero("", [0.27]), "0.00 0.05 0.10 0.15 0.20 0.25"),
            (Axis::of_counts("", [9.0, 10.0]), "9 10"),
            (Axis::of_counts("", [5.0]), "4 5 6"),
            (Axis::from_zero("", []), "0.0 0.2 0.4 0.6 0.8 1.0"),
            (Axis::logarithmic("", [0.0, 60.0]), "0.001 0.01 0.1 1 10 100"),
            (Axis::of_ratios("", [0.3, 4.0]), "0.2 0.5 1 2 5"),
        ] {
            let ticks = axis.key_points(7_usize);
            let labels = Vec::from_iter(ticks.iter().map(|&tick| axis.label(tick, 7)));
            assert_eq!(labels.join(" "), expected);
            assert!(ticks.iter().all(|tick| (1..1000).contains(&axis.map(tick, (0, 1000)))));
        }
    }
}

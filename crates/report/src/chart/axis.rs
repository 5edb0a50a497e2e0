//! Ranges and round ticks.

/// Times below this many seconds are drawn at it.
const LEAST_LOGARITHMIC: f64 = 1e-3;

#[derive(Clone, PartialEq)]
pub(crate) struct Axis {
    pub title: String,
    pub ticks: Vec<(f64, String)>,
    scale: Scale,
    /// The ends, after scaling.
    ends: (f64, f64),
}

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Linear,
    Logarithmic,
}

impl Axis {
    /// Spans the values with round ticks, and a margin so that no mark sits on the frame.
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (mut low, mut high) = extent(values).unwrap_or((0.0, 1.0));
        if high - low < 1e-6 * high.abs().max(1.0) {
            (low, high) = (if low == 0.0 { 0.0 } else { low - 1.0 }, high + 1.0);
        }
        let power = 10f64.powf(((high - low) / 6.0).log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
        let step =
            steps.into_iter().find(|step| (high - low) / step <= 6.01).unwrap_or(10.0 * power);
        let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
        let (first, last) =
            ((low / step + 1e-9).floor() as i64, (high / step - 1e-9).ceil() as i64);
        let ticks = (first..=last).map(|i| i as f64 * step).map(|x| (x, format!("{x:.decimals$}")));
        let (low, high) = (first as f64 * step, last as f64 * step);
        Self::between(title, ticks.collect(), Scale::Linear, low, high)
    }

    pub fn from_zero(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::linear(title, values.into_iter().chain([0.0]))
    }

    /// Has ticks at whole numbers only.
    pub fn of_counts(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let mut axis = Self::linear(title, values);
        let whole = axis.ticks.iter().filter(|(at, _)| (at - at.round()).abs() < 1e-6);
        axis.ticks = whole.map(|(at, _)| (*at, format!("{at:.0}"))).collect();
        axis
    }

    pub fn logarithmic(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let powers = values.into_iter().map(|x| Scale::Logarithmic.apply(x));
        let (low, high) = extent(powers).unwrap_or((0.0, 1.0));
        // What barely passes a power of ten, as a time limit does, fits in the margin.
        let (first, last) =
            (low.floor() as i32, ((high - 0.04).ceil() as i32).max(low.floor() as i32 + 1));
        let tick = |power: i32| {
            let (x, decimals) = (10f64.powi(power), (-power).max(0) as usize);
            (x, format!("{x:.decimals$}"))
        };
        let ticks = (first..=last).map(tick).collect();
        Self::between(title, ticks, Scale::Logarithmic, first.into(), last.into())
    }

    /// A logarithmic axis for values that span few powers of ten, with ticks at 1, 2 and 5.
    pub fn of_ratios(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let powers = values.into_iter().map(|x| Scale::Logarithmic.apply(x));
        let (low, high) = extent(powers).unwrap_or((0.0, 1.0));
        let all = (low.floor() as i32..=high.floor() as i32 + 1).flat_map(|power| {
            let decimals = (-power).max(0) as usize;
            [1.0, 2.0, 5.0]
                .map(|digit| digit * 10f64.powi(power))
                .map(|x| (x, format!("{x:.decimals$}")))
        });
        let mut ticks: Vec<(f64, String)> = all.collect();
        ticks.truncate(ticks.partition_point(|(x, _)| x.log10() <= high) + 1);
        ticks.drain(..ticks.partition_point(|(x, _)| x.log10() <= low).saturating_sub(1));
        let [first, last] = [0, ticks.len() - 1].map(|end| ticks[end].0.log10());
        Self::between(title, ticks, Scale::Logarithmic, first, last)
    }

    /// Name `i` lies at value `i`, the first at the top.
    pub fn categories(names: impl IntoIterator<Item = String>) -> Self {
        let ticks: Vec<_> =
            names.into_iter().enumerate().map(|(i, name)| (i as f64, name)).collect();
        let ends = (ticks.len() as f64 - 0.5, -0.5);
        Self { title: String::new(), ticks, scale: Scale::Linear, ends }
    }

    /// Where a value lies, from 0 at one end to 1 at the other.
    pub fn share(&self, value: f64) -> f64 {
        (self.scale.apply(value) - self.ends.0) / (self.ends.1 - self.ends.0)
    }

    fn between(title: &str, ticks: Vec<(f64, String)>, scale: Scale, low: f64, high: f64) -> Self {
        let margin = (high - low) * 0.05;
        let title = match scale {
            Scale::Linear => title.to_owned(),
            Scale::Logarithmic => format!("{title}, log scale"),
        };
        Self { title, ticks, scale, ends: (low - margin, high + margin) }
    }
}

impl Scale {
    fn apply(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Logarithmic => value.max(LEAST_LOGARITHMIC).log10(),
        }
    }
}

fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let ranges = values.into_iter().filter(|x| x.is_finite()).map(|x| (x, x));
    ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_enclose_the_values() {
        for (axis, expected) in [
            (Axis::linear("", [70.0, 100.0]), "70 75 80 85 90 95 100"),
            (Axis::linear("", [80.0]), "79.0 79.5 80.0 80.5 81.0"),
            (Axis::from_zero("", [0.27]), "0.00 0.05 0.10 0.15 0.20 0.25 0.30"),
            (Axis::of_counts("", [9.0, 10.0]), "9 10"),
            (Axis::of_counts("", [5.0]), "4 5 6"),
            (Axis::from_zero("", []), "0.0 0.2 0.4 0.6 0.8 1.0"),
            (Axis::logarithmic("", [0.0, 60.0]), "0.001 0.01 0.1 1 10 100"),
        ] {
            let labels: Vec<_> = axis.ticks.iter().map(|(_, label)| label.as_str()).collect();
            assert_eq!(labels.join(" "), expected);
            assert!(axis.ticks.iter().all(|(at, _)| (0.0..1.0).contains(&axis.share(*at))));
        }
    }
}

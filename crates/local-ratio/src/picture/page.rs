//! What all pictures share: their width, their heading and round ticks.

use crate::drawing::{Drawing, Set};

pub(crate) const WIDTH: f64 = 760.0;
pub(crate) const MARGIN: f64 = 24.0;

/// Starts with a title and the lines of a caption, and returns the height they take.
pub(crate) fn headed(title: &str, caption: &str) -> (Drawing, f64) {
    let mut svg = Drawing::new(title);
    svg.text([MARGIN, 30.0], Set::AsHeading, title);
    let mut y = 34.0;
    for line in caption.lines() {
        y += 17.0;
        svg.text([MARGIN, y], Set::FromStart, line);
    }
    (svg, y + 20.0)
}

/// Round values from `low` to `high`, with their labels.
pub(crate) fn ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let rough = (high - low) / 8.0;
    let power = rough.log10().floor().clamp(-300.0, 300.0) as i32;
    let unit = 10f64.powi(power);
    let step = unit * [1.0, 2.0, 5.0].into_iter().find(|m| m * unit >= rough).unwrap_or(10.0);
    let decimals = (-power - i32::from(step == 10.0 * unit)).max(0) as usize;
    let values = (0..12).map(|n| ((low / step).ceil() + f64::from(n)) * step + 0.0);
    let label = |value: f64| match format!("{value:.decimals$}") {
        plain if plain.len() <= 11 => plain,
        _ => format!("{value:.3e}"),
    };
    values.filter(|&value| value <= high + 1e-9 * step).map(|value| (value, label(value))).collect()
}

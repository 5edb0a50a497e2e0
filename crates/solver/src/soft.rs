//! Soft minima, and the exponentials and logarithms under them, to four digits. They vectorise,
//! and unlike the system's they give the same bits on every machine.

use std::f32::consts::{LN_2, LOG2_E};

use crate::simd;

/// Arguments are taken as lying within this of zero.
const RANGE: f32 = 80.0;

#[inline(always)]
pub(crate) fn exp(x: f32) -> f32 {
    /// Adding this rounds to a whole number, which the low bits then hold.
    const SHIFT: f32 = (3 << 22) as f32;
    let power = x.clamp(-RANGE, RANGE) * LOG2_E;
    let shifted = power + SHIFT;
    let rest = (power - (shifted - SHIFT)) * LN_2;
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest * (1.0 / 24.0))));
    f32::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 23))
}

#[inline(always)]
pub(crate) fn ln(x: f32) -> f32 {
    let bits = x.max(f32::MIN_POSITIVE).to_bits();
    let exponent = (bits >> 23) as i32 - 127;
    let mantissa = f32::from_bits(bits & 0x7f_ffff | 1f32.to_bits());
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    let series = 2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0)));
    exponent as f32 * LN_2 + ratio * series
}

/// The soft minimum −t ln(e^(−a/t) + e^(−b/t)) at a temperature t.
#[inline(always)]
pub(crate) fn minimum(a: f32, b: f32, temperature: f32) -> f32 {
    a.min(b) - temperature * ln(1.0 + exp(-(a - b).abs() / temperature))
}

/// The soft minimum of some values, at a temperature of one.
#[inline(always)]
pub(crate) fn least(values: &[f32]) -> f32 {
    let least = simd::minimum(values);
    let (chunks, rest) = values.as_chunks::<8>();
    let mut lanes = [0.0; 8];
    for chunk in chunks {
        lanes = std::array::from_fn(|lane| lanes[lane] + exp(least - chunk[lane]));
    }
    let rest: f32 = rest.iter().map(|value| exp(least - value)).sum();
    least - ln(rest + lanes.iter().sum::<f32>())
}

/// Evenly spaced draws from many small probabilities, so that a mean needs only a few items.
pub(crate) struct Draws {
    /// The draws for a probability of one.
    density: f32,
    /// The probability that has gathered since the last draw.
    undrawn: f32,
}

impl Draws {
    pub(crate) fn new(density: f32) -> Self {
        Self { density, undrawn: 0.0 }
    }

    /// Calls `visit` with the index of each item drawn, and the probability that it stands for.
    #[inline(always)]
    pub(crate) fn take(&mut self, shares: &[f32], mut visit: impl FnMut(usize, f32)) {
        for (start, shares) in (0..).step_by(8).zip(shares.chunks(8)) {
            let sum: f32 = shares.iter().sum();
            if (self.undrawn + sum) * self.density < 1.0 {
                self.undrawn += sum;
                continue;
            }
            for (index, share) in (start..).zip(shares) {
                self.undrawn += share;
                if self.undrawn * self.density >= 1.0 {
                    let drawn = (self.undrawn * self.density).floor() / self.density;
                    self.undrawn -= drawn;
                    visit(index, drawn);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn they_agree_with_the_standard_library() {
        for x in (-700..700).map(|tenths| tenths as f32 / 10.0) {
            assert!((super::exp(x) / x.exp() - 1.0).abs() < 1e-4, "{x}");
            assert!((super::ln(x.exp()) - x).abs() < 1e-4, "{x}");
            let exact = -2.0 * ((-x / 2.0).exp() + (-1.5f32).exp()).ln();
            assert!((super::minimum(x, 3.0, 2.0) - exact).abs() < 1e-3, "{x}");
        }
    }
}

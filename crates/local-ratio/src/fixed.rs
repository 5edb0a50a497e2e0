//! Profits and widths as whole numbers. Sums are then exact in any order, so that every fast path
//! equals the slow one bit for bit, and the few roundings all favour the upper bound.

/// A profit, in the unit of a [`Scale`].
pub(crate) type Amount = u64;
/// A sum of amounts.
pub(crate) type Total = u128;
/// A width, in units of 1 / [`CAPACITY`].
pub(crate) type Load = u64;

/// The load of width 1.
pub(crate) const CAPACITY: Load = 1 << 48;

/// Rounds down, by enough that ten widths of 0.1 fit although 0.1 is stored a little too large.
pub(crate) fn load(width: f64) -> Load {
    (width * CAPACITY as f64) as Load
}

pub(crate) fn width(load: Load) -> f64 {
    load as f64 / CAPACITY as f64
}

/// A non-negative number as mantissa × 2^exponent.
fn split(value: f64) -> (u128, i32) {
    let bits = value.to_bits();
    let fraction = u128::from(bits & ((1 << 52) - 1));
    match (bits >> 52) as i32 {
        0 => (fraction, -1074),
        exponent => (fraction | 1 << 52, exponent - 1075),
    }
}

/// ⌊total × factor⌋, or the largest total if that overflows.
pub(crate) fn times(total: Total, factor: f64) -> Total {
    if factor == 1.0 || total == 0 {
        return total;
    }
    let (mantissa, exponent) = split(factor);
    let raised = |value: Total, by: u32| {
        if by > value.leading_zeros() || by > 127 { Total::MAX } else { value << by }
    };
    if exponent >= 0 {
        return raised(total.saturating_mul(mantissa), exponent.unsigned_abs());
    }
    let low = Total::from(total as u64) * mantissa;
    let high = (total >> 64) * mantissa + (low >> 64);
    match exponent.unsigned_abs() {
        shift @ ..64 => raised(high, 64 - shift) | Total::from(low as u64 >> shift),
        shift => high.checked_shr(shift - 64).unwrap_or(0),
    }
}

/// ⌈total × factor⌉, or the largest total if that overflows.
pub(crate) fn times_up(total: Total, factor: f64) -> Total {
    let (mantissa, exponent) = split(factor);
    let zeros = (total.trailing_zeros() + mantissa.trailing_zeros()) as i32;
    times(total, factor).saturating_add(Total::from(total != 0 && zeros + exponent < 0))
}

/// The unit of profit: a power of two, about 2⁻⁶² of the largest profit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    unit: f64,
}

impl Scale {
    pub(crate) fn new(largest_profit: f64) -> Self {
        let exponent = (split(largest_profit).1 - 10).max(-1022);
        Self { unit: f64::from_bits(((exponent + 1023) as u64) << 52) }
    }

    /// A positive profit, rounded up.
    pub(crate) fn amount(self, profit: f64) -> Amount {
        ((profit / self.unit).ceil() as Amount).max(1)
    }

    /// A total as a profit, rounded up.
    pub(crate) fn profit(self, total: Total) -> f64 {
        let nearest = total as f64;
        self.unit * if (nearest as Total) < total { nearest.next_up() } else { nearest }
    }
}

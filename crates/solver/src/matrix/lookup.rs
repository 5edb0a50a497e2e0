//! Tables from which a value for each face is summed over sets: the method of the Four Russians
//! (Arlazarov et al. 1970). Each four faces have a table of their sixteen subset sums.
//!
//! The values are rounded to whole units, so a sum is exact and its order does not matter.

use crate::simd::{Simd, keep_loop, shuffles_bytes};

/// The bits of a value. With a sign, and four to a table entry, they fill three [`DIGIT`]s.
const BITS: i32 = 19;
/// The bits of a digit: two add up within a byte.
pub(super) const DIGIT: usize = 7;
pub(super) const DIGITS: usize = 3;
/// The strips whose sum is taken in whole numbers: 2,048 faces, which cannot overflow.
pub(super) const RUN: usize = 64;

/// The tables of one strip's eight groups of faces. Each is shifted so that its least entry is zero.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Tables {
    pub(super) entries: [[i32; 16]; 8],
    /// The same digit by digit, for byte shuffles: the groups in the order of [`SHUFFLED`].
    pub(super) digits: [[[u8; 16]; 8]; DIGITS],
}

/// Each group's place among the digits. A register holds two groups that are two bytes apart.
const SHUFFLED: [usize; 8] = [0, 2, 4, 6, 1, 3, 5, 7];

/// A value for each face, ready to be summed over sets.
#[derive(Clone)]
pub(crate) struct Lookup {
    pub(super) tables: Vec<Tables>,
    /// For each strip, what undoes the shifts of its tables.
    pub(super) offsets: Vec<i32>,
    pub(super) unit: f32,
}

impl Lookup {
    pub(crate) fn new(words: usize) -> Self {
        Self { tables: vec![Tables::default(); 2 * words], offsets: vec![0; 2 * words], unit: 1.0 }
    }

    /// `values` has one entry for each bit of the sets. They are taken as [`round`] leaves them.
    #[inline(always)]
    pub(crate) fn fill(&mut self, simd: Simd, values: &[f32]) {
        let mask = |bit: usize| -> [i32; 16] { std::array::from_fn(|i| -((i >> bit & 1) as i32)) };
        let masks = [mask(0), mask(1), mask(2), mask(3)];
        self.unit = unit(values);
        let strips = self.tables.iter_mut().zip(&mut self.offsets).zip(values.as_chunks::<32>().0);
        for ((tables, offset), values) in strips {
            let values: [i32; 32] = std::array::from_fn(|face| units(values[face], self.unit));
            *offset = values.iter().map(|&value| value.min(0)).sum();
            for (group, &[a, b, c, d]) in values.as_chunks::<4>().0.iter().enumerate() {
                let least = a.min(0) + b.min(0) + c.min(0) + d.min(0);
                let entries: [i32; 16] = std::array::from_fn(|i| {
                    (masks[0][i] & a) + (masks[1][i] & b) + (masks[2][i] & c) + (masks[3][i] & d)
                        - least
                });
                if shuffles_bytes(simd) {
                    for (place, digits) in tables.digits.iter_mut().enumerate() {
                        digits[SHUFFLED[group]] =
                            std::array::from_fn(|i| (entries[i] >> (DIGIT * place)) as u8 & 127);
                    }
                } else {
                    tables.entries[group] = entries;
                }
                keep_loop();
            }
        }
    }

    /// A sum, less a cost, errs by at most this share of the absolute values that went into it:
    /// two roundings for each 2,048 faces, and two for the cost.
    pub(crate) fn relative_error(&self) -> f64 {
        (self.tables.len().div_ceil(RUN) + 2) as f64 * f64::from(f32::EPSILON)
    }
}

/// Rounds values to what a [`Lookup`] holds exactly. Doing so again changes nothing.
pub(crate) fn round(values: &mut [f32]) {
    let unit = unit(values);
    values.iter_mut().for_each(|value| *value = units(*value, unit) as f32 * unit);
}

/// The power of two in which the largest value has [`BITS`] bits.
#[inline(always)]
fn unit(values: &[f32]) -> f32 {
    let exponent =
        values.iter().map(|value| (value.to_bits() >> 23 & 255) as i32).fold(0, i32::max);
    f32::from_bits(((exponent + 1 - BITS).max(1) as u32) << 23)
}

#[inline(always)]
fn units(value: f32, unit: f32) -> i32 {
    /// Adding this rounds to a whole number, which the low bits then hold.
    const SHIFT: f32 = (3 << 22) as f32;
    const MOST: i32 = (1 << BITS) - 1;
    let whole = (value * (1.0 / unit) + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits());
    (whole as i32).clamp(-MOST, MOST)
}

//! Arithmetic on sixteen numbers at once.

/// How many rays, boxes or triangles are tested together.
pub(super) const WIDTH: usize = 16;

/// One number for each lane, in one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Row(pub(super) [f32; WIDTH]);

/// An instruction set. To hold a value is proof that the processor has it.
pub(super) trait Lanes: Copy {
    type Pack: Copy;

    fn splat(self, value: f32) -> Self::Pack;
    fn load(self, row: &Row) -> Self::Pack;
    fn store(self, pack: Self::Pack) -> Row;
    fn mul(self, a: Self::Pack, b: Self::Pack) -> Self::Pack;
    fn div(self, a: Self::Pack, b: Self::Pack) -> Self::Pack;
    fn min(self, a: Self::Pack, b: Self::Pack) -> Self::Pack;
    fn max(self, a: Self::Pack, b: Self::Pack) -> Self::Pack;
    fn abs(self, a: Self::Pack) -> Self::Pack;
    /// c + a b
    fn plus_product(self, c: Self::Pack, a: Self::Pack, b: Self::Pack) -> Self::Pack;
    /// c − a b
    fn minus_product(self, c: Self::Pack, a: Self::Pack, b: Self::Pack) -> Self::Pack;
    /// A bit for each lane in which a ≤ b.
    fn at_most(self, a: Self::Pack, b: Self::Pack) -> u16;

    /// Writes `first` plus each lane of `mask` to the front of `out`, and anything after that.
    #[inline(always)]
    fn list(self, mask: u16, first: u32, out: &mut [u32; WIDTH]) {
        let [low, high] = mask.to_le_bytes();
        for (byte, first, at) in [(low, first, 0), (high, first + 8, low.count_ones() as usize)] {
            let lanes = SET_BITS[usize::from(byte)];
            for (slot, lane) in out[at..at + 8].iter_mut().zip(lanes) {
                *slot = first + u32::from(lane);
            }
        }
    }
}

/// The positions of the set bits of each byte.
static SET_BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < table.len() {
        let (mut rest, mut count) = (byte, 0);
        while rest != 0 {
            table[byte][count] = rest.trailing_zeros() as u8;
            (rest, count) = (rest & (rest - 1), count + 1);
        }
        byte += 1;
    }
    table
};

/// Plain loops, for any processor: the twin of the vector instruction sets.
#[derive(Clone, Copy)]
pub(super) struct Portable;

macro_rules! lane_by_lane {
    ($($name:ident($first:ident $(, $other:ident)*) => $value:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $first: Row $(, $other: Row)*) -> Row {
            let mut result = $first;
            for lane in 0..WIDTH {
                let $first = $first.0[lane];
                $(let $other = $other.0[lane];)*
                result.0[lane] = $value;
            }
            result
        }
    )*};
}

impl Lanes for Portable {
    type Pack = Row;

    lane_by_lane! {
        store(a) => a;
        mul(a, b) => a * b;
        div(a, b) => a / b;
        min(a, b) => if a < b { a } else { b };
        max(a, b) => if a > b { a } else { b };
        abs(a) => a.abs();
        plus_product(c, a, b) => c + a * b;
        minus_product(c, a, b) => c - a * b;
    }

    #[inline(always)]
    fn splat(self, value: f32) -> Row {
        Row([value; WIDTH])
    }

    #[inline(always)]
    fn load(self, row: &Row) -> Row {
        *row
    }

    #[inline(always)]
    fn at_most(self, a: Row, b: Row) -> u16 {
        (0..WIDTH).fold(0, |mask, lane| mask | u16::from(a.0[lane] <= b.0[lane]) << lane)
    }
}

//! Half-open axis-parallel boxes.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    pub(crate) low: [f64; 2],
    pub(crate) high: [f64; 2],
}

impl Extent {
    /// Meets nothing, and adds nothing to a union.
    pub(crate) const NOTHING: Self = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };

    /// Adding zero turns −0 into 0, which sorting would otherwise tell apart.
    pub(crate) fn new(low: [f64; 2], high: [f64; 2]) -> Self {
        Self { low: low.map(|x| x + 0.0), high: high.map(|x| x + 0.0) }
    }

    pub(crate) fn around(points: &[[f64; 2]]) -> Self {
        points.iter().fold(Self::NOTHING, |all, &point| all.union(&Self::new(point, point)))
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self {
            low: [0, 1].map(|axis| self.low[axis].min(other.low[axis])),
            high: [0, 1].map(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.low[0] >= self.high[0] || self.low[1] >= self.high[1]
    }

    pub(crate) fn sides(&self) -> [f64; 2] {
        [0, 1].map(|axis| self.high[axis] - self.low[axis])
    }

    /// The largest absolute coordinate, which sets the size of rounding errors.
    pub(crate) fn magnitude(&self) -> f64 {
        self.low.iter().chain(&self.high).fold(0.0, |most, x| most.max(x.abs()))
    }

    pub(crate) fn spans(&self, axis: usize, at: f64) -> bool {
        self.low[axis] <= at && at < self.high[axis]
    }

    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (self.low[0] < other.high[0])
            & (other.low[0] < self.high[0])
            & (self.low[1] < other.high[1])
            & (other.low[1] < self.high[1])
    }

    pub(crate) fn touches(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }
}

//! Thresholds that only a large model reaches. The tests lower them.

/// Roughly the counted work of a second.
pub(crate) const SECOND: f64 = 3e8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budgets {
    /// Beyond this many bytes of open nodes the search goes depth first, which needs no more.
    pub(crate) node_memory: usize,
    /// The beam search begins once it is owed this much work.
    pub(crate) beam_delay: f64,
    /// The `cbc` solver hands CBC a node at which at most this many placements survive.
    pub(crate) leaf_size: usize,
}

impl Default for Budgets {
    fn default() -> Self {
        Self {
            // Keeps a solve at the default size within a gigabyte.
            node_memory: 300 << 20,
            // An easy model is proved before the groundwork would pay.
            beam_delay: 0.3 * SECOND,
            // CBC's time for a leaf grows faster than the nodes that a larger one saves.
            leaf_size: 150,
        }
    }
}

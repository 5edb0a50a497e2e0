//! Largest independent sets of small graphs, by branch and bound.

/// A set of vertices, one bit each.
pub(crate) type Vertices = u128;

/// Steps of work left. Counting steps and not seconds keeps every answer reproducible.
pub(crate) struct Budget(pub(crate) u64);

impl Budget {
    pub(crate) fn spend(&mut self, steps: u64) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}

/// The neighbours of each vertex.
pub(crate) struct Graph(Vec<Vertices>);

struct Search<'a> {
    graph: &'a Graph,
    best: Vertices,
    enough: usize,
    budget: &'a mut Budget,
}

impl Graph {
    pub(crate) fn new(size: usize, adjacent: impl Fn(usize, usize) -> bool) -> Self {
        let mut rows = vec![0; size];
        for a in 0..size {
            for b in (0..a).filter(|&b| adjacent(a, b)) {
                rows[a] |= 1 << b;
                rows[b] |= 1 << a;
            }
        }
        Self(rows)
    }

    pub(crate) fn all(&self) -> Vertices {
        Vertices::MAX.checked_shr(Vertices::BITS - self.0.len() as u32).unwrap_or(0)
    }

    /// A largest independent subset, or the first found with `enough` members.
    /// `None` if the budget runs out.
    pub(crate) fn largest_independent(
        &self,
        among: Vertices,
        enough: usize,
        budget: &mut Budget,
    ) -> Option<Vertices> {
        let mut search = Search { graph: self, best: 0, enough, budget };
        search.extend(0, among)?;
        Some(search.best)
    }
}

impl Search<'_> {
    fn extend(&mut self, chosen: Vertices, mut open: Vertices) -> Option<()> {
        self.budget.spend(1 + u64::from(open.count_ones()))?;
        if chosen.count_ones() > self.best.count_ones() {
            self.best = chosen;
        }
        // Cover the open vertices with cliques: each clique can add one member at most.
        let (mut covered, mut left, mut cliques) = (Vec::new(), open, 0);
        while left != 0 {
            cliques += 1;
            let mut joinable = left;
            while joinable != 0 {
                let vertex = joinable.trailing_zeros() as usize;
                joinable &= self.graph.0[vertex];
                left &= !(1 << vertex);
                covered.push((vertex, cliques));
            }
        }
        for (vertex, cliques) in covered.into_iter().rev() {
            let best = self.best.count_ones();
            if chosen.count_ones() + cliques <= best || best as usize >= self.enough {
                break;
            }
            open &= !(1 << vertex);
            self.extend(chosen | 1 << vertex, open & !self.graph.0[vertex])?;
        }
        Some(())
    }
}

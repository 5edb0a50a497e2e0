//! Sets of cells. An item looks only at the steps on its own cells, never at other items, and
//! stops as soon as it owes its whole profit.

use super::Space;
use crate::fixed::{Amount, CAPACITY, Load, Total};
use crate::item::Item;
use crate::{Problem, Shape};

#[derive(Clone, Default)]
struct Cell {
    steps: Vec<u32>,
    /// The sum of those steps' shares.
    sum: Total,
    load: Load,
}

struct Step {
    share: Amount,
    activity: u32,
    /// The last item that counted this step, which may lie on several of its cells.
    counted_by: u32,
}

pub(crate) struct Cells<'a> {
    problem: &'a Problem,
    items: &'a [Item],
    /// The cell numbers in use, where they are too sparse to serve as indices.
    sparse: Option<Vec<u32>>,
    cells: Vec<Cell>,
    steps: Vec<Step>,
    by_activity: Vec<Amount>,
}

fn numbers<'a>(problem: &'a Problem, item: &Item) -> &'a [u32] {
    match item.shape(problem) {
        Shape::Cells(cells) => cells,
        _ => &[],
    }
}

fn indices<'a>(numbers: &'a [u32], sparse: &'a Option<Vec<u32>>) -> impl Iterator<Item = usize> {
    numbers.iter().map(move |&number| match sparse {
        Some(used) => used.partition_point(|&other| other < number),
        None => number as usize,
    })
}

impl<'a> Cells<'a> {
    pub(crate) fn new(problem: &'a Problem, items: &'a [Item]) -> Self {
        let end = items.iter().fold(0.0, |end, item| item.extent.high[0].max(end)) as usize;
        let sparse = (end > 1024 + 4 * items.len()).then(|| {
            let mut used: Vec<_> =
                items.iter().flat_map(|i| numbers(problem, i)).copied().collect();
            used.sort_unstable();
            used.dedup();
            used
        });
        let cells = vec![Cell::default(); sparse.as_ref().map_or(end, Vec::len)];
        let by_activity = vec![0; problem.starts.len()];
        Self { problem, items, sparse, cells, steps: Vec::new(), by_activity }
    }
}

impl Space for Cells<'_> {
    fn owed(&mut self, position: usize, enough: Total) -> Total {
        let item = &self.items[position];
        let cells = || indices(numbers(self.problem, item), &self.sparse);
        // One cell's sum settles most items without a look at any step.
        let surely = enough.saturating_add(self.by_activity[item.activity as usize].into());
        if cells().any(|cell| self.cells[cell].sum >= surely) {
            return enough;
        }
        let mut sum = 0;
        for cell in cells() {
            for &step in &self.cells[cell].steps {
                let step = &mut self.steps[step as usize];
                let counts =
                    (step.counted_by != position as u32) & (step.activity != item.activity);
                sum += Total::from(step.share * Amount::from(counts));
                step.counted_by = position as u32;
            }
            if sum >= enough {
                break;
            }
        }
        sum
    }

    fn record(&mut self, position: usize, share: Amount) {
        let item = &self.items[position];
        for cell in indices(numbers(self.problem, item), &self.sparse) {
            self.cells[cell].steps.push(self.steps.len() as u32);
            self.cells[cell].sum += Total::from(share);
        }
        self.by_activity[item.activity as usize] += share;
        self.steps.push(Step { share, activity: item.activity, counted_by: position as u32 });
    }

    fn place(&mut self, position: usize) -> bool {
        let item = &self.items[position];
        let cells = || indices(numbers(self.problem, item), &self.sparse);
        let fits = cells().all(|cell| self.cells[cell].load + item.load <= CAPACITY);
        if fits {
            cells().for_each(|cell| self.cells[cell].load += item.load);
        }
        fits
    }
}

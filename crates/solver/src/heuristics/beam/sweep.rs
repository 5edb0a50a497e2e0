//! One sweep: a beam search (Ow and Morton 1988) that lays a piece a level along a route.

use std::collections::HashSet;

use calvaria_ip_model::PlacementId;

use super::branching::Branching;
use super::finds::{Find, Finds};
use super::level::{Account, Board, Boards, Stage, State, Step};
use super::terrain::Terrain;
use crate::bits;
use crate::search::Shared;

/// The steps that get a second look, for each state that is kept.
const SECOND_LOOKS: usize = 2;

pub(super) struct Sweep<'s> {
    pub(super) terrain: &'s Terrain<'s>,
    /// The states kept on a level.
    pub(super) width: usize,
    pub(super) finds: Finds,
}

pub(super) struct Swept {
    /// Each with the hole's kept placements.
    pub(super) tilings: Vec<Vec<PlacementId>>,
    pub(super) work: u64,
}

struct Reviewed {
    state: State,
    board: usize,
    fingerprint: u64,
}

impl Sweep<'_> {
    pub(super) fn run(mut self, shared: &Shared<'_>) -> Swept {
        let packed = shared.packed;
        let Terrain { catalogue, route, .. } = self.terrain;
        let mut levels = Vec::new();
        let work = packed.simd.run(
            #[inline(always)]
            || match packed.words {
                // The default size, for which the loops over words unroll.
                4 => self.descend(shared, &mut levels, 4),
                words => self.descend(shared, &mut levels, words),
            },
        );
        let tiling = |find: Find| {
            let mut placements = catalogue.hole.kept.clone();
            let mut step = find.step;
            for level in levels[..=find.depth].iter().rev() {
                placements.push(catalogue.candidates[step.candidate as usize].placement);
                step = level[step.parent as usize].step;
            }
            placements
        };
        Swept { tilings: self.finds.all().map(tiling).collect(), work: work + 3 * route.work() }
    }

    /// Adds level after level, and returns the work done.
    #[inline(always)]
    fn descend(&mut self, shared: &Shared<'_>, levels: &mut Vec<Vec<State>>, words: usize) -> u64 {
        let terrain = self.terrain;
        let mut board = Board::first(terrain.catalogue);
        let mut boards = Boards::default();
        boards.push(&board, words);
        let account = Account { missing: terrain.catalogue.hole.missing, ..Account::default() };
        let mut states = vec![State { account, ..State::default() }];
        let mut branching = Branching::new(terrain, SECOND_LOOKS * self.width);
        let mut reviewed = Vec::new();
        let mut reviewed_boards = Boards::default();
        let mut seen = HashSet::new();
        while !states.is_empty() && !shared.must_stop() {
            self.finds.depth = levels.len();
            branching.best.clear();
            for (index, state) in states.iter().enumerate() {
                boards.read(index, words, &mut board);
                branching.branch(index, state, &mut board, &mut self.finds, words);
            }
            branching.best.trim();
            // The same shelves then serve many steps in a row.
            branching.best.steps.sort_unstable_by_key(|scored| scored.step.candidate);

            reviewed.clear();
            reviewed_boards.clear();
            for scored in &branching.best.steps {
                let step = scored.step;
                boards.read(step.parent as usize, words, &mut board);
                let account = take(terrain, scored.account, step, &mut board, words);
                self.finds.consider(&account, step);
                if !account.is_plan() && account.bare <= terrain.most_bare {
                    let score = score(terrain, &board, &account, step, words);
                    reviewed.push(Reviewed {
                        state: State { score, account, step },
                        board: reviewed.len(),
                        fingerprint: board.fingerprint(),
                    });
                    reviewed_boards.push(&board, words);
                }
            }
            branching.work += 400 * branching.best.steps.len() as u64;

            levels.push(std::mem::take(&mut states));
            reviewed.sort_unstable_by(|a, b| a.state.score.total_cmp(&b.state.score));
            boards.clear();
            seen.clear();
            let distinct = reviewed.iter().filter(|next| seen.insert(next.fingerprint));
            for next in distinct.take(self.width) {
                reviewed_boards.read(next.board, words, &mut board);
                boards.push(&board, words);
                states.push(next.state);
            }
        }
        branching.work
    }
}

/// Makes a step on its parent's board.
#[inline(always)]
pub(super) fn take(
    terrain: &Terrain<'_>,
    account: Account,
    step: Step,
    board: &mut Board,
    words: usize,
) -> Account {
    let Terrain { catalogue, route, .. } = terrain;
    let later = route.later(step.position as usize, words);
    for ((open, full), later) in board.open[..words].iter_mut().zip(&mut board.full).zip(later) {
        *full |= *open & !later;
        *open &= later;
    }
    let candidate = step.candidate as usize;
    let mut account = terrain.charged(board, account, candidate, words);
    let footprint = catalogue.footprint(candidate, words);
    for ((open, full), cover) in board.open.iter_mut().zip(&mut board.full).zip(footprint.cover) {
        *full |= if terrain.overlaps { cover & !*open } else { *cover };
        *open &= !cover;
    }
    if !terrain.overlaps {
        // No piece fits a face that is shut in.
        for (word, touched) in footprint.touched.iter().enumerate() {
            for face in bits::word_members(word, board.open[word] & touched) {
                if terrain.beside(face, &board.open) == 0 {
                    terrain.leave_bare(board, &mut account, face);
                }
            }
        }
    }
    let shelf = catalogue.candidates[candidate].shelf as usize;
    let stage = &mut board.stages[catalogue.shelves[shelf].region];
    *stage = stage.after(catalogue, shelf);
    account
}

/// The second look: the true frontier, and only those placements of the waiting pieces that fit.
#[inline(always)]
fn score(terrain: &Terrain<'_>, board: &Board, account: &Account, step: Step, words: usize) -> f32 {
    let position = terrain.next_open(board, step.position as usize);
    let mut score = account.paid + terrain.raggedness * account.frontier as f32;
    for (region, &stage) in board.stages.iter().enumerate() {
        if stage == Stage::Unused {
            score += terrain.route.outlook(region, position);
        }
        for shelf in stage.waiting() {
            score += terrain.room(board, shelf, position, words).outlook;
        }
    }
    score
}

//! The first look: every way to go on from a state, each with a quick score.

use super::catalogue::Choice;
use super::finds::Finds;
use super::level::{Account, Board, Stage, State, Step};
use super::route::{Prospect, both, without};
use super::terrain::Terrain;
use crate::bits;

/// A placement is taken to shorten the frontier by at most this many sides.
const BEST_FIT: f32 = 4.0;

/// The best steps so far.
pub(super) struct BestSteps {
    pub(super) steps: Vec<ScoredStep>,
    length: usize,
    /// No step above this is among the best.
    threshold: f32,
}

#[derive(Clone, Copy)]
pub(super) struct ScoredStep {
    score: f32,
    pub(super) step: Step,
    /// With the faces before the step left bare, but not yet its candidate.
    pub(super) account: Account,
}

struct WaitingPiece {
    shelf: usize,
    choice: Choice,
    outlook: f32,
}

pub(super) struct Branching<'b> {
    terrain: &'b Terrain<'b>,
    pub(super) best: BestSteps,
    waiting: Vec<WaitingPiece>,
    /// Room for the openings that fit.
    fitting: Vec<u32>,
    pub(super) work: u64,
}

/// A state, with the faces before a position left bare.
struct Fork<'f> {
    board: &'f Board,
    account: Account,
    parent: usize,
    position: usize,
    /// The regions that are not done.
    unfinished: usize,
}

impl BestSteps {
    pub(super) fn clear(&mut self) {
        self.steps.clear();
        self.threshold = f32::INFINITY;
    }

    #[inline(always)]
    fn push(&mut self, step: ScoredStep) {
        self.steps.push(step);
        if 2 * self.steps.len() >= 3 * self.length {
            self.trim();
        }
    }

    pub(super) fn trim(&mut self) {
        if self.steps.len() > self.length {
            self.steps.select_nth_unstable_by(self.length, |a, b| a.score.total_cmp(&b.score));
            self.threshold = self.steps[self.length].score;
            self.steps.truncate(self.length);
        }
    }
}

impl<'b> Branching<'b> {
    pub(super) fn new(terrain: &'b Terrain<'b>, length: usize) -> Self {
        let best = BestSteps { steps: Vec::new(), length, threshold: f32::INFINITY };
        Self { terrain, best, waiting: Vec::new(), fitting: Vec::new(), work: 0 }
    }

    /// Covers the first open face in every way, then leaves it bare and goes on to the next.
    #[inline(always)]
    pub(super) fn branch(
        &mut self,
        parent: usize,
        state: &State,
        board: &mut Board,
        finds: &mut Finds,
        words: usize,
    ) {
        let terrain = self.terrain;
        let route = terrain.route;
        let mut account = state.account;
        let mut position = terrain.next_open(board, state.step.position as usize);
        let unfinished = board.stages.iter().filter(|&&stage| stage != Stage::Done).count();
        self.waiting.clear();
        for stage in &board.stages {
            for shelf in stage.waiting() {
                let Prospect { choice, outlook } = terrain.room(board, shelf, position, words);
                self.waiting.push(WaitingPiece { shelf, choice, outlook });
            }
        }
        self.work += 40 * self.waiting.len() as u64;
        while let Some(&face) = route.faces.get(position) {
            let mut score = account.paid + terrain.raggedness * account.frontier as f32;
            for (region, &stage) in board.stages.iter().enumerate() {
                if stage == Stage::Unused {
                    score += route.outlook(region, position);
                }
            }
            for piece in &mut self.waiting {
                piece.outlook = piece.outlook.max(route.prospect(piece.shelf, position).outlook);
                score += piece.outlook;
            }
            if score - BEST_FIT * terrain.raggedness > self.best.threshold {
                break;
            }
            let fork = Fork { board, account, parent, position, unfinished };
            self.place_waiting(&fork, score, finds, words);
            self.begin_regions(&fork, score, finds, words);
            terrain.leave_bare(board, &mut account, face);
            if account.bare > terrain.most_bare {
                break;
            }
            position = terrain.next_open(board, position);
            self.work += 15;
        }
    }

    #[inline(always)]
    fn place_waiting(&mut self, fork: &Fork<'_>, score: f32, finds: &mut Finds, words: usize) {
        let catalogue = self.terrain.catalogue;
        let face = self.terrain.route.faces[fork.position];
        for index in 0..self.waiting.len() {
            let piece = &mut self.waiting[index];
            let shelf = &catalogue.shelves[piece.shelf];
            let here = both(&piece.choice, &shelf.on_face[face]);
            piece.choice = without(&piece.choice, &here);
            let rest = score - piece.outlook;
            for (word, &members) in here.iter().enumerate() {
                for member in bits::word_members(word, members) {
                    self.consider(fork, shelf.candidates.start + member, rest, finds, words);
                }
            }
        }
    }

    #[inline(always)]
    fn begin_regions(&mut self, fork: &Fork<'_>, score: f32, finds: &mut Finds, words: usize) {
        let Terrain { route, catalogue, raggedness, .. } = self.terrain;
        let full = &fork.board.full[..words];
        for (region, &stage) in fork.board.stages.iter().enumerate() {
            if stage != Stage::Unused {
                continue;
            }
            let others = score - route.outlook(region, fork.position);
            let hope = others - BEST_FIT * raggedness;
            let openings = route.openings(region, fork.position);
            let limit = self.best.threshold - hope;
            let hopeful = openings.list.partition_point(|opening| opening.score <= limit);
            if self.fitting.len() < hopeful {
                self.fitting.resize(hopeful, 0);
            }
            // Without a branch, which would often be mispredicted.
            let mut count = 0;
            for (index, cover) in openings.covers[..hopeful * words].chunks_exact(words).enumerate()
            {
                self.fitting[count] = index as u32;
                count += usize::from(!bits::meet(cover, full));
            }
            self.work += hopeful as u64;
            for &index in &self.fitting[..count] {
                catalogue.prefetch(openings.list[index as usize].candidate as usize, words);
            }
            for index in 0..count {
                let opening = openings.list[self.fitting[index] as usize];
                let candidate = opening.candidate as usize;
                self.consider(fork, candidate, others + opening.rest, finds, words);
            }
        }
    }

    /// `rest` is the score of everything but the candidate.
    #[inline(always)]
    fn consider(
        &mut self,
        fork: &Fork<'_>,
        candidate: usize,
        rest: f32,
        finds: &mut Finds,
        words: usize,
    ) {
        let terrain = self.terrain;
        let Terrain { catalogue, raggedness, .. } = terrain;
        let own = &catalogue.candidates[candidate];
        let step = Step {
            parent: fork.parent as u32,
            candidate: candidate as u32,
            position: fork.position as u32,
        };
        self.work += 12;
        if fork.unfinished == 1 {
            let shelf = own.shelf as usize;
            let stage = fork.board.stages[catalogue.shelves[shelf].region];
            if stage.after(catalogue, shelf) == Stage::Done {
                let account = terrain.charged(fork.board, fork.account, candidate, words);
                return finds.consider(&account, step);
            }
        }
        let change = terrain.frontier_change(fork.board, candidate, words);
        let mut score = rest + own.reduced + raggedness * change as f32;
        if terrain.overlaps {
            // Such a face has about two sides within the piece, and so was counted one too high.
            let shared = terrain.overlap(fork.board, candidate, words);
            score += (terrain.overlap_penalty - raggedness) * shared as f32;
        }
        if score < self.best.threshold {
            self.best.push(ScoredStep { score, step, account: fork.account });
        }
    }
}

//! The partial plans that have the same number of pieces, and the steps that lead on from them.

use super::catalogue::{Catalogue, Shelf};
use crate::bits;

/// How far a region has come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Unused,
    /// Its cut is chosen. Bit i is set if the piece on shelf `first + i` still waits.
    Begun {
        first: u32,
        waiting: u8,
    },
    Done,
}

/// What a partial plan has come to.
#[derive(Clone, Copy, Default)]
pub(super) struct Account {
    /// Reduced costs and penalties.
    pub(super) paid: f32,
    pub(super) cost: f32,
    /// The weight still to cover, and that given up.
    pub(super) missing: f32,
    pub(super) bare: f32,
    /// The change in the number of sides that bound the open faces.
    pub(super) frontier: i32,
}

/// A candidate laid on a state of the level before. The open faces before its position stay bare.
#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    pub(super) parent: u32,
    pub(super) candidate: u32,
    pub(super) position: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct State {
    pub(super) score: f32,
    pub(super) account: Account,
    pub(super) step: Step,
}

/// A state's faces and regions.
#[derive(Clone)]
pub(super) struct Board {
    pub(super) open: Vec<u64>,
    pub(super) full: Vec<u64>,
    pub(super) stages: Vec<Stage>,
}

/// The boards of many states, one after another.
#[derive(Default)]
pub(super) struct Boards {
    sets: Vec<u64>,
    stages: Vec<Stage>,
}

impl Stage {
    fn of_cut(shelf: &Shelf) -> Self {
        Self::Begun { first: shelf.cut.start as u32, waiting: (1 << shelf.cut.len()) - 1 }
    }

    /// The stage once the piece on this shelf is placed.
    #[inline(always)]
    pub(super) fn after(self, catalogue: &Catalogue, shelf: usize) -> Self {
        let begun =
            if self == Self::Unused { Self::of_cut(&catalogue.shelves[shelf]) } else { self };
        let Self::Begun { first, waiting } = begun else { return Self::Done };
        match waiting & !(1 << (shelf as u32 - first)) {
            0 => Self::Done,
            waiting => Self::Begun { first, waiting },
        }
    }

    /// The shelves of its waiting pieces.
    #[inline(always)]
    pub(super) fn waiting(self) -> impl Iterator<Item = usize> {
        let (first, waiting) = match self {
            Self::Begun { first, waiting } => (first as usize, waiting),
            Self::Unused | Self::Done => (0, 0),
        };
        bits::word_members(0, waiting.into()).map(move |index| first + index)
    }
}

impl Board {
    pub(super) fn first(catalogue: &Catalogue) -> Self {
        let stage = |shelves: &std::ops::Range<usize>| match &catalogue.shelves[shelves.start] {
            only if only.cut == *shelves => Stage::of_cut(only),
            _ => Stage::Unused,
        };
        Self {
            open: catalogue.hole.open.clone(),
            full: catalogue.hole.full.clone(),
            stages: catalogue.regions.iter().map(stage).collect(),
        }
    }

    /// Tells boards apart, but for rare chance. Those that differ only in their full faces are alike.
    #[inline(always)]
    pub(super) fn fingerprint(&self) -> u64 {
        let stages = self.stages.iter().map(|stage| match *stage {
            Stage::Unused => 0,
            Stage::Begun { first, waiting } => u64::from(first) << 8 | u64::from(waiting),
            Stage::Done => u64::MAX,
        });
        super::fingerprint(self.open.iter().copied().chain(stages))
    }
}

impl Boards {
    pub(super) fn clear(&mut self) {
        self.sets.clear();
        self.stages.clear();
    }

    #[inline(always)]
    pub(super) fn push(&mut self, board: &Board, words: usize) {
        self.sets.extend_from_slice(&board.open[..words]);
        self.sets.extend_from_slice(&board.full[..words]);
        self.stages.extend_from_slice(&board.stages);
    }

    #[inline(always)]
    pub(super) fn read(&self, index: usize, words: usize, board: &mut Board) {
        let sets = &self.sets[2 * words * index..][..2 * words];
        board.open[..words].copy_from_slice(&sets[..words]);
        board.full[..words].copy_from_slice(&sets[words..]);
        let regions = board.stages.len();
        board.stages.copy_from_slice(&self.stages[regions * index..][..regions]);
    }
}

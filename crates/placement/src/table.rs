//! Fills the table on all threads, in the memory that it will keep.

use std::ops::ControlFlow;
use std::sync::Mutex;

use calvaria_ip_model::{PieceId, Pose, Table, TableParts};
use rayon::prelude::*;

use crate::{PlacementError, Placer};

/// A thread reports, and may be stopped, after this many placements.
const STRIDE: usize = 4096;
/// The cost of a placement that is not in the model, until the gaps are closed.
const DROPPED: f32 = -1.0;

impl Placer {
    /// The table of §2.1.1, the same on any number of threads of the current rayon pool.
    /// `progress` hears how many placements are done, rising, and how many there are in all.
    pub fn table(
        &self,
        progress: &(dyn Fn(u64, u64) -> ControlFlow<()> + Sync),
    ) -> Result<Table, PlacementError> {
        let (poses, words) = (self.pose_count(), self.weights().len().div_ceil(64));
        let total = self.placement_limit();
        let mut costs = vec![0.0; total as usize];
        let mut covers = vec![0; total as usize * words];
        let done = Mutex::new(0);
        let report = |more: usize| {
            let mut done = done.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
            *done += more as u64;
            progress(*done, total).continue_value().ok_or(PlacementError::Cancelled)
        };
        let shares = costs.par_chunks_mut(poses).zip(covers.par_chunks_mut(poses * words));
        shares.enumerate().with_max_len(1).try_for_each(|(piece, (costs, covers))| {
            self.fill(PieceId(piece as u32), costs, covers, report)
        })?;
        let mut parts = TableParts {
            weights: self.weights().to_vec(),
            pieces: self.pieces().iter().map(|piece| piece.origin).collect(),
            costs,
            covers,
            ..TableParts::default()
        };
        close_gaps(&mut parts, poses, words);
        Ok(Table::new(parts)?)
    }

    /// Scores one piece in every pose.
    fn fill(
        &self,
        piece: PieceId,
        costs: &mut [f32],
        covers: &mut [u64],
        report: impl Fn(usize) -> Result<(), PlacementError>,
    ) -> Result<(), PlacementError> {
        let (mut scorer, placer) = (self.scorer(piece), self.placer(self.piece(piece)));
        let mut rows = (0..).map(Pose).zip(covers.chunks_exact_mut(covers.len() / costs.len()));
        for stride in costs.chunks_mut(STRIDE) {
            for (slot, (pose, cover)) in stride.iter_mut().zip(&mut rows) {
                let placed = scorer.place(placer(pose));
                let cost = if scorer.meets_guard(&placed) { None } else { scorer.cost(&placed) };
                *slot = cost.map_or(DROPPED, |cost| cost as f32);
                if cost.is_some() {
                    scorer.cover(&placed, cover);
                }
            }
            report(stride.len())?;
        }
        Ok(())
    }
}

/// Moves the kept placements to the front, and records their poses and each piece's start.
fn close_gaps(parts: &mut TableParts, poses: usize, words: usize) {
    parts.poses.reserve_exact(parts.costs.iter().filter(|&&cost| cost != DROPPED).count());
    parts.starts.push(0);
    for first in (0..parts.costs.len()).step_by(poses) {
        for pose in 0..poses {
            let (from, to) = (first + pose, parts.poses.len());
            if parts.costs[from] != DROPPED {
                if from != to {
                    parts.costs[to] = parts.costs[from];
                    parts.covers.copy_within(from * words..(from + 1) * words, to * words);
                }
                parts.poses.push(Pose(pose as u32));
            }
        }
        parts.starts.push(parts.poses.len() as u32);
    }
    parts.costs.truncate(parts.poses.len());
    parts.covers.truncate(parts.poses.len() * words);
    parts.costs.shrink_to_fit();
    parts.covers.shrink_to_fit();
}

//! The pieces of one skull and the ways to place them on one ideal.

use std::f64::consts::TAU;

use calvaria_geometry::{Mesh, Motion, Point, Polyline, Vector};
use calvaria_ip_model::{CutId, PieceId, Pose};

use crate::cast::Simd;
use crate::catalogue::Catalogue;
use crate::chart::Chart;
use crate::fit::Samples;
use crate::ideal::Ideal;
use crate::{BonePiece, PlacementError, Probe, Score, Scorer, Settings, Shortfall, Size};

/// The geometry behind a table. Its methods panic on a piece, cut or pose of another placer.
#[derive(Clone, Debug)]
pub struct Placer {
    settings: Settings,
    catalogue: Catalogue,
    ideal: Ideal,
    /// The angles Θ.
    spins: Vec<Motion>,
    /// The full ideal, if every placement is fitted to it.
    chart: Option<Chart>,
    pub(crate) simd: Simd,
}

impl Placer {
    /// Cuts the regions. The faces of `ideal` are the sites, and the cost's rays begin at
    /// `centre`. All meshes face outwards.
    pub fn new(
        regions: &[Mesh],
        ideal: &Mesh,
        centre: Point,
        settings: &Settings,
    ) -> Result<Self, PlacementError> {
        if settings.rotations == 0 {
            return Err(PlacementError::NoRotations);
        } else if !(settings.reach.is_finite() && settings.reach > 0.0) {
            return Err(PlacementError::Reach(settings.reach));
        } else if regions.is_empty() {
            return Err(PlacementError::NoRegions);
        } else if let Some(region) = regions.iter().position(|mesh| !mesh.area().is_normal()) {
            return Err(PlacementError::EmptyRegion(region));
        }
        Size::estimate(regions, ideal.triangles().len(), settings).check()?;
        let spin =
            |step| Motion::rotation(Vector::z() * TAU * (step as f64 / settings.rotations as f64));
        Ok(Self {
            settings: *settings,
            ideal: Ideal::new(ideal, centre, settings)?,
            catalogue: Catalogue::new(regions, settings),
            spins: (0..settings.rotations).map(spin).collect(),
            chart: None,
            simd: Simd::widest(),
        })
    }

    /// Fits every placement by Kabsch's algorithm to the full-resolution ideal, which must be
    /// star-shaped about the centre. Costs, covers and motions are then those after the fit.
    #[must_use]
    pub fn fitted_to(mut self, full_ideal: &Mesh) -> Self {
        let frame = Motion::from_parts(self.ideal.centre.into(), self.ideal.sites[0].rotation);
        self.chart = Chart::new(full_ideal, frame);
        self
    }

    /// Drops every placement that lies within reach over a vertex or face centre of `surface`.
    #[must_use]
    pub fn keeping_off(mut self, surface: &Mesh) -> Self {
        self.ideal.guard(surface, self.settings.reach);
        self
    }

    /// All pieces, in the table's order.
    pub fn pieces(&self) -> &[BonePiece] {
        &self.catalogue.pieces
    }

    /// One piece.
    pub fn piece(&self, piece: PieceId) -> &BonePiece {
        &self.catalogue.pieces[piece.index()]
    }

    /// Where the saw goes for a cut: one line, or two.
    pub fn cut_lines(&self, cut: CutId) -> &[Polyline] {
        &self.catalogue.lines[cut.index()]
    }

    /// The regions that offer fewer cuts than were asked for.
    pub fn shortfalls(&self) -> &[Shortfall] {
        &self.catalogue.shortfalls
    }

    /// The weight a of each point to cover.
    pub fn weights(&self) -> &[f64] {
        &self.ideal.weights
    }

    /// The rays of the cost, one through each vertex of the ideal.
    #[doc(hidden)]
    pub fn cost_rays(&self) -> &[Probe] {
        &self.ideal.cost_rays.probes
    }

    /// The lines of the cover, one through each point to cover.
    #[doc(hidden)]
    pub fn cover_lines(&self) -> &[Probe] {
        &self.ideal.cover_lines.probes
    }

    /// How many placements there are before any is dropped.
    pub fn placement_limit(&self) -> u64 {
        self.pieces().len() as u64 * self.pose_count() as u64
    }

    /// The pose at a face of the ideal with one of the rotations, both from 0.
    pub fn pose(&self, site: usize, rotation: usize) -> Pose {
        Pose((site * self.spins.len() + rotation % self.spins.len()) as u32)
    }

    /// The face of the ideal at which a pose puts a piece.
    pub fn site(&self, pose: Pose) -> usize {
        pose.0 as usize / self.spins.len()
    }

    /// The motion from where the bone was to its place on the ideal.
    pub fn motion(&self, piece: PieceId, pose: Pose) -> Motion {
        let piece = self.piece(piece);
        self.placer(piece)(pose) * piece.frame.inverse()
    }

    /// The cost and cover of a piece after any motion.
    pub fn score(&self, piece: PieceId, motion: &Motion) -> Score {
        self.scorer(piece).score(motion)
    }

    /// Prepares a piece, for scoring many motions of it.
    pub fn scorer(&self, piece: PieceId) -> Scorer<'_> {
        Scorer::new(&self.ideal, self.settings.cost, self.piece(piece), self.simd)
    }

    /// [`Self::score`] by trying every ray on every triangle: the twin of the table.
    pub fn score_naively(&self, piece: PieceId, motion: &Motion) -> Score {
        Score::naive(&self.ideal, self.settings.cost, self.piece(piece), motion)
    }

    pub(crate) fn pose_count(&self) -> usize {
        self.ideal.sites.len() * self.spins.len()
    }

    /// For each pose, the motion from the piece's own frame to the ideal.
    pub(crate) fn placer(&self, piece: &BonePiece) -> impl Fn(Pose) -> Motion {
        let fit = self.chart.as_ref().map(|chart| (chart, Samples::new(piece)));
        move |pose| {
            let motion =
                self.ideal.sites[self.site(pose)] * self.spins[pose.0 as usize % self.spins.len()];
            fit.as_ref().map_or(motion, |(chart, samples)| samples.fit(chart, &motion))
        }
    }
}

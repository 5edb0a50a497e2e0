//! The penalty that keeps an advanced bandeau on the midline. It would fit as well if it slid round the head.

use calvaria_geometry::Vector;

use crate::model::Objective;
use crate::model::cover::Cover;
use crate::model::springs::Springs;

/// One spring, on the sample that is nearest to the midline.
pub(super) fn midline(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let Some(region) = objective.tables.bandeau else { return };
    let Some(piece) = cover.design.piece_of(region, 0) else { return };
    let samples = cover.shapes[piece].bent_samples(objective.survey(region)).into_iter();
    let lowest = samples
        .map(|at| (at.held.sample.origin.xz().coords.norm(), at))
        .min_by(|a, b| a.0.total_cmp(&b.0));
    let Some((_, glabella)) = lowest else { return };
    let motion = cover.design.placements[piece].motion;
    let aside = (motion * glabella.point).x - glabella.held.sample.origin.x;
    // The unknowns move the probes over the bone, so the bone moves the other way.
    let rate = motion.inverse_transform_vector(&(Vector::x() * -aside.signum()));
    springs.add_with(
        objective.tuning().midline_weight,
        aside.abs(),
        cover.grips_at(piece, &glabella, rate),
    );
}

use calvaria_solver::Status;

use super::*;

fn refined(method: Refinement) -> Summary {
    let summary = SAGITTAL.plan(limits(65.0, Sinus::Forbidden), method, 1);
    assert_eq!(summary.status, Status::Optimal);
    summary
}

#[test]
fn without_refinement_nothing_changes() {
    let summary = refined(Refinement::None);
    let (after, audit) = (summary.refined.unwrap(), summary.audit.unwrap());
    assert_eq!(Some(after.objective), summary.objective);
    assert!((after.coverage - summary.coverage.unwrap()).abs() < 1e-9);
    assert_eq!(audit.placed, audit.refined);
    assert_eq!((audit.unmoved.cut_length, audit.unmoved.unused_area < 1e-6), (0.0, true));
    assert!(audit.placed.deformity_removed.unwrap() > 0.0);
}

#[test]
fn kabsch_raises_no_cost_and_reports_the_true_one() {
    for method in [Refinement::Rotation, Refinement::Kabsch, Refinement::WithinLimits] {
        let summary = refined(method);
        assert!(summary.refined.unwrap().objective < summary.objective.unwrap(), "{method}");
        for piece in &summary.pieces {
            let naive = SAGITTAL.prepared.placer.score_naively(piece.piece, &piece.refined_motion);
            assert!(piece.refined_cost <= piece.cost);
            assert!((naive.cost.unwrap() - piece.refined_cost).abs() < 1e-3 * piece.cost);
        }
    }
}

#[test]
fn within_limits_keeps_the_limits_that_kabsch_breaks() {
    let keeps = |summary: &Summary| {
        let Refined { coverage, max_overlap, sinus_faces_covered, .. } = summary.refined.unwrap();
        coverage >= summary.limits.coverage.get() && max_overlap <= 1 && sinus_faces_covered == 0
    };
    let mut broken = 0;
    for coverage in [50.0, 60.0, 70.0] {
        let limits = limits(coverage, Sinus::Forbidden);
        assert!(keeps(&SAGITTAL.plan(limits, Refinement::WithinLimits, 1)));
        let free = SAGITTAL.plan(limits, Refinement::Kabsch, 1);
        assert_eq!(free.notices.is_empty(), keeps(&free));
        broken += usize::from(!keeps(&free));
    }
    assert!(broken > 0);
}

#[test]
fn joint_refinement_beats_kabsch_by_the_audit() {
    let [kabsch, joint] = [Refinement::Kabsch, Refinement::Joint]
        .map(|method| refined(method).audit.unwrap().refined);
    assert!(joint.mean_distance < kabsch.mean_distance);
    assert!(joint.coverage >= kabsch.coverage);
    assert!(
        joint.overlap_area <= kabsch.overlap_area
            && joint.sinus_share() <= kabsch.sinus_share().max(0.1)
    );
}

#[test]
fn separate_parts_pieces_that_the_model_lets_overlap() {
    let limits = Limits { omega: Overlap::Unlimited, ..limits(90.0, Sinus::Forbidden) };
    let audit = SAGITTAL.plan(limits, Refinement::Separate, 1).audit.unwrap();
    let trespass = |audit: Audit| audit.overlap_share() + audit.sinus_share();
    assert!(trespass(audit.placed) > 2.0, "{:?}", audit.placed);
    assert!(trespass(audit.refined) < 1.0, "{:?}", audit.refined);
}

#[test]
fn more_candidates_never_refine_worse() {
    let [one, many] =
        [1, 8].map(|count| SAGITTAL.plan(limits(65.0, Sinus::Allowed), Refinement::Kabsch, count));
    let chosen = many.candidate.unwrap();
    assert!(one.candidate.is_none() && chosen.tried > 1);
    assert!(many.refined.unwrap().objective <= one.refined.unwrap().objective);
    assert_eq!(chosen.objective, many.pieces.iter().map(|piece| piece.cost).sum::<f64>());
}

#[test]
fn local_ratio_is_bracketed_by_the_optimum() {
    let (Case { prepared, table }, limits) = (&*SAGITTAL, limits(50.0, Sinus::Allowed));
    let (solver, refine) = (one_thread(SolverMethod::LocalRatio), RefineSettings::default());
    let rough = prepared.plan(table, &limits, &solver, &refine).unwrap();
    let optimum = SAGITTAL.plan(limits, Refinement::None, 1).objective.unwrap();
    assert!(rough.bound.unwrap() <= optimum && optimum <= rough.objective.unwrap() * 1.0001);
    assert!(rough.coverage.unwrap() >= 50.0);
    let certificate = rough.certificate.unwrap();
    assert!(certificate.profit <= certificate.upper_bound);
}

use calvaria_solver::Status;

use super::*;

fn refined(method: Refinement) -> Plan {
    let outcome = SAGITTAL.outcome(limits(65.0, Sinus::Forbidden), method, 1);
    assert_eq!(outcome.status, Status::Optimal);
    outcome.plan.unwrap()
}

#[test]
fn without_refinement_nothing_changes() {
    let plan = refined(Refinement::None);
    assert_eq!(plan.refined(), plan.solved());
    assert_eq!(plan.solved_audit(), plan.audit);
    assert_eq!((plan.unmoved.cut_length, plan.unmoved.unused_area < 1e-6), (0.0, true));
    assert!(plan.audit.deformity_removed.unwrap() > 0.0);
}

#[test]
fn kabsch_raises_no_cost_and_reports_the_true_one() {
    for method in [Refinement::Rotation, Refinement::Kabsch, Refinement::WithinLimits] {
        let plan = refined(method);
        assert!(plan.refined().objective < plan.solved().objective, "{method}");
        for (piece, chosen) in plan.pieces.iter().zip(&plan.choice().unwrap().placements) {
            let naive = SAGITTAL.prepared.placer.score_naively(chosen.piece, &piece.motion);
            assert!(piece.cost <= chosen.cost);
            assert!((naive.cost.unwrap() - piece.cost).abs() < 1e-3 * chosen.cost);
        }
    }
}

#[test]
fn within_limits_keeps_the_limits_that_kabsch_breaks() {
    let keeps = |outcome: &Outcome| {
        let Tally { coverage, max_overlap, sinus_faces_covered, .. } =
            outcome.choice().unwrap().refined;
        coverage >= outcome.limits.coverage.get() && max_overlap <= 1 && sinus_faces_covered == 0
    };
    let mut broken = 0;
    for coverage in [50.0, 60.0, 70.0] {
        let limits = limits(coverage, Sinus::Forbidden);
        assert!(keeps(&SAGITTAL.outcome(limits, Refinement::WithinLimits, 1)));
        let free = SAGITTAL.outcome(limits, Refinement::Kabsch, 1);
        assert_eq!(free.notices.is_empty(), keeps(&free));
        broken += usize::from(!keeps(&free));
    }
    assert!(broken > 0);
}

#[test]
fn joint_refinement_beats_kabsch_by_the_audit() {
    let [kabsch, joint] =
        [Refinement::Kabsch, Refinement::Joint].map(|method| refined(method).audit);
    assert!(joint.mean_distance < kabsch.mean_distance);
    assert!(joint.coverage >= kabsch.coverage);
    assert!(
        joint.overlap_area <= kabsch.overlap_area
            && joint.sinus_share() <= kabsch.sinus_share().max(0.1)
    );
}

#[test]
fn separate_parts_pieces_that_the_model_lets_overlap() {
    let mut limits = limits(90.0, Sinus::Forbidden);
    limits.omega = Overlap::Unlimited;
    let plan = SAGITTAL.plan(limits, Refinement::Separate, 1);
    let trespass = |audit: Audit| audit.overlap_share() + audit.sinus_share();
    assert!(trespass(plan.solved_audit()) > 2.0, "{:?}", plan.solved_audit());
    assert!(trespass(plan.audit) < 1.0, "{:?}", plan.audit);
}

#[test]
fn more_candidates_never_refine_worse() {
    let [one, many] =
        [1, 8].map(|count| SAGITTAL.plan(limits(65.0, Sinus::Allowed), Refinement::Kabsch, count));
    let chosen = many.choice().unwrap().candidate.unwrap();
    assert!(one.choice().unwrap().candidate.is_none() && chosen.tried > 1);
    assert!(many.refined().objective <= one.refined().objective);
    assert_eq!(
        chosen.objective,
        many.choice().unwrap().placements.iter().map(|piece| piece.cost).sum::<f64>()
    );
}

#[test]
fn local_ratio_is_bracketed_by_the_optimum() {
    let (Case { prepared, table }, limits) = (&*SAGITTAL, limits(50.0, Sinus::Allowed));
    let (solver, refine) = (one_thread(SolverMethod::LocalRatio), RefineSettings::default());
    let rough = prepared.plan(table, &limits, &solver, &refine).unwrap();
    let optimum = SAGITTAL.plan(limits, Refinement::None, 1).solved().objective;
    assert!(rough.bound().unwrap() <= optimum && optimum <= rough.objective().unwrap() * 1.0001);
    assert!(rough.choice().unwrap().solved.coverage >= 50.0);
    let certificate = rough.evidence.certificate().unwrap();
    assert!(certificate.profit <= certificate.upper_bound);
}

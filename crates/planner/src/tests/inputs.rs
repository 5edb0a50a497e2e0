use calvaria_anatomy::intake::MeshSource;
use calvaria_anatomy::{Condition, Synthetic};
use calvaria_formats::{Axes, Landmarks, landmark_markups, write_mesh};
use calvaria_geometry::{Motion, Point, Ray, Vector};
use calvaria_ip_model::Plan;
use strum::VariantArray;

use super::*;

/// A synthetic skull and its landmarks, saved after a motion.
pub(super) fn saved_skull(folder: &std::path::Path, motion: &Motion) -> HeadInput {
    let mesh = Synthetic::new(Condition::Sagittal).mesh();
    let towards = |direction: Vector| {
        let ray = Ray::new(Point::new(0.0, 0.0, 3.0), direction);
        motion * mesh.hits(&ray, 0.0..=f64::INFINITY)[0].point
    };
    let [nasion, left, right] = [Vector::y(), -Vector::x(), Vector::x()].map(towards);
    let (mesh_path, landmark_path) = (folder.join("skull.ply"), folder.join("landmarks.csv"));
    write_mesh(&mesh_path, &mesh.moved(motion), Axes::RAS).unwrap();
    let markups = landmark_markups(&Landmarks { nasion, left, right }, "");
    std::fs::write(&landmark_path, markups).unwrap();
    let mut input = HeadInput::new(MeshSource::File(mesh_path));
    input.landmarks = Some(landmark_path);
    input.base_offset = Some(2.0);
    input
}

#[test]
fn moving_a_skull_with_its_landmarks_changes_no_cost() {
    let table = |motion: Motion| {
        let folder = tempfile::tempdir().unwrap();
        Case::new(saved_skull(folder.path(), &motion), &small()).table
    };
    let still = table(Motion::identity());
    let mut random = fastrand::Rng::with_seed(1);
    let mut vector = |size: f64| Vector::from_fn(|_, _| size * (2.0 * random.f64() - 1.0));
    for _ in 0..3 {
        let moved = table(Motion::new(vector(500.0), vector(2.0)));
        assert_eq!(moved.parts().poses, still.parts().poses);
        for (a, b) in moved.parts().costs.iter().zip(&still.parts().costs) {
            assert!((a - b).abs() <= 1e-3 * b, "{a} differs from {b}");
        }
    }
}

#[test]
fn every_model_option_agrees_with_cbc() {
    let tiny = ModelSettings { cuts: 1, rotations: 1, sites: 30, ..small() };
    let yeung = ModelSettings {
        cuts_per_region: 0,
        cost: CostRule::MeanDistance,
        targets: Targets::Vertices,
        ..tiny.clone()
    };
    let fitted = ModelSettings { fit: Fit::Kabsch, ..tiny.clone() };
    for settings in [yeung, fitted, ModelSettings { cuts_per_region: 2, ..tiny }] {
        let Case { prepared, table } = Case::new(head("synthetic:metopic"), &settings);
        let [ours, cbc] = [SolverMethod::BranchAndPrice, SolverMethod::CbcWhole].map(|method| {
            let (limits, refine) = (limits(45.0, Sinus::Forbidden), RefineSettings::default());
            let plan = prepared.plan(&table, &limits, &one_thread(method), &refine);
            plan.unwrap().objective().unwrap()
        });
        assert!((ours - cbc).abs() <= 2e-4 * cbc, "{ours} against {cbc} with {settings:?}");
    }
}

#[test]
fn severity_does_not_depend_on_the_size_of_the_head() {
    let [child, giant] = [1.0, 1.25].map(|factor| {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("skull.ply");
        let mesh = Synthetic::new(Condition::Sagittal).mesh().mapped(|vertex| vertex * factor);
        write_mesh(&path, &mesh, Axes::RAS).unwrap();
        let settings =
            ModelSettings { strip_width: 12.0 * factor, reach: 25.0 * factor, ..small() };
        let case = Case::new(HeadInput::new(MeshSource::File(path)), &settings);
        case.plan(limits(50.0, Sinus::Allowed), Refinement::None, 1)
    });
    assert!(giant.solved().objective > 1.7 * child.solved().objective);
    assert!((giant.severity.unwrap() / child.severity.unwrap() - 1.0).abs() < 0.05);
}

#[test]
fn settings_out_of_range_are_bad_input() {
    let cases = [
        r#"{"model": {"rotations": 0}}"#,
        r#"{"model": {"sites": 3}}"#,
        r#"{"model": {"reach": -1}}"#,
        r#"{"model": {"cuts_per_region": 3}}"#,
        r#"{"solver": {"time_limit": -1}}"#,
        r#"{"refine": {"candidates": 0}}"#,
    ];
    Settings::default().validate().unwrap();
    for case in cases {
        let settings: Settings = serde_json::from_str(case).unwrap();
        assert!(PlanError::from(settings.validate().unwrap_err()).is_bad_input(), "{case}");
    }
    assert!(SolverSettings { time_limit: f64::NAN, ..Default::default() }.validate().is_err());
}

#[test]
fn a_table_or_plan_of_another_skull_is_refused() {
    let other = Case::new(head("synthetic:bicoronal"), &small());
    let (limits, Settings { solver, refine, .. }) = (Limits::default(), Settings::default());
    let plan = other.prepared.plan(&SAGITTAL.table, &limits, &solver, &refine);
    assert!(matches!(plan, Err(PlanError::Mismatch(_))));
    let outcome = SAGITTAL.outcome(super::limits(50.0, Sinus::Allowed), Refinement::None, 1);
    assert!(matches!(other.prepared.carved_again(&outcome), Err(PlanError::Mismatch(_))));
}

#[test]
fn a_table_of_other_settings_is_refused() {
    for settings in [
        ModelSettings { reach: 8.0, ..small() },
        ModelSettings { fit: Fit::Kabsch, ..small() },
        ModelSettings { rotations: 1, ..small() },
        ModelSettings { rotations: 4, ..small() },
    ] {
        let table = Case::new(head("synthetic:sagittal"), &settings).table;
        let (limits, Settings { solver, refine, .. }) = (Limits::default(), Settings::default());
        let plan = SAGITTAL.prepared.plan(&table, &limits, &solver, &refine);
        assert!(matches!(plan, Err(PlanError::Mismatch(_))), "{settings:?}");
    }
}

#[test]
fn a_plan_at_any_costs_is_checked_and_audited() {
    let (Case { prepared, table }, limits) = (&*SAGITTAL, limits(50.0, Sinus::Forbidden));
    let solved = |table| {
        let model = prepared.model(table, &limits);
        calvaria_solver::solve(&model, &Default::default(), &Default::default())
            .unwrap()
            .plan
            .unwrap()
    };
    let doubled = table.repriced(|placement| 2.0 * table.cost(placement)).unwrap();
    let audit = prepared.audit_plan(&doubled, &limits, &solved(&doubled)).unwrap();
    assert_eq!(audit, SAGITTAL.plan(limits, Refinement::None, 1).solved_audit());

    let empty = prepared.audit_plan(&doubled, &limits, &Plan::default());
    assert!(matches!(empty, Err(PlanError::Rejected(_))));
    let other = Case::new(head("synthetic:bicoronal"), &small()).table;
    let foreign = prepared.audit_plan(&other, &limits, &solved(&other));
    assert!(matches!(foreign, Err(PlanError::Mismatch(_))));
}

#[test]
fn heads_prepared_without_cuts_are_refused_by_a_solver_that_needs_them() {
    let prepared =
        prepare_for(&SAGITTAL.prepared.heads, &small(), SolverMethod::Continuous).unwrap();
    let table = prepared.build_table(&|_, _| ()).unwrap();
    let Settings { solver, refine, .. } = Settings::default();
    let plan = prepared.plan(&table, &Limits::default(), &solver, &refine);
    assert!(plan.unwrap_err().to_string().contains("leaves the regions uncut"));
}

#[test]
fn with_a_long_reach_no_piece_covers_the_far_wall() {
    let settings = ModelSettings { reach: 200.0, cuts_per_region: 0, ..small() };
    let Case { prepared, table } = Case::new(head("synthetic:sagittal"), &settings);
    let coarse = prepared.ideal().coarse();
    for placement in (0..table.placement_count() as u32).map(calvaria_ip_model::PlacementId) {
        let piece = table.piece_of(placement);
        let bone = prepared
            .placer
            .piece(piece)
            .mesh()
            .moved(&prepared.placer.motion(piece, table.pose(placement)));
        for face in table.faces(placement) {
            let line = Ray::new(coarse.face_centre(face.index()), coarse.area_vector(face.index()));
            assert!(!bone.hits(&line, -90.0..=200.0).is_empty());
        }
    }
}

#[test]
fn every_method_of_ours_tells_the_observer_of_each_better_plan() {
    for &method in SolverMethod::VARIANTS.iter().filter(|&&method| method != SolverMethod::External)
    {
        let settings = ModelSettings { cuts: 1, rotations: 1, sites: 30, ..small() };
        let prepared = prepare_for(&SAGITTAL.prepared.heads, &settings, method).unwrap();
        let heard = std::sync::Mutex::new(Vec::new());
        let was_built = std::sync::OnceLock::new();
        let observer = |event: Event<'_>| match event {
            Event::BetterPlan { objective, .. } => heard.lock().unwrap().push(objective),
            Event::Searching(table) => was_built.set(table.is_some()).unwrap(),
            _ => {}
        };
        let mut request = Request::new(limits(40.0, Sinus::Allowed), one_thread(method));
        request.solver.starts = std::num::NonZero::new(2);
        Limit::settings().for_each(|(limit, _)| request.limits.set(limit, None));
        request.observer = &observer;
        let outcome = prepared.run(&request).unwrap();
        let cost = outcome.evidence.bounds().and_then(|bounds| bounds.objective);
        let best = cost.unwrap_or(outcome.plan.unwrap().audit.mean_distance);
        let heard = heard.into_inner().unwrap();
        assert!(
            heard.last() == Some(&best) && heard.is_sorted_by(|a, b| a > b),
            "{method}: {heard:?}"
        );
        assert_eq!(was_built.get(), Some(&method.needs_table()));
    }
}

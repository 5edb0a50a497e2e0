use std::sync::Mutex;

use calvaria_ip_model::FaceId;

use super::*;
use crate::cast::Simd;
use crate::{PlacementError, Size, Targets};

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn the_table_equals_the_naive_ray_cast_on_every_instruction_set(
        turn in 0.05..0.5, columns in 2..12_u32, ripple in 0.0..15.0, reach in 1.0..150.0, motion in motion(),
    ) {
        let region = shell(LONG, 0.0..turn, [columns, 6], ripple);
        let centre = motion * Point::new(1.0, -2.0, 9.0);
        let mut placer = Placer::new(&[region], &ideal().moved(&motion), centre, &Settings { reach, ..small() })?;
        let fastest = table(&placer);
        assert_naive(&placer, &fastest);
        for simd in Simd::available() {
            placer.simd = simd;
            prop_assert!(table(&placer) == fastest, "{simd:?}");
        }
    }

    #[test]
    fn no_line_slips_through_the_vertices_of_a_piece(motion in motion()) {
        let (region, inside) = (shell(LONG, 0.0..0.4, [20, 12], 0.5), |t| (1..19).contains(&(t / 2 % 20)));
        let ideal = region.subset(|t| inside(t) && (1..11).contains(&(t / 40))).moved(&motion);
        let settings = Settings { cuts: 0, targets: Targets::Vertices, ..small() };
        let mut placer = Placer::new(&[region], &ideal, motion * Point::origin(), &settings)?;
        for simd in Simd::available() {
            placer.simd = simd;
            let score = placer.score(PieceId(0), &motion);
            prop_assert_eq!(score.covers.len(), 19 * 11);
            prop_assert!(score.cost.unwrap() < 1e-6);
        }
    }

    #[test]
    fn a_rigid_motion_of_either_input_changes_no_cost(of_skull in motion(), of_ideal in motion()) {
        // The last region is its own mirror image, so rounding has ties to break.
        let arc = shell(LONG, 0.75..0.9, [4, 5], 0.0);
        let mirrored = arc.mapped(|v| Point::new(-v.x, v.y, v.z)).flipped();
        let regions = [regions().to_vec(), vec![Mesh::merged([&arc, &mirrored])]].concat();
        let moved: Vec<_> = regions.iter().map(|region| region.moved(&of_skull)).collect();
        let moved = Placer::new(&moved, &ideal().moved(&of_ideal), of_ideal * Point::origin(), &small())?;
        assert_same(&table(&placer(&regions, small())), &table(&moved), 1e-6);
    }
}

#[test]
fn deep_trees_and_many_rays_score_any_motion() {
    let (region, ideal) =
        (shell(LONG, 0.0..0.3, [40, 24], 3.0), shell(IDEAL, 0.0..0.99, [30, 10], 0.0));
    let mut placer =
        Placer::new(&[region], &ideal, Point::origin(), &Settings { cuts: 0, ..small() }).unwrap();
    // The last is too far away for single precision, and its cost is still defined.
    for shift in [0.0, 20.0, 3000.0] {
        let motion = Motion::new(Vector::new(0.6, 0.7, 0.3) * shift, Vector::new(0.1, 0.2, 0.3));
        let naive = placer.score_naively(PieceId(0), &motion);
        for simd in Simd::available() {
            placer.simd = simd;
            let fast = placer.score(PieceId(0), &motion);
            assert_eq!(fast.covers, naive.covers);
            assert_eq!(fast.cost.is_some(), naive.cost.is_some());
            assert!(fast.cost.zip(naive.cost).is_none_or(|(a, b)| (a / b - 1.0).abs() < 1e-9));
        }
        assert!(shift > 100.0 || naive.covers.len() > 20);
    }
}

#[test]
fn a_plate_over_a_plane_costs_what_the_definition_says() {
    let plate = |side: f64, cells, z| {
        Mesh::grid(cells, cells, |u, v| Point::new(side * (u - 0.5), side * (v - 0.5), z))
    };
    let settings = Settings { cuts: 0, reach: 5.0, ..small() };
    // The rays pass through the piece's own vertices and edges, and along the axes.
    let placer =
        Placer::new(&[plate(30.0, 30, 40.0)], &plate(60.0, 6, 40.0), Point::origin(), &settings)
            .unwrap();
    let rays = [0.0, 10.0, 10.0]
        .into_iter()
        .flat_map(|x| [0.0, 10.0, 10.0].map(|y| Vector::new(x, y, 40.0)));
    let mean_length = rays.map(|ray| ray.norm()).sum::<f64>() / 9.0;
    for (lift, covered) in [(4.0, 18), (-4.0, 18), (6.0, 0)] {
        let score = placer.score(PieceId(0), &Motion::translation(0.0, 0.0, lift));
        assert!((score.cost.unwrap() - 900.0 * mean_length * lift.abs() / 40.0).abs() < 1e-9);
        assert_eq!(score.covers.len(), covered);
    }
    assert_eq!(placer.score(PieceId(0), &Motion::translation(0.0, 0.0, -80.0)).cost, None);
    assert!(placer.weights().iter().all(|weight| (weight - 50.0).abs() < 1e-9));
}

#[test]
fn a_pose_joins_centres_and_normals_and_turns_about_them() {
    let (placer, ideal) = (placer(&regions(), Settings { rotations: 4, ..small() }), ideal());
    let table = table(&placer);
    for (id, placement) in placements(&table).step_by(7) {
        let (piece, pose) = (placer.piece(id), table.pose(placement));
        let (motion, site) = (placer.motion(id, pose), placer.site(pose));
        assert!((motion * piece.centre() - ideal.face_centre(site)).norm() < 1e-9);
        assert!((motion * piece.normal() - ideal.face_normal(site)).norm() < 1e-9);
        assert!(table.faces(placement).any(|face| face == FaceId(site as u32)));
        let [first, next] = [0, 1].map(|rotation| placer.motion(id, placer.pose(site, rotation)));
        assert!((first.rotation.angle_to(&next.rotation) - FRAC_PI_2).abs() < 1e-9);
    }
}

#[test]
fn placements_that_no_ray_hits_are_dropped() {
    let placer = placer(&[shell(LONG, 0.0..0.08, [3, 3], 0.0)], small());
    let table = table(&placer);
    assert!((1..placer.placement_limit() as usize).contains(&table.placement_count()));
    assert_naive(&placer, &table);
}

#[test]
fn threads_share_one_table_and_report_and_stop() {
    let placer = placer(&regions(), small());
    let heard = Mutex::new(Vec::new());
    let listen = |done, total| {
        heard.lock().unwrap().push((done, total));
        ControlFlow::Continue(())
    };
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    assert!(
        pool(3).install(|| placer.table(&listen)).unwrap() == pool(1).install(|| table(&placer))
    );
    let heard = heard.into_inner().unwrap();
    assert!(heard.is_sorted() && heard.last() == Some(&(1440, 1440)));
    assert_eq!(placer.table(&|_, _| ControlFlow::Break(())), Err(PlacementError::Cancelled));
}

#[test]
fn bad_input_and_huge_models_are_refused() {
    let refusal = |regions: &[Mesh], ideal: &Mesh, settings| {
        Placer::new(regions, ideal, Point::origin(), &settings).unwrap_err().to_string()
    };
    let point = Mesh::grid(1, 1, |_, _| Point::origin());
    for (message, expected) in [
        (refusal(&[], &ideal(), small()), "no regions"),
        (refusal(&[ideal(), point.clone()], &ideal(), small()), "region 1 has no area"),
        (refusal(&regions(), &Mesh::default(), small()), "no faces"),
        (refusal(&regions(), &point, small()), "face 0"),
        (refusal(&regions(), &ideal(), Settings { rotations: 0, ..small() }), "at least 1"),
        (refusal(&regions(), &ideal(), Settings { reach: f64::NAN, ..small() }), "reach"),
        (
            refusal(&regions(), &ideal(), Settings { cuts: 1 << 30, ..small() }),
            "618475290912 placements",
        ),
        (
            refusal(
                &regions(),
                &ideal(),
                Settings { cuts: usize::MAX, rotations: usize::MAX, ..small() },
            ),
            "GB",
        ),
    ] {
        assert!(message.contains(expected), "{message}");
    }
    let size = Size::estimate(&regions(), 72, &small());
    assert_eq!(size.placements, placer(&regions(), small()).placement_limit());
    assert!(
        size.check_against(Some(size.bytes)).is_ok()
            && size.check_against(Some(size.bytes - 1)).is_err()
    );
}

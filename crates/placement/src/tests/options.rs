use calvaria_geometry::Bvh;

use super::*;
use crate::chart::Chart;
use crate::{CostRule, Division, Targets};

fn full_ideal() -> Mesh {
    shell(IDEAL, 0.0..1.0, [60, 16], 0.0)
}

#[test]
fn yeungs_model_has_whole_pieces_mean_distances_and_unit_vertices() {
    let whole = Settings { division: Division::Whole, ..small() };
    let yeung = placer(
        &regions(),
        Settings { cost: CostRule::MeanDistance, targets: Targets::Vertices, ..whole },
    );
    let (means, volumes) = (table(&yeung), table(&placer(&regions(), whole)));
    assert_naive(&yeung, &means);
    assert!(means.pieces().len() == 2 && means.pieces().iter().all(|piece| piece.cut.is_none()));
    assert_eq!(means.weights(), vec![1.0; ideal().vertices().len()]);
    for (piece, placement) in placements(&means) {
        let area = volumes.cost(placement) / means.cost(placement);
        assert!((area / yeung.piece(piece).area() - 1.0).abs() < 1e-6);
    }
}

#[test]
fn two_cuts_and_more_rotations_keep_every_placement() {
    let plain = placer(&regions()[..1], small());
    let richer =
        placer(&regions()[..1], Settings { division: Division::TwoCuts, rotations: 4, ..small() });
    let (few, many) = (table(&plain), table(&richer));
    assert_naive(&richer, &many);
    for (piece, placement) in placements(&few) {
        let same = |other| {
            many.cost(other) == few.cost(placement) && many.cover(other) == few.cover(placement)
        };
        assert!(many.placements(piece).any(same));
    }
}

#[test]
fn the_chart_finds_nearly_the_closest_point() {
    let ideal = Bvh::new(&full_ideal());
    let chart = Chart::new(ideal.mesh(), Motion::rotation(Vector::new(2.0, 0.5, 1.0))).unwrap();
    for shift in [Vector::new(4.0, 2.0, 1.0), Vector::new(0.0, 1.0, -5.0)] {
        for point in shell(LONG, 0.03..0.97, [20, 9], 0.0).vertices().iter().map(|v| v + shift) {
            let found =
                chart.frame * Point::from(chart.closest(&(chart.frame.inverse() * point).coords));
            assert!(ideal.closest(&found).unwrap().distance < 1.5);
            assert!(((found - point).norm() - ideal.closest(&point).unwrap().distance).abs() < 1.0);
        }
    }
}

#[test]
fn fitted_placements_are_scored_where_they_end_and_lie_closer() {
    let plain = placer(&regions()[1..], small());
    let fitted = plain.clone().fitted_to(&full_ideal());
    let table = table(&fitted);
    assert_naive(&fitted, &table);
    let ideal = Bvh::new(&full_ideal());
    let mut totals = [0.0; 2];
    for (piece, placement) in placements(&table).step_by(5) {
        let [before, after] = [&plain, &fitted].map(|placer| {
            let mesh =
                placer.piece(piece).mesh().moved(&placer.motion(piece, table.pose(placement)));
            let squared = |t| ideal.closest(&mesh.face_centre(t)).unwrap().distance.powi(2);
            (0..mesh.triangles().len())
                .map(|t| squared(t) * mesh.area_vector(t).norm())
                .sum::<f64>()
        });
        assert!(after < before);
        totals = [totals[0] + before, totals[1] + after];
    }
    assert!(totals[1] < totals[0] / 2.0, "{totals:?}");
}

#[test]
fn keeping_off_drops_exactly_the_placements_over_a_surface() {
    let strip = shell(IDEAL, 0.24..0.26, [1, 8], 0.0);
    let plain = placer(&regions()[1..], small());
    let (all, kept) = (table(&plain), table(&plain.clone().keeping_off(&strip)));
    let judges = [Targets::Faces, Targets::Vertices].map(|targets| {
        Placer::new(&regions()[1..], &strip, Point::origin(), &Settings { targets, ..small() })
            .unwrap()
    });
    let clear = placements(&all).filter(|&(piece, placement)| {
        let motion = plain.motion(piece, all.pose(placement));
        judges.iter().all(|judge| judge.score_naively(piece, &motion).covers.is_empty())
    });
    let expected: Vec<_> = clear.map(|(piece, placement)| (piece, all.pose(placement))).collect();
    assert!((1..all.placement_count()).contains(&expected.len()));
    assert!(placements(&kept).map(|(piece, placement)| (piece, kept.pose(placement))).eq(expected));
}

#[test]
fn choices_are_words() {
    assert_eq!(CostRule::MeanDistance.to_string(), "mean-distance");
    assert_eq!("Vertices".parse(), Ok(Targets::Vertices));
    assert!("edges".parse::<Targets>().is_err());
}

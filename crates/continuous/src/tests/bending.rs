//! What a stored bend, a crease and the evening out of stretch do to bone.

use calvaria_audit::{Bent, Bone};
use calvaria_geometry::{Bvh, Mesh, Motion, Point, Vector};

use super::{METOPIC, limits};
use crate::bend::{Chart, Term};
use crate::crease::Folding;
use crate::relax::relaxed;
use crate::search::moves::Moves;
use crate::{Bend, Crease, Limit, Search};

/// Stored plans depend on what these numbers mean.
#[test]
fn a_bend_is_chebyshev_polynomials_over_a_stereographic_chart() {
    let chart = Chart {
        origin: [0.0, 0.0, -60.0],
        right: [1.0, 0.0, 0.0],
        up: [0.0, 1.0, 0.0],
        middle: [0.1, 0.0],
        half_width: [0.2, 0.25],
    };
    let term = |row: [f64; 8]| Term::try_from(row).unwrap();
    let terms = vec![
        term([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]),
        term([1.0, 0.0, 20.0, 0.0, 0.0, 0.0, 0.0, 0.0]),
        term([0.0, 1.0, 0.0, 30.0, 0.0, 0.0, 0.0, 0.0]),
        term([2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2.0]),
    ];
    let bend = Bend { region: 0, part: 0, chart, terms };
    // The origin is at (−0.5, 0) on the chart. There the surface is at x = −10, and rises by
    // 1 + 2 T₂ = 0 with a slope of 2 T₂′ / 20 = −0.2. The point lies 10 mm on along it.
    assert!((bend.apply(&Point::origin()) - Point::new(0.0, 0.0, -2.0)).norm() < 1e-12);
    let normal = Vector::new(0.2, 0.0, 1.0).normalize();
    assert!(
        (bend.apply(&Point::new(0.0, 0.0, 1.0)) - Point::new(0.0, 0.0, -2.0) - normal).norm()
            < 1e-12
    );
    assert!(Term::try_from([17.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]).is_err());
}

fn stretch(before: &Mesh, after: &Mesh, folding: &Folding) -> f64 {
    let bent = Bent { surface: Bvh::new(after), kerfs: folding.planes() };
    Bone { surface: &Bvh::new(before), bent: Some(&bent), motion: Motion::identity() }.stretch()
}

#[test]
fn a_crease_opens_a_keel_by_its_angle_and_stretches_nothing() {
    let keel = Mesh::grid(20, 5, |u, v| {
        Point::new(40.0 - 80.0 * u, 70.0 - (40.0 - 80.0 * u).abs(), 20.0 * v)
    });
    let folding = Folding::new(&keel, &[Crease { bearing: 0.0, angle: 30.0 }]);
    let scored = folding.scored(keel);
    assert_eq!(scored.components().len(), 1);
    assert_eq!(stretch(&scored, &scored.mapped(|point| folding.apply(point)), &folding), 0.0);
    let arm = |side: f64| {
        folding.apply(&Point::new(40.0 * side, 30.0, 0.0))
            - folding.apply(&Point::new(10.0 * side, 60.0, 0.0))
    };
    assert!((arm(-1.0).angle(&arm(1.0)).to_degrees() - 120.0).abs() < 1e-9);
}

#[test]
fn a_peak_of_stretch_is_evened_out_but_a_stretch_of_the_whole_is_not_hidden() {
    let region = &METOPIC.regions[1];
    let rigid = Folding::new(region, &[]);
    let middle = region.centroid().unwrap();
    let spot = region.closest(&middle).unwrap().point;
    let pinched = region.mapped(|point| {
        point + (point - spot) * 0.01 * (-(point - spot).norm_squared() / 40.0).exp()
    });
    assert!(stretch(region, &pinched, &rigid) > 0.5);
    let evened = relaxed(region, &pinched, &[]);
    assert!(stretch(region, &evened, &rigid) <= 0.3);
    assert!(evened.vertices().iter().zip(pinched.vertices()).all(|(a, b)| (a - b).norm() < 0.05));
    assert_eq!(&relaxed(region, region, &[]), region);

    let flattened = region.mapped(|point| point + Vector::x() * 0.5 * (middle.x - point.x));
    assert!(stretch(region, &relaxed(region, &flattened, &[]), &rigid) > 0.3);
}

#[test]
fn no_change_to_a_design_gives_it_more_pieces_than_allowed() {
    let mut random = fastrand::Rng::with_seed(3);
    for (most, symmetry) in [(3, None), (5, None), (7, None), (5, Some(1.0)), (9, Some(1.0))] {
        let mut search =
            Search::new(METOPIC.operation(), limits(80.0, &[(Limit::Pieces, f64::from(most))]));
        symmetry.into_iter().for_each(|value| search.limits.set(Limit::Symmetry, value));
        search.options.cuts_per_region = 3;
        let moves = Moves::new(&search);
        let mut design = moves.fresh(&mut random);
        let mut counts = Vec::new();
        for _ in 0..40 {
            design = moves.varied(&design, &moves.fresh(&mut random), &mut random);
            counts.push(design.placements.len() as u32);
        }
        let greatest = counts.into_iter().max().unwrap();
        assert!(greatest <= most && greatest + 1 >= most, "{greatest} of {most}");
    }
}

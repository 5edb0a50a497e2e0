use calvaria_ip_model::CutId;

use super::*;
use crate::cuts::LEAST_AREA;
use crate::{BonePiece, Division};

/// Checks every division of one region, and returns how many pieces each has.
fn check_divisions(region: &Mesh, settings: Settings) -> Vec<usize> {
    let placer = placer(std::slice::from_ref(region), settings);
    let perimeter = |mesh: &Mesh| mesh.boundaries().iter().map(|rim| rim.length()).sum::<f64>();
    let check = |pieces: &[BonePiece]| {
        let area: f64 = pieces.iter().map(BonePiece::area).sum();
        assert!((area / region.area() - 1.0).abs() < 1e-12);
        let lines = placer.cut_lines(pieces[0].cut().unwrap());
        assert_eq!(lines.len() + 1, pieces.len());
        let sawn: f64 = lines.iter().map(|line| line.length()).sum();
        let gained =
            pieces.iter().map(|piece| perimeter(piece.mesh())).sum::<f64>() - perimeter(region);
        assert!((gained - 2.0 * sawn).abs() < 1e-8);
        for piece in pieces {
            assert_eq!(piece.mesh().components().len(), 1);
            assert!(piece.area() >= LEAST_AREA / lines.len() as f64 * area);
        }
        pieces.len()
    };
    placer.pieces()[1..].chunk_by(|a, b| a.cut() == b.cut()).map(check).collect()
}

fn flat(cells: u32, keep: impl Fn(f64, f64) -> bool) -> Mesh {
    let square = Mesh::grid(cells, cells, |u, v| Point::new(90.0 * u, 90.0 * v, 0.0));
    square.subset(|triangle| keep(square.face_centre(triangle).x, square.face_centre(triangle).y))
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn cuts_conserve_area_and_leave_connected_pieces(
        turn in 0.1..0.5, columns in 2..12_u32, rows in 2..12_u32, ripple in 0.0..2.0, cuts in 1..12_usize,
    ) {
        let region = shell(LONG, 0.1..0.1 + turn, [columns, rows], ripple);
        prop_assert_eq!(check_divisions(&region, Settings { cuts, ..small() }), vec![2; cuts]);
        let twice = Settings { cuts, division: Division::TwoCuts, ..small() };
        prop_assert_eq!(check_divisions(&region, twice), [vec![2; cuts], vec![3; cuts]].concat());
    }
}

#[test]
fn regions_with_bays_and_holes_still_give_two_pieces() {
    let horseshoe = flat(9, |x, y| !(30.0..60.0).contains(&x) || y < 30.0);
    let pierced = flat(9, |x, y| !(40.0..50.0).contains(&x) || !(40.0..50.0).contains(&y));
    for region in [horseshoe, pierced] {
        assert_eq!(check_divisions(&region, Settings { cuts: 30, ..small() }), [2; 30]);
    }
}

#[test]
fn a_piece_whose_centre_is_on_its_edge_covers_its_site() {
    let placer = placer(&[flat(9, |x, y| x < 20.0 || y < 20.0)], Settings { cuts: 0, ..small() });
    let centre = placer.pieces()[0].centre();
    assert!((centre.x.min(centre.y) - 20.0).abs() < 1e-4);
    let table = table(&placer);
    assert_naive(&placer, &table);
    for (_, placement) in placements(&table) {
        assert!(
            table.faces(placement).any(|face| face.index() == placer.site(table.pose(placement)))
        );
    }
}

#[test]
fn a_region_that_cannot_be_cut_is_reported_and_stays_whole() {
    let apart = flat(3, |x, _| !(30.0..60.0).contains(&x));
    let placer = placer(&[flat(2, |_, _| true), apart], small());
    assert_eq!(placer.pieces().len(), 6);
    assert_eq!(placer.shortfalls().len(), 1);
    assert!(placer.shortfalls()[0].to_string().starts_with("region 1 offers only 0 of 2 cuts"));
}

#[test]
fn cuts_are_nested_and_face_every_way() {
    let round = |x: f64, y: f64| 45.0 * x * (1.0 - y * y / 2.0).sqrt();
    let square = Mesh::grid(12, 12, |u, v| Point::new(2.0 * u - 1.0, 2.0 * v - 1.0, 0.0));
    let disc = [square.mapped(|v| Point::new(round(v.x, v.y), round(v.y, v.x), 0.0))];
    let [few, many] = [10, 60].map(|cuts| placer(&disc, Settings { cuts, ..small() }));
    assert_eq!(few.pieces(), &many.pieces()[..21]);
    let mut sectors = [0; 6];
    for smaller in many.pieces().iter().skip(2).step_by(2) {
        let way = smaller.half_spaces()[0].normal();
        sectors[(way.y.atan2(way.x).rem_euclid(TAU) / TAU * 6.0) as usize % 6] += 1;
    }
    assert!(sectors.iter().all(|count| (7..=13).contains(count)), "{sectors:?}");
}

#[test]
fn cuts_and_centres_follow_their_definitions() {
    let region = shell(LONG, 0.0..0.25, [24, 24], 0.0);
    let placer = placer(std::slice::from_ref(&region), Settings { cuts: 5, ..small() });
    for piece in &placer.pieces()[1..] {
        let (mesh, plane) = (piece.mesh(), piece.half_spaces()[0]);
        assert!(mesh.vertices().iter().all(|vertex| plane.height(vertex) > -1e-9));
        let faces = mesh.triangles().len();
        let mean = (0..faces).map(|t| mesh.face_centre(t).coords).sum::<Vector>() / faces as f64;
        let nearest = mesh.closest(&mean.into()).unwrap();
        assert!((nearest.point - piece.centre()).norm() < 1e-3);
        assert!(piece.normal().angle(&mesh.face_normal(nearest.triangle)) < 0.06);
    }
    for (cut, piece) in (0..).map(CutId).zip(placer.pieces()[1..].iter().step_by(2)) {
        let line = &placer.cut_lines(cut)[0].points;
        let nearest = region.closest(&line[0].lerp(&line[line.len() - 1], 0.5)).unwrap();
        assert!(
            region.face_normal(nearest.triangle).dot(&piece.half_spaces()[0].normal()).abs() < 0.06
        );
    }
}

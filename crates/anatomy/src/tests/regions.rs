//! The five regions, and the user's own.

use strum::VariantArray;

use super::*;
use crate::SINUS_WIDTH;

#[test]
fn five_discs_and_the_strip_make_up_the_vault() {
    for &condition in Condition::VARIANTS {
        let vault = Synthetic::new(condition).vault();
        let divided = vault.regions(SINUS_WIDTH).unwrap();
        let mut area = divided.strip.area();
        for region in &divided.regions {
            let (name, middle) = (&region.name, region.mesh.centroid().unwrap());
            assert_eq!(region.mesh.boundary_loops().len(), 1, "{condition} {name}");
            assert_near(region.mesh.area() / vault.mesh().area(), 0.22, 0.09);
            assert_eq!(name.starts_with("left"), middle.x < -20.0);
            assert_eq!(name.ends_with("back"), middle.y < -25.0);
            area += region.mesh.area();
        }
        assert_eq!(divided.regions.len(), 5);
        assert_near(area, vault.mesh().area(), 1e-6);
        let [low, high] = divided.strip.bounds().unwrap();
        assert_near(high.x - low.x, SINUS_WIDTH, 1e-9);
        assert_near(low.z, 0.0, 1e-9);
    }
}

#[test]
fn the_strip_may_vanish_but_not_take_the_head() {
    let vault = Synthetic::new(Condition::Normal).vault();
    assert_near(vault.regions(0.0).unwrap().strip.area(), 0.0, 1e-6);
    assert!([-1.0, 100.0, f64::NAN].iter().all(|&width| vault.regions(width).is_err()));
}

/// A skull away from the origin, and the part of it where a test holds.
fn drawn(faces: usize, inside: impl Fn(Point) -> bool) -> (Scan, Vault, Mesh) {
    let (mesh, place) = (dome(faces, |_| 70.0), Motion::translation(100.0, -40.0, 7.0));
    let scan = Scan::new(&mesh.moved(&place)).unwrap();
    let vault = scan.vault().unwrap().0;
    (scan, vault, mesh.subset(|face| inside(mesh.face_centre(face))).moved(&place))
}

#[test]
fn a_fine_inside_out_horseshoe_keeps_its_shape() {
    let (scan, vault, shoe) = drawn(40_000, |p| (15.0..55.0).contains(&p.z) && p.y > -30.0);
    let (region, findings) = scan.region(&vault, &shoe.flipped()).unwrap();
    assert!(matches!(findings[..], [Finding::ReversedWinding(_), Finding::Simplified(..=3000)]));
    assert_near(region.area() / shoe.area(), 1.0, 0.01);
    assert_eq!((region.components().len(), region.boundary_loops().len()), (1, 1));
    assert!(region.vertices().iter().all(|v| (v.coords.norm() - 70.0).abs() < 0.1));
    assert!(region.volume_about(&Point::origin()) > 0.99 * region.area() * 70.0 / 3.0);
}

#[test]
fn a_thick_region_gives_its_outer_wall() {
    let (scan, vault, outer) = drawn(4000, |p| p.y > 30.0);
    let middle = vault.to_patient() * Point::origin();
    let inner = outer.mapped(|p| middle + (p - middle) * 0.96).flipped();
    let (region, findings) = scan.region(&vault, &Mesh::merged([&outer, &inner])).unwrap();
    assert!(findings.contains(&Finding::InnerWall));
    assert_near(region.area() / outer.area(), 1.0, 0.01);
}

#[test]
fn a_region_must_be_one_part_of_the_skull() {
    let (scan, vault, two) = drawn(2000, |p| p.x.abs() > 40.0);
    assert_eq!(scan.region(&vault, &two), Err(AnatomyError::RegionInParts { parts: 2 }));
    let elsewhere = scan.region(&vault, &turned(&two, Vector::z(), 180.0));
    assert!(matches!(elsewhere, Err(AnatomyError::RegionOffSkull { .. })));
}

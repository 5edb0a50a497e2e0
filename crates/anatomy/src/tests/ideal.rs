//! Scaling, the coarse mesh and its sinus.

use calvaria_geometry::Bvh;

use super::*;
use crate::{Ideal, SINUS_WIDTH, Scaling};

fn ideal_of(vault: &Vault, sites: usize) -> Ideal {
    Ideal::new(vault, vault, Scaling::None, sites, SINUS_WIDTH).unwrap()
}

fn least_angle(mesh: &Mesh) -> f64 {
    let angles = (0..mesh.triangles().len()).flat_map(|face| {
        let [a, b, c] = mesh.corners(face);
        [(b - a).angle(&(c - a)), (c - b).angle(&(a - b)), (a - c).angle(&(b - c))]
    });
    angles.fold(PI, f64::min).to_degrees()
}

#[test]
fn the_coarse_mesh_has_the_asked_number_of_well_shaped_faces_on_the_surface() {
    let vault = Synthetic::new(Condition::Normal).vault();
    assert!(least_angle(vault.mesh()) > 28.0, "{}", least_angle(vault.mesh()));
    let surface = Bvh::new(vault.mesh());
    for sites in [12, 13, 25, 60, 250, 251, 2500] {
        let ideal = ideal_of(&vault, sites);
        let coarse = ideal.coarse();
        assert_eq!(coarse.triangles().len(), sites);
        assert!(least_angle(coarse) > 28.0, "{sites}: {}", least_angle(coarse));
        assert!(coarse.vertices().iter().all(|v| surface.closest(v).unwrap().distance < 1e-5));
        for face in 0..sites {
            let share = coarse.area_vector(face).norm() * sites as f64 / coarse.area();
            assert!(sites < 25 || (0.45..1.6).contains(&share), "{sites}: {share}");
            assert!(
                coarse.area_vector(face).dot(&(coarse.face_centre(face) - ideal.centre())) > 0.0
            );
        }
    }
    assert!(Ideal::new(&vault, &vault, Scaling::None, 0, SINUS_WIDTH).is_err());
}

#[test]
fn the_sinus_is_one_band_from_the_frontal_region_to_the_back_rim() {
    let vault = Synthetic::new(Condition::Normal).vault();
    for sites in [12, 40, 100, 250, 1000] {
        let ideal = ideal_of(&vault, sites);
        let band = ideal.coarse().subset(|face| ideal.sinus_faces().contains(&(face as u32)));
        assert_eq!(band.components().len(), 1, "{sites}");
        let ([low, high], front) = (band.bounds().unwrap(), ideal.strip().bounds().unwrap()[1].y);
        assert!(low.z == 0.0 && high.y >= front, "{sites}");
        let vertices = ideal.sinus_vertices();
        assert!(vertices.iter().any(|&v| ideal.coarse().vertices()[v as usize].z == 0.0));
        assert!(vertices.len() < ideal.coarse().vertices().len() * 2 / 3);
        if sites >= 250 {
            assert_near(band.area() / ideal.strip().area(), 1.3, 0.45);
        }
    }
}

#[test]
fn the_predicate_and_the_mesh_of_the_strip_agree() {
    let ideal = ideal_of(&Synthetic::new(Condition::Normal).vault(), 12);
    let (full, strip) = (ideal.mesh(), Bvh::new(ideal.strip()));
    for point in (0..full.triangles().len()).map(|face| full.face_centre(face)) {
        assert_eq!(ideal.over_sinus(&point), strip.closest_within(&point, 1e-9).is_some());
    }
}

#[test]
fn scaling_matches_what_it_names() {
    let [normal, sagittal] =
        [Condition::Normal, Condition::Sagittal].map(|c| Synthetic::new(c).vault());
    for scaling in [Scaling::Bandeau, Scaling::Volume] {
        assert_near(scaling.factor(&normal, &normal.scaled(1.2)), 1.2, 1e-9);
        let ideal = Ideal::new(&normal.scaled(0.8), &sagittal, scaling, 12, SINUS_WIDTH).unwrap();
        assert_near(scaling.factor(ideal.vault(), &sagittal), 1.0, 1e-9);
        assert_eq!(scaling.to_string().parse(), Ok(scaling));
    }
    assert_eq!(Scaling::None.factor(&normal, &normal.scaled(1.2)), 1.0);
}

#[test]
fn a_hemisphere_has_its_known_centre_and_bandeau() {
    let vault = find(&dome(8000, |_| 64.0)).unwrap().0;
    assert_near((vault.centre() - Point::new(0.0, 0.0, 24.0)).norm(), 0.0, 0.1);
    let (bandeau, radius) = (vault.bandeau(), (64.0f64 * 64.0 - 8.0 * 8.0).sqrt());
    bandeau.iter().for_each(|[x, y]| assert_near(x.hypot(*y), radius, 0.15));
    assert!(bandeau.is_sorted_by(|a, b| a[0] < b[0]) && bandeau[50][1] > 60.0);
}

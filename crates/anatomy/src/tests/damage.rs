//! A damaged mesh gives an error or a usable vault, never a panic.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::*;
use crate::{Ideal, SINUS_WIDTH, Scaling};

const FACES: usize = 300;

fn coordinate() -> impl Strategy<Value = f64> {
    prop_oneof![6 => -120.0..120.0, 1 => Just(0.0), 1 => prop::num::f64::NORMAL]
}

#[test]
fn damage_never_panics_and_slight_damage_still_gives_a_vault() {
    let moved = prop::collection::vec((0..FACES / 2, 0..3usize, coordinate()), 0..4);
    let rewired = prop::collection::vec((0..FACES, 0..3usize, 0..FACES as u32 / 2), 0..6);
    let kept = prop_oneof![Just(FACES), 0..FACES];
    let vaults = Cell::new(0);
    let damage = (moved, rewired, kept, any::<bool>());
    let outcome = TestRunner::new(seeded(40)).run(&damage, |(moved, rewired, kept, marked)| {
        let sound = dome(FACES, |_| 70.0);
        let (mut vertices, mut triangles) = (sound.vertices().to_vec(), sound.triangles().to_vec());
        moved.into_iter().for_each(|(vertex, axis, value)| vertices[vertex][axis] = value);
        rewired.into_iter().for_each(|(face, corner, vertex)| triangles[face][corner] = vertex);
        triangles.truncate(kept);
        let mesh = Mesh::new(vertices, triangles).unwrap();

        let [nasion, left, right] =
            [[0.0, 70.0], [-70.0, 0.0], [70.0, 0.0]].map(|[x, y]| Point::new(x, y, -15.0));
        let Ok(scan) = Scan::new(&mesh) else { return Ok(()) };
        let marks = Landmarks { nasion, left, right };
        let found = if marked { scan.vault_by_landmarks(&marks, None) } else { scan.vault() };
        let Ok((vault, _)) = found else { return Ok(()) };

        prop_assert!((5e3..6e4).contains(&vault.measurements().area));
        let regions = vault.regions(SINUS_WIDTH).unwrap().regions;
        prop_assert!(regions.iter().all(|region| region.mesh.area() > 100.0));
        let ideal = Ideal::new(&vault, &vault, Scaling::Bandeau, 30, SINUS_WIDTH).unwrap();
        prop_assert!(!ideal.sinus_faces().is_empty());
        if let Ok((region, _)) = scan.region(&vault, &mesh) {
            prop_assert_eq!(region.components().len(), 1);
        }
        vaults.set(vaults.get() + 1);
        Ok(())
    });
    outcome.unwrap();
    assert!(vaults.get() >= 8, "only {} of 40 meshes gave a vault", vaults.get());
}

//! Refinement of all pieces at once, judged by the audit.

use calvaria_audit::Audit;
use calvaria_continuous::slide::{Body, Landscape, Stiffness};
use calvaria_geometry::Motion;

use crate::assembly::{Assembly, Place};

/// Soft contacts let pieces pass each other on the way to a good fit; stiff ones part them.
const CONTACTS: [f64; 6] = [0.1, 0.4, 1.5, 6.0, 25.0, 100.0];
/// The rim stays softer than the last contacts, so that crowded pieces can always escape over it.
const STIFFEST_RIM: f64 = 6.0;

/// Slides the pieces under ever stiffer contacts, and gives the audited state after each.
pub(super) fn stages(assembly: &Assembly<'_>, start: &[Place]) -> Vec<(Vec<Place>, Audit)> {
    let ideal = assembly.prepared.target().surface();
    let strip = assembly.operation().forbidden.map(Body::new);
    let landscape = Landscape { bodies: &assembly.bodies, ideal, sinus: strip.as_ref() };
    let mut motions: Vec<Motion> = start.iter().map(|place| place.motion).collect();
    let stages = CONTACTS.into_iter().map(|contact| {
        motions = landscape.settle(&motions, Stiffness { contact, rim: contact.min(STIFFEST_RIM) });
        let place = |index| assembly.place(index, motions[index]);
        let places: Vec<Place> = (0..motions.len()).map(place).collect();
        let audit = assembly.audit(&places);
        (places, audit)
    });
    stages.collect()
}

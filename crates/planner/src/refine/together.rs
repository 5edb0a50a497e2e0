//! Refinement of all pieces at once, judged by the audit.

use calvaria_audit::Audit;
use calvaria_geometry::Motion;

use crate::layout::{Layout, Place};
use calvaria_continuous::slide::{Body, Landscape, Stiffness};

/// Soft contacts let pieces pass each other on the way to a good fit; stiff ones part them.
const CONTACTS: [f64; 6] = [0.1, 0.4, 1.5, 6.0, 25.0, 100.0];
/// The rim stays softer than the last contacts, so that crowded pieces can always escape over it.
const STIFFEST_RIM: f64 = 6.0;

/// Slides the pieces under ever stiffer contacts, and gives the audited state after each.
pub(super) fn stages(layout: &Layout<'_>, start: &[Place]) -> Vec<(Vec<Place>, Audit)> {
    let prepared = layout.prepared;
    let strip = prepared.forbidden_strip(layout.sinus).map(Body::new);
    let landscape = Landscape {
        bodies: &layout.bodies,
        ideal: prepared.target().surface(),
        sinus: strip.as_ref(),
    };
    let mut motions: Vec<Motion> = start.iter().map(|place| place.motion).collect();
    let stages = CONTACTS.into_iter().map(|contact| {
        motions = landscape.settle(&motions, Stiffness { contact, rim: contact.min(STIFFEST_RIM) });
        let places: Vec<Place> = motions
            .iter()
            .enumerate()
            .map(|(index, &motion)| layout.place(index, motion))
            .collect();
        let audit = layout.audit(&places);
        (places, audit)
    });
    stages.collect()
}

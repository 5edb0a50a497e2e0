//! Two heads compare only if both were cut as far above their landmarks.

use crate::intake::{Head, HeadInput, InputError, Notice};
use crate::scan::Found;
use crate::{BASE_OFFSET, Finding, Level, Scan};

pub(crate) fn has_face(findings: &[Finding]) -> bool {
    findings.iter().any(|found| matches!(found, Finding::BaseFromFace { .. }))
}

impl HeadInput {
    /// Whether a base offset means anything for it: it is a scan with landmarks, or with a face.
    pub fn takes_base_offset(&self) -> bool {
        let shows_face = || self.load().is_ok_and(|head| head.base_offset.is_some());
        self.library_file().is_none()
            && self.vault_file().is_none()
            && (self.landmarks.is_some() || shows_face())
    }

    /// Cuts it at the offset that a library or a stored vault was cut at, unless it has its own.
    pub fn follow_base_offset(&mut self, other: Option<f64>) {
        let unusual = other.filter(|&offset| offset != BASE_OFFSET);
        self.base_offset =
            self.base_offset.or_else(|| unusual.filter(|_| self.takes_base_offset()));
    }

    /// The offset that it was cut at, if it is a library or a stored vault and says so.
    pub fn stored_base_offset(&self) -> Option<f64> {
        self.ready_made().ok()??.base_offset
    }

    /// An offset is measured from the landmarks that the face shows.
    pub(crate) fn vault_without_landmarks(&self, scan: &Scan) -> Result<Found, InputError> {
        let found = scan.vault();
        let (Some(offset), Ok((_, findings))) = (self.base_offset, &found) else {
            return Ok(found);
        };
        let landmarks = has_face(findings).then(|| scan.sighting().landmarks).flatten();
        let landmarks = landmarks.ok_or_else(|| {
            let problem = "the base offset is measured from the landmarks, and this head has no \
                           face to find them on; give them, or leave it out";
            InputError::new(&self.mesh, problem)
        })?;
        let is_of_face = |found: &&Finding| {
            matches!(
                found,
                Finding::Unsure(_) | Finding::FacesBackwards | Finding::FacesSideways(_)
            )
        };
        Ok(scan.vault_by_landmarks(&landmarks, Some(offset)).map(|(vault, mut again)| {
            again.extend(findings.iter().filter(is_of_face).cloned());
            (vault, again)
        }))
    }
}

impl Head {
    /// Refuses an ideal that was cut at another offset.
    pub fn check_base_of(&self, ideal: &Head) -> Result<(), InputError> {
        let Some((own, other)) = self.base_offset.zip(ideal.base_offset).filter(|(a, b)| a != b)
        else {
            return Ok(());
        };
        let problem = format!(
            "it is cut {own} mm above its landmarks, and {} at {other} mm, so the two do not \
             compare; give both the same base offset",
            ideal.name
        );
        Err(InputError::new(&self.name, problem))
    }

    /// A library of bare vaults has no offset, and an old one did not record it.
    pub(crate) fn unknown_base(&self, ideal: &Head) -> Option<Notice> {
        let own = self.base_offset.filter(|&offset| offset != BASE_OFFSET)?;
        let message = format!(
            "the skull is cut {own} mm above its landmarks, and the library does not say where its \
             heads were cut; make it again from whole heads with that --base-offset"
        );
        let is_unknown = ideal.library.is_some() && ideal.base_offset.is_none();
        is_unknown.then_some(Notice { level: Level::Warning, message })
    }
}

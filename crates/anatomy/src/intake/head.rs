//! A head that is ready to plan.

use calvaria_formats::{Axes, Overlay, Units};
use calvaria_geometry::Mesh;

use crate::intake::base_offset::has_face;
use crate::intake::{HeadInput, InputError, Notice, StoredMesh, advice, landmarks, own_regions};
use crate::{AnatomyError, BASE_OFFSET, Finding, Level, Library, Region, Regions, Scan, Vault};

/// Heads of one age differ less than this in size, and vaults cut alike in relative height.
const SIZE_RATIO: f64 = 1.4;
const HEIGHT_RATIO: f64 = 1.4;

/// A vault, with what was learnt while finding it.
#[derive(Clone, Debug)]
pub struct Head {
    /// The outer surface above the base plane.
    pub vault: Vault,
    /// A band of the base under its rim, in the head frame.
    pub base: Mesh,
    /// Assumptions, repairs and warnings, to show to the user.
    pub notices: Vec<Notice>,
    /// The axes of the mesh file, for writing results that line up with it.
    pub axes: Axes,
    /// The library whose mean it is, if it is one.
    pub library: Option<Library>,
    /// What it may be called in a result. A scan has no such name, since that of its file is often
    /// the patient's.
    pub label: Option<String>,
    /// What a result may repeat of the notices: nothing that names a file or quotes from one.
    /// These messages begin with no name.
    pub findings: Vec<Notice>,
    /// How far above its landmarks, given or found, it was meant to be cut. A bare vault has none.
    pub base_offset: Option<f64>,
    /// How results are written so that they lie on the scan.
    pub overlay: Overlay,
    pub(crate) units: Units,
    pub(crate) name: String,
    pub(crate) own_regions: Vec<Region>,
}

impl Head {
    /// A library's mean, under the name of its file.
    pub fn mean_of(library: Library, name: String) -> Self {
        let heads = library.heads();
        let note = match library.own_scores() {
            Some(_) => format!("a library of {heads} heads"),
            None => format!(
                "a library of too few heads for a shape score: it has {heads}, and needs {}",
                Library::LEAST_HEADS
            ),
        };
        Self {
            vault: library.mean(),
            base: Mesh::default(),
            notices: vec![Notice::new(Level::Note, &name, note)],
            axes: Axes::RAS,
            label: Some(format!("a library of {heads} heads")),
            findings: Vec::new(),
            base_offset: library.base_offset,
            overlay: Overlay::RAS,
            library: Some(library),
            units: Units::Millimetres,
            name,
            own_regions: Vec::new(),
        }
    }

    /// Whether the user has given its regions.
    pub fn has_own_regions(&self) -> bool {
        !self.own_regions.is_empty()
    }

    /// The user's own regions if there are any, or else the usual five.
    pub fn regions(&self, sinus_width: f64) -> Result<Regions, InputError> {
        if self.own_regions.is_empty() {
            return self.vault.regions(sinus_width).map_err(|e| InputError::new(&self.name, e));
        }
        Ok(Regions { regions: self.own_regions.clone(), strip: Mesh::default() })
    }

    /// Warnings if this head and its ideal are too unlike to have been prepared the same way.
    /// They name neither.
    pub fn compared_with(&self, ideal: &Head) -> Vec<Notice> {
        let [own, other] = [self, ideal].map(|head| head.vault.measurements());
        let size = own.circumference / other.circumference;
        let height = own.height / other.height / size;
        let checks = [
            (size, SIZE_RATIO, "circumference", "units"),
            (height, HEIGHT_RATIO, "relative height", "base planes"),
        ];
        let failed =
            checks.into_iter().filter(|(ratio, limit, ..)| ratio.max(1.0 / ratio) > *limit);
        let warnings = failed.map(|(ratio, _, what, suspect)| {
            let message = format!(
                "the skull's {what} is {ratio:.2} times the ideal's; check both {suspect} with \
                 `calvaria inspect`"
            );
            Notice { level: Level::Warning, message }
        });
        warnings.chain(self.unknown_base(ideal)).collect()
    }
}

impl HeadInput {
    /// Reads the files and finds the vault.
    pub fn load(&self) -> Result<Head, InputError> {
        self.ready_made()?.map_or_else(|| self.examine(&self.read()?), Ok)
    }

    /// Finds the vault in the mesh that [`Self::read_surface`] gave.
    pub fn examine(&self, stored: &StoredMesh) -> Result<Head, InputError> {
        if let Some(head) = self.ready_made()? {
            return Ok(head);
        }
        self.check_settings(stored)?;
        let name = self.mesh.to_string();
        let (axes, units) =
            stored.frame.map_or((Axes::RAS, Units::Millimetres), |frame| (frame.axes, frame.units));
        let refuse = |error| InputError::new(&name, advice::on_error(&error, self, axes, units));
        let read_as = stored.frame.map(|f| Notice::new(Level::Note, &name, format!("read as {f}")));
        let mut notices = Vec::from_iter(read_as);
        notices.extend(stored.warnings.iter().cloned());

        let scan = Scan::new(&stored.mesh).map_err(refuse)?;
        let found = match &self.landmarks {
            Some(path) => {
                let points = landmarks::read(self, path, &scan, (axes, units), &mut notices)?;
                scan.vault_by_landmarks(&points, self.base_offset)
            }
            None => self.vault_without_landmarks(&scan)?,
        };
        let (vault, mut findings) = found.map_err(|error| {
            let lying = matches!(error, AnatomyError::NotUpright { .. });
            match lying.then(|| scan.sighting().landmarks).flatten() {
                Some(seen) => {
                    InputError::new(&name, format!("{error}; {}", advice::on_pose(&seen, axes)))
                }
                None => refuse(error),
            }
        })?;
        // A synthetic skull is made facing the front, and is all bone.
        if stored.frame.is_none() {
            findings.retain(|found| {
                !matches!(found, Finding::FrontUnknown | Finding::Turned(_) | Finding::Lump { .. })
            });
        }
        let has_landmarks =
            has_face(&findings) || self.landmarks.is_some() || self.base_offset.is_some();
        let findings = findings.iter().map(|finding| Notice {
            level: finding.level(),
            message: advice::on_finding(finding, axes),
        });
        let mut findings: Vec<Notice> = findings.collect();
        let own_regions = own_regions::read(self, &scan, &vault, axes, &mut notices)?;
        let is_doubted = notices.iter().any(|notice| notice.level == Level::Warning);
        notices.extend(findings.iter().map(|finding| finding.of_file(&name)));
        findings.extend(is_doubted.then(|| Notice {
            level: Level::Warning,
            message: "its files were read with a warning; `calvaria inspect` shows it".into(),
        }));
        Ok(Head {
            base: scan.base_under(&vault),
            label: stored.frame.is_none().then(|| name.clone()),
            base_offset: has_landmarks.then(|| self.base_offset.unwrap_or(BASE_OFFSET)),
            overlay: self.mesh.file().map_or(Overlay::RAS, |path| Overlay::on(path, axes)),
            library: None,
            vault,
            notices,
            findings,
            axes,
            units,
            name,
            own_regions,
        })
    }

    /// A setting that would be ignored is a mistake.
    fn check_settings(&self, stored: &StoredMesh) -> Result<(), InputError> {
        let for_landmarks = self.landmark_axes.is_some() || self.landmark_units.is_some();
        let reframed = self.axes.is_some_and(|axes| axes != Axes::RAS)
            || self.units.is_some_and(|units| units != Units::Millimetres);
        let problem = if self.landmarks.is_none() && for_landmarks {
            "axes or units are given for landmarks, but no landmark file is"
        } else if stored.frame.is_none() && reframed {
            "a synthetic skull is always in RAS millimetres; leave out its axes and units"
        } else {
            return Ok(());
        };
        Err(InputError::new(&self.mesh, problem))
    }
}

//! From two heads to pieces, a table and a model.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use calvaria_anatomy::intake::{Head, Notice};
use calvaria_anatomy::{
    BANDEAU_HEIGHT, FrontoOrbital, Ideal, IdealShape, Level, Lowered, Regions, Vault,
};
use calvaria_audit::{Brow, Target};
use calvaria_geometry::{Bvh, Mesh, Point};
use calvaria_ip_model::{FaceId, Model, Table};
use calvaria_placement::{Placer, Size, Targets};

use crate::staying::{Staying, left_of};
use crate::{Fit, Heads, Limits, ModelSettings, PlanError, Sinus, SolverMethod};

/// In an advancement, the region that is the bandeau.
pub(crate) const BANDEAU: usize = 0;

/// A skull divided into regions and pieces, and its scaled ideal, all in the head frame.
pub struct Prepared {
    pub(crate) heads: Heads,
    pub(crate) settings: ModelSettings,
    /// The method that it was prepared for.
    pub(crate) method: SolverMethod,
    /// In an advancement, its vault reaches down to the orbits.
    pub(crate) skull: Head,
    /// The same as it was read, and how much lower its rim is now, in mm.
    pub(crate) as_read: Head,
    pub(crate) lowering: f64,
    pub(crate) brow: Option<Brow>,
    /// Those that are operated on.
    pub(crate) regions: Regions,
    /// The regions' surfaces alone.
    pub(crate) meshes: Vec<Mesh>,
    /// The rest of the vault: the strip, and every region that is not operated on.
    pub(crate) fixed: Mesh,
    pub(crate) staying: OnceLock<Staying>,
    pub(crate) ideal: Ideal,
    /// The ideal as it was read, with its library if it is taken from one.
    pub(crate) normal: Head,
    pub(crate) placer: Placer,
    /// What is known of the two heads together, and of the model. It names no file.
    remarks: Vec<Notice>,
    notices: Vec<String>,
    target: OnceLock<Target>,
}

/// Loads both heads and cuts the regions. The same inputs always give the same pieces.
pub fn prepare(heads: &Heads, settings: &ModelSettings) -> Result<Prepared, PlanError> {
    prepare_for(heads, settings, SolverMethod::default())
}

/// As [`prepare`], but the regions stay whole for a solver that needs no table.
pub fn prepare_for(
    heads: &Heads,
    settings: &ModelSettings,
    method: SolverMethod,
) -> Result<Prepared, PlanError> {
    settings.validate_for(method)?;
    let settings = &heads.publicly(settings);
    heads.skull.check_as_skull()?;
    let as_read = heads.skull.load()?;
    let mut skull = as_read.clone();
    let offset = skull.base_offset.filter(|_| settings.is_advancement());
    let lowering = offset.map_or(0.0, |offset| skull.vault.depth_of_brow(&skull.base, offset));
    if lowering > 0.0 {
        Lowered { vault: skull.vault, base: skull.base } =
            skull.vault.lowered(&skull.base, lowering);
    }
    let Divided { regions, fixed, brow } = divide(&skull, settings)?;
    let meshes: Vec<Mesh> = regions.regions.iter().map(|region| region.mesh.clone()).collect();
    let placement = settings.placement(method);
    let sites = settings.sites_for(method);
    Size::estimate(&meshes, sites, &placement).check()?;

    let normal = heads.ideal.load()?;
    let lowered = |vault: &Vault| {
        if lowering > 0.0 { vault.lowered(&normal.base, lowering).vault } else { vault.clone() }
    };
    let place = |vault: &Vault| {
        let vault = lowered(vault);
        let scaled = vault.scaled(settings.scale.factor(&vault, &skull.vault));
        let slides = settings.operate.is_some() && !fixed.triangles().is_empty();
        if slides { scaled.slid_to(&fixed) } else { scaled }
    };
    let shape = match (&normal.library, heads.ideal.shape) {
        (Some(library), IdealShape::Nearest) => {
            library.nearest(&skull.vault, skull.vault.mesh(), place)
        }
        (Some(library), IdealShape::NearestFixed) => library.nearest(&skull.vault, &fixed, place),
        _ => normal.vault.clone(),
    };
    let scale = settings.scale.factor(&lowered(&shape), &skull.vault);
    let mut aim = place(&shape);
    if let Some(brow) = brow {
        aim = aim
            .clearing(&Mesh::merged(&meshes))
            .advanced(settings.advance.unwrap_or_default(), brow.lateral);
    }
    if let Some(percent) = settings.overcorrect {
        aim = aim.beyond(&skull.vault, percent / 100.0);
    }
    let ideal = Ideal::of_scaled(aim, scale, sites, settings.strip_width)?;
    let placer = Placer::new(&meshes, ideal.coarse(), ideal.centre(), &placement)?;
    let placer = match settings.fit {
        Fit::Normal => placer,
        Fit::Kabsch => placer.fitted_to(ideal.mesh()),
    };

    let shortfalls = placer.shortfalls().iter();
    let mut remarks = as_read.compared_with(&normal);
    remarks.extend(
        brow.map(|_| Notice { level: Level::Note, message: where_the_bandeau_is(lowering) }),
    );
    remarks.extend(shortfalls.map(|what| Notice { level: Level::Note, message: what.to_string() }));
    let notices = [&skull.notices, &normal.notices, &remarks].into_iter().flatten();
    let notices = notices.map(ToString::to_string).collect();
    Ok(Prepared {
        heads: heads.clone(),
        settings: settings.clone(),
        method,
        skull,
        as_read,
        lowering,
        brow,
        regions,
        meshes,
        fixed,
        staying: OnceLock::new(),
        ideal,
        normal,
        placer,
        remarks,
        notices,
        target: OnceLock::new(),
    })
}

fn where_the_bandeau_is(lowering: f64) -> String {
    match lowering > 0.0 {
        true => format!(
            "the bandeau begins {lowering} mm under the usual base plane, and this plan's head frame and measures begin there too"
        ),
        false => {
            "the skull shows no brow under its base plane, so the bandeau begins at the rim".into()
        }
    }
}

struct Divided {
    regions: Regions,
    fixed: Mesh,
    brow: Option<Brow>,
}

fn divide_for_advancement(skull: &Head, settings: &ModelSettings) -> Result<Divided, PlanError> {
    if skull.has_own_regions() {
        let cause = "a fronto-orbital advancement has regions of its own; leave yours out, or operate on them by other names";
        return Err(PlanError::Setting(cause.into()));
    }
    let height = settings.bandeau_height.unwrap_or(BANDEAU_HEIGHT);
    let FrontoOrbital { regions, fixed, back, lateral } = skull.vault.fronto_orbital(height)?;
    Ok(Divided { regions, fixed, brow: Some(Brow { back, height, lateral }) })
}

/// Into the regions that are operated on, and the bone that stays.
fn divide(skull: &Head, settings: &ModelSettings) -> Result<Divided, PlanError> {
    if settings.is_advancement() {
        return divide_for_advancement(skull, settings);
    }
    let Regions { regions: all, strip } = skull.regions(settings.strip_width)?;
    let chosen = settings.operate.as_ref().map(|operate| operate.choose(&all, &skull.vault));
    let chosen = chosen.transpose().map_err(|error| PlanError::Setting(error.to_string()))?;
    let chosen = chosen.unwrap_or(vec![true; all.len()]);
    let mut regions = Vec::new();
    let mut kept = vec![strip.clone()];
    for (region, is_chosen) in all.into_iter().zip(chosen) {
        if is_chosen { regions.push(region) } else { kept.push(region.mesh) }
    }
    // The user's own regions need not fill the vault.
    let taken = Vec::from_iter(regions.iter().map(|region| &region.mesh));
    let fixed = match skull.has_own_regions() {
        true => left_of(&skull.vault, skull.vault.mesh(), &taken),
        false => Mesh::merged(&kept),
    };
    Ok(Divided { regions: Regions { regions, strip }, fixed, brow: None })
}

impl Prepared {
    /// What the user should know about the inputs: assumptions, repairs and warnings. These name
    /// the files, so they are for the terminal, and are not stored.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// Those of the notices that a result may hold.
    pub(crate) fn public_notices(&self) -> impl Iterator<Item = Notice> {
        let of_skull = self.skull.findings.iter().map(|finding| finding.of_file("the skull"));
        let of_ideal = self.normal.findings.iter().map(|finding| finding.of_file("the ideal"));
        of_skull.chain(of_ideal).chain(self.remarks.iter().cloned())
    }

    /// Gives the skull a name for pictures, pages and `plan.json`. A scan has none otherwise.
    pub fn name_skull(&mut self, name: &str) {
        self.skull.label = Some(name.to_owned());
        self.as_read.label = Some(name.to_owned());
    }

    /// The same for the ideal.
    pub fn name_ideal(&mut self, name: &str) {
        self.normal.label = Some(name.to_owned());
    }

    /// What results call the ideal, if it has a name.
    pub fn ideal_name(&self) -> Option<&str> {
        self.normal.label.as_deref()
    }

    /// Refuses heads on which no plan would be right: those that were cut at different heights above
    /// their landmarks, and regions that share bone. A stored plan of them can still be drawn.
    pub fn check_heads(&self) -> Result<(), PlanError> {
        self.skull.check_regions()?;
        Ok(self.skull.check_base_of(&self.normal)?)
    }

    /// A volume as a percentage of the ideal's.
    pub(crate) fn severity(&self, volume: f64) -> f64 {
        100.0 * volume / self.ideal.vault().measurements().volume
    }

    /// The patient's vault.
    pub fn vault(&self) -> &Vault {
        &self.skull.vault
    }

    /// The ideal, scaled to the patient.
    pub fn ideal(&self) -> &Ideal {
        &self.ideal
    }

    /// The pieces, and the cost and cover of any motion of them.
    pub fn problem(&self) -> &Placer {
        &self.placer
    }

    /// Builds the table on the current thread pool. `progress` is told the work done and in all.
    pub fn build_table(&self, progress: &(dyn Fn(u64, u64) + Sync)) -> Result<Table, PlanError> {
        Ok(self.placer.table(&|done, total| {
            progress(done, total);
            ControlFlow::Continue(())
        })?)
    }

    /// The integer program of one cell.
    pub fn model<'t>(&self, table: &'t Table, limits: &Limits) -> Model<'t> {
        let forbidden: Vec<FaceId> = self.forbidden(limits).into_iter().map(FaceId).collect();
        Model::new(table, limits.omega, limits.coverage, &forbidden)
    }

    /// The faces of the coarse ideal that must stay bare or, in Yeung's model, its vertices.
    pub(crate) fn forbidden(&self, limits: &Limits) -> Vec<u32> {
        let mut forbidden = match limits.sinus {
            Sinus::Allowed => Vec::new(),
            Sinus::Forbidden => self.sinus_faces(),
        };
        if let Some(closed) =
            self.settings.operate.as_ref().and_then(|_| self.operation_in_thesis(limits).forbidden)
        {
            let closed = Bvh::new(closed);
            let is_closed = |point: &Point| {
                let foot = self.target().surface().closest(point);
                foot.is_some_and(|foot| closed.closest_within(&foot.point, 1e-6).is_some())
            };
            let points = self.face_centres();
            forbidden
                .extend((0..points.len() as u32).filter(|&face| is_closed(&points[face as usize])));
            forbidden.sort_unstable();
            forbidden.dedup();
        }
        forbidden
    }

    /// The faces over the sinus or, in Yeung's model, the vertices.
    pub(crate) fn sinus_faces(&self) -> Vec<u32> {
        match self.settings.targets {
            Targets::Vertices => self.ideal.sinus_vertices(),
            _ => self.ideal.sinus_faces().to_vec(),
        }
    }

    /// The points to cover.
    pub(crate) fn face_centres(&self) -> Vec<Point> {
        let coarse = self.ideal.coarse();
        match self.settings.targets {
            Targets::Vertices => coarse.vertices().to_vec(),
            _ => (0..coarse.triangles().len()).map(|face| coarse.face_centre(face)).collect(),
        }
    }

    pub(crate) fn target(&self) -> &Target {
        self.target.get_or_init(|| {
            let over_sinus = |point: &_| self.ideal.over_sinus(point);
            Target::new(self.ideal.mesh(), self.settings.reach, over_sinus)
        })
    }
}

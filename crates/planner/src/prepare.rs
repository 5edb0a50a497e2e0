//! From two heads to pieces, a table and a model.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use calvaria_anatomy::{Ideal, Regions, Vault};
use calvaria_audit::Target;
use calvaria_geometry::Mesh;
use calvaria_intake::{Head, Level};
use calvaria_ip_model::{FaceId, Model, Table};
use calvaria_placement::{Problem, Size, Targets};

use crate::{Fit, Heads, Limits, ModelSettings, PlanError, Settings, Sinus, SolverMethod};

/// A skull divided into regions and pieces, and its scaled ideal, all in the head frame.
pub struct Prepared {
    pub(crate) heads: Heads,
    pub(crate) settings: ModelSettings,
    pub(crate) skull: Head,
    pub(crate) regions: Regions,
    /// The regions' surfaces alone.
    pub(crate) meshes: Vec<Mesh>,
    pub(crate) ideal: Ideal,
    pub(crate) problem: Problem,
    /// The notices that anyone who looks at the plan must see.
    pub(crate) warnings: Vec<String>,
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
    let skull = heads.skull.load()?;
    let regions = skull.regions(settings.strip_width)?;
    let meshes: Vec<Mesh> = regions.regions.iter().map(|region| region.mesh.clone()).collect();
    let placement = settings.placement(method);
    Size::estimate(&meshes, settings.sites, &placement).check()?;

    let normal = heads.ideal.load()?;
    let ModelSettings { scale, sites, strip_width, .. } = *settings;
    let ideal = Ideal::new(&normal.vault, &skull.vault, scale, sites, strip_width)?;
    let problem = Problem::new(&meshes, ideal.coarse(), ideal.centre(), &placement)?;
    let problem = match settings.fit {
        Fit::Normal => problem,
        Fit::Kabsch => problem.fitted_to(ideal.mesh()),
    };

    let found = [&skull.notices[..], &normal.notices, &skull.compared_with(&normal)].concat();
    let shortfalls = problem.shortfalls().iter().map(|shortfall| format!("note: {shortfall}"));
    let notices = found.iter().map(ToString::to_string).chain(shortfalls).collect();
    let warnings = found.into_iter().filter(|notice| notice.level == Level::Warning);
    Ok(Prepared {
        heads: heads.clone(),
        settings: settings.clone(),
        skull,
        regions,
        meshes,
        ideal,
        problem,
        warnings: warnings.map(|notice| notice.message).collect(),
        notices,
        target: OnceLock::new(),
    })
}

impl Prepared {
    /// What the user should know about the inputs: assumptions, repairs and warnings.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// What the user should know before one cell is planned. Its summary's notices repeat it.
    pub fn advice(&self, limits: &Limits, settings: &Settings) -> Vec<String> {
        let (bone, asked) = (self.bone_share(limits.sinus), limits.coverage);
        let scarce = (asked.get() > bone).then(|| {
            format!(
                "{asked}% coverage is asked, but the regions' bone is only {bone:.1}% of the area \
                 to cover, so bone must sink inside the ideal or the true coverage fall short; \
                 ask for less, or scale the ideal otherwise"
            )
        });
        settings.unused(limits).into_iter().chain(scarce).collect()
    }

    /// The regions' area as a percentage of the area to cover.
    pub(crate) fn bone_share(&self, sinus: Sinus) -> f64 {
        let wanted = self.ideal.mesh().area() - self.forbidden_strip(sinus).map_or(0.0, Mesh::area);
        100.0 * self.meshes.iter().map(Mesh::area).sum::<f64>() / wanted
    }

    pub(crate) fn forbidden_strip(&self, sinus: Sinus) -> Option<&Mesh> {
        (sinus == Sinus::Forbidden).then(|| self.ideal.strip())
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
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The number of placements before those that no ray hits are dropped.
    #[doc(hidden)]
    pub fn placement_estimate(&self) -> u64 {
        self.problem.placement_limit()
    }

    /// Builds the table on the current thread pool. `progress` is told the work done and in all.
    pub fn build_table(&self, progress: &(dyn Fn(u64, u64) + Sync)) -> Result<Table, PlanError> {
        Ok(self.problem.table(&|done, total| {
            progress(done, total);
            ControlFlow::Continue(())
        })?)
    }

    /// The integer program of one cell.
    pub fn model<'t>(&self, table: &'t Table, limits: &Limits) -> Model<'t> {
        let forbidden: Vec<FaceId> = self.forbidden(limits.sinus).into_iter().map(FaceId).collect();
        Model::new(table, limits.omega, limits.coverage, &forbidden)
    }

    /// The faces of the coarse ideal that must stay bare or, in Yeung's model, its vertices.
    pub(crate) fn forbidden(&self, sinus: Sinus) -> Vec<u32> {
        match sinus {
            Sinus::Allowed => Vec::new(),
            _ if self.settings.targets == Targets::Vertices => self.ideal.sinus_vertices(),
            Sinus::Forbidden => self.ideal.sinus_faces().to_vec(),
        }
    }

    pub(crate) fn target(&self) -> &Target {
        self.target.get_or_init(|| {
            let over_sinus = |point: &_| self.ideal.over_sinus(point);
            Target::new(self.ideal.mesh(), self.settings.reach, over_sinus)
        })
    }
}

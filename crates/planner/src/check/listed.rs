//! Tests a list of placements from another solver.

use calvaria_formats::FileError;
use calvaria_ip_model::check;
use calvaria_system::clock::Stopwatch;

use super::placements::{Judge, is_of_a_limit};
use crate::assembly::Assembly;
use crate::refine::best_refined;
use crate::{
    Evidence, Limits, ListedPlan, Outcome, PlanError, Prepared, RefineSettings, Settings,
    table_checksum,
};

impl Prepared {
    /// Builds the table, tests the listed placements against `limits`, and refines and measures
    /// them as it would a solver's.
    pub fn check_listed(
        &self,
        listed: &ListedPlan,
        limits: &Limits,
        refine: &RefineSettings,
    ) -> Result<Outcome, PlanError> {
        limits.validate_values()?;
        self.check_heads()?;
        let clock = Stopwatch::start();
        let refuse = |cause: String| {
            let remedy = "give the heads and model flags with which its table was exported";
            PlanError::Plan(FileError::new(&listed.path, format!("{cause} {remedy}")))
        };
        let table = self.build_table(&|_, _| ())?;
        if listed.checksum.as_ref().is_some_and(|sum| *sum != table_checksum(&table)) {
            return Err(refuse("its `checksum` is that of another table;".into()));
        }
        let model = self.model(&table, limits);
        if listed.plan.placements().is_empty() {
            let cause = "it lists no placement, so there is nothing to check";
            return Err(PlanError::Plan(FileError::new(&listed.path, cause)));
        } else if let Err(senseless) = check(&model, &listed.plan)
            && !is_of_a_limit(&senseless)
        {
            return Err(refuse(format!("this is no plan, since {senseless}; mend it, or")));
        }
        let assembly = [Assembly::new(self, &model, limits, &listed.plan)];
        let (_, refined) = best_refined(&assembly, refine.method, None);
        let verdict = assembly[0].verdict(&listed.plan, &refined, Judge::Model)?;
        let settings = Settings {
            model: self.settings.clone(),
            refine: refine.clone(),
            ..Settings::default()
        };
        let mut outcome = self.checked(verdict, limits, settings, clock);
        outcome.evidence = Evidence::CheckInModel;
        Ok(outcome)
    }
}

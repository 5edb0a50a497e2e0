//! Settings that are given, but mean nothing to the chosen solver.

use calvaria_ip_model::Overlap;

use crate::{Limits, ModelSettings, RefineSettings, Settings};

impl Settings {
    /// Names the settings that differ from their defaults and that the solver passes over.
    pub fn unused(&self, limits: &Limits) -> Option<String> {
        let (model, usual) = (&self.model, ModelSettings::default());
        let given: &[(&str, bool)] = if self.solver.method.needs_table() {
            &[("starts", self.solver.starts.is_some())]
        } else {
            &[
                ("omega (pieces never overlap)", limits.omega != Overlap::ONE),
                ("cuts (give cuts per region)", model.cuts != usual.cuts),
                ("sites", model.sites != usual.sites),
                ("rotations", model.rotations != usual.rotations),
                ("cost", model.cost != usual.cost),
                ("targets", model.targets != usual.targets),
                ("fit", model.fit != usual.fit),
                ("refine", self.refine.method != RefineSettings::default().method),
                ("candidates", self.refine.candidates != RefineSettings::default().candidates),
            ]
        };
        let names: Vec<&str> = given.iter().filter(|(_, given)| *given).map(|(n, _)| *n).collect();
        (!names.is_empty()).then(|| {
            let method = self.solver.method;
            format!(
                "these have no meaning for the solver `{method}`, and are ignored: {}",
                names.join(", ")
            )
        })
    }
}

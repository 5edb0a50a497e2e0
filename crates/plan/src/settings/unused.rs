//! Settings that mean nothing to the chosen solver.

use calvaria_ip_model::Overlap;

use crate::{InForce, Limits, ModelSettings, RefineSettings, Settings};

struct Ignored {
    /// Its name in a spec.
    key: &'static str,
    /// Why, or what to give instead.
    hint: &'static str,
    /// Whether it differs from its default.
    is_given: bool,
}

impl Settings {
    /// Names the settings that differ from their defaults and that the solver passes over.
    pub fn unused(&self, limits: &Limits) -> Option<String> {
        let given = self.ignored(limits).into_iter().filter(|setting| setting.is_given);
        let names: Vec<String> =
            given.map(|Ignored { key, hint, .. }| [key, hint].concat()).collect();
        (!names.is_empty()).then(|| {
            let method = self.solver.method;
            format!(
                "these have no meaning for the solver `{method}`, and are ignored: {}",
                names.join(", ")
            )
        })
    }

    /// What the solver is held to, of all that it is given.
    pub fn in_force(&self, limits: &Limits) -> InForce {
        let ignored = self.ignored(limits).into_iter().map(|setting| setting.key.to_owned());
        InForce { limits: limits.in_force(self.solver.method), ignored: ignored.collect() }
    }

    fn ignored(&self, limits: &Limits) -> Vec<Ignored> {
        let hinted = |key, hint, is_given| Ignored { key, hint, is_given };
        let ignored = |key, is_given| hinted(key, "", is_given);
        if self.solver.method.needs_table() {
            return vec![ignored("starts", self.solver.starts.is_some())];
        }
        let model = &self.model;
        let usual = ModelSettings::default();
        let usual_refine = RefineSettings::default();
        vec![
            hinted("omega", " (pieces never overlap)", limits.omega != Overlap::ONE),
            hinted("cuts", " (give cuts per region)", model.cuts != usual.cuts),
            ignored("sites", model.sites != usual.sites),
            ignored("rotations", model.rotations != usual.rotations),
            ignored("cost", model.cost != usual.cost),
            ignored("targets", model.targets != usual.targets),
            ignored("fit", model.fit != usual.fit),
            ignored("refine", self.refine.method != usual_refine.method),
            ignored("candidates", self.refine.candidates != usual_refine.candidates),
        ]
    }
}

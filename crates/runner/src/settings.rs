//! A cell's settings, addressed by name so that each of the planner's can be a grid axis.

use std::num::NonZeroUsize;

use calvaria_planner::{
    Limits, ModelSettings, Operate, RefineSettings, SettingError, Settings, SolverMethod,
    SolverSettings,
};
use serde::{Deserialize, Serialize};
use serde_aux::serde_introspection::serde_introspect;
use serde_json::{Value, json};

/// Everything but the two heads that decides a cell's result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CellSettings {
    /// Overlap, coverage and sinus.
    pub limits: Limits,
    /// What decides the placement table.
    pub model: ModelSettings,
    /// How to solve.
    pub solver: SolverSettings,
    /// How to refine.
    pub refine: RefineSettings,
}

/// Where one setting lies in [`CellSettings`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    pub group: &'static str,
    pub field: &'static str,
}

impl Key {
    /// The name in a grid, a variant or a table. Two groups have a `method`, so there the
    /// group's name stands for it.
    pub fn name(&self) -> &str {
        if self.field == "method" { self.group } else { self.field }
    }

    pub fn all() -> Vec<Self> {
        let groups = [
            ("limits", Limits::keys()),
            ("model", serde_introspect::<ModelSettings>().to_vec()),
            ("solver", serde_introspect::<SolverSettings>().to_vec()),
            ("refine", serde_introspect::<RefineSettings>().to_vec()),
        ];
        let keys = groups.into_iter().flat_map(|(group, mut fields)| {
            fields.sort_unstable();
            fields.into_iter().map(move |field| Self { group, field })
        });
        keys.collect()
    }
}

/// What a spec means by leaving a setting out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Defaults {
    /// Those of the solver that it names.
    OfSolver,
    /// Those of the thesis for every solver, as in version 0.1.
    OfThesis,
}

impl CellSettings {
    /// The defaults of one solver, for one operation.
    fn of(method: SolverMethod, operate: Option<Operate>) -> Self {
        let Settings { model, mut solver, refine } = Settings::of(method);
        let model = ModelSettings { operate, ..model };
        // Cells run side by side, and one thread makes a finished solve reproducible.
        solver.threads = Some(NonZeroUsize::MIN);
        Self { limits: Limits::of_model(method, &model), model, solver, refine }
    }

    /// The defaults with some values replaced. Later values win.
    pub(crate) fn with<'a>(
        defaults: Defaults,
        values: impl IntoIterator<Item = (&'a Key, &'a Value), IntoIter: Clone>,
    ) -> serde_json::Result<Self> {
        let values = values.into_iter();
        let method = values.clone().filter(|(key, _)| key.name() == "solver").last();
        let method = method.map(|(_, value)| SolverMethod::deserialize(value)).transpose()?;
        let method = method.filter(|_| defaults == Defaults::OfSolver);
        let operate = values.clone().filter(|(key, _)| key.name() == "operate").last();
        let operate = operate.map(|(_, value)| Operate::deserialize(value)).transpose()?;
        let mut tree = json!(Self::of(method.unwrap_or_default(), operate));
        for (key, value) in values {
            let is_lifted = key.name() == "starts" && value == "none";
            tree[key.group][key.field] = if is_lifted { Value::Null } else { value.clone() };
        }
        serde_json::from_value(tree)
    }

    pub(crate) fn validate(&self) -> Result<(), SettingError> {
        self.of_planner().validate()?;
        self.limits.validate(self.solver.method)
    }

    pub(crate) fn of_planner(&self) -> Settings {
        let Self { model, solver, refine, .. } = self.clone();
        Settings { model, solver, refine }
    }

    /// Each setting under the name that a grid gives it; null if it is unset.
    pub fn by_name(&self) -> Vec<(String, Value)> {
        let tree = json!(self);
        let named = |key: Key| (key.name().to_owned(), tree[key.group][key.field].clone());
        Key::all().into_iter().map(named).collect()
    }

    pub(crate) fn threads(&self) -> usize {
        self.solver.threads.map_or(1, NonZeroUsize::get)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_settings_share_a_name() {
        let mut names: Vec<_> = Key::all().iter().map(|key| key.name().to_owned()).collect();
        names.push("name".into());
        let count = names.len();
        names.sort();
        names.dedup();
        assert_eq!(names.len(), count);
    }
}

//! The limits of one cell.

use std::collections::BTreeMap;

use calvaria_continuous::{Kind, Limit, LimitValues};
use calvaria_ip_model::{Coverage, Overlap};
use serde::{Deserialize, Serialize};

use super::range::within;
use crate::{PlanError, Sinus, SolverMethod};

/// The limits of one cell. Cells that differ only in these share a table.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
#[non_exhaustive]
pub struct Limits {
    /// How many pieces may cover one face.
    pub omega: Overlap,
    /// How much must be covered.
    pub coverage: Coverage,
    /// Whether the sinus may be covered.
    pub sinus: Sinus,
    /// The greatest diameter of a bare disc, in mm, for the continuous solver; 25 if unset.
    pub max_gap: Option<f64>,
    /// The greatest mean distance that bone moves, in mm, for the same; 20 if unset.
    pub max_travel: Option<f64>,
    /// The limits without a field of their own: see [`Self::set`].
    pub(crate) others: LimitValues,
}

impl Default for Limits {
    fn default() -> Self {
        let coverage = Coverage::percent(80.0).expect("80 is a percentage");
        Self::new(Overlap::ONE, coverage, Sinus::default())
    }
}

impl Limits {
    /// Each part is valid by its type.
    pub fn new(omega: Overlap, coverage: Coverage, sinus: Sinus) -> Self {
        let others = LimitValues::default();
        Self { omega, coverage, sinus, max_gap: None, max_travel: None, others }
    }

    /// The value given to one of [`Limit::settings`].
    pub fn get(&self, limit: Limit) -> Option<f64> {
        match limit {
            Limit::Gap => self.max_gap,
            Limit::Travel => self.max_travel,
            _ => self.others.get(limit),
        }
    }

    /// Gives a value to one of [`Limit::settings`], or takes it away.
    pub fn set(&mut self, limit: Limit, value: Option<f64>) {
        match limit {
            Limit::Gap => self.max_gap = value,
            Limit::Travel => self.max_travel = value,
            _ => self.others.set(limit, value),
        }
    }

    /// The name of every limit in a spec.
    pub fn keys() -> Vec<&'static str> {
        let on_bone = Limit::settings().map(|(_, setting)| setting.key);
        ["omega", "coverage", "sinus"].into_iter().chain(on_bone).collect()
    }

    /// Rejects a limit that is out of range, or that this solver would not keep.
    pub fn validate(&self, method: SolverMethod) -> Result<(), PlanError> {
        for (limit, setting) in Limit::settings() {
            let Some(value) = self.get(limit) else { continue };
            let noun = setting.noun;
            let name = match setting.kind {
                Kind::Measure(unit) => format!("the limit on the {noun}, in {unit},"),
                _ => format!("the limit on the {noun}"),
            };
            within(&name, value, setting.range)?;
            if setting.kind == Kind::Count && value.fract() != 0.0 {
                return Err(PlanError::Setting(format!("{name} is {value}; give a whole number")));
            }
            if method.needs_table() {
                return Err(PlanError::Setting(format!(
                    "the solver `{method}` cannot limit the {noun}; \
                     choose the solver `continuous`, or leave that limit out"
                )));
            }
        }
        Ok(())
    }

    /// The limits that the audit tests, with their defaults.
    pub(crate) fn audited(&self) -> calvaria_continuous::Limits {
        let mut audited = calvaria_continuous::Limits::new(self.coverage.get());
        for (limit, _) in Limit::settings() {
            if let Some(value) = self.get(limit) {
                audited.set(limit, value);
            }
        }
        audited
    }

    /// What a solver keeps when it is given these.
    pub(crate) fn in_force(&self, method: SolverMethod) -> Self {
        if method.needs_table() {
            return *self;
        }
        let mut in_force = Self { omega: Overlap::ONE, ..*self };
        for (limit, _) in Limit::settings() {
            in_force.set(limit, self.audited().in_force(limit));
        }
        in_force
    }
}

/// A limit that is unset is not written, so that stored cells keep their identity.
#[derive(Serialize, Deserialize)]
#[serde(default)]
struct Written {
    omega: Overlap,
    coverage: Coverage,
    sinus: Sinus,
    #[serde(flatten)]
    on_bone: BTreeMap<String, Option<Value>>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a number, or true or false")]
enum Value {
    Switch(bool),
    Count(u64),
    Measure(f64),
}

impl Value {
    fn new(kind: Kind, value: f64) -> Self {
        match kind {
            Kind::Switch(_) => Self::Switch(true),
            Kind::Count if value.fract() == 0.0 && value >= 0.0 => Self::Count(value as u64),
            _ => Self::Measure(value),
        }
    }

    fn of(self, kind: Kind) -> Result<Option<f64>, &'static str> {
        match (self, kind) {
            (Self::Switch(is_on), Kind::Switch(value)) => Ok(is_on.then_some(value)),
            (_, Kind::Switch(_)) => Err("give true or false"),
            (Self::Switch(_), _) => Err("give a number"),
            (Self::Count(count), _) => Ok(Some(count as f64)),
            (Self::Measure(value), _) => Ok(Some(value)),
        }
    }
}

impl Default for Written {
    fn default() -> Self {
        Limits::default().into()
    }
}

impl From<Limits> for Written {
    fn from(limits: Limits) -> Self {
        let all = Limit::settings().map(|(limit, setting)| {
            (setting.key.into(), limits.get(limit).map(|value| Value::new(setting.kind, value)))
        });
        let on_bone = all.filter(|(_, value)| value.is_some()).collect();
        Self { omega: limits.omega, coverage: limits.coverage, sinus: limits.sinus, on_bone }
    }
}

impl TryFrom<Written> for Limits {
    type Error = String;

    fn try_from(written: Written) -> Result<Self, String> {
        let mut limits = Self::new(written.omega, written.coverage, written.sinus);
        for (key, value) in written.on_bone {
            let Some((limit, setting)) = Limit::settings().find(|(_, setting)| setting.key == key)
            else {
                let known = Self::keys().join(", ");
                return Err(format!("unknown field `{key}`, expected one of {known}"));
            };
            limits.set(limit, value.map_or(Ok(None), |value| value.of(setting.kind))?);
        }
        Ok(limits)
    }
}

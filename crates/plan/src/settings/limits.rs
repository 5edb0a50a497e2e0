//! The limits of one cell.

use std::collections::BTreeMap;

use calvaria_audit::{Audit, Bending};
use calvaria_continuous::{Breach, Limit, LimitKind};
use calvaria_ip_model::{Coverage, Overlap};
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::range::within;
use crate::{ModelSettings, SettingError, Sinus, SolverMethod};

/// The limits of one cell. Cells that differ only in these share a table.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
pub struct Limits {
    /// How many pieces may cover one face.
    pub omega: Overlap,
    /// How much must be covered.
    pub coverage: Coverage,
    /// Whether the sinus may be covered.
    pub sinus: Sinus,
    /// The thickness in mm at which bending is a strain, if it is not the usual one.
    pub thickness: Option<f64>,
    /// The limits on the bone: see [`Self::set`].
    on_bone: [Given; Limit::VARIANTS.len()],
}

/// What has been said of one limit on the bone.
#[derive(Clone, Copy, Debug)]
enum Given {
    /// Nothing yet, so the solver's default will hold.
    Open,
    /// It has its baseline, which for most is no limit. A stored cell leaves such a limit out.
    Baseline,
    /// Not even its baseline holds.
    Lifted,
    At(f64),
}

/// Two are equal if they are stored alike.
impl PartialEq for Given {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Open | Self::Baseline, Self::Open | Self::Baseline) => true,
            (Self::Lifted, Self::Lifted) => true,
            (Self::At(own), Self::At(other)) => own == other,
            _ => false,
        }
    }
}

/// The thesis's coverage, overlap and sinus. Each limit on the bone is left to the solver.
impl Default for Limits {
    fn default() -> Self {
        let coverage = Coverage::percent(80.0).expect("80 is a percentage");
        Self::new(Overlap::ONE, coverage, Sinus::default())
    }
}

impl Limits {
    /// Each part is valid by its type.
    pub fn new(omega: Overlap, coverage: Coverage, sinus: Sinus) -> Self {
        Self {
            omega,
            coverage,
            sinus,
            thickness: None,
            on_bone: [Given::Open; Limit::VARIANTS.len()],
        }
    }

    /// The defaults of one solver, as the command line and a spec give them.
    pub fn of(method: SolverMethod) -> Self {
        Self::of_model(method, &ModelSettings::default())
    }

    /// The same for one operation. A fronto-orbital advancement has defaults of its own.
    pub fn of_model(method: SolverMethod, model: &ModelSettings) -> Self {
        let mut limits = Self::default();
        if !method.needs_table() {
            let usual = match model.is_advancement() {
                true => calvaria_continuous::Limits::ADVANCED_COVERAGE,
                false => calvaria_continuous::Limits::USUAL_COVERAGE,
            };
            limits.coverage = Coverage::percent(usual).expect("it is a percentage");
            limits.sinus = Sinus::Forbidden;
        }
        limits.settled(method, model)
    }

    /// The thickness of the bone, in mm.
    pub fn thickness(&self) -> f64 {
        self.thickness.unwrap_or(Bending::USUAL_THICKNESS)
    }

    /// The value given to one of [`Limit::settings`].
    pub fn get(&self, limit: Limit) -> Option<f64> {
        match self.on_bone[limit as usize] {
            Given::At(value) => Some(value),
            _ => None,
        }
    }

    /// Gives a value to one of [`Limit::settings`], or lifts it.
    pub fn set(&mut self, limit: Limit, value: Option<f64>) {
        let none = baseline(limit).map_or(Given::Baseline, |_| Given::Lifted);
        self.on_bone[limit as usize] = value.map_or(none, Given::At);
    }

    /// These, with a solver's default for each limit on the bone that nothing has been said of.
    pub fn settled(mut self, method: SolverMethod, model: &ModelSettings) -> Self {
        for &limit in Limit::VARIANTS {
            if !matches!(self.on_bone[limit as usize], Given::Open) {
                continue;
            }
            if method.needs_table() {
                self.on_bone[limit as usize] = Given::Baseline;
            } else if model.is_advancement() {
                self.set(limit, limit.default_in_advancement());
            } else {
                self.set(limit, limit.setting().and_then(|setting| setting.default));
            }
        }
        self
    }

    /// The same limits in their shortest stored form, which leaves out any at its baseline.
    pub fn shortest(mut self) -> Self {
        for (given, &limit) in self.on_bone.iter_mut().zip(Limit::VARIANTS) {
            if baseline(limit).is_some_and(|value| *given == Given::At(value)) {
                *given = Given::Baseline;
            }
        }
        self
    }

    /// The name of every limit in a spec.
    pub fn keys() -> Vec<&'static str> {
        let on_bone = Limit::settings().map(|(_, setting)| setting.key);
        ["omega", "coverage", "sinus", "thickness"].into_iter().chain(on_bone).collect()
    }

    /// Rejects a limit that is out of range, or that this solver would not keep.
    pub fn validate(&self, method: SolverMethod) -> Result<(), SettingError> {
        self.validate_values()?;
        match Limit::settings().find(|(limit, _)| self.get(*limit).is_some()) {
            Some((_, setting)) if method.needs_table() => Err(SettingError(format!(
                "the solver `{method}` cannot limit the {}; \
                 choose the solver `continuous`, or leave that limit out",
                setting.noun
            ))),
            _ => Ok(()),
        }
    }

    /// Rejects a limit that is out of range.
    pub fn validate_values(&self) -> Result<(), SettingError> {
        within("the thickness, in mm,", self.thickness(), 0.2..=10.0)?;
        for (limit, setting) in Limit::settings() {
            let Some(value) = self.get(limit) else { continue };
            let noun = setting.noun;
            let name = match setting.kind {
                LimitKind::Measure(unit) => format!("the limit on the {noun}, in {unit},"),
                _ => format!("the limit on the {noun}"),
            };
            within(&name, value, setting.range)?;
            if setting.kind == LimitKind::Count && value.fract() != 0.0 {
                return Err(SettingError(format!("{name} is {value}; give a whole number")));
            }
        }
        Ok(())
    }

    /// The limits that the audit tests.
    pub fn audited(&self) -> calvaria_continuous::Limits {
        let mut audited = calvaria_continuous::Limits::new(self.coverage.get());
        for (&limit, given) in Limit::VARIANTS.iter().zip(self.on_bone) {
            match given {
                Given::At(value) => audited.set(limit, value),
                Given::Lifted => audited.lift(limit),
                Given::Open | Given::Baseline => {}
            }
        }
        audited
    }

    /// Of the limits on the bone that have been given, those that an audit shows to be broken. The
    /// integer program's model has no such limits, but whoever gives one wants it tested.
    pub fn given_breaches(&self, audit: &Audit) -> Vec<Breach> {
        let always = calvaria_continuous::Limits::new(0.0);
        let is_given = |limit| self.get(limit).is_some() || always.in_force(limit).is_none();
        let mut breaches = self.audited().breaches(audit);
        breaches.retain(|breach| is_given(breach.limit));
        breaches
    }

    /// What a solver keeps when it is given these.
    pub fn in_force(&self, method: SolverMethod) -> Self {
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

fn baseline(limit: Limit) -> Option<f64> {
    limit.setting()?.baseline
}

/// A limit at its baseline is not written, so that stored cells keep their identity.
#[derive(Serialize, Deserialize)]
#[serde(default)]
struct Written {
    omega: Overlap,
    coverage: Coverage,
    sinus: Sinus,
    #[serde(skip_serializing_if = "Option::is_none")]
    thickness: Option<f64>,
    #[serde(flatten)]
    on_bone: BTreeMap<String, Option<Value>>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a number, true or false, or \"none\"")]
enum Value {
    Lifted(Lifted),
    Switch(bool),
    Count(u64),
    Measure(f64),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Lifted {
    None,
}

impl Value {
    fn new(kind: LimitKind, value: f64) -> Self {
        match kind {
            LimitKind::Switch(_) => Self::Switch(true),
            LimitKind::Count if value.fract() == 0.0 && value >= 0.0 => Self::Count(value as u64),
            _ => Self::Measure(value),
        }
    }

    fn of(self, kind: LimitKind) -> Result<Option<f64>, &'static str> {
        match (self, kind) {
            (Self::Lifted(_), _) => Ok(None),
            (Self::Switch(is_on), LimitKind::Switch(value)) => Ok(is_on.then_some(value)),
            (_, LimitKind::Switch(_)) => Err("give true or false"),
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
        let given = Limit::settings().filter_map(|(limit, setting)| {
            let value = match limits.on_bone[limit as usize] {
                Given::Open | Given::Baseline => return None,
                Given::Lifted => Value::Lifted(Lifted::None),
                Given::At(value) => Value::new(setting.kind, value),
            };
            Some((setting.key.into(), Some(value)))
        });
        let on_bone = given.collect();
        let Limits { omega, coverage, sinus, thickness, .. } = limits;
        Self { omega, coverage, sinus, thickness, on_bone }
    }
}

impl TryFrom<Written> for Limits {
    type Error = String;

    fn try_from(written: Written) -> Result<Self, String> {
        let mut limits = Self::new(written.omega, written.coverage, written.sinus);
        limits.thickness = written.thickness;
        limits.on_bone.fill(Given::Baseline);
        for (key, value) in written.on_bone {
            let Some((limit, setting)) = Limit::settings().find(|(_, setting)| setting.key == key)
            else {
                let known = Self::keys().join(", ");
                return Err(format!("unknown field `{key}`, expected one of {known}"));
            };
            if let Some(value) = value {
                limits.set(limit, value.of(setting.kind)?);
            }
        }
        Ok(limits)
    }
}
